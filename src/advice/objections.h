/*
 * An order may read every key and still mistake what it means. This is what can speak against one.
 */
#pragma once

#include "advice/diagnosis.h"

/* Judges by the readings that are taken, which must be those that the order reads. */
bool keys_speak_against(const Diagnosis *, const Order *);
