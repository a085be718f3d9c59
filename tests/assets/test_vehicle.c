#include "support/check.h"

#include <assimp/cexport.h>
#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <stb_image_write.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "assets/vehicles/load.h"
#include "base/buffer.h"
#include "base/paths.h"
#include "support/scratch.h"
#include "world/vehicle/vehicle.h"

static Vehicle *try_load(const char *name, Error *error) {
    FileSet *files = file_set_create();
    Vehicle *vehicle = vehicle_load(files, name, error);
    file_set_destroy(files);
    return vehicle;
}

static Vehicle *load(const char *name) {
    Error error = {0};
    Vehicle *vehicle = try_load(name, &error);
    assert_ok(vehicle, &error);
    return vehicle;
}

static void assert_refused(const char *name, const char *cause) {
    Error error = {0};
    assert_null(try_load(name, &error));
    assert_int_equal(error.kind, ERROR_INPUT);
    assert_contains(error.message, cause);
}

static Vec3 corner_of(const Vehicle *vehicle, size_t index) {
    const float *at = vehicle->vertices[vehicle->indices[index]].at;
    return (Vec3){at[0], at[1], at[2]};
}

// By the divergence theorem. It depends on `origin` only when the surface is open.
static double volume_m3(const Vehicle *vehicle, const VehiclePart *part, Vec3 origin) {
    double volume = 0;
    for (size_t i = part->first_index; i < part->first_index + part->index_count; i += 3)
        volume += vec3_dot(vec3_sub(corner_of(vehicle, i), origin),
                           vec3_cross(vec3_sub(corner_of(vehicle, i + 1), origin),
                                      vec3_sub(corner_of(vehicle, i + 2), origin)));
    return volume / 6;
}

static int steering_wheels(const Vehicle *vehicle) {
    int count = 0;
    for (size_t i = 0; i < vehicle->wheel_count; i++) count += vehicle->wheels[i].steers;
    return count;
}

TEST(the_plow_is_the_size_of_a_real_one) {
    Vehicle *plow = load("plow");
    assert_near(plow->body_width_m, 2.5, 1e-6);
    assert_near(plow->high.x - plow->low.x, 3.7, 0.01);
    assert_near(plow->high.y, 11.5, 0.5);
    assert_near(plow->high.z, 3.8, 0.3);
    assert_near(plow->low.y, 0, 1e-6);
    assert_near(plow->low.z, 0, 1e-6);
    assert_in_range(plow->index_count / 3, 1000, 2600);
    vehicle_destroy(plow);
}

TEST(the_plow_stands_on_three_axles_and_steers_with_the_first) {
    Vehicle *plow = load("plow");
    assert_int_equal(plow->wheel_count, 6);
    assert_int_equal(steering_wheels(plow), 2);
    for (const Wheel *wheel = plow->wheels; wheel < plow->wheels + 6; wheel++) {
        assert_near(wheel->radius_m, 0.54, 0.01);
        assert_int_equal(wheel->steers, fabs(wheel->hub.y - plow->front_axle_m) < 0.01);
    }
    assert_near(plow->front_axle_m - plow->rear_axle_m, 5.7, 0.1);
    vehicle_destroy(plow);
}

TEST(every_part_of_the_plow_is_closed_and_faces_outward) {
    Vehicle *plow = load("plow");
    int tapes = 0;
    for (const VehiclePart *part = plow->parts; part < plow->parts + plow->part_count; part++) {
        double volume = volume_m3(plow, part, (Vec3){0});
        assert_true(volume > 0);
        assert_near(volume_m3(plow, part, (Vec3){30, -50, 70}), volume, 1e-6);
        tapes += part->retroreflective;
    }
    assert_true(tapes > 0);
    assert_true(vehicle_takes_paint(plow));
    vehicle_destroy(plow);
}

