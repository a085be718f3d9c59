#include "support/check.h"

#include <stb_image_write.h>
#include <stdlib.h>

#include "assets/height_map.h"
#include "base/maths.h"
#include "base/memory.h"
#include "support/road_fixture.h"
#include "support/scratch.h"
#include "world/road/start.h"
#include "world/road/trees.h"

enum { SIDE = 16 };
static const char FLAT_ROAD[] = "{\"plan\": [{\"straight_m\": 3000}]}";

// It rises by 16 greys a pixel, toward the top of the picture.
static TerrainMap *ramp_map(void) {
    uint8_t greys[SIDE][SIDE];
    for (int row = 0; row < SIDE; row++) memset(greys[row], 16 * (SIDE - 1 - row), SIDE);
    Scratch scratch = scratch_create();
    const char *path = scratch_path(&scratch, "ramp.png");
    assert_true(stbi_write_png(path, SIDE, SIDE, 1, greys, SIDE));
    FileSet *files = file_set_create();
    Error error = {0};
    TerrainMap *map = terrain_map_load(file_set_open(files, FILE_TERRAIN, path, &error), &error);
    assert_ok(map, &error);
    file_set_destroy(files);
    scratch_destroy(&scratch);
    return map;
}

TEST(a_map_has_north_at_the_top_and_no_terraces) {
    TerrainMap *map = ramp_map();
    for (int i = 20; i <= 80; i++) {
        double north = i / 100.0;
        assert_near(terrain_map_level(map, 0.3, north), 16 * (north * SIDE - 0.5) / 255, 1e-9);
    }
    terrain_map_destroy(map);
}

TEST(a_map_mirrors_past_its_edges) {
    TerrainMap *map = ramp_map();
    double level = terrain_map_level(map, 0.5, 0.3);
    assert_near(terrain_map_level(map, 0.5, -0.3), level, 1e-9);
    assert_near(terrain_map_level(map, -7.5, 1.7), level, 1e-9);
    assert_near(terrain_map_level(map, 1e4, 2000.3), level, 1e-9);
    terrain_map_destroy(map);
}

static double slope_north(const Terrain *terrain, double y) {
    return terrain_at(terrain, 1000, y + 0.5).z - terrain_at(terrain, 1000, y - 0.5).z;
}

// The road runs east along a hillside, half way up a ramp that climbs 1 in 1 for 500 m each way.
TEST(a_hillside_meets_the_road_with_a_cutting_above_and_an_embankment_below) {
    Road *road = road_from_text("a.csv", "x_m,y_m\n0,500\n1000,500\n2000,500\n3000,500\n");
    TerrainMap *map = ramp_map();
    Terrain *steep = terrain_create(&(TerrainDef){road, map, 1000, 1000, 900, 1100});
    // Highway earthworks are no steeper than 1 in 2, nor much flatter than 1 in 4.
    assert_near(slope_north(steep, 540), 0.375, 0.125);
    assert_near(slope_north(steep, 460), 0.375, 0.125);
    for (int y = -12; y <= 12; y++) assert_true(terrain_at(steep, 1000, 500 + y).z < 0);

    Terrain *gentle = terrain_create(&(TerrainDef){road, map, 50, 1000, 900, 1100});
    assert_near(slope_north(gentle, 700), 0.05 * 256 / 255, 1e-6);
    assert_near(slope_north(gentle, 300), 0.05 * 256 / 255, 1e-6);
    terrain_destroy(gentle);
    terrain_destroy(steep);
    terrain_map_destroy(map);
    road_destroy(road);
}

typedef struct {
    Road *road;
    TerrainMap *map;
    Terrain *terrain;
    TerrainMesh mesh;
} Country;

static Country country_around(Road *road, double relief_m, double from_m) {
    Country country = {.road = road, .map = ramp_map()};
    country.terrain =
        terrain_create(&(TerrainDef){road, country.map, relief_m, 700, from_m, from_m + 300});
    country.mesh = terrain_mesh_create(country.terrain, road_point_at(road, from_m).at);
    return country;
}

static void country_release(Country *country) {
    terrain_mesh_release(&country->mesh);
    terrain_destroy(country->terrain);
    terrain_map_destroy(country->map);
    road_destroy(country->road);
}

