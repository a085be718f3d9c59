// Which way an OpenDRIVE road is driven, and routes through junctions.
#include "support/check.h"

#include "assets/roads/load.h"
#include "base/maths.h"
#include "base/memory.h"
#include "support/road_fixture.h"
#include "support/scratch.h"

#define LANE(attributes, more)                                                                     \
    "<lane type='driving' " attributes "><width sOffset='0' a='3.5' b='0' c='0' d='0'/>" more      \
    "</lane>"
#define LEFT "<left>" LANE("id='1'", "") "</left>"
#define RIGHT "<right>" LANE("id='-1'", "") "</right>"

typedef struct {
    const char *id, *attributes, *links, *sides;
    double x, y, heading_deg, length_m, curvature_per_m;
} Drawn;

static const char *write_map(Scratch *scratch, const Drawn *roads, size_t count, const char *more) {
    Buffer xml = {0};
    buffer_add(&xml, "<OpenDRIVE>");
    for (const Drawn *road = roads; road < roads + count; road++)
        buffer_printf(&xml,
                      "<road id='%s' %s><link>%s</link><planView><geometry s='0' x='%.9f' y='%.9f' "
                      "hdg='%.12f' length='%.9f'><arc curvature='%.12f'/></geometry></planView>"
                      "<lanes><laneSection s='0'>%s</laneSection></lanes></road>\n",
                      road->id, road->attributes, road->links, road->x, road->y,
                      radians(road->heading_deg), road->length_m, road->curvature_per_m,
                      road->sides);
    buffer_printf(&xml, "%s</OpenDRIVE>", more);
    const char *path = scratch_write(scratch, "map.xodr", xml.bytes);
    buffer_release(&xml);
    return path;
}

static void assert_lane_at(const Road *road, double s_m, double x, double y) {
    assert_near(road_lane_pose_at(road, s_m).at.x, x, 0.02);
    assert_near(road_lane_pose_at(road, s_m).at.y, y, 0.02);
}

TEST(the_samples_give_their_right_roads) {
    Road *road = road_named(SAMPLE_FILE("roads/one-way-left-lanes.xodr"), "");
    assert_lane_at(road, 0, 1000, 1.75);
    assert_lane_at(road, 1000, 0, 1.75);
    road_destroy(road);
    road = road_named(SAMPLE_FILE("roads/single-side.xodr"), "");
    assert_lane_at(road, 1000, 1000, -1.75);
    assert_near(road_point_at(road, 1000).left_edge_m, 7, 1e-9);
    road_destroy(road);
    road = road_named(SAMPLE_FILE("roads/comment-before-declaration.xodr"), "");
    assert_near(road_length_m(road), 1000, 1e-9);
    road_destroy(road);
}

TEST(a_one_way_road_is_driven_with_its_traffic_on_either_side) {
    static const struct {
        const char *rule, *sides;
        double start_x, y;
    } CASES[] = {
        {"", RIGHT, 0, -1.75},
        {"", LEFT, 100, 1.75},
        {"rule='LHT'", LEFT, 0, 1.75},
        {"rule='LHT'", RIGHT, 100, -1.75},
        {"", "<right>" LANE("id='-1' direction='reversed'", "") "</right>", 100, -1.75},
        {"", "<left>" LANE("id='1' direction='both'", "") "</left>", 0, 1.75},
        {"",
         "<left>" LANE("id='1'",
                       "<userData><vectorLane travelDir='forward'/></userData>") "</left>",
         0, 1.75},
    };
    Scratch scratch = scratch_create();
    for (size_t i = 0; i < 2 * COUNT_OF(CASES); i++) {
        Drawn drawn = {"1", CASES[i / 2].rule, "", CASES[i / 2].sides, .length_m = 100};
        Road *road = road_named(write_map(&scratch, &drawn, 1, ""), i % 2 ? "1" : "");
        assert_lane_at(road, 0, CASES[i / 2].start_x, CASES[i / 2].y);
        road_destroy(road);
    }
    scratch_destroy(&scratch);
}

#define TO(end, id) "<" #end " elementType='road' elementId='" id "'/>"
#define JUNCTION(end) "<" #end " elementType='junction' elementId='j'/>"

TEST(a_run_of_roads_goes_the_way_of_its_one_way_part_and_stops_at_an_oncoming_one) {
    const Drawn roads[] = {
        {"a", "", TO(successor, "b"), RIGHT, .length_m = 50},
        {"b", "", TO(predecessor, "a") TO(successor, "c"), LEFT RIGHT, .x = 50, .length_m = 100},
        {"c", "", TO(predecessor, "b"), LEFT, .x = 150, .length_m = 200}};
    Scratch scratch = scratch_create();
    Road *road = road_named(write_map(&scratch, roads, 3, ""), "");
    assert_near(road_length_m(road), 300, 1e-6);
    assert_lane_at(road, 0, 350, 1.75);
    road_destroy(road);
    scratch_destroy(&scratch);
}

