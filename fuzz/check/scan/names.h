/* What the words of a name say of its value. */
#ifndef SKEWLINE_SCAN_NAMES_H
#define SKEWLINE_SCAN_NAMES_H

#include <stdbool.h>

/* What a name stands for: the meaning of its last word that has one. */
typedef enum name_meaning {
    NAME_UNKNOWN,
    NAME_TIME, /* In a unit, in ticks, or in neither. */
    NAME_RATE,
    NAME_PRESCALER,
    NAME_PPM,
    NAME_UNRELATED /* A size, an address, a mask, a checksum. */
} name_meaning;

/* Hints that any of its words may give. */
enum {
    HINT_TICKS = 1 << 0,
    HINT_TIMER = 1 << 1,     /* A peripheral that keeps time. */
    HINT_RUNNING = 1 << 2,   /* now, uptime */
    HINT_SPAN = 1 << 3,      /* timeout, period */
    HINT_SIGNED = 1 << 4,    /* delta, drift */
    HINT_COUNT = 1 << 5,     /* count, cnt */
    HINT_BAUD = 1 << 6,      /* A serial line. */
    HINT_FAST = 1 << 7,      /* A processor's or a bus's clock. */
    HINT_SLOW = 1 << 8,      /* A watch crystal. */
    HINT_VAGUE = 1 << 9,     /* It may have nothing to do with time: rate, speed. */
    HINT_PLAIN = 1 << 10,    /* A word that the name of a clock's reading may hold: get, sys. */
    HINT_CALENDAR = 1 << 11, /* tm, date */
    HINT_WRAPS = 1 << 12,    /* How often a counter has wrapped. */
    HINT_SAMPLED = 1 << 13   /* sample_rate */
};

typedef struct name_facts {
    name_meaning meaning;
    unsigned hints;
    bool is_plain;       /* After its first word it has only plain words: os_tick_count. */
    double unit_seconds; /* Of a time; 0 where it has no unit. */
    double unit_hz;      /* Of a rate: 1e6 for cpu_mhz, and for ticks_per_us. */
    /* The units on each side of ms_to_us, and of us_per_ms, which turns ms into us too. */
    double from_seconds, to_seconds;
    bool converts, is_from_ticks;
    bool has_two_units; /* As ms_to_ticks has, and ms_to_wait has not. */
} name_facts;

/* Words are split at underscores, digits and changes of case. Of "timer->cfg[n].hz" the last member
 * decides, and the rest gives hints. NULL is a name that says nothing. */
name_facts names_read(const char *name);

static inline bool name_is_timed(name_facts facts) {
    return (facts.meaning == NAME_TIME || facts.meaning == NAME_RATE ||
            facts.meaning == NAME_PPM) &&
           !(facts.hints & HINT_VAGUE);
}

#endif
