/* --count and --predict. */
#pragma once

#include "job/config.h"

typedef struct Job Job;

typedef struct {
    uint64_t lines;
    Counts counts;
    uint64_t runs, merging, checking;
} Effort;

/* Writes the report of --count to standard error, if one is wanted. */
void report_effort(const Job *);

/* Writes the prediction for n lines to standard output. */
void report_prediction(const Config *, uint64_t n);

const char *method_name(Method);
const char *base_name(Base);
