#include "names.h"

#include "results/support/words.h"

#include <string.h>

typedef struct word_group {
    const char *words; /* One that starts with * is an ending. */
    name_meaning meaning;
    unsigned hints;
    double unit; /* Seconds, or hertz. */
} word_group;

static const word_group groups[] = {
    {"ps psec picoseconds", NAME_TIME, HINT_PLAIN, 1e-12},
    {"ns nsec nsecs nanos nanosec nanosecs nanosecond nanoseconds", NAME_TIME, HINT_PLAIN, 1e-9},
    {"us usec usecs useconds micros microsec microsecs microsecond microseconds", NAME_TIME,
     HINT_PLAIN, 1e-6},
    {"ms msec msecs mseconds millis millisec millisecs millisecond milliseconds", NAME_TIME,
     HINT_PLAIN, 1e-3},
    {"sec secs second seconds", NAME_TIME, HINT_PLAIN, 1},
    {"mins minute minutes", NAME_TIME, 0, 60},
    {"hour hours hrs", NAME_TIME, 0, 3600},
    {"day days mday yday", NAME_TIME, 0, 86400},
    {"year years", NAME_TIME, 0, 365 * 86400},
    {"tick ticks cycle cycles cyc clocks cyccnt mcycle ccount tsc *tick *ticks *cycles", NAME_TIME,
     HINT_TICKS | HINT_PLAIN, 0},
    {"jiffies", NAME_TIME, HINT_TICKS | HINT_RUNNING, 0},
    {"now uptime timestamp epoch", NAME_TIME, HINT_RUNNING, 0},
    {"timeout tmo delay period duration dur interval itvl elapsed lifetime backoff latency sleep "
     "wait expiry expires expiration deadline keepalive alive lease debounce holdoff dwell "
     "*timeout *delay *period *interval",
     NAME_TIME, HINT_SPAN, 0},
    {"msleep mdelay", NAME_TIME, HINT_SPAN, 1e-3},
    {"usleep udelay", NAME_TIME, HINT_SPAN, 1e-6},
    {"time *time", NAME_TIME, HINT_PLAIN, 0},
    {"hz hertz freq frequency frq *freq *frequency *hz", NAME_RATE, 0, 1},
    {"khz kilohz kilohertz", NAME_RATE, 0, 1e3},
    {"mhz megahz megahertz", NAME_RATE, HINT_FAST, 1e6},
    {"baud baudrate bauds bitrate bps *baud *baudrate", NAME_RATE, HINT_BAUD, 1},
    {"lfclk aclk", NAME_RATE, HINT_SLOW, 1},
    {"sysclk hclk pclk mclk smclk fcpu fosc fclk coreclock", NAME_RATE, HINT_FAST, 1},
    {"clock clk clkin clkout *clock *clk", NAME_RATE, HINT_PLAIN, 1},
    {"ppm ppb", NAME_PPM, HINT_SIGNED, 0},
    {"rate speed", NAME_RATE, HINT_VAGUE, 1},
    {"prescaler prescalar prescale presc psc pre div divider divisor divide prediv postdiv *div "
     "mul "
     "mult multiplier factor scale scaler shift exp",
     NAME_PRESCALER, 0, 0},
    {"size sz len length bytes byte buf buffer crc hash checksum sum seed rand random index idx id "
     "addr address base ptr mask msk pos lsb msb bit bits flag flags pin port irq irqn channel "
     "chan "
     "source src sel select mode type en enable status state reg ctrl cfg config numof stacksize "
     "priority prio",
     NAME_UNRELATED, 0, 0},
    {"count counter cnt counts tcnt", NAME_UNKNOWN, HINT_COUNT | HINT_PLAIN, 0},
    {"overflow overflows ovf rollover rollovers wraps", NAME_UNKNOWN, HINT_WRAPS | HINT_PLAIN, 0},
    {"timer tim tmr tc lptim lptimer systimer ticker *timer", NAME_UNKNOWN, HINT_TIMER | HINT_PLAIN,
     0},
    {"rtc rtt", NAME_UNKNOWN, HINT_TIMER | HINT_SLOW | HINT_PLAIN, 0},
    {"wdt wdg wdog iwdg watchdog", NAME_UNKNOWN, HINT_TIMER | HINT_SLOW | HINT_SPAN, 0},
    {"alarm pwm", NAME_UNKNOWN, HINT_TIMER | HINT_SPAN, 0},
    {"lf lse lsi slow lposc", NAME_UNKNOWN, HINT_SLOW, 0},
    {"cpu core sys system", NAME_UNKNOWN, HINT_FAST | HINT_PLAIN, 0},
    {"bus apb ahb peri periph pll vco osc xosc xtal hse hsi", NAME_UNKNOWN, HINT_FAST, 0},
    {"uart usart serial", NAME_UNKNOWN, HINT_BAUD, 0},
    {"sample sampling", NAME_UNKNOWN, HINT_SAMPLED, 0},
    {"current cur curr boot monotonic unix", NAME_UNKNOWN, HINT_RUNNING, 0},
    {"left remaining max next until last", NAME_UNKNOWN, HINT_SPAN, 0},
    {"delta diff drift adjust adj correction skew offset error err", NAME_UNKNOWN,
     HINT_SPAN | HINT_SIGNED, 0},
    {"tm date datetime calendar", NAME_UNKNOWN, HINT_CALENDAR, 0},
    {"get read os kernel task hal ll drv hw raw value val from isr since absolute total "
     "high low hi lo g s x u ul uw",
     NAME_UNKNOWN, HINT_PLAIN, 0},
};

