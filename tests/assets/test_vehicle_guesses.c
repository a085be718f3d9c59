// What is worked out from a foreign model that has no description.
#include "support/check.h"

#include "assets/vehicles/load.h"
#include "base/limits.h"
#include "base/maths.h"
#include "support/scratch.h"
#include "world/vehicle/lamp_places.h"

// An OBJ file in the making. Places are given as (right, forward, up), and written along `axes`.
typedef struct {
    Buffer text;
    Vec3 axes[3];
    const char *vertex_color;
} Obj;

static const Vec3 X = {1, 0, 0}, Y = {0, 1, 0}, Z = {0, 0, 1};
static const Vec3 MINUS_X = {-1, 0, 0}, MINUS_Y = {0, -1, 0}, MINUS_Z = {0, 0, -1};

static Obj obj_facing(Vec3 forward, Vec3 up) {
    Obj obj = {.axes = {vec3_cross(forward, up), forward, up}, .vertex_color = ""};
    buffer_add(&obj.text, "mtllib car.mtl\n");
    return obj;
}

static void add_vertex(Obj *obj, double right, double forward, double up) {
    Vec3 at = vec3_step(vec3_step(vec3_scale(obj->axes[0], right), obj->axes[1], forward),
                        obj->axes[2], up);
    buffer_printf(&obj->text, "v %.5f %.5f %.5f%s\n", at.x, at.y, at.z, obj->vertex_color);
}

// An outline of (forward, up) pairs, drawn out from `left` to `right`.
static void add_prism(Obj *obj, double left, double right, const double *outline, int count) {
    for (int i = 0; i < 2 * count; i++)
        add_vertex(obj, i % 2 ? right : left, outline[i - i % 2], outline[i - i % 2 + 1]);
    for (int i = 0; i < count; i++) {
        int here = 2 * (i - count), next = 2 * ((i + 1) % count - count);
        buffer_printf(&obj->text, "f %d %d %d %d\n", here, next, next + 1, here + 1);
        if (i > 0 && i + 1 < count)
            buffer_printf(&obj->text, "f %d %d %d\nf %d %d %d\n", -2 * count, next, here,
                          1 - 2 * count, here + 1, next + 1);
    }
}

static void add_disc(Obj *obj, double right, double half_width, double forward, double radius) {
    double outline[24];
    for (size_t i = 0; i < 12; i++) {
        outline[2 * i] = forward + radius * cos((double)i * M_PI / 6);
        outline[2 * i + 1] = 0.3 + radius * sin((double)i * M_PI / 6);
    }
    add_prism(obj, right - half_width, right + half_width, outline, 12);
}

// 1.8 m wide, 4.4 m long and 1.5 m tall, with axles 0.8 and 3.5 m from its tail. Without names it
// is all one part.
static void add_car(Obj *obj, const char *const wheel_names[4]) {
    static const double side[] = {0, 0.25, 4.4, 0.25, 4.4, 0.8, 2.6, 1.5, 0.9, 1.5, 0, 1};
    buffer_add(&obj->text, "o Mesh.001\nusemtl a\n");
    add_prism(obj, -0.9, 0.9, side, 6);
    buffer_add(&obj->text, "usemtl b\n");
    for (int i = 0; i < 4; i++) {
        if (wheel_names) buffer_printf(&obj->text, "o %s\n", wheel_names[i]);
        add_disc(obj, i % 2 ? 0.75 : -0.75, 0.1, i < 2 ? 0.8 : 3.5, 0.3);
        add_disc(obj, i % 2 ? 0.86 : -0.86, 0.02, i < 2 ? 0.8 : 3.5, 0.15);
    }
}

// `keys` go into its description.
static Vehicle *load(Obj *obj, const char *keys) {
    Scratch scratch = scratch_create();
    scratch_write(&scratch, "car.obj", buffer_text(&obj->text));
    buffer_release(&obj->text);
    scratch_write(&scratch, "car.mtl",
                  "newmtl a\nKd 1 1 1\nnewmtl b\nKd 0.1 0.1 0.1\nnewmtl TailLamp\nKd 1 0 0\n"
                  "newmtl pane\nKd 1 1 1\nd 0.25\n");
    const char *json = arena_printf(&scratch.arena, "{\"model\": \"car.obj\"%s}", keys);
    Error error = {0};
    FileSet *files = file_set_create();
    Vehicle *car = vehicle_load(files, scratch_write(&scratch, "car.json", json), &error);
    file_set_destroy(files);
    scratch_destroy(&scratch);
    assert_ok(car, &error);
    return car;
}

