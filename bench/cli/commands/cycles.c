#include "bench/cli/cli.h"
#include "bench/cycles/call_argument.h"
#include "bench/cycles/listing.h"
#include "results/support/number.h"

#include <inttypes.h>

static char *target_name, *result_width;
static gboolean as_json, with_listing;

static const GOptionEntry options[] = {
    CLI_TEXT("target", target_name, "T", "The chip that the file was built for"),
    CLI_TEXT("result-bits", result_width, "16|32|64", "The result's width (default: a register)"),
    CLI_FLAG("listing", with_listing, "Also show the cost by function and by instruction"),
    CLI_FLAG("json", as_json, "Print JSON"),
    {0},
};

static void clear_argument(void *argument) {
    g_clear_pointer(&((call_argument *)argument)->memory, g_bytes_unref);
}

static GArray *parse_arguments(const target *target, int count, char **words, GError **error) {
    g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(call_argument));
    g_array_set_clear_func(arguments, clear_argument);
    size_t memory_bytes = 0;
    for (int index = 0; index < count; index++) {
        call_argument argument;
        if (!call_argument_parse(words[index], target->isa->int_bits, &argument, error)) {
            g_prefix_error(error, "argument %d: ", index + 1);
            return NULL;
        }
        g_array_append_val(arguments, argument);
        memory_bytes += argument.memory ? g_bytes_get_size(argument.memory) : 0;
        if (index == CALL_MAX_ARGUMENTS || memory_bytes > CALL_MAX_MEMORY_BYTES) {
            g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                        "the limit is %d arguments with %u MiB of memory", CALL_MAX_ARGUMENTS,
                        CALL_MAX_MEMORY_BYTES >> 20);
            return NULL;
        }
    }
    return g_steal_pointer(&arguments);
}

/* An integer, or decimal text from 2^63 on, which Jansson cannot hold. */
static json_t *result_to_json(uint64_t value) {
    return value <= INT64_MAX ? json_integer((json_int_t)value) : json_sprintf("%" PRIu64, value);
}

static void print_call(const target *target, const char *function, const function_call *call) {
    const uint64_t result = call->result;
    size_t count = 0;
    const call_cost *cost = tracer_calls(call->trace, &count);
    if (!as_json) {
        printf("%s returned %" PRIu64 " (0x%" PRIx64 ")\n", function, result, result);
        listing_print_total(target, cost, stdout);
        if (with_listing) {
            listing_print(call->trace, stdout);
        }
        return;
    }
    json_t *document =
        json_pack("{ss so so sI so}", "target", target->name, "result", result_to_json(result),
                  "cycles", listing_cycles(target, cost->cycles), "instructions",
                  (json_int_t)cost->instructions, "profile", listing_profile(call->trace, 1));
    if (with_listing) {
        json_object_set_new(document, "listing", listing_instructions(call->trace));
    }
    cli_print_json(document);
    json_decref(document);
}

static cli_status run(int argc, char **argv, GError **error) {
    if (!target_name || argc < 2) {
        g_set_error(error, SKEWLINE_ERROR, ERROR_INPUT,
                    "usage: skewline cycles --target T FILE.elf FUNCTION [ARG...]");
        return CLI_ERROR;
    }
    const target *target = target_find_traceable(target_name, error);
    g_autoptr(GArray) arguments =
        target ? parse_arguments(target, argc - 2, argv + 2, error) : NULL;
    uint64_t result_bits = 0;
    if (!arguments ||
        !number_parse_option(result_width, "--result-bits", 1, 64, &result_bits, error)) {
        return CLI_ERROR;
    }
    g_autoptr(function_call) call =
        function_call_run(target, argv[0], argv[1], (const call_argument *)arguments->data,
                          arguments->len, (unsigned)result_bits, error);
    if (!call) {
        return error_is_guest_fault(*error) ? CLI_FINDING : CLI_ERROR;
    }
    if (!result_width && !g_str_equal(call->symbol, argv[1])) {
        (void)fprintf(stderr,
                      "The result of %s is taken to have %u bits; --result-bits changes that.\n",
                      call->symbol, call->result_bits);
    }
    print_call(target, argv[1], call);
    return CLI_FINE;
}

const cli_command cli_cycles = {
    .name = "cycles",
    .arguments = "FILE.elf FUNCTION [ARG...]",
    .summary = "Run and price one function of any ELF file built for a target",
    .details = "An ARG is an integer, or a pointer: buf:N to N zero bytes, hex:BYTES to those\n"
               "bytes. An integer takes one register, or more where its value needs them;\n"
               "u16:, u32: or u64: before it sets the width. Cycles are modelled.",
    .examples = "skewline cycles --target cortex-m3 firmware.elf crc32 hex:31323334 4\n"
                "skewline cycles --target msp430 --result-bits 32 --listing ticks.o to_us u32:5\n",
    .options = {options},
    .run = run,
};
