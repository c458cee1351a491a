/* What each variable holds at one point of a function, and the tests that lead there. Objects with
 * different access paths are taken not to overlap. */
#ifndef SKEWLINE_CHECK_SOURCE_STATE_H
#define SKEWLINE_CHECK_SOURCE_STATE_H

#include "terms.h"

/* A variable, a member, an element, or what a pointer points to. */
typedef struct object object;
struct object {
    const char *key;  /* Interned, and the same for the same object. */
    const char *name; /* For people. */
    const char *step; /* What `key` adds to the parent's. */
    const object *parent;
    input_kind kind;
    CXType type;
    int field_bits; /* Of a bit-field; else 0 or less. */
    bool is_volatile, is_const;
    bool is_out_of_reach; /* A static local, or a private member. */
    bool is_unset;        /* A local, which holds nothing until it is stored. */
    CXCursor declaration; /* Of a whole variable; else null. */
    CXCursor initialiser; /* Of a global or a part of one; else null. */
    const char *why_lost; /* Its first value could not be followed. */
};

/* A number, or the object that a pointer points to or that holds a structure. Both may be NULL. */
typedef struct value {
    const term *number;
    const object *holder;
} value;

/* The tests passed so far, from the last back. */
typedef struct path path;
struct path {
    const term *test;
    bool holds;
    unsigned depth;
    const path *before;
};

/* NULL stands for a point that is never reached. */
typedef struct state {
    GHashTable *stored; /* An object's key to its entry. */
    const path *tests;
} state;

/* What all states of one walk share. */
typedef struct world {
    source_file *file;
    GHashTable *inputs; /* An object's key to the input_facts of its first value. */
    unsigned serial;    /* Makes keys differ. */
} world;

state *state_new(void);
state *state_copy(const state *from);
void state_free(state *known);

/* Takes the state, and returns it with one more test; NULL where that cannot come out so. */
state *state_assume(world *around, state *known, const term *test, bool holds);

/* Takes two states, and returns one for either. Where both are reached, *is_first is the test that
 * tells them apart, and otherwise 1 or 0. It may be NULL. */
state *state_merge(world *around, state *first, state *second, const term **is_first);
value value_select(world *around, const term *test, value yes, value no);

/* All the tests since `start`, which is NULL or among them. */
const term *path_condition(source_file *file, const path *tests, const path *start);

/* An object that is like no other. */
object *object_new(world *around, const char *name, input_kind kind, CXType type);
/* A member or an element: step is as in ".hz" or "[2]". */
object *object_part(world *around, const object *whole, const char *step, CXType type);

bool state_holds(const state *known, const object *place);
value state_load(world *around, const state *known, const object *place);
void state_store(world *around, state *known, const object *place, value stored);

/* It now holds something unknown. why_lost is NULL where that is as good an input as any other. */
void state_forget(world *around, state *known, const object *place, const char *why_lost);

/* Forgets what was stored in objects whose key starts so, which hold their first values again. */
void state_drop(state *known, const char *prefix);
/* The same for each global that another function can name. */
void state_drop_globals(state *known);

#endif