// A T of two-way roads, of which "east" is drawn toward the junction. The junction's one-way roads
// are drawn as exporters do: "ahead" along the right edge of its lane, and "turn" on the centre
// line.
static const char *write_junction(Scratch *scratch) {
    const Drawn roads[] = {{"west", "", JUNCTION(successor), LEFT RIGHT, .length_m = 300},
                           {"east", "", JUNCTION(successor), LEFT RIGHT, 540, 0, 180, 200, 0},
                           {"north", "", JUNCTION(predecessor), LEFT RIGHT, 320, 20, 90, 400, 0},
                           {"ahead", "junction='j'", TO(predecessor, "east") TO(successor, "west"),
                            LEFT, 340, -3.5, 180, 40, 0},
                           {"turn", "junction='j'", TO(predecessor, "west") TO(successor, "north"),
                            RIGHT, 300, 0, 0, 10 * M_PI, 1 / 20.0}};
    return write_map(scratch, roads, COUNT_OF(roads), "");
}

TEST(a_listed_route_runs_through_a_junction_without_a_step) {
    Scratch scratch = scratch_create();
    const char *path = write_junction(&scratch);
    static const char *const ROUTES[] = {"west,ahead,east", "WEST, east"};
    for (size_t i = 0; i < COUNT_OF(ROUTES); i++) {
        Road *road = road_named(path, ROUTES[i]);
        assert_near(road_length_m(road), 540, 0.01);
        for (int s = 0; s <= 540; s++) {
            assert_lane_at(road, s, s, -1.75);
            assert_near(road_point_at(road, s).at.y, 0, 0.01);
            assert_near(road_point_at(road, s).left_edge_m, 3.5, 0.01);
        }
        road_destroy(road);
    }
    Road *road = road_named(path, "west,north");
    assert_near(road_length_m(road), 700 + 10 * M_PI, 0.01);
    assert_lane_at(road, road_length_m(road), 321.75, 420);
    road_destroy(road);
    scratch_destroy(&scratch);
}

TEST(the_default_stops_at_the_junction_and_the_longest_routes_are_suggested) {
    Scratch scratch = scratch_create();
    const char *path = write_junction(&scratch);
    FileSet *files = file_set_create();
    Error error = {0};
    Road *road = road_load(files, path, "", &error);
    assert_near(road_length_m(road), 400, 1e-6);
    Buffer routes = {0};
    road_suggest_routes(&routes, files, road);
    assert_contains(buffer_text(&routes), "junctions is about 731 m: --road-id west,turn,north\n");
    assert_contains(buffer_text(&routes), "each is about 540 m: --road-id west,ahead,east");
    buffer_release(&routes);
    road_destroy(road);
    assert_null(road_load(files, path, "north,west", &error));
    assert_contains(error.message,
                    "\"west\" does not follow road \"north\", going with the traffic");
    assert_null(road_load(files, path, "west,west", &error));
    assert_contains(error.message, "These do: ahead (to east), turn (to north).");
    file_set_destroy(files);
    scratch_destroy(&scratch);
}

TEST(a_direct_junction_leads_to_a_road_whose_line_is_to_one_side) {
    const Drawn roads[] = {{"main", "", JUNCTION(successor), RIGHT, .length_m = 200},
                           {"exit", "", JUNCTION(predecessor), RIGHT, 200, -3.5, 0, 500, 0}};
    Scratch scratch = scratch_create();
    Road *road =
        road_named(write_map(&scratch, roads, 2,
                             "<junction id='j' type='direct'><connection incomingRoad='main' "
                             "linkedRoad='exit'/></junction>"),
                   "main,exit");
    for (int s = 0; s < 699; s++) {
        Vec3 step = vec3_sub(road_point_at(road, s + 1).at, road_point_at(road, s).at);
        assert_near(vec3_length(step), 1, 0.001);
        assert_near(road_lane_pose_at(road, s).forward.y, 0, 0.1);
    }
    assert_near(road_lane_pose_at(road, 300).at.y, -5.25, 0.02);
    assert_near(road_point_at(road, 650).at.y, -3.5, 1e-6);
    road_destroy(road);
    scratch_destroy(&scratch);
}

TEST(a_faulty_road_is_left_out_with_a_word) {
    Scratch scratch = scratch_create();
    const Drawn drawn = {"good", "", "", RIGHT, .length_m = 80};
    Road *road = road_named(write_map(&scratch, &drawn, 1, "<road id='bad'/>"), "");
    assert_near(road_length_m(road), 80, 1e-9);
    assert_contains(road_note(road), "map.xodr:2: this <road> has no <geometry>");
    road_destroy(road);
    scratch_destroy(&scratch);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_samples_give_their_right_roads),
        cmocka_unit_test(a_one_way_road_is_driven_with_its_traffic_on_either_side),
        cmocka_unit_test(
            a_run_of_roads_goes_the_way_of_its_one_way_part_and_stops_at_an_oncoming_one),
        cmocka_unit_test(a_listed_route_runs_through_a_junction_without_a_step),
        cmocka_unit_test(the_default_stops_at_the_junction_and_the_longest_routes_are_suggested),
        cmocka_unit_test(a_direct_junction_leads_to_a_road_whose_line_is_to_one_side),
        cmocka_unit_test(a_faulty_road_is_left_out_with_a_word),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
