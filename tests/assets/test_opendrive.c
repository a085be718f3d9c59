#include "support/check.h"

#include "assets/roads/load.h"
#include "base/maths.h"
#include "support/road_fixture.h"
#include "support/scratch.h"

#define FILE_OF(roads) "<?xml version='1.0'?>\n<OpenDRIVE>" roads "</OpenDRIVE>"
#define GEOMETRY(x, y, hdg, length, shape)                                                         \
    "<planView><geometry s='0' x='" #x "' y='" #y "' hdg='" #hdg "' length='" #length "'>" shape   \
    "</geometry></planView>"
#define ROAD(attributes, content) "<road " attributes ">" content "</road>"
#define LINK(end, id) "<" #end " elementType='road' elementId='" #id "'/>"
#define LANE(id, type, a, b)                                                                       \
    "<lane id='" #id "' type='" #type "'><width sOffset='0' a='" #a "' b='" #b "' c='0' d='0'/>"   \
    "</lane>"
#define LINE GEOMETRY(0, 0, 0, 400, "<line/>")
#define WIDENING_LANES                                                                             \
    "<lanes><laneOffset s='0' a='0.5' b='0' c='0' d='0'/><laneSection s='0'><left>" LANE(          \
        2, sidewalk, 2, 0) LANE(1, driving, 4, 0) "</left><right>" LANE(-2, driving, 3, 0.001)     \
        LANE(-1, median, 1, 0) "</right></laneSection></lanes>"

static void assert_at(const Road *road, double s_m, double x, double y) {
    assert_near(road_point_at(road, s_m).at.x, x, 1e-3);
    assert_near(road_point_at(road, s_m).at.y, y, 1e-3);
}

// With curvature pi s / 100^2, the point at s is 100 (C(s / 100), S(s / 100)).
TEST(a_spiral_follows_the_fresnel_integrals) {
    Road *road = road_from_text(
        "a.xodr",
        FILE_OF(ROAD("id='1'",
                     GEOMETRY(0, 0, 0, 200, "<spiral curvStart='0' curvEnd='0.0628318531'/>"))));
    assert_at(road, 100, 77.98934, 43.82591);
    assert_at(road, 200, 48.82534, 34.34157);
    road_destroy(road);
}

// The parabola v = u^2 / 200 has an arc of 50 (sqrt(2) + asinh(1)) = 114.779357 m up to u = 100,
// and of 52.011441 m up to u = 50.
TEST(cubics_are_followed_by_arc_length) {
    static const char *const files[] = {
        FILE_OF(ROAD("id='1'",
                     GEOMETRY(10, 20, 0, 114.779357, "<poly3 a='0' b='0' c='0.005' d='0'/>"))),
        FILE_OF(ROAD("id='1'", GEOMETRY(10, 20, 0, 114.779357,
                                        "<paramPoly3 aU='0' bU='100' cU='0' dU='0' aV='0' bV='0' "
                                        "cV='50' dV='0' pRange='normalized'/>"))),
        FILE_OF(ROAD("id='1'", GEOMETRY(10, 20, 0, 114.779357,
                                        "<paramPoly3 aU='0' bU='0.87123681' cU='0' dU='0' aV='0' "
                                        "bV='0' cV='0.003795268' dV='0' pRange='arcLength'/>"))),
    };
    for (int i = 0; i < 3; i++) {
        Road *road = road_from_text("a.xodr", files[i]);
        assert_at(road, 52.011441, 60, 32.5);
        assert_at(road, road_length_m(road), 110, 70);
        assert_near(road_point_at(road, road_length_m(road)).heading_rad, M_PI / 4, 1e-5);
        assert_near(road_point_at(road, 0).curvature_per_m, 0.01, 1e-6);
        road_destroy(road);
    }
}

TEST(elevation_and_superelevation_lift_and_tilt_the_lane) {
    Road *road = road_from_text(
        "a.xodr",
        FILE_OF(ROAD("id='1'",
                     LINE "<elevationProfile><elevation s='0' a='5' b='0' c='0' d='0'/>"
                          "<elevation s='100' a='5' b='0' c='1e-4' d='-1e-7'/></elevationProfile>"
                          "<lateralProfile><superelevation s='0' a='0.1' b='0' c='0' d='0'/>"
                          "</lateralProfile>")));
    assert_near(road_point_at(road, 300).at.z, 5 + 4 - 0.8, 1e-6);
    Pose pose = road_lane_pose_at(road, 50);
    assert_near(pose.at.z, 5 - 1.8 * sin(0.1), 1e-6);
    assert_near(pose.right.z, -sin(0.1), 1e-6);
    road_destroy(road);
}

TEST(the_lane_follows_widths_offsets_and_the_rule_of_the_road) {
    Road *road = road_from_text("a.xodr", FILE_OF(ROAD("id='1'", LINE WIDENING_LANES)));
    RoadPoint point = road_point_at(road, 200);
    assert_near(point.lane_width_m, 3.2, 1e-9);
    assert_near(point.lane_middle_m, 0.5 - 1 - 1.6, 1e-9);
    assert_near(point.right_edge_m, 0.5 - 1 - 3.2, 1e-9);
    assert_near(point.left_edge_m, 4.5, 1e-9);
    road_destroy(road);
    road = road_from_text("a.xodr", FILE_OF(ROAD("id='1' rule='LHT'", LINE WIDENING_LANES)));
    assert_near(road_lane_pose_at(road, 200).at.y, 2.5, 1e-9);
    road_destroy(road);
}