static const word_group *group_of(const char *word) {
    static GHashTable *known;
    if (g_once_init_enter(&known)) {
        GHashTable *table = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        for (size_t index = 0; index < G_N_ELEMENTS(groups); index++) {
            g_auto(GStrv) words = g_strsplit(groups[index].words, " ", -1);
            for (char **each = words; *each; each++) {
                g_hash_table_insert(table, g_strdup(*each), (void *)&groups[index]);
            }
        }
        g_once_init_leave(&known, table);
    }
    const word_group *group = g_hash_table_lookup(known, word);
    char ending[32];
    for (size_t start = 1; !group && start < strlen(word); start++) {
        g_snprintf(ending, sizeof ending, "*%s", word + start);
        group = g_hash_table_lookup(known, ending);
    }
    static const word_group nothing = {"", NAME_UNKNOWN, 0, 0};
    return group ? group : &nothing;
}

static bool starts_word(const char *letter) {
    return g_ascii_isupper(*letter) && (g_ascii_islower(letter[-1]) || g_ascii_islower(letter[1]));
}

/* Where the unit starts in a word such as delayms or nus; else 0. */
static size_t start_of_glued_unit(const char *word) {
    const bool is_known = group_of(word)->meaning != NAME_UNKNOWN;
    for (size_t start = 1; !is_known && start < strlen(word); start++) {
        g_autofree char *head = g_strndup(word, start);
        const word_group *unit = group_of(word + start);
        if (unit->meaning == NAME_TIME && unit->unit > 0 &&
            (g_str_equal(head, "n") || group_of(head)->meaning == NAME_TIME)) {
            return start;
        }
    }
    return 0;
}

/* Changes of case also split units, as in MHz and MilliSeconds. */
static void add_word(GPtrArray *words, char *word) {
    char **last = words->len > 1 ? (char **)&words->pdata[words->len - 2] : NULL;
    const bool is_prefix =
        last && g_strv_contains(
                    (const char *[]){"k", "m", "u", "n", "milli", "micro", "nano", NULL}, *last);
    g_autofree char *joined = is_prefix ? g_strconcat(*last, word, NULL) : NULL;
    const size_t unit_start = start_of_glued_unit(word);
    if (unit_start > 0) {
        words_take(words, g_strndup(word, unit_start));
        words_add(words, word + unit_start);
        g_free(word);
    } else if (joined && group_of(joined)->unit > 0 && (strlen(word) > 1 || words->len > 2)) {
        g_free(*last);
        g_free(word);
        *last = g_steal_pointer(&joined);
    } else {
        words_take(words, word);
    }
}

/* *member gets the index of the last member's first word. What is in brackets is skipped. */
static GPtrArray *split(const char *name, unsigned *member) {
    GPtrArray *words = words_new();
    int depth = 0;
    bool starts_member = false;
    for (const char *letter = name; *letter;) {
        const char *start = letter++;
        const bool follows_name = start > name && (g_ascii_isalnum(start[-1]) || start[-1] == '_');
        if (*start == '[' || (*start == '(' && (depth > 0 || follows_name))) {
            depth++;
        } else if (depth > 0) {
            depth -= *start == ']' || *start == ')';
        } else if (g_ascii_isalpha(*start)) {
            while (g_ascii_isalpha(*letter) && !starts_word(letter)) {
                letter++;
            }
            *member = starts_member ? words->len - 1 : *member;
            starts_member = false;
            add_word(words, g_ascii_strdown(start, letter - start));
        } else if (*start == '2' && start > name && g_ascii_isalpha(start[-1]) &&
                   g_ascii_isalpha(*letter)) {
            words_add(words, "to");
        } else {
            starts_member |= strchr(".>:", *start) != NULL;
        }
    }
    return words;
}

/* `s` and `min` are units only beside a word of time, as in timeout_s and sec_per_min. */
static double doubtful_unit(const char *word) {
    if (g_str_equal(word, "s")) {
        return 1;
    }
    return g_str_equal(word, "min") ? 60 : 0;
}

static bool ends_pair(const char *const *words, unsigned index, const char *first,
                      const char *second) {
    return index > 0 && g_str_equal(words[index - 1], first) && g_str_equal(words[index], second);
}

