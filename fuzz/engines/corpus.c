#include "corpus.h"

#include "results/support/files.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

/* AFL++'s own limit. */
#define MAX_INPUT_BYTES (1 << 20)

unsigned corpus_size(const char *directory) {
    g_auto(GStrv) paths = files_list(directory, "*", NULL);
    return g_strv_length(paths);
}

GPtrArray *corpus_inputs_new(void) {
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
}

void corpus_load(const char *directory, GPtrArray *inputs) {
    g_auto(GStrv) paths = files_list(directory, "*", NULL);
    for (char **path = paths; *path; path++) {
        GStatBuf status;
        char *data = NULL;
        size_t size = 0;
        if (g_stat(*path, &status) == 0 && S_ISREG(status.st_mode) &&
            status.st_size <= MAX_INPUT_BYTES && g_file_get_contents(*path, &data, &size, NULL)) {
            g_ptr_array_add(inputs, g_bytes_new_take(data, size));
        }
    }
}

static char *path_of(const char *directory, GBytes *input) {
    g_autofree char *name = g_compute_checksum_for_bytes(G_CHECKSUM_SHA1, input);
    return g_build_filename(directory, name, NULL);
}

char *corpus_add(const char *directory, GBytes *input, GError **error) {
    g_autofree char *path = path_of(directory, input);
    size_t size = 0;
    const char *data = g_bytes_get_data(input, &size);
    /* A failed write may have left a file that is too short. */
    GStatBuf status;
    if ((g_stat(path, &status) != 0 || (size_t)status.st_size != size) &&
        (!files_make_directory(directory, error) ||
         !files_write(path, data, size, FILE_CACHED, error))) {
        return NULL;
    }
    return g_steal_pointer(&path);
}

void corpus_remove(const char *directory, GBytes *input) {
    g_autofree char *path = path_of(directory, input);
    (void)g_remove(path);
}

bool corpus_import(const char *from, const char *to, GError **error) {
    g_autoptr(GPtrArray) inputs = corpus_inputs_new();
    corpus_load(from, inputs);
    for (unsigned index = 0; index < inputs->len; index++) {
        g_autofree char *path = corpus_add(to, inputs->pdata[index], error);
        if (!path) {
            return false;
        }
    }
    return true;
}