static void assert_is_the_car(Vehicle *car) {
    assert_near(car->body_width_m, 1.8, 1e-3);
    assert_near(car->high.y, 4.4, 1e-3);
    assert_near(car->high.z, 1.5, 1e-3);
    assert_int_equal(car->wheel_count, 4);
    assert_near(car->rear_axle_m, 0.8, 1e-3);
    assert_near(car->front_axle_m, 3.5, 1e-3);
    vehicle_destroy(car);
}

TEST(a_model_is_set_upright_and_facing_away_whatever_its_axes) {
    static const char *const names[] = {"wheel_RL", "wheel_RR", "wheel_FL", "wheel_FR"};
    const Vec3 axes[] = {X, MINUS_X, Y, MINUS_Y, Z, MINUS_Z};
    for (int i = 0; i < 36; i++) {
        if (i / 6 / 2 == i % 6 / 2) continue;
        Obj obj = obj_facing(axes[i / 6], axes[i % 6]);
        add_car(&obj, names);
        Vehicle *car = load(&obj, "");
        assert_null(car->assumed_forward);
        assert_null(car->assumed_up);
        assert_is_the_car(car);
    }
}

TEST(wheels_show_the_top_without_names_and_under_a_wrong_one) {
    const Vec3 axes[] = {X, MINUS_X, Y, MINUS_Y, Z, MINUS_Z};
    for (int i = 0; i < 2 * 36; i++) {
        if (i % 36 / 6 / 2 == i % 6 / 2) continue;
        Obj obj = obj_facing(axes[i % 36 / 6], axes[i % 6]);
        add_car(&obj, NULL);
        if (i >= 36) memcpy(strstr(obj.text.bytes, "Mesh.001"), (char[]){'t', 'y', 'r', 'e'}, 4);
        Vehicle *car = load(&obj, "");
        assert_null(car->assumed_up);
        assert_int_equal(car->wheel_count, 4);
        for (size_t j = 0; j < 4; j++) assert_near(car->wheels[j].hub.z, 0.3, 1e-3);
        vehicle_destroy(car);
    }
}

static void assert_doubted(Obj *obj, const char *keys, const char *words) {
    Vehicle *vehicle = load(obj, keys);
    Buffer doubt = {0};
    vehicle_doubt_stance(&doubt, vehicle);
    assert_contains(buffer_text(&doubt), words);
    buffer_release(&doubt);
    vehicle_destroy(vehicle);
}

TEST(a_top_that_no_wheels_bear_out_is_doubted) {
    Obj obj = obj_facing(Z, MINUS_Y);
    add_prism(&obj, -0.9, 0.9, (const double[]){0, 0, 4.4, 0, 3, 1.5, 0, 1.5}, 4);
    assert_doubted(&obj, "", "its top is assumed to be at +y");
    obj = obj_facing(Y, Z);
    add_car(&obj, NULL);
    assert_doubted(&obj, ", \"up\": \"-z\"", "wheels show that its top is at +z");
    obj = obj_facing(Y, Z);
    add_car(&obj, NULL);
    assert_doubted(&obj, ", \"up\": \"+x\"", "wheels show that its top is at +z");
}

// Of its dark parts, which are its wheels.
static double highest_rubber_m(Edition edition) {
    Error error = {0};
    FileSet *files = file_set_create();
    file_set_read_as(files, edition);
    Vehicle *van = vehicle_load(files, SAMPLE_FILE("vehicles/joined-van.obj"), &error);
    assert_ok(van, &error);
    const VehiclePart *darkest = van->parts;
    for (const VehiclePart *part = van->parts; part < van->parts + van->part_count; part++)
        if (part->color.g < darkest->color.g) darkest = part;
    double highest_m = 0;
    for (size_t i = 0; i < darkest->index_count; i++)
        highest_m = fmax(highest_m, van->vertices[van->indices[darkest->first_index + i]].at[2]);
    vehicle_destroy(van);
    file_set_destroy(files);
    return highest_m;
}

TEST(a_joined_van_is_upright_but_stays_as_earlier_subjects_saw_it) {
    assert_near(highest_rubber_m(EDITION_LATEST), 0.7, 1e-3);
    assert_true(highest_rubber_m(EDITION_FIRST) > 1.5);
}

// A disc's 12 sides turn by 30 degrees, which is no crease, and meet its flat faces at 90.
TEST(made_up_normals_are_smooth_around_a_tyre_and_sharp_at_its_rim) {
    Obj obj = obj_facing(Y, Z);
    add_car(&obj, NULL);
    Vehicle *car = load(&obj, ", \"forward\": \"+y\"");
    const VehiclePart *wheel = &car->parts[1];
    size_t on_tread = 0;
    for (size_t i = 0; i < wheel->index_count; i++) {
        const VehicleVertex *vertex = &car->vertices[car->indices[wheel->first_index + i]];
        if (fabsf(vertex->normal[0]) > 0.9999F) continue;
        Vec3 out = vec3_unit((Vec3){0, vertex->at[1] - wheel->wheel->hub.y, vertex->at[2] - 0.3});
        assert_near(fabs(out.y * vertex->normal[1] + out.z * vertex->normal[2]), 1, 1e-4);
        on_tread++;
    }
    assert_int_equal(on_tread, 2 * 12 * 6);
    vehicle_destroy(car);
}

