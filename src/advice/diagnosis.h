/*
 * Whether a key is misread, and what would read it. A diagnosis takes three steps.
 *
 * 1. keys.c has the key's own order read the key in each sample line.
 * 2. candidate.c has the other orders read it too. The one that reads most is the candidate.
 * 3. evidence.c looks for harm: two lines that come out otherwise than the candidate has them.
 *
 * Take -n on "900K" and "1M". It reads 900 and 1, and --sort=size reads both keys to their ends, so
 * that is the candidate. The two orders disagree on these lines, which is the evidence. On "900K"
 * and "12K" the candidate is the same, but there is no evidence, and so no warning.
 *
 * keys.c puts this into words. What no other order would mend is left to values.c and guesses.c.
 *
 * A candidate may be good enough to show a fault and still not be fit to recommend. It is named
 * only if it reads every key to its end, and nothing in the keys speaks against it.
 */
#pragma once

#include "advice/advisor.h"
#include "advice/remainder.h"

/* The key in one sample line. */
typedef struct {
    const SampleLine *source;
    Span whole;    /* all of the key, which a date may need */
    Span text;     /* up to the end of its first field, where fields are cells */
    Parse own;     /* by the key's order */
    Parse better;  /* by the candidate; it counts only if the key is taken */
    bool taken;    /* the candidate finds a value that does not end amid a word */
    bool missing;  /* it is empty, or NA */
    bool crosses;  /* the key's order reads on into the next field */
    Suffix suffix; /* what is left unread; set by whoever calls first_unread_suffix */
} Reading;

typedef struct {
    Key key;       /* as it would be with the advice followed; its order is NULL if there is none */
    Syntax syntax; /* which that key points to, so a candidate is never copied */
    bool other_mark;         /* it takes the decimal mark that is not in force */
    bool by_other_columns;   /* the keys fit either mark, but other columns show this one */
    bool needs_date_order;   /* the keys do not show whether day or month comes first */
    const Reading *obstacle; /* a key that it does not read to its end, which bars it as advice */
    const Reading *word;     /* a stray word among the keys, which it would put last */
} Candidate;

/* The readings point into the sample, which must not grow while a diagnosis lasts. */
typedef struct {
    Advisor *advisor;
    const Key *key;
    Reading *readings; /* of the sample lines that have the key's field */
    size_t count;
    Candidate candidate;
} Diagnosis;

#define FOR_READINGS(r, diagnosis)                                                                 \
    for (Reading * (r) = (diagnosis)->readings; (r) < (diagnosis)->readings + (diagnosis)->count;  \
         (r)++)

INLINE bool is_text(const Key *key)
{
    return !key->order->parse;
}

/* Whether the candidate reads more of a key that it has taken than the key's own order does. */
INLINE bool reads_further(const Reading *r)
{
    return r->own.kind != HAS_VALUE || r->better.rest.at > r->own.rest.at;
}

/* keys.c */

/* The part of the key that a message shows. */
Span shown(const Reading *);

/* Warns "FILE, line N: 'key' SAYING", but only once for each key and kind. */
typedef enum { SAID_MISREAD = 1, SAID_UNREAD = 2, SAID_MISSING = 4, SAID_READ_IN_PART = 8 } Said;
void warn_of_key(const Diagnosis *, Said, const Reading *, const char *saying);

/* candidate.c and objections.c. Each marks, or judges by, the readings that are taken. */
void choose_candidate(Diagnosis *);
void drop_candidate(Diagnosis *);
bool keys_speak_against(const Diagnosis *, const Order *);

/* evidence.c */

/* All zeros if the key's own order will do. */
typedef struct {
    const Reading *first, *later; /* they come out in this order, though they should not */
    const Reading *misread;       /* the first that the candidate reads further */
} Evidence;

Evidence find_evidence(const Diagnosis *);

/* Finds `first` and `later` among the readings that are taken, by the order of better keys. */
Evidence find_inversion(const Diagnosis *, const Ordering *better);

/* One of GNU sort's orders that does as well as the candidate, or NULL. */
const Order *find_gnu_equivalent(const Diagnosis *);

/* Sorts indices of readings by the first key, and where that ties by the ordering. */
void sort_readings(const Diagnosis *, uint64_t *indices, size_t count, const Ordering *first,
                   const Ordering *then);

/* values.c and guesses.c warn of values that are read in part, or by a guess. */
void advise_on_values(const Diagnosis *);
void advise_on_guesses(const Diagnosis *values);
void advise_on_several_fields(Diagnosis *); /* it marks other readings as taken, so it comes last */

/* The first suffix that is left unread, if the readings vote that such are part of the value. */
const Reading *first_unread_suffix(const Diagnosis *);
