/* Reads the files that have findings again, and gathers their fixes. */
#include "unit.h"

#include "compiler.h"
#include "fuzz/check/fix/fix.h"
#include "record.h"
#include "results/support/progress.h"
#include "results/support/words.h"

static const json_t *origin_member(const json_t *entry, const char *key) {
    return json_object_get(json_object_get(entry, SCAN_ORIGIN), key);
}

static const source_conversion *site_of(const GPtrArray *sites, const json_t *entry) {
    for (unsigned index = 0; index < sites->len; index++) {
        g_autofree char *place = unit_site_place(sites->pdata[index]);
        if (g_str_equal(place, scan_origin_text(entry, "place"))) {
            return sites->pdata[index];
        }
    }
    return NULL;
}

/* Returns NULL, or why there is no fix. */
static const char *mend(const char *path, fix_view view, json_t *entry, fix_patch *patch) {
    if (json_is_true(origin_member(entry, "is_outgrown"))) {
        return "the right answer does not fit its destination";
    }
    const char *reason = NULL;
    g_autoptr(GPtrArray) fixes =
        fix_find(&(fix_request){path, .views = &view, .view_count = 1}, &reason);
    for (unsigned index = 0; fixes && index < fixes->len; index++) {
        const fix *found = fixes->pdata[index];
        reason = found->no_patch ? found->no_patch : fix_patch_add(patch, found);
        if (!reason) {
            json_object_set_new(entry, "suggestion", record_text(found->expression));
            break;
        }
    }
    return reason;
}

static void mend_file(const compile_command *command, const GPtrArray *entries, fix_patch *patch) {
    bool is_guessed = false;
    g_autoptr(GPtrArray) flags = compiler_clang_flags(command, &is_guessed, NULL);
    g_autoptr(source_file) file =
        flags ? source_open(command->file, NULL, words_argv(flags), NULL) : NULL;
    g_autoptr(GPtrArray) sites = file ? source_sites(file) : g_ptr_array_new();
    for (unsigned index = 0; index < entries->len; index++) {
        json_t *entry = entries->pdata[index];
        const source_conversion *site = site_of(sites, entry);
        const char *reason =
            site
                ? mend(command->file, (fix_view){words_argv(flags), file, site, NULL}, entry, patch)
                : "its file has changed since it was read";
        json_object_set_new(entry, "no_fix", record_text(reason));
        progress_step();
    }
}

char *scan_patch(const scan_request *request, json_t *scan, scan_level least) {
    g_autofree GPtrArray **by_command = g_new0(GPtrArray *, request->commands->len);
    size_t count = 0, index;
    json_t *entry;
    json_array_foreach(json_object_get(scan, "sites"), index, entry) {
        if (scan_level_of(entry) >= least && !json_object_get(entry, "accepted")) {
            GPtrArray **entries = &by_command[json_integer_value(origin_member(entry, "command"))];
            *entries = *entries ? *entries : g_ptr_array_new();
            g_ptr_array_add(*entries, entry);
            count++;
        }
    }
    progress_begin("Seeking fixes", count);
    g_autoptr(fix_patch) patch = fix_patch_new();
    for (unsigned command = 0; command < request->commands->len; command++) {
        g_autoptr(GPtrArray) entries = by_command[command];
        if (entries) {
            mend_file(request->commands->pdata[command], entries, patch);
        }
    }
    return fix_patch_text(patch);
}
