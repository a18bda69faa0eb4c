/*
 * Whether a key is misread. Every order is asked to read the key in each witness, and the one that
 * reads the most is the key's rival. The key stands unless the witnesses tell the two apart.
 */
#pragma once

#include "advice/witnesses.h"
#include "order/key.h"

typedef struct {
    const Witness *witness;
    Span text;       /* up to the end of its first field, where fields are cells */
    ParseResult own; /* by the key's order */
    bool missing;    /* it is empty, or NA */
    bool crosses;    /* the key's order reads on into the next field */
    bool taken;      /* the rival reads it */
    const char *rival_end;
} Testimony;

typedef struct {
    Key key; /* its order is NULL if there is no rival */
    Syntax syntax;
    bool other_mark, needs_date_order;
    size_t taken;
} Rival;

typedef struct {
    const Ordering *ordering;
    const Key *key;
    bool mark_is_open;    /* the user has not said which the decimal mark is */
    Testimony *testimony; /* of the witnesses that have the key's field */
    size_t count;
    bool complete;
    Arena texts;
    Rival rival;
} Hearing;

/* Of the fields above, `ordering`, `key` and `mark_is_open` are given. */
void hearing_open(Hearing *, const Witnesses *);
void hearing_close(Hearing *);

typedef struct {
    const Testimony *misread;       /* the first that the rival reads better, or NULL */
    const Testimony *first, *later; /* two that come out in this order though the rival objects */
    bool tie;                       /* the key cannot tell those apart */
    bool by_other_columns;          /* it is they that have the rival's decimal mark */
} Evidence;

/* All zeros if the key stands. */
Evidence find_evidence(Hearing *);

/* One of GNU sort's orders that does as well as the rival, or NULL. */
const Order *find_second(const Hearing *);
