#include "guest.h"

#include "cross/toolchain/paths.h"
#include "cross/trace/tracer.h"
#include "results/support/words.h"

char *guest_describe_emulator(const target *target, GError **error) {
    return target->isa->describe_emulator(target, error);
}

guest *guest_build(const toolchain *tools, const char *const *sources, const char *const *flags,
                   GError **error) {
    g_autofree char *emulator = guest_describe_emulator(tools->chip, error);
    if (!emulator) {
        return NULL;
    }
    g_auto(GStrv) guest_flags = toolchain_words(tools, "guest_flags");
    g_autoptr(GPtrArray) words = words_new();
    words_extend(words, (const char *const *)guest_flags);
    for (; *sources; sources++) {
        char *word = g_str_has_suffix(*sources, ".c")
                         ? toolchain_compile(tools, *sources, flags, error)
                         : g_strdup(*sources);
        if (!word) {
            return NULL;
        }
        words_take(words, word);
    }
    g_autofree char *path = toolchain_add_objects(tools, "guest_sources", words, error)
                                ? toolchain_link(tools, words_argv(words), error)
                                : NULL;
    elf_image *image = path ? target_load_image(tools->chip, path, error) : NULL;
    const guest guest = {tools->chip, image, .elf_path = image ? g_steal_pointer(&path) : NULL};
    return image ? g_memdup2(&guest, sizeof guest) : NULL;
}

guest *guest_build_library(const toolchain *tools, GError **error) {
    g_autofree char *source = paths_source("cross/guest/programs/library.c");
    return guest_build(tools, (const char *[]){source, NULL}, NULL, error);
}

void guest_free(guest *guest) {
    elf_image_free(guest->image);
    g_free(guest->elf_path);
    g_free(guest);
}

bool guest_run_traced(const guest *guest, tracer *trace, guest_batch *batch, GError **error) {
    return guest->chip->isa->run(guest, trace, batch, error);
}

tracer *guest_trace(const guest *guest, const guest_request *requests, guest_reply *replies,
                    size_t count, const char *const *functions, size_t *answered, GError **error) {
    g_autoptr(tracer) trace = tracer_new(guest->chip, guest->image, functions, error);
    guest_batch batch = {requests, replies, count, .is_hurried = guest->is_hurried};
    const bool ran = trace && guest_run_traced(guest, trace, &batch, error);
    if (answered) {
        *answered = batch.answered;
    }
    return ran ? g_steal_pointer(&trace) : NULL;
}

bool guest_run(const guest *guest, const guest_request *requests, guest_reply *replies,
               size_t count, size_t *answered, GError **error) {
    g_autoptr(tracer) trace =
        guest_trace(guest, requests, replies, count, (const char *[]){NULL}, answered, error);
    return trace != NULL;
}
