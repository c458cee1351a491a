#include "samples.h"

#include "results/model/measurement.h"
#include "results/support/markup.h"

#include <inttypes.h>
#include <math.h>

static void print_sample(const identity *name, const call_sample *sample, FILE *stream) {
    const char *names[] = {name->target, name->method, name->workload, name->compiler, name->opt};
    for (size_t index = 0; index < G_N_ELEMENTS(names); index++) {
        markup_print_csv(names[index], stream);
        (void)fputc(',', stream);
    }
    (void)fprintf(stream, "%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu64, sample->i, sample->d,
                  sample->a, sample->answer);
    const double figures[] = {sample->cycles, sample->instructions, sample->iterations};
    for (size_t index = 0; index < G_N_ELEMENTS(figures); index++) {
        (void)fputc(',', stream);
        if (!isnan(figures[index])) {
            (void)fprintf(stream, "%.15g", figures[index]);
        }
    }
    (void)fputc('\n', stream);
}

void samples_print_csv(const GPtrArray *rows, FILE *stream) {
    (void)fputs("target,method,workload,compiler,opt,i,d,a,answer,cycles,instructions,iterations\n",
                stream);
    for (unsigned index = 0; index < rows->len; index++) {
        const measurement *row = rows->pdata[index];
        for (unsigned place = 0; row->samples && place < row->samples->len; place++) {
            print_sample(&row->name, &g_array_index(row->samples, call_sample, place), stream);
        }
    }
}
