#include "render/landscape/post_pass.h"

#include "base/maths.h"
#include "base/memory.h"
#include "render/landscape/furniture.h"
#include "render/landscape/mesh.h"

// Bars fade out as they grow this thin, long after they have stopped showing.
static const double THINNEST_RAD = 0.00009;

enum { UNSEEN = -1, EMPTY_TRIANGLE = 3 };

// As shaders/landscape/post.vert reads it.
typedef struct {
    float at[3], street_lux;
    float place[2], half_size[2]; // across the bar and along it, in widths of the blur
    float color[3], opacity;
    float retroreflection, glow;
} BarVertex;

struct PostPass {
    GLuint program;
    Mesh mesh;
    Furniture furniture;
    size_t vertex_capacity, band_capacity;
    int *bands;                          // each bar's, or UNSEEN
    size_t band_starts[SIGHT_BANDS + 1]; // in the vertices
    BarVertex *vertices;
};

PostPass *post_pass_create(Error *error) {
    GLuint program = scenery_program_create("post", NULL, error);
    if (!program) return NULL;
    PostPass *pass = NEW(PostPass, 1);
    pass->program = program;
    pass->mesh = mesh_create((const int[]){4, 4, 4, 2, 0});
    return pass;
}

void post_pass_destroy(PostPass *pass) {
    if (!pass) return;
    glDeleteProgram(pass->program);
    mesh_destroy(&pass->mesh);
    furniture_release(&pass->furniture);
    free(pass->bands);
    free(pass->vertices);
    free(pass);
}

void post_pass_prepare(PostPass *pass, const Site *site, const Stage *stage) {
    furniture_prepare(&pass->furniture, site, stage);
    RESERVE(pass->vertices, pass->vertex_capacity, EMPTY_TRIANGLE + 6 * pass->furniture.count);
    RESERVE(pass->bands, pass->band_capacity, pass->furniture.count);
}

static Vec3 middle_from_eye(const Sight *sight, const Bar *bar) {
    return vec3_sub(vec3_scale(vec3_add(bar->from, bar->to), 0.5), sight->view->eye.at);
}

static int band_of(const Sight *sight, const Bar *bar) {
    Vec3 middle = middle_from_eye(sight, bar);
    double radius_m = vec3_length(vec3_sub(bar->to, bar->from)) / 2 + bar->width_m;
    bool faded = vec3_length(middle) - radius_m > bar->width_m / THINNEST_RAD;
    return faded || !sight_meets(sight, middle, radius_m) ? UNSEEN : sight_band(middle);
}

// A strip that faces the eye, and is larger than the bar by the blur all round.
static BarVertex *add_strip(BarVertex *next, const Sight *sight, const Bar *bar) {
    static const int CORNERS[6][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};
    const Finish *finish = bar->finish;
    Vec3 half = vec3_scale(vec3_sub(bar->to, bar->from), 0.5);
    double half_length_m = vec3_length(half);
    Vec3 middle = middle_from_eye(sight, bar);
    Vec3 along = vec3_scale(half, 1 / half_length_m), across = vec3_cross(middle, along);
    across = vec3_scale(across, 1 / fmax(vec3_length(across), 1e-9));
    for (int i = 0; i < 6; i++, next++) {
        Vec3 end = vec3_step(middle, half, CORNERS[i][1]);
        double distance_m = fmax(vec3_length(end), VIEW_NEAR_M);
        double blur_m = finish->blur_px * distance_m / sight->view->focal_px;
        double half_size[2] = {bar->width_m / 2 / blur_m, half_length_m / blur_m};
        double x = CORNERS[i][0] * (half_size[0] + 0.5), y = CORNERS[i][1] * (half_size[1] + 0.5);
        *next = (BarVertex){
            .street_lux = (float)bar->street_lux,
            .place = {(float)x, (float)y},
            .half_size = {(float)half_size[0], (float)half_size[1]},
            .opacity = (float)smoothstep(THINNEST_RAD, 2 * THINNEST_RAD, bar->width_m / distance_m),
            .retroreflection = (float)finish->retroreflection,
            .glow = (float)finish->glow};
        floats_from_vec3(next->at,
                         vec3_step(vec3_step(middle, across, x * blur_m), along, y * blur_m));
        floats_from_vec3(next->color, (Vec3){finish->color.r, finish->color.g, finish->color.b});
    }
    return next;
}

void post_pass_begin(PostPass *pass, const Sight *sight) {
    const Furniture *furniture = &pass->furniture;
    BarVertex *next = pass->vertices;
    for (int i = 0; i < EMPTY_TRIANGLE; i++) { // has the shader built even while no bar shows
        *next = (BarVertex){0};
        floats_from_vec3(next++->at, sight->view->eye.forward);
    }
    for (size_t i = 0; i < furniture->count; i++)
        pass->bands[i] = band_of(sight, &furniture->bars[i]);
    for (int band = 0; band < SIGHT_BANDS; band++) {
        for (size_t i = 0; i < furniture->count; i++)
            if (pass->bands[i] == band) next = add_strip(next, sight, &furniture->bars[i]);
        pass->band_starts[band + 1] = (size_t)(next - pass->vertices);
    }
    sight_use_program(sight, pass->program);
    mesh_set_vertices(&pass->mesh, pass->vertices, pass->band_starts[SIGHT_BANDS] * sizeof *next);
}

void post_pass_draw(const PostPass *pass, int band) {
    mesh_draw_span(&pass->mesh, pass->program, pass->band_starts[band],
                   pass->band_starts[band + 1]);
}