// The height of the one triangle that a place lies in.
static double mesh_z(const TerrainMesh *mesh, Vec3 at) {
    double z = NAN;
    int found = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        Vec3 corners[3];
        for (int j = 0; j < 3; j++)
            corners[j] = vec3_sub(mesh->vertices[mesh->triangles[i].corners[j]].at, at);
        double sum = 0, total = 0, least = INFINITY;
        for (int j = 0; j < 3; j++) {
            double weight = vec3_cross(corners[(j + 1) % 3], corners[(j + 2) % 3]).z;
            sum += weight * corners[j].z;
            total += weight;
            least = fmin(least, weight);
        }
        if (least >= 0) found++, z = at.z + sum / total;
    }
    assert_int_equal(found, 1);
    return z;
}

TEST(the_steepest_land_under_the_deepest_snow_never_covers_the_road) {
    const double DEEPEST_SNOW_M = 1;
    Country country = country_around(road_named("highway-10km", ""), 1000, 2800);
    for (int step = 0; step < 220; step++) {
        RoadPoint point = road_point_at(country.road, 2803.3 + 7.1 * step);
        Vec3 left = road_surface_at(&point, point.left_edge_m);
        Vec3 right = road_surface_at(&point, point.right_edge_m);
        assert_true(mesh_z(&country.mesh, left) + DEEPEST_SNOW_M < left.z);
        assert_true(mesh_z(&country.mesh, right) + DEEPEST_SNOW_M < right.z);
    }
    country_release(&country);
}

static double from_road_m(const Road *road, Vec3 at, double from_m, double to_m) {
    double least_m = INFINITY;
    for (int step = 0; from_m + 4 * step < to_m; step++) {
        Vec3 on = road_point_at(road, from_m + 4 * step).at;
        least_m = fmin(least_m, hypot(on.x - at.x, on.y - at.y));
    }
    return least_m;
}

TEST(trees_stand_on_the_ground_and_keep_their_crowns_out_of_the_clear_zone) {
    Country country = country_around(road_named("highway-10km", ""), 100, 2800);
    Woods woods = woods_plant(country.terrain, &country.mesh, 1);
    double edge_m = road_point_at(country.road, 2800).left_edge_m;
    Vec3 middle = road_point_at(country.road, 2950).at;
    int near = 0;
    for (const Tree *tree = woods.trees; tree < woods.trees + woods.count; tree++) {
        if (vec3_length(vec3_sub(tree->foot, middle)) > 150) continue;
        near++;
        assert_near(tree->foot.z, mesh_z(&country.mesh, tree->foot), 1e-6);
        assert_true(from_road_m(country.road, tree->foot, 2700, 3200) - tree->width_m / 2 >
                    edge_m + START_CLEAR_ZONE_M);
    }
    assert_true(near > 50);
    woods_release(&woods);
    country_release(&country);
}

TEST(more_detail_plants_more_trees_and_none_plants_none) {
    Country country = country_around(road_from_text("a.json", FLAT_ROAD), 0, 1000);
    size_t last_count = 0;
    for (int quarters = 0; quarters <= 4; quarters++) {
        Woods woods = woods_plant(country.terrain, &country.mesh, quarters / 4.0);
        assert_true(quarters == 0 ? woods.count == 0 : woods.count > last_count);
        last_count = woods.count;
        woods_release(&woods);
    }
    country_release(&country);
}

static int metres_left_out(const Terrain *terrain, int from_m, int to_m) {
    int count = 0;
    for (int s = from_m; s < to_m; s++) count += terrain_leaves_out(terrain, s);
    return count;
}

// It turns round at 1000 m, and comes back 10 m lower by the time that it is half way home.
TEST(a_road_that_retraces_itself_is_built_only_for_the_way_being_driven) {
    Road *road = road_from_text("a.csv", "x,y,z\n0,0,20\n1000,0,20\n0,0,0\n");
    Terrain *out = terrain_create(&(TerrainDef){road, NULL, 0, 1000, 400, 650});
    assert_int_equal(metres_left_out(out, 385, 990), 0);
    assert_int_equal(metres_left_out(out, 1100, 1600), 500);
    assert_near(terrain_at(out, 500, 0).road_s_m, 500, 1);
    assert_near(terrain_at(out, 500, 13).z, 20, 1.5);
    Terrain *back = terrain_create(&(TerrainDef){road, NULL, 0, 1000, 1400, 1650});
    assert_int_equal(metres_left_out(back, 0, 590), 590);
    assert_int_equal(metres_left_out(back, 1385, 2000), 0);
    terrain_destroy(back);
    terrain_destroy(out);
    road_destroy(road);
}

