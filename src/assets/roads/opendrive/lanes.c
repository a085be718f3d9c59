#include "assets/roads/opendrive/lanes.h"

#include <stdlib.h>

#include "base/text.h"
#include "world/road/survey.h"

enum { LEFT, RIGHT, LANE_LIMIT = 64 };
#define NARROWEST_LANE_M 2.0 // that a truck fits

typedef struct {
    double rank; // outward from the centre line
    bool driving, by_border;
    bool goes[2];  // forward and backward
    Records sizes; // of its width, or of where its outer border lies
} Lane;

// One side's lanes.
typedef struct {
    double s_m;
    Records lanes;
} Section;

static bool read_lane(Arena *arena, const Xml *element, void *record, Error *error) {
    static const char *const TYPES[] = {"driving", "bidirectional", "entry",          "exit",
                                        "onRamp",  "offRamp",       "connectingRamp", NULL};
    Lane *lane = record;
    if (!xml_number(element, "id", &lane->rank, error)) return false;
    lane->rank = fabs(lane->rank);
    lane->driving = text_find_word(xml_attribute(element, "type"), TYPES) >= 0;
    lane->by_border = !xml_child(element, "width") && xml_child(element, "border");
    return polynomials_read(arena, element, lane->by_border ? "border" : "width", &lane->sizes,
                            error);
}

// A lane's side gives its direction, unless it says otherwise: by `direction` since OpenDRIVE 1.8,
// or by the `travelDir` that RoadRunner adds.
static void set_direction(Lane *lane, const Xml *element, bool side_goes_backward) {
    const Xml *extra = xml_child(xml_child(element, "userData"), "vectorLane");
    bool backward = side_goes_backward != xml_is(element, "direction", "reversed");
    if (xml_is(extra, "travelDir", "forward")) backward = false;
    if (xml_is(extra, "travelDir", "backward")) backward = true;
    bool both = xml_is(element, "type", "bidirectional") || xml_is(element, "direction", "both") ||
                xml_is(extra, "travelDir", "bidirectional");
    lane->goes[backward] = true;
    lane->goes[!backward] = both;
}

static int compare_lanes(const void *a, const void *b) {
    double first = ((const Lane *)a)->rank, second = ((const Lane *)b)->rank;
    return (first > second) - (first < second);
}

static const Xml *side_of(const Xml *section, int side) {
    return xml_child(section, side == LEFT ? "left" : "right");
}

static bool add_section(Lanes *lanes, Arena *arena, const Xml *element, int side, Edition edition,
                        Error *error) {
    Records *sections = &lanes->sections[side];
    Section *section = record_at(sections, sections->count++);
    Records *own = &section->lanes;
    if (!xml_number(element, "s", &section->s_m, error) ||
        !records_read(arena, side_of(element, side), "lane", sizeof(Lane), read_lane, own, error))
        return false;
    if (sections->count > 1 && section->s_m < section[-1].s_m - 1e-6)
        return XML_FAIL(
            error, element,
            "this <laneSection> starts before the one above it. Put them in order of s.");
    if (own->count > LANE_LIMIT)
        return XML_FAIL(error, element, "a side of a road can have up to %d lanes.", LANE_LIMIT);
    const Xml *source = xml_child(side_of(element, side), "lane");
    for (size_t i = 0; i < own->count; i++, source = xml_next(source)) {
        Lane *lane = record_at(own, i);
        set_direction(lane, source, (side == LEFT) != lanes->keeps_left);
        if (edition == EDITION_FIRST) lane->goes[0] = lane->goes[1] = true;
    }
    if (own->count) qsort(own->bytes, own->count, own->size, compare_lanes);
    return true;
}

bool lanes_read(Lanes *lanes, Arena *arena, const Xml *road, Edition edition, Error *error) {
    const Xml *list = xml_child(road, "lanes");
    lanes->keeps_left = xml_is(road, "rule", "LHT");
    if (!polynomials_read(arena, list, "laneOffset", &lanes->offset, error)) return false;
    for (int side = LEFT; side <= RIGHT; side++) {
        size_t most = xml_count(list, "laneSection");
        lanes->sections[side] =
            (Records){0, sizeof(Section), arena_zeroed(arena, most, sizeof(Section))};
        for (const Xml *at = xml_child(list, "laneSection"); at; at = xml_next(at)) {
            // A section of a single side lets the other carry on.
            bool is_single = xml_is(at, "singleSide", "true") || xml_is(at, "singleSide", "1");
            bool is_others = is_single && edition != EDITION_FIRST &&
                             !xml_child(side_of(at, side), "lane") &&
                             (side_of(at, !side) || !side_of(at, side));
            if (is_others && lanes->sections[side].count) continue;
            if (!add_section(lanes, arena, at, side, edition, error)) return false;
        }
    }
    return true;
}

// The driving lanes of one side, as distances outward from the centre line.
typedef struct {
    double inner_m, outer_m;
    double middle_m, width_m; // of the innermost that a truck fits, else of the widest
    bool goes_our_way;
} Carriageway;

static Carriageway carriageway_at(const Lanes *lanes, int side, double s_m, bool backward) {
    Carriageway way = {0};
    if (lanes->sections[side].count == 0) return way;
    const Section *section = record_for(&lanes->sections[side], s_m);
    double from_m = 0;
    for (size_t i = 0; i < section->lanes.count; i++) {
        const Lane *lane = record_at(&section->lanes, i);
        double size_m = polynomials_at(&lane->sizes, s_m - section->s_m, cubic_value);
        double width_m = fmax(lane->by_border ? fabs(size_m) - from_m : size_m, 0);
        if (lane->driving && width_m > 0) {
            if (way.width_m == 0) way.inner_m = from_m;
            way.outer_m = from_m + width_m;
            bool fits_better = way.width_m < NARROWEST_LANE_M && width_m > way.width_m;
            if (lane->goes[backward] == way.goes_our_way ? fits_better : lane->goes[backward]) {
                way.middle_m = from_m + width_m / 2;
                way.width_m = width_m;
                way.goes_our_way = lane->goes[backward];
            }
        }
        from_m += width_m;
    }
    return way;
}

bool lanes_place(const Lanes *lanes, double s_m, bool backward, RoadPoint *point) {
    Carriageway left = carriageway_at(lanes, backward ? RIGHT : LEFT, s_m, backward);
    Carriageway right = carriageway_at(lanes, backward ? LEFT : RIGHT, s_m, backward);
    if (left.width_m == 0 && right.width_m == 0)
        left = right = (Carriageway){0, SURVEY_LANE_WIDTH_M, SURVEY_LANE_WIDTH_M / 2,
                                     SURVEY_LANE_WIDTH_M, true};
    bool on_left = right.width_m == 0 || (lanes->keeps_left && left.width_m > 0);
    if (left.goes_our_way != right.goes_our_way) on_left = left.goes_our_way;
    double centre_m = (backward ? -1 : 1) * polynomials_at(&lanes->offset, s_m, cubic_value);
    point->left_edge_m = centre_m + (left.width_m > 0 ? left.outer_m : -right.inner_m);
    point->right_edge_m = centre_m - (right.width_m > 0 ? right.outer_m : -left.inner_m);
    point->centre_line_m = centre_m + (on_left ? left.inner_m : -right.inner_m);
    point->lane_middle_m = centre_m + (on_left ? left.middle_m : -right.middle_m);
    point->lane_width_m = on_left ? left.width_m : right.width_m;
    return left.goes_our_way || right.goes_our_way;
}
