#include "base/random.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "os/process.h"

Random random_stream(uint64_t seed, const char *purpose) {
    Random random = {seed};
    for (; *purpose; purpose++) random.state = random_bits(&random) ^ (unsigned char)*purpose;
    return random;
}

uint64_t random_bits(Random *random) {
    uint64_t z = random->state += 0x9E3779B97F4A7C15u;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9u;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBu;
    return z ^ (z >> 31);
}

double random_unit(Random *random) {
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

double random_between(Random *random, double low, double high) {
    return low + (high - low) * random_unit(random);
}

// With 64 bits, the remainder's bias is under 1e-13 for any count that the limits allow.
size_t random_below(Random *random, size_t count) {
    return (size_t)(random_bits(random) % count);
}

// Box and Muller's transform.
double random_normal(Random *random) {
    double radius = sqrt(-2 * log(1 - random_unit(random)));
    return radius * cos(2 * M_PI * random_unit(random));
}

void random_shuffle(Random *random, void *items, size_t count, size_t size) {
    for (size_t left = count; left > 1; left--) {
        char *last = (char *)items + (left - 1) * size;
        char *chosen = (char *)items + random_below(random, left) * size;
        for (size_t i = 0; i < size; i++) {
            char kept = last[i];
            last[i] = chosen[i];
            chosen[i] = kept;
        }
    }
}

bool random_from_system(void *bytes, size_t size, Error *error) {
    if (os_random_bytes(bytes, size)) return true;
    return FAIL(error, ERROR_FAILED, "the system gave no random numbers: %s.", strerror(errno));
}
