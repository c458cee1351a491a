/* Builds the host fuzzers from the source tree, which stays read-only. */
#include "fuzzer.h"

#include "cross/toolchain/build_cache.h"
#include "cross/toolchain/paths.h"
#include "fuzz/targets/harness.h"
#include "results/support/files.h"
#include "results/support/process.h"
#include "results/support/words.h"

#include <string.h>
#include <unistd.h>

#define CORE_PREFIX "core/"

/* In place of an engine: code whose coverage nobody watches. */
#define NO_COVERAGE ENGINE_COUNT

typedef struct compile_job {
    GPtrArray *command;
    char *object;
} compile_job;

/* One fuzzer for one engine. */
typedef struct program_job {
    fuzzer *host;
    fuzz_engine engine;
    GPtrArray *own, *library; /* compile_job */
    GPtrArray *link_flags;
} program_job;

typedef struct build_plan {
    const char *core_root; /* The directory that holds the core/ to build. */
    GPtrArray *compiles;   /* Every compile_job. */
    GArray *programs;      /* program_job */
} build_plan;

static void compile_job_free(void *data) {
    compile_job *job = data;
    g_ptr_array_unref(job->command);
    g_free(job->object);
    g_free(job);
}

static void program_job_clear(void *data) {
    const program_job *job = data;
    g_ptr_array_unref(job->own);
    g_ptr_array_unref(job->library);
    g_ptr_array_unref(job->link_flags);
}

static GPtrArray *compiler_command(fuzz_engine engine) {
    GPtrArray *command = words_new();
    words_add(command, engine == ENGINE_AFL ? "afl-clang-fast" : "clang",
              "-fsanitize=address,undefined");
    return command;
}

static GPtrArray *compile_command(const char *core_root, fuzz_engine engine,
                                  const char *const *flags) {
    GPtrArray *command = compiler_command(engine);
    if (engine == ENGINE_LIBFUZZER || engine == ENGINE_COVERAGE) {
        words_add(command, "-fsanitize=fuzzer-no-link");
    }
    /* Whether undefined behaviour ends a run is left to UBSAN_OPTIONS. */
    words_add(command, "-fno-sanitize-recover=all", "-fsanitize-recover=undefined");
    /* By default clang may delete an endless loop, and fuse a multiply with an add. */
    words_add(command, "-fno-sanitize=function", "-fno-finite-loops", "-ffp-contract=off", "-O2",
              "-gline-tables-only", "-fPIC", "-w", "-D_GNU_SOURCE");
    if (engine == ENGINE_COVERAGE) {
        words_add(command, "-O0", "-fno-sanitize=address,undefined");
    }
    words_extend(command, flags);
    words_format(command, "-I%s", core_root);
    words_format(command, "-I%s/core", core_root);
    words_format(command, "-I%s", paths_source_root());
    words_format(command, "-DSKEWLINE_VERSION=\"%s\"", SKEWLINE_VERSION);
    words_add(command, "-c");
    return command;
}

/* Expands wildcards in the last part of each path. */
static GPtrArray *expand_sources(const char *core_root, const char *const *patterns) {
    GPtrArray *paths = words_new();
    for (; *patterns; patterns++) {
        const bool in_core = g_str_has_prefix(*patterns, CORE_PREFIX);
        g_autofree char *pattern =
            g_build_filename(in_core ? core_root : paths_source_root(), *patterns, NULL);
        if (!strchr(*patterns, '*')) {
            words_add(paths, pattern);
            continue;
        }
        g_autofree char *directory = g_path_get_dirname(pattern);
        g_auto(GStrv) matches = files_list(directory, strrchr(pattern, '/') + 1, NULL);
        words_extend(paths, (const char *const *)matches);
    }
    return paths;
}

static bool add_package_flags(const fuzzer *fuzzer, const char *which, GPtrArray *flags,
                              GError **error) {
    if (!fuzzer->packages[0]) {
        return true;
    }
    g_autoptr(GPtrArray) command = words_new();
    words_add(command, "pkg-config", which);
    words_extend(command, (const char *const *)fuzzer->packages);
    g_autofree char *output = NULL;
    if (!process_require("pkg-config", "pkg-config", error) ||
        !process_run(words_argv(command), &output, error)) {
        return false;
    }
    g_auto(GStrv) parsed = NULL;
    if (g_shell_parse_argv(output, NULL, &parsed, NULL)) {
        words_extend(flags, (const char *const *)parsed);
    }
    return true;
}

/* Adds the files that are not among `seen`, so that the first list to name a file decides. */
static void plan_files(const build_plan *plan, const char *const *patterns, fuzz_engine engine,
                       const char *const *flags, GPtrArray *seen, GPtrArray *jobs) {
    g_autoptr(GPtrArray) paths = expand_sources(plan->core_root, patterns);
    for (const char *const *path = words_argv(paths); *path; path++) {
        if (!g_strv_contains(words_argv(seen), *path)) {
            words_add(seen, *path);
            compile_job *job = g_new0(compile_job, 1);
            job->command = compile_command(plan->core_root, engine, flags);
            words_add(job->command, *path);
            g_ptr_array_add(plan->compiles, job);
            g_ptr_array_add(jobs, job);
        }
    }
}

