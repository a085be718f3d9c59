#include "assets/roads/trace/jumps.h"

#include "base/maths.h"

// By judgement. A receiver that logs each second moves 40 m at most, and a tunnel hides 2 km.
static const double LONG_GAP_M = 200, FAR_GAP_M = 1000, LONGEST_OUTAGE_M = 2000;
static const double IN_LINE_DEG = 35;
static const double LINES_MEET_M = 25; // as drawn by hand

typedef struct {
    size_t first, end, cuts;
    double length_m;
} TraceStretch;

// `cut` marks the points that begin a stretch. A near tie goes to the earlier one.
static TraceStretch longest_stretch(const Trace *trace, const bool *cut) {
    TraceStretch best = {0};
    size_t cuts = 0;
    for (size_t first = 0, end = 1; end <= trace->count; end++) {
        if (end < trace->count && !cut[end]) continue;
        double length_m = trace_length_m(trace, first, end);
        if (first == 0 || length_m > 1.01 * best.length_m)
            best = (TraceStretch){first, end, 0, length_m};
        cuts += end < trace->count;
        first = end;
    }
    best.cuts = cuts;
    return best;
}

static bool keep_stretch(Trace *trace, TraceStretch stretch, Error *error) {
    trace_keep(trace, stretch.first, stretch.end - stretch.first);
    return trace_place(trace, error);
}

bool trace_choose_line(Trace *trace, Error *error) {
    bool *cut = ARENA_NEW(trace->arena, bool, trace->count);
    for (size_t i = 1; i < trace->count; i++)
        cut[i] = trace->fixes[i].starts_part && trace_gap_after_m(trace, i - 1) > LINES_MEET_M;
    TraceStretch best = longest_stretch(trace, cut);
    size_t all = 0, before = 0, kept = 0;
    for (size_t i = 0; i < trace->count; i++) {
        if (!trace->fixes[i].starts_part) continue;
        all++;
        before += i < best.first;
        kept += i >= best.first && i < best.end;
    }
    if (kept > 1)
        buffer_printf(trace->note, "Of its %zu paths it joins numbers %zu to %zu, which meet. ",
                      all, before + 1, before + kept);
    else if (all > 1)
        buffer_printf(trace->note, "Of its %zu paths it follows number %zu, the longest. ", all,
                      before + 1);
    return keep_stretch(trace, best, error);
}

// Whether the road on one side of the gap before point `after` runs in line with it. Points are
// passed over until they are far enough off to show a direction. With none, the answer is -1.
static int runs_in_line(const Trace *trace, size_t after, int side) {
    const double SHOWS_DIRECTION_M = 15;
    const int MOST_POINTS = 1000;
    const Vec3 *points = trace->points, *edge = &points[side < 0 ? after - 1 : after];
    const Vec3 *end = side < 0 ? points : &points[trace->count - 1], *other = edge;
    for (int i = 0; i < MOST_POINTS && other != end; i++) {
        other += side;
        if (level_distance_m(*edge, *other) < SHOWS_DIRECTION_M) continue;
        Vec3 gap = level_direction(points[after - 1], points[after]);
        return side * vec3_dot(gap, level_direction(*edge, *other)) > cos(radians(IN_LINE_DEG));
    }
    return -1;
}

static bool is_long(const Trace *trace, size_t after, double usual_m) {
    double least_m = fmax(LONG_GAP_M, (trace->fixes[after].starts_part ? 3 : 10) * usual_m);
    return trace_gap_after_m(trace, after - 1) > least_m;
}

// A planned route has long straights with a corner at an end, so within a part it takes more.
static bool is_jump(const Trace *trace, size_t after, double total_m) {
    double gap_m = trace_gap_after_m(trace, after - 1);
    int before = runs_in_line(trace, after, -1), beyond = runs_in_line(trace, after, 1);
    bool either_bends = before == 0 || beyond == 0, both_bend = before < 1 && beyond < 1;
    if (trace->fixes[after].starts_part) return either_bends || gap_m > LONGEST_OUTAGE_M;
    return gap_m > FAR_GAP_M && either_bends && (both_bend || gap_m > total_m / 2);
}

static void note_long_gaps(const Trace *trace, double usual_m) {
    size_t count = 0, longest = 0;
    for (size_t i = 1; i < trace->count; i++) {
        if (!is_long(trace, i, usual_m)) continue;
        if (!count++ || trace_gap_after_m(trace, i - 1) > trace_gap_after_m(trace, longest - 1))
            longest = i;
    }
    if (!count) return;
    buffer_printf(trace->note,
                  "A jump of %.0f m at line %d, %.0f m from the start, is driven straight",
                  trace_gap_after_m(trace, longest - 1), trace->fixes[longest].line,
                  trace_length_m(trace, 0, longest));
    if (count > 1)
        buffer_printf(trace->note, ", and so %s %zu shorter", count > 2 ? "are" : "is", count - 1);
    buffer_add(trace->note, ". ");
}

bool trace_cut_jumps(Trace *trace, bool joins, Error *error) {
    double usual_m = trace_usual_gap_m(trace), total_m = trace_length_m(trace, 0, trace->count);
    bool *cut = ARENA_NEW(trace->arena, bool, trace->count);
    for (size_t i = 1; !joins && i < trace->count; i++)
        cut[i] = is_long(trace, i, usual_m) && is_jump(trace, i, total_m);
    TraceStretch best = longest_stretch(trace, cut);
    if (best.cuts) {
        size_t after = best.end < trace->count ? best.end : best.first;
        buffer_printf(trace->note,
                      "The points jump %.0f m at line %d, so only the longest of %zu pieces is "
                      "used: lines %d to %d. ",
                      trace_gap_after_m(trace, after - 1), trace->fixes[after].line, best.cuts + 1,
                      trace->fixes[best.first].line, trace->fixes[best.end - 1].line);
        if (!keep_stretch(trace, best, error)) return false;
    }
    note_long_gaps(trace, usual_m);
    return true;
}
