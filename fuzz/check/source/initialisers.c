/* Initial values, and the lists in braces that give them to members and elements. */
#include "syntax.h"
#include "walk.h"

static enum CXVisitorResult add_field(CXCursor field, CXClientData fields) {
    g_array_append_val((GArray *)fields, field);
    return CXVisit_Continue;
}

/* One entry of a list in braces. */
typedef struct listed {
    const char *step;
    CXType type;
    CXCursor initialiser;
} listed;

/* An array of `listed`. It ends early at an entry whose place is not plain to see. */
static GArray *entries_of_list(walk *work, CXType type, CXCursor list) {
    GArray *entries = g_array_new(false, false, sizeof(listed));
    g_autoptr(GArray) items = syntax_operands(list),
                      fields = g_array_new(false, false, sizeof(CXCursor));
    type = clang_getCanonicalType(type);
    clang_Type_visitFields(type, add_field, fields);
    wide next = 0;
    for (unsigned index = 0; list.kind == CXCursor_InitListExpr && index < items->len;
         index++, next++) {
        CXCursor item = child_at(items, index);
        if (item.kind == CXCursor_UnexposedExpr && clang_getCursorType(item).kind == CXType_Void) {
            g_autoptr(GArray) parts = syntax_children(item);
            if (parts->len != 2) {
                break;
            }
            const CXCursor designator = child_at(parts, 0);
            const term *position =
                clang_isExpression(designator.kind) ? walk_folded(work, designator) : NULL;
            if (!position || !term_value(position, &next)) {
                for (next = 0; next < fields->len &&
                               !clang_equalCursors(child_at(fields, next),
                                                   clang_getCursorReferenced(designator));
                     next++) {
                }
            }
            item = child_at(parts, 1);
        }
        listed made = {interned_format("[%lld]", (long long)next), clang_getArrayElementType(type),
                       item};
        if (next < fields->len) {
            const CXCursor field = child_at(fields, next);
            made.step = interned_format(".%s", interned(clang_getCursorSpelling(field)));
            made.type = clang_getCursorType(field);
        }
        const bool is_number = syntax_number_type(made.type).bits != 0;
        if (made.type.kind == CXType_Invalid ||
            (!is_number && syntax_number_type(syntax_type(item)).bits != 0 &&
             clang_getCanonicalType(made.type).kind != CXType_Pointer)) {
            break;
        }
        g_array_append_val(entries, made);
    }
    return entries;
}

object *walk_part(walk *work, const object *whole, const char *step, CXType type) {
    object *part = object_part(&work->around, whole, step, type);
    if (whole->initialiser.kind == CXCursor_InitListExpr) {
        g_autoptr(GArray) entries = entries_of_list(work, whole->type, whole->initialiser);
        for (unsigned index = 0; index < entries->len; index++) {
            if (g_array_index(entries, listed, index).step == step) {
                part->initialiser = g_array_index(entries, listed, index).initialiser;
            }
        }
    }
    return part;
}

void walk_initialise(walk *work, const object *place, CXCursor initialiser) {
    if (initialiser.kind != CXCursor_InitListExpr || syntax_number_type(place->type).bits != 0) {
        walk_store(work, place, walk_expression(work, initialiser), initialiser);
        return;
    }
    g_autoptr(GArray) entries = entries_of_list(work, place->type, initialiser);
    if (work->now) {
        state_forget(&work->around, work->now, place, "it reads a member that its list leaves out");
    }
    for (unsigned index = 0; work->now && index < entries->len; index++) {
        const listed *item = &g_array_index(entries, listed, index);
        walk_initialise(work, object_part(&work->around, place, item->step, item->type),
                        item->initialiser);
    }
}

value walk_constant(walk *work, CXCursor initialiser) {
    const unsigned statement = work->statement;
    work->statement = 0;
    const value result = walk_expression(work, initialiser);
    work->statement = statement;
    return result;
}
