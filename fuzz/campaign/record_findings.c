/* A campaign's findings, and what became of earlier ones: in the results format, and as lines. */
#include "campaign.h"

#include "results/model/document.h"

#define MAX_FIXED_EARLIER 200

const char *campaign_status_of(const campaign *campaign, const finding *finding) {
    if (!campaign->search->found.state_dir) {
        return NULL;
    }
    return finding->earlier ? "known" : "new";
}

/* `places` has names, some of which may stand twice. */
static void set_places(json_t *record, const GPtrArray *places) {
    json_t *others = json_array();
    for (unsigned index = 1, first = 0; index < places->len; index++) {
        g_ptr_array_find_with_equal_func((GPtrArray *)places, places->pdata[index], g_str_equal,
                                         &first);
        if (first == index) {
            json_array_append_new(others, json_string(places->pdata[index]));
        }
    }
    json_object_set_new(record, "target", json_string(places->pdata[0]));
    json_object_set_new(record, "also_on", others);
}

static json_t *finding_to_json(const campaign *campaign, const finding *finding) {
    g_auto(finding_text) text = finding_describe(finding, &campaign->settings);
    json_t *record = json_object();
    for (size_t field = 0; field < FINDING_FIELDS; field++) {
        json_object_set_new(record, finding_field_names[field],
                            json_pack("s?", text.by_index[field]));
    }
    /* A known one stays open on the targets that this campaign left out. */
    g_autoptr(GPtrArray) places = g_ptr_array_new();
    g_ptr_array_add(places, text.target);
    g_ptr_array_extend(places, finding->also_on, NULL, NULL);
    if (finding->earlier) {
        g_ptr_array_extend(places, finding->earlier->open_places, NULL, NULL);
    }
    set_places(record, places);
    json_object_set_new(record, "repeatable", json_boolean(finding->is_repeatable));
    const char *status = campaign_status_of(campaign, finding);
    if (status) {
        const json_t *earlier = finding->earlier ? finding->earlier->record : NULL;
        const char *today =
            document_text(json_object_get(campaign->document, "provenance"), "date", NULL);
        g_autofree char *id = ledger_make_id(record);
        json_object_update_new(
            record, json_pack("{ss ss ss?}", "id", document_text(earlier, "id", id), "status",
                              status, "first_seen", document_text(earlier, "first_seen", today)));
    }
    return record;
}

static json_t *names_at_limit(findings *found) {
    json_t *names = json_array();
    g_autoptr(GHashTable) named = g_hash_table_new(g_str_hash, g_str_equal);
    for (unsigned index = 0; index < found->list->len; index++) {
        const probe *place = &((finding *)found->list->pdata[index])->place;
        const char *name = probe_subject_name(place);
        if (findings_are_full(found, place) && g_hash_table_add(named, (void *)name)) {
            g_autofree char *valid = g_utf8_make_valid(name, -1);
            json_array_append_new(names, json_string(valid));
        }
    }
    return names;
}

/* For a reader that missed the campaign which saw the fix. */
static json_t *fixed_earlier_to_json(const campaign *campaign, const json_t *open_findings) {
    json_auto_t *fixed_ids = json_deep_copy(campaign->fixed_ids);
    for (size_t index = 0; index < json_array_size(open_findings); index++) {
        json_object_del(fixed_ids, document_text(json_array_get(open_findings, index), "id", ""));
    }
    json_t *ids = json_array(), *unused = NULL;
    size_t left = json_object_size(fixed_ids);
    const char *id = NULL;
    json_object_foreach(fixed_ids, id, unused) {
        if (left-- <= MAX_FIXED_EARLIER) {
            json_array_append_new(ids, json_string(id));
        }
    }
    return ids;
}

void campaign_record_findings(const campaign *campaign, json_t *section) {
    const findings *found = &campaign->search->found;
    json_t *list = document_member(section, "findings", json_array);
    for (unsigned index = 0; index < found->list->len; index++) {
        json_array_append_new(list, finding_to_json(campaign, found->list->pdata[index]));
    }
    if (!found->ledger) {
        return;
    }
    json_object_set_new(section, "max_findings", json_integer(found->limit));
    json_object_set_new(section, "limit_reached", names_at_limit(&campaign->search->found));
    json_object_set_new(section, "fixed_earlier", fixed_earlier_to_json(campaign, list));
    json_t *fixed = document_member(section, "fixed", json_array);
    json_t *not_rerun = document_member(section, "not_rerun", json_array);
    for (unsigned index = 0; index < found->ledger->len; index++) {
        const earlier_finding *earlier = found->ledger->pdata[index];
        if (earlier->has_recurred) {
            continue;
        }
        const bool is_fixed = earlier_is_fixed(earlier);
        json_t *record = json_deep_copy(earlier->record);
        json_object_set_new(record, "status", json_string(is_fixed ? "fixed" : "known"));
        if (!is_fixed) {
            set_places(record, earlier->open_places);
        }
        json_array_append_new(is_fixed ? fixed : not_rerun, record);
    }
}

static void print_record(const json_t *record, FILE *stream) {
    g_autofree char *kind = g_strdelimit(g_strdup(document_text(record, "kind", "")), "-", ' ');
    fprintf(stream, "%s: %s on %s", document_text(record, "method", ""), kind,
            document_text(record, "target", ""));
    size_t index = 0;
    const json_t *place = NULL;
    json_array_foreach(json_object_get(record, "also_on"), index, place) {
        fprintf(stream, ", %s", json_is_string(place) ? json_string_value(place) : "");
    }
    fprintf(stream, " (%s, %s", document_text(record, "status", ""),
            document_text(record, "id", ""));
    if (document_text(record, "i", NULL)) {
        fprintf(stream, ", i = %s, D = %s, A = %s", document_text(record, "i", ""),
                document_text(record, "d", ""), document_text(record, "a", ""));
    }
    fputs(")\n", stream);
}

static void print_list(const campaign *campaign, const char *name, const char *heading_end,
                       FILE *stream) {
    const json_t *list = json_object_get(json_object_get(campaign->document, "fuzz"), name);
    const size_t count = json_array_size(list);
    if (count != 0) {
        fprintf(stream, "%zu finding%s%s:\n", count, count == 1 ? "" : "s", heading_end);
    }
    for (size_t index = 0; index < count; index++) {
        print_record(json_array_get(list, index), stream);
    }
}

void campaign_print_findings(const campaign *campaign, FILE *stream) {
    findings *found = &campaign->search->found;
    print_list(campaign, "fixed", " fixed", stream);
    print_list(campaign, "not_rerun", " left open, as this campaign could not confirm a fix",
               stream);
    print_list(campaign, "findings", "", stream);
    json_auto_t *names = names_at_limit(found);
    for (size_t index = 0; index < json_array_size(names); index++) {
        fprintf(stream, "%s reached --max-findings %u, and may have more.\n",
                json_string_value(json_array_get(names, index)), found->limit);
    }
}
