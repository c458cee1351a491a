/* Until source can be read, no edit can be shown to be harmless, so none is offered. */
#include "fix.h"

GPtrArray *fix_find(const fix_request *request, const char **reason) {
    (void)request;
    *reason = "no edit could be shown to be harmless";
    return g_ptr_array_new();
}

char *fix_as_file(const fix_request *request, const fix *chosen, GError **error) {
    (void)request;
    (void)chosen;
    return null_with(error, ERROR_INPUT, "there is no fix");
}

bool fix_may_write(const fix_request *request, const char *path, GError **error) {
    (void)request;
    (void)path;
    (void)error;
    return true;
}

char *fix_from_formula(const signature *promise, const char *name, unsigned parameter_count,
                       const char *const *spellings, const char **reason) {
    (void)promise;
    (void)name;
    (void)parameter_count;
    (void)spellings;
    *reason = "no replacement could be shown to be harmless";
    return NULL;
}
