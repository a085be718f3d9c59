#include "render/landscape/post_pass.h"

#include "base/maths.h"
#include "base/memory.h"
#include "render/landscape/furniture.h"
#include "render/landscape/mesh.h"

// Bars fade out as they grow this thin, long after they have stopped showing.
static const double THINNEST_RAD = 0.00009;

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
    size_t vertex_capacity;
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
    free(pass->vertices);
    free(pass);
}

void post_pass_prepare(PostPass *pass, const Site *site, const Stage *stage) {
    furniture_prepare(&pass->furniture, site, stage);
    RESERVE(pass->vertices, pass->vertex_capacity, 3 + 6 * pass->furniture.count);
}

// A strip that faces the eye, and is larger than the bar by the blur all round.
static BarVertex *add_strip(BarVertex *next, const Sight *sight, const Bar *bar, Vec3 middle) {
    static const int CORNERS[6][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};
    const Finish *finish = bar->finish;
    Vec3 half = vec3_scale(vec3_sub(bar->to, bar->from), 0.5);
    double half_length_m = vec3_length(half);
    if (!sight_meets(sight, middle, half_length_m + bar->width_m)) return next;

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

void post_pass_draw(PostPass *pass, const Sight *sight, double nearest_m, double farthest_m) {
    const Furniture *furniture = &pass->furniture;
    if (furniture->count == 0 || nearest_m > sight->reach_m) return;
    BarVertex *next = pass->vertices;
    for (int i = 0; i < 3; i++) { // an empty triangle has the shader built while no bar shows
        *next = (BarVertex){0};
        floats_from_vec3(next++->at, sight->view->eye.forward);
    }
    for (const Bar *bar = furniture->bars; bar < furniture->bars + furniture->count; bar++) {
        Vec3 middle = vec3_sub(vec3_scale(vec3_add(bar->from, bar->to), 0.5), sight->view->eye.at);
        // Without the height, the bars of one post fall in one band and keep their order.
        double distance_m = sqrt(middle.x * middle.x + middle.y * middle.y);
        if (distance_m >= nearest_m &&
            distance_m < fmin(farthest_m, 1.1 * bar->width_m / THINNEST_RAD))
            next = add_strip(next, sight, bar, middle);
    }
    size_t count = (size_t)(next - pass->vertices);
    sight_use_program(sight, pass->program);
    mesh_set_vertices(&pass->mesh, pass->vertices, count * sizeof *pass->vertices);
    glDrawArrays(GL_TRIANGLES, 0, (GLsizei)count);
}
