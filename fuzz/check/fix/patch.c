/* Gathers edits, and writes them as a unified diff. */
#include "edits.h"
#include "fix.h"

#include <stdlib.h>
#include <string.h>

#define CONTEXT_LINES 3

typedef struct patched_file {
    char *original;
    GArray *edits;
} patched_file;

struct fix_patch {
    char *root;
    GTree *files; /* From the path under the root to a patched_file. */
};

static void free_file(void *data) {
    patched_file *file = data;
    g_free(file->original);
    g_array_unref(file->edits);
    g_free(file);
}

static int compare_paths(const void *left, const void *right, void *unused) {
    (void)unused;
    return strcmp(left, right);
}

fix_patch *fix_patch_new(void) {
    const fix_patch patch = {NULL, g_tree_new_full(compare_paths, NULL, g_free, free_file)};
    return g_memdup2(&patch, sizeof patch);
}

void fix_patch_free(fix_patch *patch) {
    g_free(patch->root);
    g_tree_unref(patch->files);
    g_free(patch);
}

static char *git_root_of(const char *path) {
    char *folder = g_strdup(path);
    while (strrchr(folder, '/')) {
        g_autofree char *marker = g_build_filename(folder, ".git", NULL);
        if (g_file_test(marker, G_FILE_TEST_EXISTS)) {
            return folder;
        }
        *strrchr(folder, '/') = '\0';
    }
    g_free(folder);
    return NULL;
}

static const char *path_under(const char *root, const char *path) {
    const size_t length = g_str_equal(root, "/") ? 0 : strlen(root);
    return strncmp(path, root, length) == 0 && path[length] == '/' ? path + length + 1 : NULL;
}

/* The repository that we are in, if it holds the file; else the file's own; else where we are. */
static char *root_for(const char *path) {
    g_autofree char *here = realpath(".", NULL);
    g_autofree char *ours = here ? git_root_of(here) : NULL;
    if (ours && path_under(ours, path)) {
        return g_steal_pointer(&ours);
    }
    char *its = git_root_of(path);
    if (its) {
        return its;
    }
    return here && path_under(here, path) ? g_steal_pointer(&here) : g_path_get_dirname(path);
}

/* An edit that is there already is no clash. */
static bool clashes(const GArray *edits, const text_edit *edit, bool *is_known) {
    *is_known = false;
    for (unsigned index = 0; index < edits->len; index++) {
        const text_edit *other = &g_array_index(edits, text_edit, index);
        if (other->start <= edit->end && edit->start <= other->end) {
            *is_known = other->start == edit->start && other->end == edit->end &&
                        g_str_equal(other->text, edit->text);
            return !*is_known;
        }
    }
    return false;
}

static const char *add_edits(patched_file *file, const fix *chosen) {
    const text_edit *edits = (const text_edit *)chosen->edits->data;
    const unsigned length = (unsigned)strlen(file->original);
    bool is_known = false;
    for (unsigned index = 0; index < chosen->edits->len; index++) {
        if (clashes(file->edits, &edits[index], &is_known)) {
            return "another fix changes the same text";
        }
    }
    /* What was read may have had a function appended. */
    g_autofree char *edited = edits[chosen->edits->len - 1].end <= length
                                  ? edits_apply(chosen->edits, file->original, 0, length)
                                  : NULL;
    if (!edited || (chosen->text && !g_str_has_prefix(chosen->text, edited))) {
        return "the file is no longer as it was read";
    }
    for (const text_edit *edit = edits; edit < edits + chosen->edits->len; edit++) {
        if (!clashes(file->edits, edit, &is_known) && !is_known) {
            edits_replace(file->edits, edit->start, edit->end, g_strdup(edit->text));
        }
    }
    return NULL;
}

