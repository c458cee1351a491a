/* Tells a function that cannot run here from one that is at fault. */
#include "answers.h"

#include "fuzz/oracle/signature_cases.h"

#include <string.h>

bool answers_can_be_had(const guest *program, const signature *signature, const char *name,
                        GError **error) {
    guest_request request = {.option = signature->is_rising ? SIGNATURE_FRESH_START : 0};
    for (unsigned index = 0; index < signature->input_count; index++) {
        const signature_input *input = &signature->inputs[index];
        request.operands[index] = (uint64_t)CLAMP(100, input->least, input->most);
    }
    guest_reply reply;
    g_autoptr(GError) failure = NULL;
    if (guest_run(program, &request, &reply, 1, NULL, &failure)) {
        return true;
    }
    if (!error_is_guest_fault(failure)) {
        g_propagate_prefixed_error(error, g_steal_pointer(&failure), "%s on %s: ", name,
                                   program->chip->name);
        return false;
    }
    if (!strstr(failure->message, " at address ") &&
        !strstr(failure->message, "hardware register")) {
        return true;
    }
    return fail_with(
        error, ERROR_INPUT,
        "%s seems to use a hardware register, or a pointer that start-up code sets; check the "
        "arithmetic in a function that takes the value as a parameter (on %s %s)",
        name, program->chip->name, failure->message);
}