TEST(a_road_that_keeps_clear_of_itself_is_built_whole) {
    Road *roads[] = {
        road_named("highway-10km", ""),
        road_from_text(
            "ring.json",
            "{\"plan\": [{\"turn\": \"left\", \"radius_m\": 200, \"arc_m\": 1256.637}]}")};
    for (size_t i = 0; i < 2; i++) {
        Terrain *terrain = terrain_create(&(TerrainDef){roads[i], NULL, 0, 1000, 5000, 5250});
        assert_int_equal(metres_left_out(terrain, 2500, 7750), 0);
        terrain_destroy(terrain);
        road_destroy(roads[i]);
    }
}

typedef struct {
    size_t triangles;
    uint64_t unpaired; // each side adds its own number one way, and takes it off the other way
} Tally;

static void tally_patch(const TerrainMesh *mesh, const TerrainPatch *patch, Vec3 eye,
                        Tally *tally) {
    const TerrainVertex *vertices = mesh->vertices, *middle = &vertices[patch->middle];
    if (patch->is_absent) return;
    if (patch->second_half && vec3_length(vec3_sub(middle->at, eye)) < middle->needed_m) {
        tally_patch(mesh, patch + 1, eye, tally);
        tally_patch(mesh, &mesh->patches[patch->second_half], eye, tally);
        return;
    }
    tally->triangles++;
    for (int i = 0; i < 3; i++) {
        uint64_t from = patch->triangle.corners[i], to = patch->triangle.corners[(i + 1) % 3];
        Vec3 halfway = vec3_scale(vec3_add(vertices[from].at, vertices[to].at), 0.5);
        if (vec3_length(vec3_sub(halfway, eye)) < 6000)
            tally->unpaired += from * from * from * to - to * to * to * from;
    }
}

TEST(a_long_drive_has_fewer_triangles_far_from_the_eye_and_no_cracks) {
    Road *road = road_from_text("a.json", "{\"plan\": [{\"straight_m\": 12000}]}");
    TerrainMap *map = ramp_map();
    Terrain *terrain = terrain_create(&(TerrainDef){road, map, 20, 700, 0, 12000});
    TerrainMesh mesh = terrain_mesh_create(terrain, road_point_at(road, 0).at);
    for (int s_m = 0; s_m < 12000; s_m += 1700) {
        Tally tally = {0};
        for (int i = 0; i < TERRAIN_ROOT_COUNT; i++)
            tally_patch(&mesh, &mesh.patches[mesh.roots[i]], road_point_at(road, s_m).at, &tally);
        assert_int_equal(tally.unpaired, 0);
        assert_in_range(tally.triangles, 1000, mesh.triangle_count / 2);
    }
    terrain_mesh_release(&mesh);
    terrain_destroy(terrain);
    terrain_map_destroy(map);
    road_destroy(road);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_map_has_north_at_the_top_and_no_terraces),
        cmocka_unit_test(a_map_mirrors_past_its_edges),
        cmocka_unit_test(a_hillside_meets_the_road_with_a_cutting_above_and_an_embankment_below),
        cmocka_unit_test(the_steepest_land_under_the_deepest_snow_never_covers_the_road),
        cmocka_unit_test(trees_stand_on_the_ground_and_keep_their_crowns_out_of_the_clear_zone),
        cmocka_unit_test(more_detail_plants_more_trees_and_none_plants_none),
        cmocka_unit_test(a_long_drive_has_fewer_triangles_far_from_the_eye_and_no_cracks),
        cmocka_unit_test(a_road_that_retraces_itself_is_built_only_for_the_way_being_driven),
        cmocka_unit_test(a_road_that_keeps_clear_of_itself_is_built_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
