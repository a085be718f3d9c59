#include "render/landscape/sky_pass.h"

#include "base/maths.h"
#include "base/memory.h"
#include "base/random.h"
#include "render/landscape/mesh.h"
#include "world/weather/air.h"

static const double RING_DEG[] = {0, 1.2, 2.3, 3.4, 4.7, 6.2, 8, 10, 13, 17, 23, 32, 45, 65, 90};
enum { RINGS = COUNT_OF(RING_DEG), SPOKES = 48, DOME_INDICES = (RINGS - 1) * SPOKES * 6 };
enum { EVEN_RINGS = 2, STARS = 7000 };
// Haze lies this deep, so the sky shows through it first overhead.
static const double HAZE_DEPTH_M = 130, UNSEEN = 0.01;

typedef enum { PART_DOME, PART_STARS, PART_DISC, PARTS } Part;

struct SkyPass {
    GLuint programs[PARTS], clouds;
    Mesh dome, stars;
};

static Mesh create_dome(void) {
    float vertices[RINGS * SPOKES][3];
    uint32_t indices[DOME_INDICES], *next = indices;
    for (uint32_t i = 0; i < RINGS * SPOKES; i++) {
        double up = radians(RING_DEG[i / SPOKES]), round = 2 * M_PI * (i % SPOKES) / SPOKES;
        floats_from_vec3(vertices[i], (Vec3){cos(up) * cos(round), cos(up) * sin(round), sin(up)});
        if (i < SPOKES) continue;
        uint32_t beside = i - i % SPOKES + (i + 1) % SPOKES;
        const uint32_t quad[] = {i - SPOKES, beside - SPOKES, beside, i - SPOKES, beside, i};
        for (size_t j = 0; j < COUNT_OF(quad); j++) *next++ = quad[j];
    }
    Mesh mesh = mesh_create((const int[]){3, 0});
    mesh_set_vertices(&mesh, vertices, sizeof vertices);
    mesh_set_indices(&mesh, indices, DOME_INDICES);
    return mesh;
}

// Made up, but as in the real sky faint ones far outnumber bright ones.
static Mesh create_stars(void) {
    typedef struct {
        float toward[3], brightness;
    } Star;
    Star *stars = NEW(Star, STARS);
    Random random = random_stream(0, "stars");
    for (int i = 0; i < STARS; i++) {
        double z = random_between(&random, -1, 1), round = random_between(&random, 0, 2 * M_PI);
        double radius = sqrt(1 - z * z);
        floats_from_vec3(stars[i].toward, (Vec3){radius * cos(round), radius * sin(round), z});
        stars[i].brightness = (float)fmin(pow((double)STARS / (i + 1), 0.8), 40);
    }
    Mesh mesh = mesh_create((const int[]){4, 0});
    mesh_set_vertices(&mesh, stars, STARS * sizeof *stars);
    free(stars);
    return mesh;
}

SkyPass *sky_pass_create(void) {
    SkyPass *pass = NEW(SkyPass, 1);
    pass->dome = create_dome();
    pass->stars = create_stars();
    return pass;
}

void sky_pass_destroy(SkyPass *pass) {
    if (!pass) return;
    for (int part = 0; part < PARTS; part++) glDeleteProgram(pass->programs[part]);
    glDeleteTextures(1, &pass->clouds);
    mesh_destroy(&pass->dome);
    mesh_destroy(&pass->stars);
    free(pass);
}

static bool is_even(const Stage *stage) {
    return road_is_bare(stage->road) && !stage->sky.is_dark;
}

bool sky_pass_load(SkyPass *pass, const Stage *stage, Error *error) {
    static const char *const NAMES[PARTS] = {"sky", "stars", "disc"};
    if (is_even(stage)) return true;
    for (int part = 0; part < PARTS; part++) {
        if (!pass->programs[part])
            pass->programs[part] = scenery_program_create(NAMES[part], NULL, error);
        if (!pass->programs[part]) return false;
    }
    return scenery_texture_load(&pass->clouds, "clouds.png", TEXTURE_TILED_UNFILTERED, error);
}

// Below this ring the sky is the horizon's colour, which the target already has.
static size_t first_ring_seen(const Stage *stage) {
    size_t ring = stage->sky.overcast == 1 ? EVEN_RINGS : 0;
    while (ring + 2 < RINGS && air_transmittance(HAZE_DEPTH_M / sin(radians(RING_DEG[ring + 1])),
                                                 stage->params.visibility_m) < UNSEEN)
        ring++;
    return ring;
}

static GLuint use_part(const SkyPass *pass, const Stage *stage, Part part) {
    GLuint program = pass->programs[part];
    glUseProgram(program);
    gl_set_float(program, "haze_depth_m", HAZE_DEPTH_M);
    gl_set_float(program, "cloud_cover", stage->params.cloud_cover);
    gl_set_float(program, "cloud_pattern", road_is_bare(stage->road) ? 0 : 1);
    gl_set_float(program, "overcast", stage->sky.overcast);
    gl_set_float(program, "twilight", stage->sky.twilight);
    gl_set_float(program, "darkness", stage->sky.darkness);
    gl_set_vec3(program, "toward_pole", stage->sky.toward_pole);
    return program;
}

static void draw_bodies(const SkyPass *pass, const Stage *stage) {
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    if (stage->sky.darkness > 0) {
        use_part(pass, stage, PART_STARS);
        glBindVertexArray(pass->stars.layout);
        glEnable(GL_PROGRAM_POINT_SIZE);
        glDrawArrays(GL_POINTS, 0, STARS);
        glDisable(GL_PROGRAM_POINT_SIZE);
    }
    GLuint program = use_part(pass, stage, PART_DISC);
    for (int moon = 0; moon <= (stage->params.moon > 0); moon++) {
        gl_set_float(program, "is_moon", moon);
        gl_set_float(program, "lit_share", moon ? stage->params.moon : 1);
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
    glDisable(GL_BLEND);
}

void sky_pass_draw(const SkyPass *pass, const Sight *sight) {
    const Stage *stage = sight->scene->stage;
    if (is_even(stage)) return;
    gl_texture_bind(0, pass->clouds);
    use_part(pass, stage, PART_DOME);
    glBindVertexArray(pass->dome.layout);
    size_t unseen = first_ring_seen(stage) * SPOKES * 6;
    mesh_draw_indexed(unseen, DOME_INDICES - unseen);
    if (stage->params.cloud_cover < 1) draw_bodies(pass, stage);
}
