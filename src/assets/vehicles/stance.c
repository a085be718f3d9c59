#include "assets/vehicles/stance.h"

#include "assets/vehicles/shells.h"

typedef struct {
    Bounds all;
    int length, up, across; // lines
    double sign;
} StanceFrame;

// A disc or an axle, of a wheel's size, that reaches the bottom.
static bool stands(const StanceFrame *frame, Bounds part) {
    Vec3 size = bounds_size(part), whole = bounds_size(frame->all);
    double diameter = along(size, frame->up), length = along(whole, frame->length);
    double width = along(size, frame->across);
    double clearance = frame->sign > 0 ? along(vec3_sub(part.low, frame->all.low), frame->up)
                                       : along(vec3_sub(frame->all.high, part.high), frame->up);
    return fabs(along(size, frame->length) - diameter) < 0.2 * diameter &&
           diameter > 0.03 * length && diameter < 0.45 * length && clearance < 0.1 * diameter &&
           (width < 0.9 * diameter || width > 0.6 * along(whole, frame->across));
}

// The size of all that stands on this side, if it could carry a vehicle: at both ends, left and
// right. Else 0.
static double support(const StanceFrame *frame, const Bounds *parts, size_t count) {
    Bounds reach = BOUNDS_EMPTY;
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        if (!stands(frame, parts[i])) continue;
        bounds_add(&reach, parts[i].low);
        bounds_add(&reach, parts[i].high);
        sum += along(bounds_size(parts[i]), frame->up);
    }
    if (sum == 0) return 0;
    Vec3 span = bounds_size(reach), whole = bounds_size(frame->all);
    return along(span, frame->length) > 0.5 * along(whole, frame->length) &&
                   along(span, frame->across) > 0.4 * along(whole, frame->across)
               ? sum
               : 0;
}

static Axis clear_winner(Bounds all, int length, const Bounds *parts, size_t count) {
    Axis best = AXIS_GUESS;
    double most = 0, second = 0;
    for (Axis axis = AXIS_PLUS_X; axis <= AXIS_MINUS_Z; axis++) {
        if (axis / 2 == length) continue;
        StanceFrame frame = {all, length, axis / 2, 3 - length - axis / 2, axis % 2 ? -1 : 1};
        double own = support(&frame, parts, count);
        second = fmax(second, fmin(own, most));
        if (own > most) best = axis;
        most = fmax(most, own);
    }
    return most > 2 * second ? best : AXIS_GUESS;
}

Axis stance_find_up(Draft *draft, Bounds all, int length) {
    Bounds *named = ARENA_NEW(&draft->arena, Bounds, draft->piece_count);
    size_t count = 0;
    const struct aiNode *last = NULL;
    for (const Piece *piece = draft->pieces; piece < draft->pieces + draft->piece_count; piece++) {
        if (!piece->wheel_node) continue;
        if (piece->wheel_node != last) named[count++] = BOUNDS_EMPTY;
        bounds_add_piece(&named[count - 1], draft, piece);
        last = piece->wheel_node;
    }
    Axis up = clear_winner(all, length, named, count);
    if (up != AXIS_GUESS) return up;
    Shells shells = shells_find(draft);
    return clear_winner(all, length, shells.bounds, shells.count);
}
