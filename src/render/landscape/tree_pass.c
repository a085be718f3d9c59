#include "render/landscape/tree_pass.h"

#include "base/maths.h"
#include "base/memory.h"
#include "render/landscape/mesh.h"
#include "world/roadside.h"
#include "world/street_lamps.h"

// As shaders/landscape/tree.vert reads it.
typedef struct {
    float at[3], street_lux;
    float place[2]; // in the atlas
    float across;   // from -0.5 at the left to 0.5 at the right
    float shade;
} TreeVertex;

// Across the picture from its middle, and up from its foot, in its own widths and heights.
typedef struct {
    double across, up;
} Corner;

// Where scripts/scenery_trees.py puts each kind in the atlas, and the triangles that hold it.
typedef struct {
    double left, top, width, height;
    int pictures, corner_count;
    Corner corners[6];
} Cutout;

static const Cutout CUTOUTS[] = {
    [TREE_CONIFER] = {0, 0, 0.125, 0.8, 6, 3, {{-0.5, 0}, {0.5, 0}, {0, 1.2}}},
    [TREE_BROADLEAF] = {0.75,
                        0,
                        0.125,
                        0.8,
                        2,
                        6,
                        {{-0.4, 0}, {0.4, 0}, {0.4, 1}, {-0.4, 0}, {0.4, 1}, {-0.4, 1}}},
    [TREE_GROVE] =
        {0, 0.8, 0.25, 0.2, 4, 6, {{-0.5, 0}, {0.5, 0}, {0.5, 1}, {-0.5, 0}, {0.5, 1}, {-0.5, 1}}},
};
static const double BURIED_SHARE = 0.06; // of a picture's height

typedef struct {
    double distance_m;
    const Tree *tree;
} Seen;

struct TreePass {
    GLuint program, atlas;
    Mesh mesh;
    size_t seen_capacity, vertex_capacity;
    Seen *seen;
    TreeVertex *vertices;
};

TreePass *tree_pass_create(void) {
    TreePass *pass = NEW(TreePass, 1);
    pass->mesh = mesh_create((const int[]){4, 4, 0});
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
    Vec3 foot = vec3_sub(tree->foot, sight->view->eye.at);
    Vec3 right = vec3_scale((Vec3){foot.y, -foot.x, 0}, tree->width_m / fmax(seen.distance_m, 0.1));
    if (tree->kind == TREE_GROVE) right.z = right.x * tree->rise_east + right.y * tree->rise_north;
    double picture = floor(tree->look * cutout->pictures);
    double variety = tree->look * cutout->pictures - picture;
    double mirror = variety < 0.5 ? -1 : 1;
    double lux = street_lamps_lux(stage, tree->road_s_m, tree->beyond_edge_m);
    for (int i = 0; i < cutout->corner_count; i++, next++) {
        Corner corner = cutout->corners[i];
        Vec3 at = vec3_step(foot, right, corner.across);
        at.z += (corner.up - BURIED_SHARE) * tree->height_m;
        *next = (TreeVertex){
            .street_lux = (float)(lux * fmax(1 - corner.up, 0)),
            .place = {(float)(cutout->left +
                              cutout->width * (picture + 0.5 + mirror * corner.across)),
                      (float)(cutout->top + cutout->height * (1 - corner.up))},
            .across = tree->kind == TREE_GROVE ? 0 : (float)corner.across,
            .shade = (float)(lerp(0.72, 1, corner.up) * lerp(0.8, 1.1, fabs(2 * variety - 1)))};
        floats_from_vec3(next->at, at);
    }
    return next;
}

void tree_pass_draw(TreePass *pass, const Site *site, const Sight *sight) {
    const size_t EMPTY_TRIANGLE = 3; // has the shader built even while no tree shows
    if (site->def.detail == 0) return;
    RESERVE(pass->seen, pass->seen_capacity, site->woods.count);
    RESERVE(pass->vertices, pass->vertex_capacity, EMPTY_TRIANGLE + 6 * site->woods.count);
    size_t seen_count = find_seen(pass, &site->woods, sight);
    TreeVertex *next = pass->vertices;
    for (size_t i = 0; i < EMPTY_TRIANGLE; i++) {
        *next = (TreeVertex){0};
        floats_from_vec3(next++->at, sight->view->eye.forward);
    }
    for (size_t i = 0; i < seen_count; i++) next = add_tree(next, sight, pass->seen[i]);

    const double BOUGH_SLOPE = 0.5;
    const Params *params = &sight->scene->stage->params;
    size_t count = (size_t)(next - pass->vertices);
    sight_use_program(sight, pass->program);
    gl_set_float(pass->program, "laden",
                 roadside_snow_cover(params, BOUGH_SLOPE) * (1 - 0.7 * params->wetness));
    gl_texture_bind(0, pass->atlas);
    mesh_set_vertices(&pass->mesh, pass->vertices, count * sizeof *pass->vertices);
    glDrawArrays(GL_TRIANGLES, 0, (GLsizei)count);
}
