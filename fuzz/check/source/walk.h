/* Follows a function's statements with terms in place of numbers. Both sides of a branch are taken
 * and merged. A loop is followed once, with what it writes unknown. */
#ifndef SKEWLINE_CHECK_SOURCE_WALK_H
#define SKEWLINE_CHECK_SOURCE_WALK_H

#include "state.h"

#define WHY_LOOP "it has a loop"
#define WHY_BITS "it mixes bits in a way that is no arithmetic"
#define WHY_LONG "it is too long to follow"

/* A way out of a function, a loop or a switch. */
typedef struct departure {
    state *known;
    value result;
} departure;

/* One call that is being followed. */
typedef struct frame frame;
struct frame {
    frame *caller;
    CXCursor function, call;
    unsigned serial, depth;
    const object *self;     /* What `this` points to. */
    GHashTable *references; /* A reference's declaration to its object. */
    GHashTable
        *arrivals; /* A label's name, or a case's statement, to the state that jumps there. */
    GArray *returns, *breaks, *continues; /* departure; the last two are NULL outside a loop. */
    unsigned loop_depth;
};

typedef enum use_kind {
    USE_LOCAL,    /* It is stored in a local. */
    USE_COMPARED, /* It is one side of a comparison. */
    USE_BITS,     /* It goes into a bit pattern, or indexes an array. */
    USE_FINAL     /* It is returned, passed or stored elsewhere. */
} use_kind;

/* A number that the walked function itself, and not a helper, puts to use. */
typedef struct use {
    use_kind kind;
    const term *number;
    const char *destination;
    CXCursor cursor;
    unsigned statement;
    const path *tests;
} use;

typedef struct walk {
    world around;
    source_file *file;
    bool finds_sites;  /* A summary will then do for what is hard to follow. */
    GHashTable *fresh; /* The keys of globals that hold their initial values; may be NULL. */

    state *now;
    frame *call;
    unsigned statement;  /* Of the outermost function; 0 inside a named constant. */
    unsigned statements; /* So far, in that function. */
    unsigned moment;     /* Changes with every statement: a register may then read anew. */
    unsigned era;        /* Changes with each unknown call and loop: so may a volatile global. */
    unsigned steps, nesting;
    source_span outer_text; /* Of the operation around the expression that is being followed. */

    GArray *uses;
    GPtrArray *read;        /* The inputs that were loaded, in order. */
    GHashTable *written;    /* The keys of the globals that were stored. */
    GPtrArray *splits;      /* Each term that may be a quotient, or the remainder of one. */
    unsigned outside_calls; /* So far. Each may change any global. */
    bool reaches_outside; /* It writes through a pointer, or calls what the file does not define. */
    bool can_halt; /* Some path ends in a call that does not return, such as an assertion's. */
    bool can_fail; /* Some path traps, spins for ever or leaves a table, which is a fault. */
    const char *why_lost; /* Why its result cannot be trusted, or NULL. */
} walk;

/* walk.c */

walk *walk_new(source_file *file, bool finds_sites);
void walk_free(walk *work);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(walk, walk_free)

/* Follows a function whose parameters are inputs, and adds those that are numbers to a list. */
value walk_function(walk *work, CXCursor function, GPtrArray *parameters);
/* Follows the initialiser of a global or an enumerator. */
void walk_initialiser(walk *work, CXCursor declaration);

void frame_enter(walk *work, frame *call, CXCursor function, CXCursor caller_cursor);
/* Follows the body, leaves the frame, and returns the result. */
value frame_finish(walk *work, frame *call);

void walk_note_use(walk *work, use_kind kind, const term *number, CXCursor cursor,
                   const char *destination);
term_origin walk_origin(const walk *work, CXCursor cursor);
/* Something of the expression's type about which nothing is known. */
value walk_unknown(walk *work, CXCursor cursor, const char *why_lost);
/* Counts a step. False where the code is too long or too deep to go on. */
bool walk_may_go_on(walk *work);

/* statements.c */
void walk_statement(walk *work, CXCursor statement);
/* Moves the current state into an array of departures, which may be NULL. */
void walk_depart(walk *work, GArray *departures, value result);
/* Merges an array of departures into the current state, empties it, and gives their result. */
value walk_gather(walk *work, GArray *departures);

/* loops.c */
void walk_loop(walk *work, CXCursor loop, const GArray *children);
/* Nothing is known of what it writes, except that a counter which only rises keeps its floor. */
void walk_forget_writes(walk *work, CXCursor statement, const char *why_lost);

/* objects.c */
/* What to call an expression's value. */
const char *walk_name(walk *work, CXCursor expression);
const object *walk_object(walk *work, CXCursor expression);
const object *walk_variable(walk *work, CXCursor declaration);

/* loads.c */
value walk_load(walk *work, const object *place, CXCursor expression);
/* Returns the value as it is stored. `expression` is where it came from. */
value walk_store(walk *work, const object *place, value stored, CXCursor expression);

/* initialisers.c */
void walk_initialise(walk *work, const object *place, CXCursor initialiser);
/* Follows the initialiser of a named constant, which is no site where it is used. */
value walk_constant(walk *work, CXCursor initialiser);
/* As object_part(), and with its share of the whole's initialiser. */
object *walk_part(walk *work, const object *whole, const char *step, CXType type);

/* expressions.c */
value walk_expression(walk *work, CXCursor expression);
/* 1 or 0, also for a pointer. */
const term *walk_test(walk *work, CXCursor expression);
/* The constant that clang finds for it, or NULL. */
const term *walk_folded(walk *work, CXCursor expression);

/* operators.c */
value walk_unary(walk *work, CXCursor expression);
value walk_binary(walk *work, CXCursor expression);
value walk_choice(walk *work, CXCursor expression);

/* calls.c */
value walk_call(walk *work, CXCursor expression);

#endif
