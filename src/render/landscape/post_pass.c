#include "render/landscape/post_pass.h"

#include "base/maths.h"
#include "base/memory.h"
#include "render/landscape/mesh.h"
#include "world/roadside.h"
#include "world/street_lamps.h"

// At a roadside_detail of 1. The spacing grows as the detail falls.
static const double POST_SPACING_M = 16;
static const double POST_SETBACK_M = 1.9, POST_HEIGHT_M = 1.45, BURIED_M = 0.5;
// Bars fade out as they grow this thin, long after they have stopped showing.
static const double THINNEST_RAD = 0.00009;

typedef struct {
    Color color;
    double retroreflection, glow;
    double blur_px; // bright bars get more, since the display would clip a sharp one to a flicker
} Finish;

static const Finish STEEL = {{0.05, 0.06, 0.055}, 0, 0, 1.2};
static const Finish REFLECTOR = {{0.85, 0.8, 0.65}, 30, 0, 2};
static const Finish GALVANISED = {{0.2, 0.21, 0.22}, 0, 0, 1.2};
static const Finish LIT_LENS = {{0, 0, 0}, 0, 1, 2.5};

typedef struct {
    Vec3 from, to;
    double width_m, street_lux;
    const Finish *finish;
} Bar;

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
    size_t bar_count, bar_capacity, vertex_capacity;
    Bar *bars;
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
    free(pass->bars);
    free(pass->vertices);
    free(pass);
}

static void add_bar(PostPass *pass, Bar bar) {
    RESERVE(pass->bars, pass->bar_capacity, pass->bar_count + 1);
    pass->bars[pass->bar_count++] = bar;
}

static Vec3 raised(Vec3 at, double height_m) {
    return (Vec3){at.x, at.y, at.z + height_m};
}

static void add_marker_posts(PostPass *pass, const Stage *stage, double s_m) {
    RoadPoint point = road_point_at(stage->road, s_m);
    Vec3 left = {-sin(point.heading_rad), cos(point.heading_rad), 0};
    double lux = street_lamps_lux(stage, s_m, POST_SETBACK_M);
    for (int side = -1; side <= 1; side += 2) {
        Vec3 edge = road_surface_at(&point, side > 0 ? point.left_edge_m : point.right_edge_m);
        Vec3 foot = vec3_step(edge, left, side * POST_SETBACK_M);
        Vec3 top = raised(foot, POST_HEIGHT_M);
        add_bar(pass, (Bar){raised(foot, -BURIED_M), top, 0.075, lux, &STEEL});
        add_bar(pass, (Bar){raised(top, -0.24), raised(top, -0.05), 0.075, lux, &REFLECTOR});
    }
}

static void add_street_lamp(PostPass *pass, const Stage *stage, long number) {
    StreetLamp lamp = street_lamp_at(stage->road, number);
    Vec3 head = raised(lamp.light.at, 0.12), top = {lamp.foot.x, lamp.foot.y, head.z - 1};
    Vec3 out = vec3_unit((Vec3){head.x - top.x, head.y - top.y, 0});
    Vec3 elbow = raised(vec3_step(top, out, 1.2), 0.8);
    double lux = street_lamps_lux(stage, 0, 0) / 2;
    add_bar(pass, (Bar){raised(lamp.foot, -2 * BURIED_M), top, 0.17, lux, &GALVANISED});
    add_bar(pass, (Bar){top, elbow, 0.09, lux, &GALVANISED});
    add_bar(pass, (Bar){elbow, head, 0.09, 0, &GALVANISED});
    add_bar(pass,
            (Bar){vec3_step(head, out, -0.4), vec3_step(head, out, 0.4), 0.18, 0, &GALVANISED});
    if (street_lamps_are_lit(stage))
        add_bar(pass, (Bar){vec3_step(lamp.light.at, out, -0.28),
                            vec3_step(lamp.light.at, out, 0.28), 0.2, 0, &LIT_LENS});
}