static void add_box(Buffer *obj, const char *name, const char *material, Vec3 at, Vec3 half,
                    double scale) {
    static const int faces[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                    {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};
    buffer_printf(obj, "o %s\nusemtl %s\n", name, material);
    for (int i = 0; i < 8; i++)
        buffer_printf(obj, "v %g %g %g\n", scale * (at.x + (i & 1 ? half.x : -half.x)),
                      scale * (at.y + (i & 2 ? half.y : -half.y)),
                      scale * (at.z + (i & 4 ? half.z : -half.z)));
    for (int i = 0; i < 6; i++)
        buffer_printf(obj, "f %d/1 %d/1 %d/1 %d/1\n", faces[i][0] - 8, faces[i][1] - 8,
                      faces[i][2] - 8, faces[i][3] - 8);
}

// A van 2 m wide, 5 m long and 2.4 m tall, with mirrors. It has y up, and faces -z. Its sides show
// the top half of a picture that is red above and blue below.
static const char *write_van(Scratch *scratch, double scale) {
    Buffer obj = {0};
    buffer_add(&obj, "mtllib van.mtl\nvt 0.5 0.75\n");
    add_box(&obj, "shell", "livery", (Vec3){0, 1.4, 0}, (Vec3){1, 1, 2.5}, scale);
    add_box(&obj, "mirrors", "black", (Vec3){0, 1.8, -1.5}, (Vec3){1.3, 0.1, 0.05}, scale);
    add_box(&obj, "SteeringWheel", "black", (Vec3){0, 1.5, -1}, (Vec3){0.1, 0.2, 0.2}, scale);
    const char *names[] = {"Wheel_Rear_L", "Wheel_Rear_R", "Wheel_Front_L", "Wheel_Front_R"};
    for (int i = 0; i < 4; i++)
        add_box(&obj, names[i], "black", (Vec3){i % 2 ? 0.8 : -0.8, 0.35, i < 2 ? 1.5 : -1.7},
                (Vec3){0.1, 0.35, 0.35}, scale);
    const char *path = scratch_write(scratch, "van.obj", buffer_text(&obj));
    buffer_release(&obj);
    scratch_write(scratch, "van.mtl",
                  "newmtl livery\nKd 1 1 1\nmap_Kd livery.png\nnewmtl black\nKd 0.02 0.02 0.02\n");
    const uint8_t pixels[] = {255, 0, 0, 0, 0, 255};
    assert_true(stbi_write_png(scratch_path(scratch, "livery.png"), 1, 2, 3, pixels, 3));
    return path;
}

static void assert_is_the_van(Vehicle *van) {
    assert_near(van->body_width_m, 2, 1e-4);
    assert_near(van->body_height_m, 2.4, 1e-4);
    assert_near(van->high.x, 1.3, 1e-4);
    assert_near(van->high.y, 5, 1e-4);
    assert_near(van->rear_axle_m, 1, 1e-4);
    assert_near(van->front_axle_m, 4.2, 1e-4);
    assert_int_equal(van->wheel_count, 4);
    assert_int_equal(steering_wheels(van), 2);
    assert_int_equal(van->texture_count, 1);
    const VehiclePart *shell = van->parts;
    while (!shell->texture) shell++;
    assert_near(volume_m3(van, shell, (Vec3){0}), 2 * 2 * 5, 1e-3);
    float v = van->vertices[van->indices[shell->first_index]].uv[1];
    assert_int_equal(shell->texture->rgba[4 * (int)(v * (float)shell->texture->height)], 255);
    vehicle_destroy(van);
}

TEST(axes_wheels_and_body_width_are_guessed) {
    Scratch scratch = scratch_create();
    assert_is_the_van(load(write_van(&scratch, 1)));
    scratch_destroy(&scratch);
}

static const char *convert(Scratch *scratch, const char *obj, const char *format, const char *name,
                           unsigned steps) {
    const struct aiScene *scene = aiImportFile(obj, steps | aiProcess_Triangulate);
    assert_non_null(scene);
    const char *path = scratch_path(scratch, name);
    assert_int_equal(aiExportScene(scene, format, path, 0), aiReturn_SUCCESS);
    aiReleaseImport(scene);
    return path;
}

TEST(gltf_gives_the_same_vehicle) {
    Scratch scratch = scratch_create();
    assert_is_the_van(load(convert(&scratch, write_van(&scratch, 1), "gltf2", "van.gltf", 0)));
    scratch_destroy(&scratch);
}

TEST(a_gltf_texture_is_offset_turned_and_scaled_as_it_says) {
    Scratch scratch = scratch_create();
    const char *gltf = convert(&scratch, write_van(&scratch, 1), "gltf2", "van.gltf", 0);
    Error error = {0};
    size_t size = 0;
    char *text = path_read(gltf, 1 << 20, &size, &error);
    const char *rest = strchr(strstr(text, "\"baseColorTexture\""), '{') + 1;
    Vehicle *van = load(scratch_write(
        &scratch, "van.gltf",
        arena_printf(&scratch.arena,
                     "{\"extensionsUsed\": [\"KHR_texture_transform\"], %.*s\"extensions\": "
                     "{\"KHR_texture_transform\": {\"offset\": [0.1, 0.6], "
                     "\"rotation\": 1.5707963, \"scale\": [0.5, 0.2]}}, %s",
                     (int)(rest - text - 1), text + 1, rest)));
    const VehiclePart *shell = van->parts;
    while (!shell->texture) shell++;
    // (0.5, 0.25) scales to (0.25, 0.05), and a quarter turn takes that to (0.05, -0.25).
    const float *uv = van->vertices[van->indices[shell->first_index]].uv;
    assert_near(uv[0], 0.15, 1e-5);
    assert_near(uv[1], 0.35, 1e-5);
    vehicle_destroy(van);
    free(text);
    scratch_destroy(&scratch);
}

TEST(glb_and_fbx_bring_their_own_textures_and_fbx_its_centimetres) {
    Scratch scratch = scratch_create();
    const char *glb =
        convert(&scratch, write_van(&scratch, 1), "glb2", "van.glb", aiProcess_EmbedTextures);
    const char *fbx =
        convert(&scratch, write_van(&scratch, 100), "fbxa", "van.fbx", aiProcess_EmbedTextures);
    assert_int_equal(remove(scratch_path(&scratch, "livery.png")), 0);
    assert_is_the_van(load(glb));
    assert_is_the_van(load(fbx));
    scratch_destroy(&scratch);
}

TEST(the_kept_files_alone_give_the_vehicle_again) {
    Scratch scratch = scratch_create();
    write_van(&scratch, 1);
    char name[512];
    snprintf(name, sizeof name, "%s",
             scratch_write(&scratch, "van.json", "{\"model\": \"van.obj\"}"));
    Error error = {0};
    FileSet *files = file_set_create(), *kept = file_set_create_sealed();
    vehicle_destroy(vehicle_load(files, name, &error));
    scratch_destroy(&scratch);
    for (size_t i = 0; i < file_set_count(files); i++) file_set_add(kept, file_set_at(files, i));
    Vehicle *van = vehicle_load(kept, name, &error);
    assert_ok(van, &error);
    assert_is_the_van(van);
    file_set_destroy(files);
    file_set_destroy(kept);
}

TEST(an_implausible_size_is_refused_until_the_width_is_given) {
    Scratch scratch = scratch_create();
    const double scales[] = {0.1, 3.28, 1000};
    for (int i = 0; i < 3; i++) {
        assert_refused(write_van(&scratch, scales[i]),
                       "{\"model\": \"van.obj\", \"width_m\": 1.8}");
        assert_is_the_van(
            load(scratch_write(&scratch, "van.json", "{\"model\": \"van.obj\", \"width_m\": 2}")));
    }
    scratch_destroy(&scratch);
}

TEST(a_description_overrides_the_guesses) {
    Scratch scratch = scratch_create();
    Vehicle *van = load(write_van(&scratch, 1));
    assert_false(vehicle_takes_paint(van));
    vehicle_destroy(van);
    van = load(scratch_write(&scratch, "van.json",
                             "{\"model\": \"van.obj\", \"forward\": \"-Z\", \"up\": \"y\", "
                             "\"wheels\": [\"wheel_rear_l\"], \"painted\": [\"livery\"]}"));
    assert_true(vehicle_takes_paint(van));
    assert_int_equal(van->wheel_count, 1);
    assert_near(van->wheels->hub.x, -0.8, 1e-4);
    vehicle_destroy(van);
    scratch_destroy(&scratch);
}

TEST(faults_in_a_description_are_named) {
    static const char *const cases[][2] = {
        {"\"wheels\": [\"tyre\"]", "no part named \"tyre\". Choose among"},
        {"\"wheels\": [\"shell\"]", "cannot roll"},
        {"\"wheels\": 4", "a list of names"},
        {"\"painted\": [\"red\"]", "\"livery\""},
        {"\"up\": \"+z\", \"forward\": \"-z\"", "one axis"},
        {"\"width_m\": 2, \"forward\": \"+x\"", "no road vehicle's size"},
        {"\"width_m\": 200", "width_m"},
    };
    Scratch scratch = scratch_create();
    write_van(&scratch, 1);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *json =
            arena_printf(&scratch.arena, "{\"model\": \"van.obj\", %s}", cases[i][0]);
        assert_refused(scratch_write(&scratch, "van.json", json), cases[i][1]);
    }
    scratch_destroy(&scratch);
}

