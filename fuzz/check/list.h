/* A project's conversions, in a file of [groups] with key = value lines (docs/check.md). */
#ifndef SKEWLINE_CHECK_LIST_H
#define SKEWLINE_CHECK_LIST_H

#include "request.h"

typedef struct check_list {
    GArray *requests; /* check_request */
    GPtrArray *owned; /* What they point to. */
} check_list;

/* Each request starts as `shared`, whose -I and -D it keeps. */
bool check_list_read(const char *path, const check_request *shared, check_list *list,
                     GError **error);
void check_list_clear(check_list *list);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(check_list, check_list_clear)

#endif