static bool plan_program(const build_plan *plan, fuzzer *fuzzer, fuzz_engine engine,
                         GError **error) {
    static const char *const guard[] = {"fuzz/targets/orphan_guard.c", NULL};
    static const char *const library[] = {CORE_PREFIX "src/*.c", CORE_PREFIX "kernels/*.c", NULL};
    /* Tracing makes a loop of comparisons ten times slower. A user's code keeps it. */
    static const char *const untraced[] = {
        "-fno-sanitize-coverage=trace-cmp,indirect-calls,stack-depth", NULL};
    const program_job job = {fuzzer, engine, g_ptr_array_new(), g_ptr_array_new(), words_new()};
    g_array_append_val(plan->programs, job);
    g_autoptr(GPtrArray) flags = words_new(), seen = words_new();
    if (!add_package_flags(fuzzer, "--cflags", flags, error) ||
        !add_package_flags(fuzzer, "--libs", job.link_flags, error)) {
        return false;
    }
    plan_files(plan, (const char *const *)fuzzer->helpers, NO_COVERAGE, words_argv(flags), seen,
               job.own);
    words_extend(flags, fuzzer->constructs_inputs ? untraced : NULL);
    plan_files(plan, (const char *const *)fuzzer->sources, engine, words_argv(flags), seen,
               job.own);
    plan_files(plan, guard, NO_COVERAGE, NULL, seen, job.own);
    plan_files(plan, library, engine, untraced, seen, job.library);
    return true;
}

static bool compile_one(size_t index, void *context, GError **error) {
    compile_job *job = ((const build_plan *)context)->compiles->pdata[index];
    job->object = build_cache_compile(words_argv(job->command), error);
    return job->object != NULL;
}

static void add_objects(const GPtrArray *jobs, GPtrArray *command) {
    for (unsigned index = 0; index < jobs->len; index++) {
        words_add(command, ((const compile_job *)jobs->pdata[index])->object);
    }
}

/* The library is linked as an archive is, so that coverage counts only the files in use. */
static char *link_with_library(const program_job *job, const GPtrArray *words, GError **error) {
    g_autoptr(GPtrArray) command = compiler_command(job->engine);
    words_add(command, "-fuse-ld=lld");
    words_extend(command, words_argv(words));
    words_add(command, "-Wl,--start-lib");
    add_objects(job->library, command);
    words_add(command, "-Wl,--end-lib", "-lm");
    words_extend(command, words_argv(job->link_flags));
    return build_cache_link(words_argv(command), error);
}

static char *build_user_library(const build_plan *plan, const program_job *job, GError **error) {
    g_autoptr(GPtrArray) command =
        compile_command(plan->core_root, job->engine, (const char *const *)job->host->user_compile);
    g_autofree char *object = build_uncached(words_argv(command), "user.o", error);
    g_autoptr(GPtrArray) words = words_new();
    words_add(words, "-shared", "-Wl,-Bsymbolic,--gc-sections,-z,norelro", object);
    if (job->engine == ENGINE_COVERAGE) {
        words_add(words, "-Wl,--defsym=" HARNESS_EDGES_START "=__start___sancov_cntrs",
                  "-Wl,--defsym=" HARNESS_EDGES_END "=__stop___sancov_cntrs");
    }
    return object ? link_with_library(job, words, error) : NULL;
}

static bool link_one(size_t index, void *context, GError **error) {
    const build_plan *plan = context;
    const program_job *job = &g_array_index(plan->programs, program_job, index);
    fuzzer *fuzzer = job->host;
    g_autoptr(GPtrArray) words = words_new();
    /* Clang 14's AddressSanitizer collides with a position-independent program on kernels that
     * randomise 32 bits of its address. */
    words_add(words, "-fsanitize=fuzzer", "-no-pie", "-rdynamic");
    add_objects(job->own, words);
    fuzzer->programs[job->engine] = link_with_library(job, words, error);
    if (fuzzer->programs[job->engine] && fuzzer->user_compile) {
        fuzzer->user_libraries[job->engine] = build_user_library(plan, job, error);
        return fuzzer->user_libraries[job->engine] != NULL;
    }
    return fuzzer->programs[job->engine] != NULL;
}

/* Sources include "core/...", whatever the copy is called. The link's place follows from the
 * copy's, so that a second campaign on it finds its objects in the cache. */
static char *link_to_copy(const char *core_dir, GError **error) {
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA1, core_dir, -1);
    g_autofree char *name = g_strconcat("guests/", hash, NULL);
    g_autofree char *root = paths_cache(name), *link = g_build_filename(root, "core", NULL);
    if (!files_make_directory(root, error)) {
        return NULL;
    }
    if (symlink(core_dir, link) != 0 && !g_file_test(link, G_FILE_TEST_IS_SYMLINK)) {
        return null_with(error, ERROR_INPUT, "cannot make a link in %s", root);
    }
    return g_steal_pointer(&root);
}

bool fuzzers_build(const GPtrArray *fuzzers, const bool wanted[ENGINE_COUNT], const char *core_dir,
                   GError **error) {
    g_autofree char *core_root =
        core_dir ? link_to_copy(core_dir, error) : g_strdup(paths_source_root());
    g_autoptr(GPtrArray) compiles = g_ptr_array_new_with_free_func(compile_job_free);
    g_autoptr(GArray) programs = g_array_new(FALSE, FALSE, sizeof(program_job));
    g_array_set_clear_func(programs, program_job_clear);
    build_plan plan = {core_root, compiles, programs};
    bool planned = core_root != NULL;
    for (unsigned index = 0; planned && index < fuzzers->len * ENGINE_COUNT; index++) {
        const fuzz_engine engine = index % ENGINE_COUNT;
        planned = !wanted[engine] ||
                  plan_program(&plan, fuzzers->pdata[index / ENGINE_COUNT], engine, error);
    }
    return planned && process_for_each(compiles->len, compile_one, &plan, error) &&
           process_for_each(programs->len, link_one, &plan, error);
}
