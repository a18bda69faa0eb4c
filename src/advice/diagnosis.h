/*
 * Whether a key is misread. Every order is asked to read the key in each sample line, and the one
 * that reads the most is the key's candidate. The key stands unless the sample tells the two apart.
 */
#pragma once

#include "advice/advisor.h"

typedef struct {
    const SampleLine *source;
    Span text;       /* up to the end of its first field, where fields are cells */
    ParseResult own; /* by the key's order */
    bool missing;    /* it is empty, or NA */
    bool crosses;    /* the key's order reads on into the next field */
    bool taken;      /* the candidate reads it */
    const char *candidate_end;
} Reading;

typedef struct {
    Key key; /* its order is NULL if there is no candidate */
    Syntax syntax;
    bool other_mark, needs_date_order;
    size_t taken;
} Candidate;

typedef struct {
    const Ordering *ordering;
    const Key *key;
    bool mark_is_open; /* the user has not said which the decimal mark is */
    Reading *readings; /* of the sample lines that have the key's field */
    size_t count;
    bool complete;
    Arena texts;
    Candidate candidate;
} Diagnosis;

#define FOR_READINGS(r, diagnosis)                                                                 \
    for (Reading * (r) = (diagnosis)->readings; (r) < (diagnosis)->readings + (diagnosis)->count;  \
         (r)++)

/* Of the fields above, `ordering`, `key` and `mark_is_open` are given. */
void diagnosis_open(Diagnosis *, const Sample *);
void diagnosis_close(Diagnosis *);

typedef struct {
    const Reading *misread;       /* the first that the candidate reads better, or NULL */
    const Reading *first, *later; /* two that come out in this order though the candidate objects */
    bool tie;                     /* the key cannot tell those apart */
    bool by_other_columns;        /* it is they that have the candidate's decimal mark */
} Evidence;

/* All zeros if the key stands. */
Evidence find_evidence(Diagnosis *);

/* One of GNU sort's orders that does as well as the candidate, or NULL. */
const Order *find_second(const Diagnosis *);

/* The part of the key that a message shows. */
Span shown(const Reading *);

/* The arguments for a message that starts with "%s: %s". */
#define SUBJECT(r) where((r)->source->place).text, EXCERPT(shown(r))

/* What a message calls the key's order. */
OptionName name_of(const Key *);