// None of these could be imported, so the count comes from their bytes alone.
TEST(too_many_triangles_are_refused_before_the_import) {
    static const char GLTF[] = "{\"accessors\": [{\"count\": 3}, {\"count\": 3000003}], "
                               "\"meshes\": [{\"primitives\": [{\"indices\": 1}]}]}";
    Buffer files[5] = {0};
    buffer_add(&files[0], "f 1 1");
    for (int i = 0; i <= LIMIT_TRIANGLES; i++) buffer_add(&files[0], " 1");
    buffer_add(&files[1], GLTF);
    buffer_add_bytes(&files[2], (char[20]){'g', 'l', 'T', 'F', [12] = sizeof GLTF - 1}, 20);
    buffer_add(&files[2], GLTF);
    buffer_add(&files[3], "PolygonVertexIndex: *3000003 {");
    buffer_add_bytes(&files[4], "PolygonVertexIndexi\xC3\xC6\x2D\0", 23);
    static const char *const NAMES[] = {"a.obj", "a.gltf", "a.glb", "a.fbx", "b.fbx"};
    Scratch scratch = scratch_create();
    FileSet *set = file_set_create();
    for (size_t i = 0; i < 5; i++) {
        Error error = {0};
        assert_null(vehicle_load(
            set, scratch_write_bytes(&scratch, NAMES[i], files[i].bytes, files[i].length), &error));
        assert_contains(error.message, "1000001 triangles or more, and the limit is 1000000");
        buffer_release(&files[i]);
    }
    file_set_destroy(set);
    scratch_destroy(&scratch);
}

TEST(a_tail_lamp_shows_the_rear_and_without_any_sign_the_guess_is_owned_up_to) {
    Obj obj = obj_facing(MINUS_Z, Y);
    add_car(&obj, NULL);
    buffer_add(&obj.text, "usemtl TailLamp\n");
    add_prism(&obj, -0.5, 0.5, (const double[]){0, 0.7, 0.1, 0.7, 0, 0.8}, 3);
    assert_is_the_car(load(&obj, ""));

    obj = obj_facing(X, Z);
    add_car(&obj, NULL);
    Vehicle *car = load(&obj, "");
    Buffer text = {0};
    vehicle_describe(&text, car);
    assert_contains(buffer_text(&text), "1.80 m wide, 4.4 m long and 1.5 m tall, with 4 rolling");
    assert_contains(buffer_text(&text), "front is assumed to be at +x");
    buffer_release(&text);
    assert_is_the_car(car);
}

TEST(unnamed_wheels_are_found_by_their_shape_and_take_their_hubs_with_them) {
    Obj obj = obj_facing(Z, Y);
    add_car(&obj, NULL);
    Vehicle *car = load(&obj, "");
    assert_int_equal(car->part_count, 5);
    for (size_t i = 1; i < 5; i++) {
        assert_near(car->parts[i].wheel->radius_m, 0.3, 1e-3);
        assert_int_equal(car->parts[i].index_count, 3 * 2 * (2 * 12 + 2 * 10));
    }
    assert_is_the_car(car);
    obj = obj_facing(Z, Y);
    add_car(&obj, NULL);
    car = load(&obj, ", \"wheels\": []");
    assert_int_equal(car->wheel_count, 0);
    vehicle_destroy(car);
}

TEST(a_floor_a_shadow_and_hidden_parts_are_left_out) {
    Obj obj = obj_facing(Z, Y);
    add_car(&obj, NULL);
    for (int half = 3; half <= 30; half *= 10) {
        buffer_printf(&obj.text, "o Plane%d\n", half);
        for (int i = 0; i < 4; i++) add_vertex(&obj, i % 2 ? half : -half, i < 2 ? -half : half, 0);
        buffer_add(&obj.text, "f -4 -3 -1 -2\n");
    }
    buffer_add(&obj.text, "o Collider\n");
    add_disc(&obj, 0, 1.5, 2, 2.5);
    assert_is_the_car(load(&obj, ", \"hidden\": [\"collider\"]"));
}

