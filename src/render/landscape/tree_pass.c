#include "render/landscape/tree_pass.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"
#include "render/landscape/mesh.h"
#include "world/road/roadside.h"
#include "world/road/street_lamps.h"
#include "world/weather/air.h"

// As shaders/landscape/tree.vert reads it.
typedef struct {
    float at[3], street_lux;
    float place[2]; // in the atlas
    float across;   // from -0.5 at the left to 0.5 at the right
    float shade;
    float footing; // 0 at the ground, and 1 where the tree is clear of it
} TreeVertex;

// Across the picture from its middle, and up from its foot, in its own widths and heights.
typedef struct {
    double across, up;
} Corner;

// Where scripts/scenery_trees.py puts each kind in the atlas, and the outline that it keeps within.
typedef struct {
    double left, top, width, height;
    int pictures, corner_count;
    Corner corners[5];
} Cutout;

static const Cutout CUTOUTS[] = {
    [TREE_CONIFER] = {0, 0, 0.125, 0.8, 6, 3, {{-0.44, 0.03}, {0.44, 0.03}, {0, 1.04}}},
    [TREE_BROADLEAF] = {0.75,
                        0,
                        0.125,
                        0.8,
                        2,
                        5,
                        {{0, -0.05}, {0.42, 0.35}, {0.25, 1}, {-0.25, 1}, {-0.42, 0.35}}},
    [TREE_GROVE] = {0, 0.8, 0.25, 0.2, 3, 4, {{-0.5, 0}, {0.5, 0}, {0.5, 1}, {-0.5, 1}}},
    [TREE_THICKET] = {0.75, 0.8, 0.25, 0.2, 1, 4, {{-0.5, 0}, {0.5, 0}, {0.4, 1}, {-0.4, 1}}},
};
enum { MOST_TREE_VERTICES = 9, EMPTY_TRIANGLE = 3 };
// Trees are dear to draw, so they fade out where the air leaves 3% of their contrast.
static const double HIDING_OPTICAL_DEPTH = 3.5;
static const double BURIED_SHARE = 0.06; // of a picture's height

typedef struct {
    double distance_m;
    const Tree *tree;
} Seen;

struct TreePass {
    GLuint program, atlas;
    Mesh mesh;
    size_t band_starts[SIGHT_BANDS + 1]; // in the vertices
    size_t seen_capacity, vertex_capacity;
    Seen *seen;
    TreeVertex *vertices;
};

TreePass *tree_pass_create(void) {
    TreePass *pass = NEW(TreePass, 1);
    pass->mesh = mesh_create((const int[]){4, 4, 1, 0});
    return pass;
}

void tree_pass_destroy(TreePass *pass) {
    if (!pass) return;
    glDeleteProgram(pass->program);
    glDeleteTextures(1, &pass->atlas);
    mesh_destroy(&pass->mesh);
    free(pass->seen);
    free(pass->vertices);
    free(pass);
}

bool tree_pass_load(TreePass *pass, const Site *site, Error *error) {
    if (site->def.detail == 0) return true;
    if (!pass->program) pass->program = scenery_program_create("tree", NULL, error);
    return pass->program && scenery_texture_load(&pass->atlas, "trees.png", TEXTURE_ATLAS, error);
}

// Shell's sort, since qsort allocates.
static void sort_far_to_near(Seen *seen, size_t count) {
    static const size_t GAPS[] = {701, 301, 132, 57, 23, 10, 4, 1};
    for (const size_t *gap = GAPS; gap < GAPS + COUNT_OF(GAPS); gap++) {
        for (size_t i = *gap; i < count; i++) {
            Seen moving = seen[i];
            size_t j = i;
            for (; j >= *gap && seen[j - *gap].distance_m < moving.distance_m; j -= *gap)
                seen[j] = seen[j - *gap];
            seen[j] = moving;
        }
    }
}

static size_t find_seen(TreePass *pass, const Woods *woods, const Sight *sight) {
    size_t count = 0;
    for (const Tree *tree = woods->trees; tree < woods->trees + woods->count; tree++) {
        Vec3 middle = vec3_sub(tree->foot, sight->view->eye.at);
        middle.z += tree->height_m / 2;
        if (sight_meets(sight, middle, (tree->height_m + tree->width_m) / 2))
            pass->seen[count++] = (Seen){sqrt(middle.x * middle.x + middle.y * middle.y), tree};
    }
    sort_far_to_near(pass->seen, count);
    return count;
}

