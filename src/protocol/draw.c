#include "protocol/draw.h"

#include "base/maths.h"

static bool read_ends(const Json *list, double low, double high, Draw *draw, Error *error) {
    size_t count = draw->kind == DRAW_UNIFORM ? 2 : 3;
    double numbers[3] = {0};
    if (!json_numbers(list, count, numbers, error)) return false;
    size_t place = 0;
    for (Json item = *list->first; place < count; place++) {
        item.key = json_name(list->parent);
        if (!json_number(&item, low, high, &numbers[place], error)) return false;
        if (item.next) item = *item.next;
    }
    draw->low = numbers[0];
    draw->high = numbers[count - 1];
    draw->middle = count == 3 ? numbers[1] : (draw->low + draw->high) / 2;
    if (count == 2 && draw->low > draw->high)
        return JSON_FAIL(error, list, "uniform takes [low, high]. Swap them: [%g, %g].", draw->high,
                         draw->low);
    if (count == 3 && (draw->middle <= draw->low || draw->middle > draw->high))
        return JSON_FAIL(error, list,
                         "exponential takes [low, mean, high], each larger than the one before.");
    return true;
}

bool draw_read(const Json *value, double low, double high, Draw *draw, Error *error) {
    static const char *const KINDS[] = {"uniform", "exponential", NULL};
    *draw = (Draw){.kind = DRAW_FIXED};
    if (value->type == JSON_ARRAY)
        return JSON_FAIL(error, value,
                         "%s takes one number here. Levels go under \"factors\", and a range to "
                         "draw from is {\"uniform\": [low, high]}.",
                         json_name(value));
    if (value->type != JSON_OBJECT) {
        if (!json_number(value, low, high, &draw->middle, error)) return false;
        draw->low = draw->high = draw->middle;
        return true;
    }
    if (!json_only_keys(value, KINDS, error)) return false;
    if (value->count != 1)
        return JSON_FAIL(error, value, "%s needs one of uniform and exponential.",
                         json_name(value));
    draw->kind = json_member(value, "uniform") ? DRAW_UNIFORM : DRAW_EXPONENTIAL;
    return read_ends(value->first, low, high, draw, error);
}

// Von Neumann's method, which needs no logarithm and so nothing from libm: x is accepted when the
// falling run that it starts has an odd length, which has the probability exp(-x).
static double unit_exponential(Random *random) {
    for (int whole = 0;; whole++) {
        double fraction = random_unit(random), last = fraction, next;
        bool odd = true;
        while ((next = random_unit(random)) < last) {
            last = next;
            odd = !odd;
        }
        if (odd) return whole + fraction;
    }
}

double draw_sample(const Draw *draw, Random *random) {
    double range = draw->high - draw->low;
    if (range <= 0) return draw->low;
    // An exponential has no memory, so wrapping it round is the same as cutting its tail.
    double excess = draw->kind == DRAW_UNIFORM
                        ? range * random_unit(random)
                        : fmod((draw->middle - draw->low) * unit_exponential(random), range);
    double steps_per_unit = 1;
    while (range * steps_per_unit < 1e4 && steps_per_unit < 1e15) steps_per_unit *= 10;
    double rounded = round((draw->low + excess) * steps_per_unit) / steps_per_unit;
    return clamp(rounded + 0.0, draw->low, draw->high); // adding zero turns -0 into 0
}
