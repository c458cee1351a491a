/* Whatever the full reader accepts, the digest must too; and whatever the digest accepts must pack
 * into sound JSON. */
#include "results/history/ledger.h"
#include "results/history/timeline.h"
#include "results/model/document.h"
#include "results/model/measurement_json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A fuzz target is built without CMake, so it embeds the schema itself. */
__asm__(".pushsection .rodata\n.globl asset_schema\nasset_schema:\n"
        ".incbin \"results/schema.json\"\n.byte 0\n.popsection");

static void require(bool condition, const char *fault) {
    if (!condition) {
        (void)fprintf(stderr, "%s\n", fault);
        abort();
    }
}

static unsigned count_rows(const json_t *document) {
    g_autoptr(GPtrArray) all = measurements_read(document);
    unsigned count = (unsigned)json_array_size(json_object_get(document, "rows"));
    for (unsigned index = 0; index < all->len; index++) {
        const measurement *row = all->pdata[index];
        count += row->section == SECTION_CHECKS || row->section == SECTION_CLOCK;
    }
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    g_autoptr(digest) run = digest_scan((const char *)bytes, size);
    if (run) {
        g_autoptr(GPtrArray) runs = g_ptr_array_new();
        g_ptr_array_add(runs, run);
        g_auto(ledger) book = ledger_new();
        json_auto_t *stamp = json_object();
        /* The second pass meets the first one's items. */
        for (unsigned pass = 0; pass < 2; pass++) {
            json_auto_t *verdicts = digest_verdicts(run);
            ledger_add(&book, run, verdicts, stamp);
        }
        g_autofree char *packed = timeline_pack(runs, book.changes, SIZE_MAX);
        json_auto_t *timeline = json_loads(packed, 0, NULL);
        require(timeline, "the packed timeline is not JSON");
    }
    json_auto_t *document = document_parse((const char *)bytes, size, NULL);
    if (document) {
        g_autofree char *text = document_to_text(document);
        g_autoptr(digest) stored = digest_scan(text, strlen(text));
        require(stored, "a document that can be recorded cannot be reported");
        require(stored->rows->len == count_rows(document),
                "the digest and the reader count different rows");
    }
    return 0;
}
