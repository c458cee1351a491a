#include "bench/cli/choices.h"
#include "cross/toolchain/paths.h"
#include "fuzz/proof/reference_check.h"
#include "fuzz/proof/report_json.h"
#include "results/support/lookup.h"
#include "results/support/number.h"

static char **ratios, **target_names;
static char *rounding_name, *shard, *only;
static gboolean as_json, merges;

static const GOptionEntry options[] = {
    CLI_TEXTS("ratio", ratios, "D/A,...",
              "The ratios to prove and sweep (default: three hard ones)"),
    CLI_TEXT("round", rounding_name, "floor|nearest|ceil", "Their rounding (default floor)"),
    CLI_TEXT("only", only, "lemmas|source|sweep", "Do one part only"),
    CLI_TEXTS("target", target_names, "NAME,...",
              "Prove the source for these (default: one of each kind)"),
    CLI_TEXT("shard", shard, "K/N", "Sweep part K of N; part 1 also does the rest"),
    CLI_FLAG("merge", merges, "Join the shards' JSON files, and check that none is missing"),
    CLI_FLAG("json", as_json, "Print JSON"),
    {0},
};

static GArray *choose_sweeps(uint64_t part, uint64_t parts, GError **error) {
    /* A crystal's skew, a change of unit, and the largest divisors. */
    static const sweep defaults[] = {{.d = 1000000, .a = 1000037, .rounding = SKEW_FLOOR},
                                     {.d = 1000000000, .a = 32771, .rounding = SKEW_CEIL},
                                     {.d = 4294967295, .a = 4294967291, .rounding = SKEW_NEAREST}};
    g_autoptr(GArray) sweeps = g_array_new(FALSE, FALSE, sizeof(sweep));
    g_array_append_vals(sweeps, defaults, ratios ? 0 : G_N_ELEMENTS(defaults));
    g_auto(GStrv) names = ratios ? choice_split_names(ratios) : NULL;
    for (char **name = names; name && *name; name++) {
        uint64_t d = 0, a = 0;
        if (!number_parse_fraction(*name, "--ratio", "D", "A", UINT32_MAX, &d, &a, error)) {
            return NULL;
        }
        const sweep job = {.d = (uint32_t)d, .a = (uint32_t)a};
        g_array_append_val(sweeps, job);
    }
    if (sweeps->len == 0) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT, "--ratio names no ratio");
        return NULL;
    }
    for (unsigned index = 0; index < sweeps->len; index++) {
        sweep *job = &g_array_index(sweeps, sweep, index);
        job->from = SWEEP_ALL_VALUES * (part - 1) / parts;
        job->to = SWEEP_ALL_VALUES * part / parts;
        if (rounding_name && !choice_parse_rounding(rounding_name, &job->rounding, error)) {
            return NULL;
        }
    }
    return g_steal_pointer(&sweeps);
}

static bool prove_sources(const GArray *sweeps, GArray *proofs, GError **error) {
    /* One for each way in which the library's headers treat a chip. */
    static const char *const kinds[] = {"cortex-m0", "cortex-m3",  "cortex-m4f", "rv32-hazard3",
                                        "msp430",    "atmega328p", "x86-64",     NULL};
    g_auto(GStrv) names =
        target_names ? choice_split_names(target_names) : g_strdupv((char **)kinds);
    g_autoptr(GPtrArray) targets = g_ptr_array_new();
    for (char **name = names; *name; name++) {
        const target *chip = target_find_traceable(*name, error);
        if (!chip) {
            return false;
        }
        g_ptr_array_add(targets, (void *)chip);
    }
    g_autofree char *core = paths_source("core");
    for (unsigned index = 0; index < sweeps->len; index++) {
        const sweep *job = &g_array_index(sweeps, sweep, index);
        (void)fprintf(stderr, "Proving %u/%u (%u of %u)\n", job->d, job->a, index + 1, sweeps->len);
        if (!source_prove(core, job->d, job->a, job->rounding, targets, proofs, error)) {
            return false;
        }
    }
    return true;
}

