/* --count and --predict. */
#pragma once

#include "job/job.h"

/* Writes the report of --count to standard error. */
void report_effort(const Config *, const Effort *, const Warnings *);

/* Writes the prediction for n lines to standard output. */
void report_prediction(const Config *, uint64_t n);
