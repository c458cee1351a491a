/* Judges all of a signature's inputs. Where products of variables leave a doubt, it cuts the inputs
 * into smaller boxes: there the lemmas are tighter, and an input with one value is a constant. */
#ifndef SKEWLINE_CHECK_SOLVER_BOXES_H
#define SKEWLINE_CHECK_SOLVER_BOXES_H

#include "explore.h"

solver_verdict boxes_judge(const machine_program *program, const char *function,
                           const signature *signature, double seconds);

#endif