TEST(vertex_colours_are_kept_and_never_painted_over) {
    Obj obj = obj_facing(Z, Y);
    obj.vertex_color = " 0.2 0.4 0.8";
    add_car(&obj, NULL);
    Vehicle *car = load(&obj, "");
    const VehicleTexture *texture = car->parts->texture;
    assert_non_null(texture);
    const float *uv = car->vertices[car->indices[0]].uv;
    size_t x = (size_t)(uv[0] * (float)texture->width),
           y = (size_t)(uv[1] * (float)texture->height);
    const uint8_t *texel = &texture->rgba[4 * (y * (size_t)texture->width + x)];
    assert_near(texel[0], 51, 2);
    assert_near(texel[1], 102, 2);
    assert_near(texel[2], 204, 2);
    assert_false(vehicle_takes_paint(car));
    assert_is_the_car(car);
}

TEST(glass_is_dark_and_the_largest_other_material_takes_the_paint) {
    Obj obj = obj_facing(Z, Y);
    add_car(&obj, NULL);
    buffer_add(&obj.text, "usemtl pane\n");
    for (int i = 0; i < 4; i++)
        add_prism(&obj, -0.8, 0.8, (const double[]){0, 1, 4, 1, 2, 1.1 + 0.1 * i}, 3);
    Vehicle *car = load(&obj, "");
    for (const VehiclePart *part = car->parts; part < car->parts + 2; part++)
        assert_near(part->color.g, part->painted ? 1 : 0.25, 1e-6);
    assert_true(vehicle_takes_paint(car));
    vehicle_destroy(car);
}

static Lights fitted(const Vehicle *vehicle, const char *name) {
    Lights lights;
    Error error = {0};
    FileSet *files = file_set_create();
    assert_ok(lights_load(files, name, &lights, &error), &error);
    file_set_destroy(files);
    vehicle_fit_lights(vehicle, name, &lights);
    return lights;
}

TEST(bundled_lamps_shrink_onto_a_car_and_a_researchers_own_stay_put) {
    Obj obj = obj_facing(Z, Y);
    add_car(&obj, NULL);
    Vehicle *car = load(&obj, "");
    Arena arena = {0};
    for (const char *const *name = file_kind_bundled_names(&arena, FILE_LIGHTS); *name; name++) {
        Lights lights = fitted(car, *name);
        for (const Lamp *lamp = lights.lamps; lamp < lights.lamps + lights.count; lamp++)
            assert_true(fabs(lamp->right_m) < 0.9 && lamp->up_m > 0.25 && lamp->up_m < 1.5);
        assert_null(vehicle_stray_lamp(car, &lights));
    }
    arena_release(&arena);
    Lights own = fitted(car, "{\"lamps\": [{\"at\": [0, 1], \"candela\": 9}, "
                             "{\"at\": [0.5, 3], \"candela\": 9}]}");
    assert_near(own.lamps[1].up_m, 3, 0);
    assert_ptr_equal(vehicle_stray_lamp(car, &own), &own.lamps[1]);
    vehicle_destroy(car);
}

TEST(bundled_lamps_stay_as_written_on_the_plow) {
    Error error = {0};
    FileSet *files = file_set_create();
    Vehicle *plow = vehicle_load(files, "plow", &error);
    Lights written, lights = fitted(plow, "standard");
    assert_ok(lights_load(files, "standard", &written, &error), &error);
    for (size_t i = 0; i < written.count; i++) {
        assert_near(lights.lamps[i].right_m, written.lamps[i].right_m, 0);
        assert_near(lights.lamps[i].up_m, written.lamps[i].up_m, 0);
    }
    vehicle_destroy(plow);
    file_set_destroy(files);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_model_is_set_upright_and_facing_away_whatever_its_axes),
        cmocka_unit_test(wheels_show_the_top_without_names_and_under_a_wrong_one),
        cmocka_unit_test(a_top_that_no_wheels_bear_out_is_doubted),
        cmocka_unit_test(a_joined_van_is_upright_but_stays_as_earlier_subjects_saw_it),
        cmocka_unit_test(made_up_normals_are_smooth_around_a_tyre_and_sharp_at_its_rim),
        cmocka_unit_test(too_many_triangles_are_refused_before_the_import),
        cmocka_unit_test(a_tail_lamp_shows_the_rear_and_without_any_sign_the_guess_is_owned_up_to),
        cmocka_unit_test(unnamed_wheels_are_found_by_their_shape_and_take_their_hubs_with_them),
        cmocka_unit_test(a_floor_a_shadow_and_hidden_parts_are_left_out),
        cmocka_unit_test(vertex_colours_are_kept_and_never_painted_over),
        cmocka_unit_test(glass_is_dark_and_the_largest_other_material_takes_the_paint),
        cmocka_unit_test(bundled_lamps_shrink_onto_a_car_and_a_researchers_own_stay_put),
        cmocka_unit_test(bundled_lamps_stay_as_written_on_the_plow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