/* Without --only, the first shard does every part, and the others only sweep. */
static bool does(const char *name, uint64_t part) {
    return only ? g_str_equal(only, name) : part == 1 || g_str_equal(name, "sweep");
}

static bool prove(proof_report *report, GError **error) {
    const char *const part_names[] = {"lemmas", "source", "sweep", NULL};
    if (only && lookup_name("part", only, part_names, error) < 0) {
        return false;
    }
    if (g_strcmp0(only, "lemmas") == 0 && (ratios || rounding_name)) {
        return fail_with(error, ERROR_INPUT,
                         "--ratio and --round choose ratios, and --only lemmas runs none");
    }
    if (target_names && !does("source", 1)) {
        return fail_with(error, ERROR_INPUT,
                         "--target is for the proofs from source, and --only %s runs none", only);
    }
    uint64_t part = 1, parts = 1;
    g_autoptr(GArray) sweeps =
        number_parse_shard(shard, &part, &parts, error) ? choose_sweeps(part, parts, error) : NULL;
    if (!sweeps) {
        return false;
    }

    if (does("source", part) && !prove_sources(sweeps, report->sources, error)) {
        return false;
    }
    if (does("lemmas", part)) {
        g_autofree char *directory = paths_source("fuzz/proof/lemmas");
        if (!lemmas_check(directory, report->lemmas, error)) {
            return false;
        }
        report->reference_cases = REFERENCE_CHECK_CASES;
        report->reference_mismatches = reference_check(reference_scale);
    }
    for (unsigned index = 0; does("sweep", part) && index < sweeps->len; index++) {
        sweep job = g_array_index(sweeps, sweep, index);
        (void)fprintf(stderr, "Sweeping %u/%u (%u of %u)\n", job.d, job.a, index + 1, sweeps->len);
        skew_ratio ratio;
        (void)skew_ratio_prepare(&ratio, job.d, job.a, job.rounding);
        sweep_run(&job, &ratio);
        g_array_append_val(report->sweeps, job);
    }
    return true;
}

static bool merge(proof_report *report, char **paths, GError **error) {
    for (; *paths; paths++) {
        if (!proof_report_add_file(report, *paths, error)) {
            return false;
        }
    }
    return proof_report_join_sweeps(report, error);
}

static cli_status run(int argc, char **argv, GError **error) {
    if (merges != (argc > 0)) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT, "files and --merge go together");
        return CLI_ERROR;
    }
    if (merges && (ratios || rounding_name || only || shard || target_names)) {
        g_set_error(
            error, SKEWLINE_ERROR, ERROR_INPUT,
            "--merge runs nothing, so it takes no --ratio, --round, --only, --target or --shard");
        return CLI_ERROR;
    }
    g_auto(proof_report) report = proof_report_empty();
    if (!(merges ? merge(&report, argv, error) : prove(&report, error))) {
        return CLI_ERROR;
    }
    if (as_json) {
        json_auto_t *document = proof_report_to_json(&report);
        cli_print_json(document);
    } else {
        proof_report_print(&report, stdout);
    }
    if (!proof_report_holds(&report)) {
        return CLI_FINDING;
    }
    const unsigned undecided = proof_report_count_undecided(&report);
    if (undecided != 0) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_TOOL_FAILED,
                    "the solver left %u of the proofs from source undecided", undecided);
        return CLI_ERROR;
    }
    return CLI_FINE;
}

const cli_command cli_prove = {
    .name = "prove",
    .arguments = "[SHARD.json...]",
    .summary = "Prove the library: its lemmas, and its C for every tick count",
    .details =
        "Z3 checks each lemma, and a weakened form of it must fail. For each ratio, the solver\n"
        "proves the portable C from its source, for up to 2^64 tick counts, and a sweep runs this\n"
        "host's compiled code on all 2^32. The 128-bit reference is checked against GMP.",
    .examples = "skewline prove\n"
                "skewline prove --only source --ratio 32768/32769 --round ceil --target cortex-m0\n"
                "parallel 'skewline prove --shard {}/8 --json > {}.json' ::: 1 2 3 4 5 6 7 8\n"
                "skewline prove --merge [1-8].json\n",
    .options = {options},
    .run = run,
};
