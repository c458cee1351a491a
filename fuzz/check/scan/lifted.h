/* The sites of one file as C functions of their own, which the solver reads and this machine runs.
 * Each of those takes one compilation, made when it is first needed. */
#ifndef SKEWLINE_SCAN_LIFTED_H
#define SKEWLINE_SCAN_LIFTED_H

#include "fuzz/check/solver/solver.h"
#include "fuzz/check/source/source.h"

typedef struct lifted_file lifted_file;

/* Sites are numbered by their place in the array, which must outlive the result. Its files go into
 * `directory`. */
lifted_file *lifted_new(const GPtrArray *sites, const char *directory);
void lifted_free(lifted_file *lifted);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(lifted_file, lifted_free)

/* Signed overflow wraps, as on a chip. */
solver_verdict lifted_solve(lifted_file *lifted, unsigned number, const signature *promise,
                            double seconds);

/* The answer of code that divides by zero, or casts a float that does not fit. */
#define LIFTED_TRAPPED "trapped"

/* Runs each site whose entry of `inputs` is not NULL. Returns their answers in order, each as
 * lifted_answer_text() writes it or as LIFTED_TRAPPED. Fails too where the solver's code
 * could not be compiled. */
char **lifted_run(lifted_file *lifted, const wide *const *inputs, GError **error);

char *lifted_answer_text(value_type type, wide whole, double real);

#endif