static name_facts facts_of(const char *const *words, unsigned count) {
    name_facts facts = {.is_plain = true};
    for (unsigned index = 0; index < count; index++) {
        const bool is_duty_cycle = ends_pair(words, index, "duty", "cycle");
        const word_group *group = group_of(is_duty_cycle ? "factor" : words[index]);
        facts.hints |= group->hints & ~(unsigned)HINT_VAGUE;
        facts.is_plain &= index == 0 || (group->hints & (HINT_PLAIN | HINT_RUNNING));
        if (ends_pair(words, index, "system", "time")) {
            facts.hints |= HINT_RUNNING;
        }
        if (group->meaning == NAME_TIME && group->unit > 0) {
            facts.unit_seconds = group->unit;
        } else if (group->meaning == NAME_TIME && (group->hints & HINT_TICKS)) {
            facts.unit_seconds = 0;
        } else if (group->meaning == NAME_RATE) {
            facts.unit_hz = MAX(facts.unit_hz, group->unit);
        }
        /* In clock_now and freq_hz the last word decides, but not in baud_clock_src. */
        facts.meaning = group->meaning == NAME_UNKNOWN ? facts.meaning : group->meaning;
    }
    const word_group *last = count ? group_of(words[count - 1]) : NULL;
    if (last && (last->hints & HINT_VAGUE) &&
        !(facts.hints &
          (HINT_TICKS | HINT_TIMER | HINT_BAUD | HINT_FAST | HINT_PLAIN | HINT_SAMPLED))) {
        facts.hints |= HINT_VAGUE;
    }
    if (count > 1 && facts.meaning == NAME_TIME && g_str_equal(words[count - 1], "s")) {
        facts.unit_seconds = 1;
    }
    if (last && (last->hints & HINT_COUNT) && facts.meaning == NAME_RATE) {
        facts.meaning = NAME_TIME; /* clock_count */
        facts.hints |= HINT_TICKS;
    }
    if (count > 1 && facts.is_plain && (facts.hints & HINT_TIMER) &&
        g_str_equal(words[count - 1], "value")) {
        facts.hints |= HINT_COUNT; /* timer_get_value */
    }
    if (last && count == 2 && g_str_equal(words[0], "f") && (last->hints & HINT_FAST)) {
        facts.meaning = NAME_RATE; /* F_CPU */
        facts.unit_hz = 1;
    }
    return facts;
}

static name_facts facts_of_side(const char *const *words, unsigned count, const char *nearest) {
    name_facts facts = facts_of(words, count);
    if (doubtful_unit(nearest) > 0) {
        facts.meaning = NAME_TIME;
        facts.unit_seconds = doubtful_unit(nearest);
    }
    return facts;
}

/* Names of two sides: ms_to_ticks, ticks_from_ms, ticks_per_ms. */
static void read_sides(const char *const *words, unsigned count, name_facts *facts) {
    for (unsigned index = 1; index + 1 < count; index++) {
        const bool is_to = g_str_equal(words[index], "to");
        const bool is_per = g_str_equal(words[index], "per") || g_str_equal(words[index], "in");
        if (!is_to && !is_per && !g_str_equal(words[index], "from")) {
            continue;
        }
        const name_facts left = facts_of_side(words, index, words[index - 1]);
        const name_facts right =
            facts_of_side(words + index + 1, count - index - 1, words[index + 1]);
        const name_facts *from = is_to ? &left : &right, *to = is_to ? &right : &left;
        const bool names_its_unit = g_str_equal(words[index], "in") && left.unit_seconds == 0;
        if (from->meaning != NAME_TIME || names_its_unit) {
            continue;
        }
        facts->converts = true;
        facts->has_two_units = !is_to || to->unit_seconds > 0 || (to->hints & HINT_TICKS);
        facts->from_seconds = from->unit_seconds;
        facts->is_from_ticks = from->unit_seconds == 0 && (from->hints & HINT_TICKS);
        facts->unit_seconds = facts->to_seconds = to->unit_seconds;
        if (is_per && from->unit_seconds > 0 && to->unit_seconds == 0) {
            facts->meaning = NAME_RATE;
            facts->unit_hz = 1 / from->unit_seconds;
            facts->hints |= to->meaning == NAME_TIME || to->meaning == NAME_RATE ? 0 : HINT_VAGUE;
        } else if (to->meaning != NAME_UNRELATED) {
            facts->meaning = NAME_TIME;
        }
    }
}

name_facts names_read(const char *name) {
    /* In atomic_load(&ticks) it is the argument that has a meaning. */
    const char *bracket = name ? strchr(name, '(') : NULL;
    if (bracket &&
        (g_strstr_len(name, bracket - name, "atomic_") || g_str_has_prefix(name, "READ_ONCE("))) {
        name = bracket + 1;
    }
    unsigned member = 0;
    g_autoptr(GPtrArray) words = split(name ? name : "", &member);
    const unsigned count = words->len - 1 - member;
    name_facts facts = facts_of(words_argv(words) + member, count);
    read_sides(words_argv(words) + member, count, &facts);
    const name_facts owner = facts_of(words_argv(words), member);
    facts.hints |= owner.hints & ~(unsigned)(HINT_VAGUE | HINT_COUNT | HINT_PLAIN);
    if (facts.meaning == NAME_UNKNOWN && (facts.hints & HINT_COUNT) &&
        (facts.hints & (HINT_TIMER | HINT_TICKS))) {
        facts.meaning = NAME_TIME;
        facts.hints |= HINT_TICKS;
    }
    return facts;
}