TEST(missing_and_damaged_files_are_named) {
    Scratch scratch = scratch_create();
    const char *van = write_van(&scratch, 1);
    scratch_write(&scratch, "livery.png", "not a picture");
    assert_refused(van, "\"livery.png\" cannot be read");
    assert_int_equal(remove(scratch_path(&scratch, "livery.png")), 0);
    assert_refused(van, "names \"livery.png\", which is not there");
    assert_int_equal(remove(scratch_path(&scratch, "van.mtl")), 0);
    assert_refused(van, "names \"van.mtl\", which is not there");
    assert_refused(scratch_write(&scratch, "cut.gltf", "{\"asset\": "), "cannot be read");
    assert_refused(
        scratch_write(&scratch, "packed.gltf", "{\"extensionsRequired\": [\"EXT_texture_webp\"]}"),
        "compressed with EXT_texture_webp");
    assert_refused(scratch_write(&scratch, "van.blend", "BLENDER"), "must end in .obj");
    scratch_destroy(&scratch);
}

TEST(toy_cars_by_another_maker_load_once_they_are_scaled) {
    const char *cars[] = {SHARED_FILE("outside/vehicles/car_taxi.gltf"),
                          SHARED_FILE("outside/vehicles/car_stationwagon.obj")};
    Scratch scratch = scratch_create();
    for (int i = 0; i < 2; i++) {
        assert_refused(cars[i], "0.419 m wide");
        const char *json =
            arena_printf(&scratch.arena, "{\"model\": \"%s\", \"width_m\": 1.8}", cars[i]);
        Vehicle *car = load(scratch_write(&scratch, "car.json", json));
        assert_near(car->high.y, 1.8 * 0.938 / 0.419, 0.02);
        assert_int_equal(car->texture_count, 1);
        assert_int_equal(steering_wheels(car), i == 0 ? 2 : 0); // the OBJ has no wheels
        vehicle_destroy(car);
    }
    scratch_destroy(&scratch);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plow_is_the_size_of_a_real_one),
        cmocka_unit_test(the_plow_stands_on_three_axles_and_steers_with_the_first),
        cmocka_unit_test(every_part_of_the_plow_is_closed_and_faces_outward),
        cmocka_unit_test(axes_wheels_and_body_width_are_guessed),
        cmocka_unit_test(gltf_gives_the_same_vehicle),
        cmocka_unit_test(a_gltf_texture_is_offset_turned_and_scaled_as_it_says),
        cmocka_unit_test(glb_and_fbx_bring_their_own_textures_and_fbx_its_centimetres),
        cmocka_unit_test(the_kept_files_alone_give_the_vehicle_again),
        cmocka_unit_test(an_implausible_size_is_refused_until_the_width_is_given),
        cmocka_unit_test(a_description_overrides_the_guesses),
        cmocka_unit_test(faults_in_a_description_are_named),
        cmocka_unit_test(missing_and_damaged_files_are_named),
        cmocka_unit_test(toy_cars_by_another_maker_load_once_they_are_scaled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
