/* What the data has to say about dates such as 3/4/2024. */
#pragma once

#include "order/key.h"

/* The only order by which this is a date, or UNDECIDED. */
DateOrder date_order_shown(const Key *, Span text);

/* Whether it is a date with no year, which is then taken as year 0. */
bool date_lacks_year(const Key *, Span text);
