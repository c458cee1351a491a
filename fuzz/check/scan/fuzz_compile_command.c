/* Any command line gives flags or a reason, and the same when its words are given apart. Any name
 * can be read. */
#include "command.h"
#include "names.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds, const char *claim) {
    if (!holds) {
        fprintf(stderr, "untrue of the reader of compile commands: %s\n", claim);
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *line = g_strndup(size ? (const char *)data : "", size);
    const name_facts facts = names_read(line);
    require(facts.unit_seconds >= 0 && facts.unit_seconds <= 86400, "a unit is at most a day");

    /* With no response files, it reads nothing of this machine. */
    g_strdelimit(line, "@", '_');
    g_autoptr(compile_command) whole = command_from_line("/absent", "a.c", line);
    require(whole->unreadable || *whole->compiler, "it gives a compiler or a reason");
    g_auto(GStrv) words = NULL;
    if (g_shell_parse_argv(line, NULL, &words, NULL)) {
        g_autoptr(compile_command) apart =
            command_from_words("/absent", "a.c", (const char *const *)words);
        g_autofree char *first = command_checksum(whole), *second = command_checksum(apart);
        require(g_str_equal(first, second), "a line means what its words do");
    }
    for (char **flag = (char **)whole->machine->pdata; *flag; flag++) {
        require(**flag == '-', "only flags reach the compiler that is asked");
    }
    return 0;
}
