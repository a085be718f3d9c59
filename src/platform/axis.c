#include "platform/axis.h"

#include <math.h>

// An axis must come back this far from its threshold before it can respond again, so that a foot
// trembling on the threshold is one response.
static const double HYSTERESIS = 0.05;
// Pedals rest at either end of their travel, and sticks and wheels in the middle. By judgement, a
// first report comes this near to its rest.
static const double NEAR_END = 0.75, NEAR_MIDDLE = 0.1;
// A worn pedal does not quite come back to rest. This share of the travel counts as none. A wheel
// has no such slack, which would be 9 degrees of steering on each side.
static const double SLACK = 0.02;

static void set_rest(AxisControl *axis, double rest) {
    axis->rest = rest;
    axis->full = rest < axis->threshold ? 1 : -1;
    axis->rest_known = true;
}

AxisControl axis_control_for(const InputBinding *binding, bool centred) {
    AxisControl axis = {binding->threshold, binding->rest, binding->full,
                        .rest_known = binding->rest != binding->full};
    if (centred && !axis.rest_known) set_rest(&axis, 0);
    return axis;
}

void axis_control_open(AxisControl *axis, double position) {
    axis->opening = axis->position = position;
    axis->held = false;
    axis->level = 0;
}

static double nearest_rest(double position) {
    return fabs(position) >= NEAR_END ? copysign(1, position) : 0;
}

// A device reports as soon as anything on it is touched, so a first report is near the rest. One
// that is near none came from a quick move, and then the reading before it was true.
static void guess_rest(AxisControl *axis, double first) {
    bool near_a_rest = fabs(first) >= NEAR_END || fabs(first) < NEAR_MIDDLE;
    set_rest(axis, nearest_rest(near_a_rest ? first : axis->opening));
    axis->rest_doubtful = axis->rest != nearest_rest(axis->opening);
}

void axis_control_move(AxisControl *axis, double position) {
    if (position == axis->position) return; // SDL repeats the opening value before the first move
    if (!axis->rest_known) {
        guess_rest(axis, position);
    } else if (axis->rest_doubtful) {
        // A switch that poses as an axis has no positions between its two.
        if (position == axis->opening) set_rest(axis, nearest_rest(position));
        axis->rest_doubtful = false;
    }
    axis->position = position;
    double direction = axis->full > axis->rest ? 1 : -1;
    axis->held = (position - axis->threshold) * direction >= (axis->held ? -HYSTERESIS : 0);
    double share = (position - axis->rest) / (axis->full - axis->rest);
    double slack = axis->rest == 0 ? 0 : SLACK;
    axis->level = fmin(1, fmax(0, (share - slack) / (1 - slack)));
}
