#include "schema.h"

#include "document.h"

#include <math.h>
#include <string.h>

/* schema.json, from embed.cmake. It ends with a NUL. */
extern const unsigned char asset_schema[];

typedef struct checker {
    const json_t *definitions;
    GString *path;
    GError **error;
} checker;

static bool check(const checker *checker, json_t *value, const json_t *schema);

static const char *type_name(const json_t *value) {
    static const char *const names[] = {
        [JSON_OBJECT] = "object",  [JSON_ARRAY] = "array", [JSON_STRING] = "string",
        [JSON_INTEGER] = "number", [JSON_REAL] = "number", [JSON_TRUE] = "boolean",
        [JSON_FALSE] = "boolean",  [JSON_NULL] = "null"};
    return names[json_typeof(value)];
}

static bool has_type(const json_t *value, const char *type) {
    if (strcmp(type, "integer") == 0) {
        return json_is_number(value) && fmod(json_number_value(value), 1) == 0;
    }
    return strcmp(type, type_name(value)) == 0;
}

static bool check_type(const checker *checker, const json_t *value, const json_t *types) {
    const char *first = json_string_value(json_is_array(types) ? json_array_get(types, 0) : types);
    bool allowed = !first || has_type(value, first);
    for (size_t index = 1; !allowed && index < json_array_size(types); index++) {
        allowed = has_type(value, json_string_value(json_array_get(types, index)));
    }
    return allowed || fail_with(checker->error, ERROR_INPUT, "%s: expected %s, found %s",
                                checker->path->str, first, type_name(value));
}

static bool check_range(const checker *checker, const json_t *value, const json_t *schema) {
    const json_t *choices = json_object_get(schema, "enum");
    bool listed = !choices;
    for (size_t index = 0; index < json_array_size(choices); index++) {
        /* json_equal() tells 1 from 1.0, which JSON Schema does not. */
        const json_t *choice = json_array_get(choices, index);
        listed |= json_is_number(value) && json_is_number(choice)
                      ? json_number_value(value) == json_number_value(choice)
                      : json_equal(value, choice);
    }
    if (!listed) {
        return fail_with(checker->error, ERROR_INPUT, "%s has a value that is not allowed",
                         checker->path->str);
    }
    const double minimum = document_number(schema, "minimum");
    if (json_is_number(value) && json_number_value(value) < minimum) {
        return fail_with(checker->error, ERROR_INPUT, "%s is below %g", checker->path->str,
                         minimum);
    }
    return true;
}

static bool check_members(const checker *checker, json_t *object, const json_t *schema) {
    const json_t *required = json_object_get(schema, "required");
    for (size_t index = 0; index < json_array_size(required); index++) {
        const char *key = json_string_value(json_array_get(required, index));
        if (!json_object_get(object, key)) {
            return fail_with(checker->error, ERROR_INPUT, "%s has no \"%s\"", checker->path->str,
                             key);
        }
    }
    const size_t length = checker->path->len;
    const char *key;
    json_t *member;
    json_object_foreach(object, key, member) {
        const json_t *rule = json_object_get(json_object_get(schema, "properties"), key);
        rule = rule ? rule : json_object_get(schema, "additionalProperties");
        g_string_append(g_string_append(checker->path, length ? "." : ""), key);
        if (rule && !check(checker, member, rule)) {
            return false;
        }
        g_string_truncate(checker->path, length);
    }
    return true;
}

static bool check_items(const checker *checker, const json_t *array, const json_t *schema) {
    if ((double)json_array_size(array) < document_number(schema, "minItems")) {
        return fail_with(checker->error, ERROR_INPUT, "%s has too few items", checker->path->str);
    }
    const size_t length = checker->path->len;
    for (size_t index = 0; index < json_array_size(array); index++) {
        g_string_append_printf(checker->path, "[%zu]", index);
        if (!check(checker, json_array_get(array, index), json_object_get(schema, "items"))) {
            return false;
        }
        g_string_truncate(checker->path, length);
    }
    return true;
}

static bool check(const checker *checker, json_t *value, const json_t *schema) {
    const char *reference = document_text(schema, "$ref", NULL);
    if (reference) {
        schema = json_object_get(checker->definitions, reference + strlen("#/definitions/"));
    }
    return check_type(checker, value, json_object_get(schema, "type")) &&
           check_range(checker, value, schema) &&
           (!json_is_object(value) || check_members(checker, value, schema)) &&
           (!json_is_array(value) || check_items(checker, value, schema));
}

bool schema_check(const json_t *document, GError **error) {
    json_auto_t *schema = json_loads((const char *)asset_schema, 0, NULL);
    g_autoptr(GString) path = g_string_new(NULL);
    const checker checker = {json_object_get(schema, "definitions"), path, error};
    return check(&checker, (json_t *)document, schema);
}
