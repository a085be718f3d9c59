// glTF's alpha modes, by how much of the sky a box hides.
#include "support/check.h"

#include "assets/vehicles/load.h"
#include "render/studio.h"

// A box 2 m wide and 3 m tall, whose texture spans its width. That is solid on the left, and on the
// right has an alpha of 0.25.
static const char *box(Studio *studio, const char *name, const char *mode, double alpha,
                       bool textured) {
    struct {
        float at[8][3], uv[8][2];
        uint16_t corners[36];
    } mesh = {.corners = {0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4,
                          2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5}};
    for (int i = 0; i < 8; i++) {
        mesh.at[i][0] = i & 1 ? 1 : -1;
        mesh.at[i][1] = i & 2 ? 3 : 0;
        mesh.at[i][2] = i & 4 ? 6 : 0;
        mesh.uv[i][0] = i & 1 ? 0.01F : 0.99F; // +x is on the left, from behind
    }
    uint8_t tga[18 + 4 * 64] = {[2] = 2, [12] = 64, [14] = 1, [16] = 32, [17] = 8};
    for (int i = 0; i < 4 * 64; i++) tga[18 + i] = i % 4 < 3 || i < 4 * 32 ? 255 : 64;
    scratch_write_bytes(&studio->scratch, "box.bin", &mesh, sizeof mesh);
    scratch_write_bytes(&studio->scratch, "box.tga", tga, sizeof tga);
    char *text = arena_printf(
        &studio->scratch.arena,
        "{'asset': {'version': '2.0'}, 'scene': 0, 'scenes': [{'nodes': [0]}], 'nodes': [{'mesh': "
        "0}],"
        "'meshes': [{'primitives': [{'attributes': {'POSITION': 0, 'TEXCOORD_0': 1}, 'indices': 2, "
        "'material': 0}]}],"
        "'materials': [{%s, 'pbrMetallicRoughness': {'baseColorFactor': [0.5, 0.5, 0.5, %g]%s}}],"
        "'textures': [{'source': 0}], 'images': [{'uri': 'box.tga'}],"
        "'buffers': [{'uri': 'box.bin', 'byteLength': 232}], 'bufferViews': [{'buffer': 0, "
        "'byteLength': 232}],"
        "'accessors': [{'bufferView': 0, 'componentType': 5126, 'count': 8, 'type': 'VEC3'},"
        "{'bufferView': 0, 'byteOffset': 96, 'componentType': 5126, 'count': 8, 'type': 'VEC2'},"
        "{'bufferView': 0, 'byteOffset': 160, 'componentType': 5123, 'count': 36, 'type': "
        "'SCALAR'}]}",
        mode, alpha, textured ? ", 'baseColorTexture': {'index': 0}" : "");
    for (char *quote = text; (quote = strchr(quote, '\''));) *quote = '"';
    return scratch_write(&studio->scratch, name, text);
}

typedef struct {
    double left, right;
} Halves;

// Luminances from 1.8 to 2.7 m up, and from 0.2 to 0.8 m to each side. A metre is 20 pixels.
static Halves look_at(Studio *studio, const char *vehicle) {
    studio_use_screen(studio, 160, 120, 22.62);
    studio_stage(studio, "vehicle=%s gap_m=20 speed_delta_mph=0 contrast=0.8", vehicle);
    studio_shoot(studio, 0);
    return (Halves){studio_mean_luminance(studio, (PixelRect){64, 72, 12, 18}),
                    studio_mean_luminance(studio, (PixelRect){84, 72, 12, 18})};
}

STUDIO_TEST(each_mode_hides_its_share_of_the_sky) {
    static const struct {
        const char *name, *mode;
        double alpha, left, right;
    } CASES[] = {
        {"opaque.gltf", "'alphaMode': 'OPAQUE'", 0.1, 1, 1},
        {"mask.gltf", "'alphaMode': 'MASK'", 1, 1, 0},
        {"low-mask.gltf", "'alphaMode': 'MASK', 'alphaCutoff': 0.2", 1, 1, 1},
        {"scaled-mask.gltf", "'alphaMode': 'MASK', 'alphaCutoff': 0.2", 0.5, 1, 0},
        {"blend.gltf", "'alphaMode': 'BLEND'", 1, 1, 0.25},
        {"faint.gltf", "'alphaMode': 'BLEND'", 0.5, 0.5, 0.125},
    };
    Halves sky = look_at(studio, "none");
    Halves solid = look_at(studio, box(studio, "solid.gltf", "'name': 'a'", 1, true));
    assert_true(solid.left < 0.5 * sky.left && solid.right < 0.5 * sky.right);
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        Halves seen =
            look_at(studio, box(studio, CASES[i].name, CASES[i].mode, CASES[i].alpha, true));
        assert_near((sky.left - seen.left) / (sky.left - solid.left), CASES[i].left, 0.04);
        assert_near((sky.right - seen.right) / (sky.right - solid.right), CASES[i].right, 0.04);
    }
}

STUDIO_TEST(alpha_never_darkens_a_colour_and_a_mask_can_hide_a_whole_material) {
    Error error = {0};
    Vehicle *opaque =
        vehicle_load(studio->files, box(studio, "a.gltf", "'name': 'a'", 0.2, false), &error);
    assert_ok(opaque, &error);
    assert_near(opaque->parts->color.g, 0.5, 1e-6);
    vehicle_destroy(opaque);
    assert_null(vehicle_load(studio->files,
                             box(studio, "b.gltf", "'alphaMode': 'MASK'", 0.2, false), &error));
    assert_contains(error.message, "no faces that show");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mode_hides_its_share_of_the_sky),
        cmocka_unit_test(alpha_never_darkens_a_colour_and_a_mask_can_hide_a_whole_material),
    };
    return studio_run_on_both_back_ends(tests);
}
