/*
 * Whether a key is misread, and what would read it. A diagnosis takes three steps.
 *
 * 1. diagnosis.c has the key's own order read the key in each sample line.
 * 2. candidate.c has the other orders read it too. The one that reads most is the candidate.
 * 3. evidence.c looks for harm: two lines that come out otherwise than the candidate has them.
 *
 * Take -n on "900K" and "1M". It reads 900 and 1, and --sort=size reads both keys to their ends, so
 * that is the candidate. The two orders disagree on these lines, which is the evidence. On "900K"
 * and "12K" the candidate is the same, but there is no evidence, and so no warning.
 *
 * keys.c puts this into words. What no other order would mend is left to values.c and spans.c.
 *
 * A candidate may be good enough to show a fault and still not be fit to recommend. It is named
 * only if it reads every key to its end, and nothing in the keys speaks against it.
 */
#pragma once

#include "advice/advisor.h"

/* The key in one sample line. */
typedef struct {
    const SampleLine *source;
    Span whole;      /* all of the key, which a date may need */
    Span text;       /* up to the end of its first field, where fields are cells */
    ParseResult own; /* by the key's order */
    bool missing;    /* it is empty, or NA */
    bool crosses;    /* the key's order reads on into the next field */
    bool taken;      /* the candidate reads it */
    const char *candidate_end;
    Suffix suffix; /* what the key's order leaves unread; set by values.c */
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

typedef struct {
    const Advisor *advisor;
    const Key *key;
    Reading *readings; /* of the sample lines that have the key's field */
    size_t count;
    Arena texts;
    Candidate candidate;
} Diagnosis;

#define FOR_READINGS(r, diagnosis)                                                                 \
    for (Reading * (r) = (diagnosis)->readings; (r) < (diagnosis)->readings + (diagnosis)->count;  \
         (r)++)

INLINE bool is_text(const Key *key)
{
    return !key->order->parse;
}

/* diagnosis.c */

/* The readings point into the sample, which must not grow until the diagnosis is closed. */
void diagnosis_open(Diagnosis *, const Advisor *, const Key *);
void diagnosis_close(Diagnosis *);

/* Whether a value that ends there has more of the key in it than the key's own order reads. */
bool reads_further(const Reading *, const char *end);

bool has_digit(Span text);

/* Whether a letter comes before any digit, as in the name of a column. */
bool starts_as_name(Span text);

/* The part of the key that a message shows. */
Span shown(const Reading *);

/* The arguments for a message that starts with "%s: %s". */
#define SUBJECT(r) where((r)->source->place).text, EXCERPT(shown(r))

/* What a message calls the key's order. */
OptionName name_of(const Key *);

/* candidate.c */

/* Sets the candidate, and marks the readings that it takes. */
void choose_candidate(Diagnosis *);
void drop_candidate(Diagnosis *);

/* objections.c judges by the readings that are taken, which must be those that the order reads. */

bool keys_speak_against(const Diagnosis *, const Order *);

/* evidence.c */

/* Two lines that come out in this order though they should not. NULL if there are no such. */
typedef struct {
    const Reading *first, *later;
} Inversion;

/* Compares the output with what better keys would make of the readings that are taken. */
Inversion find_inversion(const Diagnosis *, const Ordering *better);

typedef struct {
    const Reading *misread; /* the first that the candidate reads further, or NULL */
    Inversion inversion;
} Evidence;

/* All zeros if the key's own order will do. */
Evidence find_evidence(const Diagnosis *);

/* One of GNU sort's orders that does as well as the candidate, or NULL. */
const Order *find_second(const Diagnosis *);

/* keys.c ends the program if a strict order cannot read a key. */

void advise_on_key(Advisor *, const Key *);

/* values.c and guesses.c warn of values that are read in part, or by a guess. */

void advise_on_values(Advisor *, Diagnosis *);
void advise_on_guesses(Advisor *, const Key *, const Reading *values, size_t count);

/* spans.c marks other readings as taken, so this must be the last use of a diagnosis. */

void advise_on_span(Advisor *, Diagnosis *);
