/* A measured plan as a results document (docs/results-format.md). */
#include "cross/toolchain/paths.h"
#include "matrix.h"
#include "method_text.h"
#include "results/compare/merge.h"
#include "results/model/document.h"
#include "results/model/measurement_json.h"

static json_t *targets_of(const json_t *document) {
    return json_object_get(json_object_get(document, "provenance"), "targets");
}

/* Several builds for one target are recorded as if their runs had been merged. */
static void add_toolchain(json_t *document, const toolchain *tools, const char *emulator) {
    const target *chip = tools->chip;
    json_auto_t *alone = json_pack("{s{s{}}}", "provenance", "targets");
    results_add_toolchain(alone, chip->name,
                          &(toolchain_record){.compiler = tools->version,
                                              .flags = tools->flags,
                                              .emulator = emulator,
                                              .model_version = chip->model_version,
                                              .model_error = chip->model_error});
    merge_toolchain(targets_of(document), chip->name,
                    json_object_get(targets_of(alone), chip->name));
}

json_t *matrix_record(const matrix_plan *plan, const matrix_result *result) {
    json_t *document = results_new(paths_source_root(), plan->seed);
    for (unsigned index = 0; index < result->toolchains->len; index++) {
        add_toolchain(document, result->toolchains->pdata[index], result->emulators->pdata[index]);
    }
    for (unsigned index = 0; index < plan->methods->len; index++) {
        const method *method = plan->methods->pdata[index];
        json_object_set_new(document_member(document, "methods", json_object), method->name,
                            method_describe(method));
    }
    for (unsigned index = 0; index < plan->workloads->len; index++) {
        const workload *load = plan->workloads->pdata[index];
        json_object_set_new(document_member(document, "workloads", json_object), load->name,
                            workload_describe(load));
    }
    measurements_write(result->rows, document);
    return document;
}