const char *fix_patch_add(fix_patch *patch, const fix *chosen) {
    if (chosen->no_patch) {
        return chosen->no_patch;
    }
    /* Git does not patch through a symbolic link. */
    g_autofree char *path = realpath(chosen->path, NULL);
    g_autofree char *original = NULL;
    size_t bytes = 0;
    if (!path || !g_file_get_contents(path, &original, &bytes, NULL) || strlen(original) != bytes) {
        return "its file cannot be read as text";
    }
    patch->root = patch->root ? patch->root : root_for(path);
    const char *relative = path_under(patch->root, path);
    if (!relative) {
        return "its file lies outside the repository of the other fixes";
    }
    patched_file *file = g_tree_lookup(patch->files, relative);
    if (!file) {
        file = g_memdup2(&(patched_file){g_steal_pointer(&original), edits_new()}, sizeof *file);
        g_tree_insert(patch->files, g_strdup(relative), file);
    }
    return add_edits(file, chosen);
}

/* The start of the line that lies so many before the one with this byte. */
static unsigned line_start(const char *text, unsigned at, unsigned lines_before) {
    while (at > 0 && (text[at - 1] != '\n' || lines_before-- > 0)) {
        at--;
    }
    return at;
}

static unsigned after_lines(const char *text, unsigned at, unsigned lines) {
    for (; text[at] && lines > 0; at++) {
        lines -= text[at] == '\n';
    }
    return at;
}

/* Returns how many lines it wrote. */
static int append_lines(GString *hunk, char mark, const char *text, size_t bytes) {
    int count = 0;
    for (const char *end = text + bytes; text < end; count++) {
        const char *newline = memchr(text, '\n', (size_t)(end - text));
        const char *next = newline ? newline + 1 : end;
        g_string_append_len(g_string_append_c(hunk, mark), text, next - text);
        g_string_append(hunk, newline ? "" : "\n\\ No newline at end of file\n");
        text = next;
    }
    return count;
}

/* Writes the hunk that starts with edit *next, and returns by how many lines the file grew. */
static int append_hunk(GString *diff, const patched_file *file, unsigned *next, int growth) {
    const char *text = file->original;
    const text_edit *edits = (const text_edit *)file->edits->data;
    const unsigned count = file->edits->len;
    g_autoptr(GString) hunk = g_string_new(NULL);
    unsigned done = line_start(text, edits[*next].start, CONTEXT_LINES);
    int first_line = 1, kept = 0, removed = 0, added = 0;
    for (unsigned at = 0; at < done; at++) {
        first_line += text[at] == '\n';
    }
    do {
        const unsigned start = line_start(text, edits[*next].start, 0);
        kept += append_lines(hunk, ' ', text + done, start - done);
        do {
            done = after_lines(text, edits[(*next)++].end, 1);
        } while (*next < count && edits[*next].start < done);
        g_autofree char *changed = edits_apply(file->edits, text, start, done);
        removed += append_lines(hunk, '-', text + start, done - start);
        added += append_lines(hunk, '+', changed, strlen(changed));
    } while (*next < count && edits[*next].start < after_lines(text, done, 2 * CONTEXT_LINES + 1));
    kept += append_lines(hunk, ' ', text + done, after_lines(text, done, CONTEXT_LINES) - done);
    g_string_append_printf(diff, "@@ -%d,%d +%d,%d @@\n%s", first_line, kept + removed,
                           first_line + growth, kept + added, hunk->str);
    return added - removed;
}

/* As Git writes it: in quotes where it needs escapes, and with a tab after one that has a space. */
static void append_name(GString *diff, const char *mark, char side, const char *path) {
    g_autofree char *escaped = g_strescape(path, NULL);
    const char *quote = g_str_equal(escaped, path) ? "" : "\"";
    g_string_append_printf(diff, "%s %s%c/%s%s%s\n", mark, quote, side, escaped, quote,
                           strchr(path, ' ') ? "\t" : "");
}

static gboolean append_file(void *path, void *data, void *diff) {
    const patched_file *file = data;
    if (file->edits->len != 0) {
        append_name(diff, "---", 'a', path);
        append_name(diff, "+++", 'b', path);
    }
    int growth = 0;
    for (unsigned next = 0; next < file->edits->len;) {
        growth += append_hunk(diff, file, &next, growth);
    }
    return FALSE;
}

char *fix_patch_text(const fix_patch *patch) {
    GString *diff = g_string_new(NULL);
    g_tree_foreach(patch->files, append_file, diff);
    return g_string_free(diff, FALSE);
}
