/* Walks every path of a function, and keeps the failing input that is nearest zero. */
#ifndef SKEWLINE_CHECK_SOLVER_EXPLORE_H
#define SKEWLINE_CHECK_SOLVER_EXPLORE_H

#include "solver.h"

#include <llvm-c/Core.h>

solver_verdict explore(LLVMModuleRef module, const char *function, const signature *signature,
                       double seconds);

#endif