static TreeVertex *add_tree(TreeVertex *next, const Sight *sight, Seen seen) {
    const Stage *stage = sight->scene->stage;
    const Tree *tree = seen.tree;
    const Cutout *cutout = &CUTOUTS[tree->kind];
    bool single = tree->kind == TREE_CONIFER || tree->kind == TREE_BROADLEAF;
    Vec3 foot = vec3_sub(tree->foot, sight->view->eye.at);
    Vec3 right = vec3_scale((Vec3){foot.y, -foot.x, 0}, tree->width_m / fmax(seen.distance_m, 0.1));
    double rise_m = right.x * tree->rise_east + right.y * tree->rise_north;
    right.z = single ? 0 : rise_m; // a row of plants follows the slope
    double picture = floor(tree->look * cutout->pictures);
    double variety = tree->look * cutout->pictures - picture;
    double mirror = variety < 0.5 ? -1 : 1;
    double lux = street_lamps_lux(stage, tree->road_s_m, tree->beyond_edge_m);
    double footing_m = 0.08 + 1.3 * seen.distance_m / sight->view->focal_px;
    TreeVertex corners[COUNT_OF(cutout->corners)] = {0};
    for (int i = 0; i < cutout->corner_count; i++) {
        Corner corner = cutout->corners[i];
        Vec3 at = vec3_step(foot, right, corner.across);
        at.z += (corner.up - BURIED_SHARE) * tree->height_m;
        double snow_z = foot.z + corner.across * rise_m + stage->params.snow_depth_cm / 100;
        corners[i] = (TreeVertex){
            .street_lux = (float)(lux * fmax(1 - corner.up, 0)),
            .place = {(float)(cutout->left +
                              cutout->width * (picture + 0.5 + mirror * corner.across)),
                      (float)(cutout->top + cutout->height * (1 - corner.up))},
            .across = single ? (float)corner.across : 0,
            .shade = (float)(lerp(0.72, 1, corner.up) * lerp(0.8, 1.1, fabs(2 * variety - 1))),
            .footing = (float)((at.z - snow_z) / footing_m)};
        floats_from_vec3(corners[i].at, at);
    }
    for (int i = 2; i < cutout->corner_count; i++) {
        *next++ = corners[0];
        *next++ = corners[i - 1];
        *next++ = corners[i];
    }
    return next;
}

void tree_pass_prepare(TreePass *pass, const Site *site) {
    RESERVE(pass->seen, pass->seen_capacity, site->woods.count);
    RESERVE(pass->vertices, pass->vertex_capacity,
            EMPTY_TRIANGLE + MOST_TREE_VERTICES * site->woods.count);
}

void tree_pass_begin(TreePass *pass, const Site *site, const Sight *sight) {
    const double BOUGH_SLOPE = 0.5;
    const Params *params = &sight->scene->stage->params;
    memset(pass->band_starts, 0, sizeof pass->band_starts);
    if (site->def.detail == 0) return;
    Sight shorter = *sight;
    shorter.reach_m =
        fmin(sight->reach_m, HIDING_OPTICAL_DEPTH / air_extinction_per_m(params->visibility_m));
    const Seen *seen = pass->seen, *end = seen + find_seen(pass, &site->woods, &shorter);
    TreeVertex *next = pass->vertices;
    for (size_t i = 0; i < EMPTY_TRIANGLE; i++) { // has the shader built even while no tree shows
        *next = (TreeVertex){0};
        floats_from_vec3(next++->at, sight->view->eye.forward);
    }
    for (int band = 0; band < SIGHT_BANDS; band++) {
        for (; seen < end && sight_band((Vec3){seen->distance_m, 0, 0}) == band; seen++)
            next = add_tree(next, sight, *seen);
        pass->band_starts[band + 1] = (size_t)(next - pass->vertices);
    }

    sight_use_program(&shorter, pass->program);
    gl_set_float(pass->program, "laden",
                 roadside_snow_cover(params, BOUGH_SLOPE) * (1 - 0.7 * params->wetness));
    mesh_set_vertices(&pass->mesh, pass->vertices, (size_t)(next - pass->vertices) * sizeof *next);
}

void tree_pass_draw(const TreePass *pass, int band) {
    gl_texture_bind(0, pass->atlas);
    mesh_draw_span(&pass->mesh, pass->program, pass->band_starts[band],
                   pass->band_starts[band + 1]);
}
