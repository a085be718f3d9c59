// Seeded random streams (SplitMix64) that are the same on every machine.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

typedef struct {
    uint64_t state;
} Random;

// Each purpose gets a stream of its own, so that a new draw in one changes no other.
Random random_stream(uint64_t seed, const char *purpose);
uint64_t random_bits(Random *random);
double random_unit(Random *random); // in [0, 1)
double random_between(Random *random, double low, double high);
size_t random_below(Random *random, size_t count);
double random_normal(Random *random);
void random_shuffle(Random *random, void *items, size_t count, size_t size);
// From the system's entropy, for seeds and codes that must owe nothing to an ID or the clock.
bool random_from_system(void *bytes, size_t size, Error *error);