TEST(a_lane_that_jumps_sideways_is_eased) {
    Road *road = road_from_text(
        "a.xodr",
        FILE_OF(ROAD("id='1'", LINE "<lanes><laneOffset s='0' a='0' b='0' c='0' d='0'/>"
                                    "<laneOffset s='200' a='3' b='0' c='0' d='0'/></lanes>")));
    for (int s = 0; s < 400; s++) assert_near(road_lane_pose_at(road, s).forward.y, 0, 0.08);
    assert_near(road_lane_pose_at(road, 300).at.y, 1.2, 1e-9);
    road_destroy(road);
}

// Road b is listed first but comes second, and road c is drawn against the way that it is driven.
#define NETWORK                                                                                    \
    FILE_OF(ROAD("id='b'", "<link>" LINK(predecessor, a)                                           \
                               LINK(successor, c) "</link>" GEOMETRY(100, 0, 0, 50, "<line/>"))    \
                ROAD("id='a'",                                                                     \
                     "<link>" LINK(successor, b) "</link>" GEOMETRY(0, 0, 0, 100, "<line/>"))      \
                    ROAD("id='c'", "<link>" LINK(successor, b) "</link>" GEOMETRY(                 \
                                       550, 0, 3.14159265359, 400, "<line/>") WIDENING_LANES)      \
                        ROAD("id='apart'", GEOMETRY(0, 90, 0, 500, "<line/>")))

TEST(the_longest_run_of_linked_roads_is_followed) {
    Road *road = road_from_text("a.xodr", NETWORK);
    assert_near(road_length_m(road), 550, 1e-9);
    assert_at(road, 350, 350, 0);
    assert_near(road_lane_pose_at(road, 350).at.y, -2.5, 1e-6);
    assert_contains(road_note(road), "a, b, c");
    road_destroy(road);
}

TEST(an_id_chooses_one_road) {
    Scratch scratch = scratch_create();
    const char *path = scratch_write(&scratch, "a.xodr", NETWORK);
    Road *road = road_named(path, "b");
    assert_near(road_length_m(road), 50, 1e-9);
    assert_at(road, 0, 100, 0);
    road_destroy(road);
    Error error = {0};
    FileSet *files = file_set_create();
    assert_null(road_load(files, path, "z", &error));
    assert_contains(error.message, "no road \"z\". Choose one of its 4: b, a, c, apart.");
    assert_null(road_load(files, "straight", "z", &error));
    assert_contains(error.message, "Leave the ID out");
    file_set_destroy(files);
    scratch_destroy(&scratch);
}

TEST(faults_are_named_with_their_line) {
    static const char *const cases[][2] = {
        {"<OpenDRIVE>\n<road>", ":2: this is not complete, valid XML"},
        {"<gpx/>", "not <OpenDRIVE>"},
        {FILE_OF(""), "no <road>"},
        {FILE_OF(ROAD("id='1'", "")), ":2: this <road> has no <geometry>"},
        {FILE_OF(ROAD("id='1'", LINE) ROAD("id='1'", LINE)), "two roads have the ID"},
        {FILE_OF(ROAD("id='1'", GEOMETRY(0, 0, 0, 90, "<bezier/>"))), "needs a line, arc"},
        {FILE_OF(ROAD("id='1'", GEOMETRY(0, 0, 0, 90, "<arc/>"))), "has no \"curvature\""},
        {FILE_OF(ROAD("id='1'", GEOMETRY(0, 0, east, 90, "<line/>"))), "\"hdg\" of <geometry>"},
        {FILE_OF(ROAD("id='1'", GEOMETRY(0, 0, 0, 1e12, "<line/>"))), "from 0 to 500000"},
        {FILE_OF(ROAD("id='1'", GEOMETRY(1e300, 0, 0, 90, "<line/>"))), "off any map"},
        {FILE_OF(ROAD("id='1'",
                      "<planView><geometry s='0' x='0' y='0' hdg='0' length='50'><line/></geometry>"
                      "\n<geometry s='50' x='57' y='0' hdg='0' length='50'><line/></geometry>"
                      "</planView>")),
         ":3: this <geometry> starts 7 m from"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_road_refused("road.xodr", cases[i][0], cases[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_spiral_follows_the_fresnel_integrals),
        cmocka_unit_test(cubics_are_followed_by_arc_length),
        cmocka_unit_test(elevation_and_superelevation_lift_and_tilt_the_lane),
        cmocka_unit_test(the_lane_follows_widths_offsets_and_the_rule_of_the_road),
        cmocka_unit_test(a_lane_that_jumps_sideways_is_eased),
        cmocka_unit_test(the_longest_run_of_linked_roads_is_followed),
        cmocka_unit_test(an_id_chooses_one_road),
        cmocka_unit_test(faults_are_named_with_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
