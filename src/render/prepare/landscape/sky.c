#include "render/prepare/landscape/sky.h"

#include "base/maths.h"
#include "base/memory.h"
#include "base/random.h"
#include "render/prepare/landscape/sky_dome.h"
#include "render/prepare/materials.h"

enum { STAR_COUNT = 7000, CORNER_COUNT = 4 }; // about as many stars as the naked eye can see
static const float CORNERS[CORNER_COUNT][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
static const float BODIES_M = SKY_DOME_M / 4;
static const float STAR_RADIUS_PX = 2.5F;
static const float DISC_RADIUS_RAD = 0.0046F; // the sun's and the moon's alike

typedef struct Star {
    vec3s toward, color;
} Star;

bool sky_is_even(const Stage *stage) {
    return road_is_bare(stage->road) && !stage->sky.is_dark;
}

// Made up, but as in the real sky faint ones far outnumber bright ones.
static void place_stars(SkyMesh *sky, const Stage *stage, const SceneryLook *look,
                        const SceneryTexture *clouds) {
    const vec3s BLUISH = {{0.8F, 0.95F, 1.4F}}, REDDISH = {{1.3F, 0.95F, 0.7F}};
    Vec3 pole = stage->sky.toward_pole, across = vec3_unit(vec3_cross(pole, stage->sky.toward_sun));
    Pose heavens = {.right = vec3_cross(across, pole), .forward = across, .up = pole};
    Random random = random_stream(0, "stars");
    if (!sky->stars) sky->stars = NEW(Star, STAR_COUNT);
    for (int i = 0; i < STAR_COUNT; i++) {
        double z = random_between(&random, -1, 1), round = random_between(&random, 0, 2 * M_PI);
        Vec3 fixed = {sqrt(1 - z * z) * cos(round), sqrt(1 - z * z) * sin(round), z};
        vec3s toward = floats_of(pose_direction(&heavens, fixed));
        double seen = stage->sky.darkness * clouds_clearness(look, toward.z) *
                      smoothstep(0.04, 0.12, toward.z) *
                      (1 - clouds_opacity(look, clouds, clouds_place(stage, toward)));
        if (seen <= 0) continue;
        double brightness = 2 * fmin(pow((double)STAR_COUNT / (i + 1), 0.8), 40);
        double warmth = fixed.x * 517 - floor(fixed.x * 517);
        sky->stars[sky->star_count++] =
            (Star){toward, glms_vec3_scale(floats_mix(BLUISH, REDDISH, (float)warmth),
                                           (float)(brightness * seen))};
    }
}

void sky_mesh_prepare(SkyMesh *sky, const Stage *stage, const SceneryLook *look,
                      const SceneryTexture *clouds) {
    sky->mesh.count = sky->triangles.count = sky->star_count = 0;
    if (!sky_is_even(stage)) {
        sky_dome_add(&sky->mesh, &sky->triangles, stage, look);
        if (look->cloud_cover < 1 && stage->sky.darkness > 0) place_stars(sky, stage, look, clouds);
    }
    sky->dome_vertex_count = sky->mesh.count;
    sky->dome_end = sky->triangles.count;
    size_t squares = sky->star_count + 2;
    RESERVE(sky->mesh.vertices, sky->mesh.capacity, sky->mesh.count + CORNER_COUNT * squares);
    RESERVE(sky->triangles.items, sky->triangles.capacity, sky->triangles.count + 6 * squares);
}

static void add_star(SkyMesh *sky, const Sight *sight, const Star *star) {
    const FrameSetting *setting = sight->setting;
    vec3s middle = glms_vec3_scale(star->toward, BODIES_M);
    float pixel_m = glms_vec3_dot(middle, setting->eye_forward) / setting->focal_px;
    for (int i = 0; i < CORNER_COUNT; i++) {
        float x = STAR_RADIUS_PX * CORNERS[i][0], y = STAR_RADIUS_PX * CORNERS[i][1];
        vec3s at = glms_vec3_muladds(setting->eye_right, x * pixel_m, middle);
        mesh_add(&sky->mesh,
                 &(SceneryVertex){.at = glms_vec3_muladds(setting->eye_up, y * pixel_m, at),
                                  .light = glms_vec4(star->color, 0),
                                  .place = {{x, y}}});
    }
    index_list_add_polygon(&sky->triangles, &sky->mesh, CORNER_COUNT);
}

// A square about `middle` that holds the aureole, with its x toward `beacon`.
static void add_disc(SkyMesh *sky, const Sight *sight, vec3s middle, vec3s beacon,
                     SceneryVertex vertex) {
    vec3s across = glms_vec3_normalize(glms_vec3_cross(middle, glms_vec3_adds(beacon, 1e-4F)));
    vec3s along = glms_vec3_cross(across, middle);
    vertex.detail.z = 1 / (DISC_RADIUS_RAD * sight->setting->focal_px);
    for (int i = 0; i < CORNER_COUNT; i++) {
        vertex.detail.x = AUREOLE_RADII * CORNERS[i][0];
        vertex.detail.y = AUREOLE_RADII * CORNERS[i][1];
        vec3s toward = glms_vec3_muladds(along, DISC_RADIUS_RAD * vertex.detail.x, middle);
        toward = glms_vec3_muladds(across, DISC_RADIUS_RAD * vertex.detail.y, toward);
        vertex.at = glms_vec3_scale(toward, BODIES_M);
        vertex.place = glms_vec4(clouds_place(sight->scene->stage, toward), toward.z);
        mesh_add(&sky->mesh, &vertex);
    }
    index_list_add_polygon(&sky->triangles, &sky->mesh, CORNER_COUNT);
}

// Neither could be shown at its true luminance, so each is set by eye against the display's white.
static void add_sun_and_moon(SkyMesh *sky, const Sight *sight) {
    const FrameSetting *setting = sight->setting;
    const Stage *stage = sight->scene->stage;
    vec3s sun = glms_vec3_scale_as(glms_vec3_add(setting->sunlight, (vec3s){{0.1F, 0.035F, 0.01F}}),
                                   1 / setting->exposure);
    add_disc(sky, sight, setting->toward_sun, floats_of(stage->sky.toward_pole),
             (SceneryVertex){.light = glms_vec4(glms_vec3_scale(sun, 8), 1),
                             .more = glms_vec4(glms_vec3_scale(sun, 1.6F), 0)});
    float lit_share = (float)stage->params.moon;
    if (lit_share <= 0) return;
    vec3s moon = glms_vec3_scale((vec3s){{1, 0.97F, 0.9F}},
                                 (float)lerp(0.3, 1.3, stage->sky.darkness) / setting->exposure);
    add_disc(sky, sight, setting->toward_moon, setting->toward_sun,
             (SceneryVertex){.light = glms_vec4(moon, lit_share),
                             .detail.w = 1,
                             .more = glms_vec4(glms_vec3_scale(moon, 0.035F * lit_share), 0)});
}

void sky_mesh_gather(SkyMesh *sky, const Sight *sight) {
    sky->mesh.count = sky->dome_vertex_count;
    sky->triangles.count = sky->dome_end;
    for (size_t i = 0; i < sky->star_count; i++)
        if (sight_meets(sight, doubles_of(sky->stars[i].toward), 0))
            add_star(sky, sight, &sky->stars[i]);
    sky->stars_end = sky->triangles.count;
    if (sky->dome_end > 0 && sight->scene->stage->params.cloud_cover < 1)
        add_sun_and_moon(sky, sight);
}

void sky_mesh_release(SkyMesh *sky) {
    free(sky->mesh.vertices);
    free(sky->triangles.items);
    free(sky->stars);
}