// The numbers of the things at this spacing that the site's road has, from the far end back.
static void number_things(const Site *site, double spacing_m, long *last, long *first) {
    const TerrainDef *drive = &site->def.terrain;
    *last = (long)floor((drive->to_m + TERRAIN_ROAD_REACH_M) / spacing_m);
    *first = (long)ceil((drive->from_m - TERRAIN_ROAD_REACH_M) / spacing_m);
    long once_round = lround(road_length_m(drive->road) / spacing_m);
    if (road_is_loop(drive->road) && *last - *first >= once_round) *first = *last - once_round + 1;
}

void post_pass_prepare(PostPass *pass, const Site *site, const Stage *stage) {
    long last = 0, first = 0;
    pass->bar_count = 0;
    if (stage->params.street_lamps) {
        number_things(site, street_lamps_spacing_m(stage->road), &last, &first);
        for (long number = last; number >= first; number--) add_street_lamp(pass, stage, number);
    }
    if (site->def.detail > 0) {
        double spacing_m = roadside_spacing_m(stage->road, POST_SPACING_M / site->def.detail);
        number_things(site, spacing_m, &last, &first);
        for (long number = last; number >= first; number--)
            add_marker_posts(pass, stage, (double)number * spacing_m);
    }
    RESERVE(pass->vertices, pass->vertex_capacity, 3 + 6 * pass->bar_count);
}

// A strip that faces the eye, and is larger than the bar by the blur all round.
static BarVertex *add_strip(BarVertex *next, const Sight *sight, const Bar *bar) {
    static const int CORNERS[6][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};
    const View *view = sight->view;
    const Finish *finish = bar->finish;
    Vec3 half = vec3_scale(vec3_sub(bar->to, bar->from), 0.5);
    Vec3 middle = vec3_sub(vec3_add(bar->from, half), view->eye.at);
    double half_length_m = vec3_length(half), distance_m = vec3_length(middle);
    double opacity = smoothstep(THINNEST_RAD, 2 * THINNEST_RAD, bar->width_m / distance_m);
    if (opacity == 0 || !sight_meets(sight, middle, half_length_m + bar->width_m)) return next;

    double blur_m = finish->blur_px * distance_m / view->focal_px;
    Vec3 along = vec3_scale(half, 1 / half_length_m), across = vec3_cross(middle, along);
    across = vec3_scale(across, 1 / fmax(vec3_length(across), 1e-9));
    double half_size[2] = {bar->width_m / 2 / blur_m, half_length_m / blur_m};
    for (int i = 0; i < 6; i++, next++) {
        double x = CORNERS[i][0] * (half_size[0] + 0.5), y = CORNERS[i][1] * (half_size[1] + 0.5);
        *next = (BarVertex){.street_lux = (float)bar->street_lux,
                            .place = {(float)x, (float)y},
                            .half_size = {(float)half_size[0], (float)half_size[1]},
                            .opacity = (float)opacity,
                            .retroreflection = (float)finish->retroreflection,
                            .glow = (float)finish->glow};
        floats_from_vec3(next->at,
                         vec3_step(vec3_step(middle, across, x * blur_m), along, y * blur_m));
        floats_from_vec3(next->color, (Vec3){finish->color.r, finish->color.g, finish->color.b});
    }
    return next;
}

void post_pass_draw(PostPass *pass, const Sight *sight) {
    if (pass->bar_count == 0) return;
    BarVertex *next = pass->vertices;
    for (int i = 0; i < 3; i++) { // an empty triangle has the shader built while no bar shows
        *next = (BarVertex){0};
        floats_from_vec3(next++->at, sight->view->eye.forward);
    }
    for (size_t i = 0; i < pass->bar_count; i++) next = add_strip(next, sight, &pass->bars[i]);
    size_t count = (size_t)(next - pass->vertices);
    sight_use_program(sight, pass->program);
    mesh_set_vertices(&pass->mesh, pass->vertices, count * sizeof *pass->vertices);
    glDrawArrays(GL_TRIANGLES, 0, (GLsizei)count);
}
