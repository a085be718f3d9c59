#include "render/prepare/landscape/trees.h"

#include "base/maths.h"
#include "world/road/roadside.h"
#include "world/road/street_lamps.h"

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
// Trees are dear to draw, so they fade out where the air leaves 3% of their contrast.
static const double HIDING_OPTICAL_DEPTH = 3.5;
static const double BURIED_SHARE = 0.06; // of a picture's height

typedef struct SeenTree {
    double distance_m;
    const Tree *tree;
} SeenTree;

// Shell's sort, since qsort allocates.
static void sort_far_to_near(SeenTree *seen, size_t count) {
    static const size_t GAPS[] = {701, 301, 132, 57, 23, 10, 4, 1};
    for (const size_t *gap = GAPS; gap < GAPS + COUNT_OF(GAPS); gap++) {
        for (size_t i = *gap; i < count; i++) {
            SeenTree moving = seen[i];
            size_t j = i;
            for (; j >= *gap && seen[j - *gap].distance_m < moving.distance_m; j -= *gap)
                seen[j] = seen[j - *gap];
            seen[j] = moving;
        }
    }
}

// A long drive has close-set trees far ahead, which hide one another. Each has its own distance at
// which it has faded out, so that the share that is left falls as 1 / distance.
static double reach_of(const Tree *tree) {
    const double ALL_WITHIN_M = 700;
    if (tree->kind == TREE_GROVE) return 2 * TERRAIN_REACH_M;
    double chance = 1024 * tree->look - floor(1024 * tree->look);
    return ALL_WITHIN_M / (tree->kind == TREE_THICKET ? 1 : chance + 0.01);
}

static size_t find_seen(Trees *trees, const Woods *woods, const Sight *sight) {
    size_t count = 0;
    for (size_t i = 0; (i = clumps_next_seen(&trees->clumps, i, sight)) < woods->count; i++) {
        const Tree *tree = &woods->trees[i];
        Vec3 middle = vec3_sub(tree->foot, sight->view->eye.at);
        middle.z += tree->height_m / 2;
        double distance_m = sqrt(middle.x * middle.x + middle.y * middle.y);
        if (distance_m < reach_of(tree) &&
            sight_meets(sight, middle, (tree->height_m + tree->width_m) / 2))
            trees->seen[count++] = (SeenTree){distance_m, tree};
    }
    sort_far_to_near(trees->seen, count);
    return count;
}

// A crown is lit as if it bulged toward the eye and leaned back. `across` runs from -0.5 to 0.5.
static void light_corner(SceneryVertex *corner, const Sight *sight, float across, float shade,
                         float street_lux) {
    vec3s at = corner->at, away = glms_vec3_normalize((vec3s){{at.x + 1e-6F, at.y, 0}});
    vec3s normal = glms_vec3_normalize(
        (vec3s){{2.5F * across * away.y - away.x, -2.5F * across * away.x - away.y, 0.8F}});
    float distance_m = glms_vec3_norm(at),
          clear = setting_transmittance(sight->setting, distance_m);
    vec3s lit = glms_vec3_add(setting_sky_light(sight->setting, normal),
                              sight_lamp_light(sight, at, normal, 0, street_lux));
    corner->light = glms_vec4(glms_vec3_scale(lit, shade * clear), 1 - clear);
    corner->place.w = sight_fade(sight, distance_m);
}

static void add_tree(BandedMesh *banded, const Sight *sight, SeenTree seen) {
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
    for (int i = 0; i < cutout->corner_count; i++) {
        Corner corner = cutout->corners[i];
        Vec3 at = vec3_step(foot, right, corner.across);
        at.z += (corner.up - BURIED_SHARE) * tree->height_m;
        double snow_z = foot.z + corner.across * rise_m + stage->params.snow_depth_cm / 100;
        SceneryVertex vertex = {
            .at = floats_of(at),
            .place = {
                {(float)(cutout->left + cutout->width * (picture + 0.5 + mirror * corner.across)),
                 (float)(cutout->top + cutout->height * (1 - corner.up)),
                 (float)((at.z - snow_z) / footing_m)}}};
        double shade = lerp(0.72, 1, corner.up) * lerp(0.8, 1.1, fabs(2 * variety - 1));
        light_corner(&vertex, sight, single ? (float)corner.across : 0, (float)shade,
                     corner.up < 1 ? (float)(lux * (1 - corner.up)) : 0);
        vertex.place.w *= (float)(1 - smoothstep(0.8, 1, seen.distance_m / reach_of(tree)));
        mesh_add(&banded->mesh, &vertex);
    }
    index_list_add_polygon(&banded->triangles, &banded->mesh, (uint32_t)cutout->corner_count);
}

void trees_prepare(Trees *trees, const Site *site) {
    RESERVE(trees->seen, trees->seen_capacity, site->woods.count);
    banded_mesh_reserve(&trees->banded, site->woods.count, COUNT_OF(CUTOUTS->corners));
    clumps_empty(&trees->clumps);
    for (const Tree *tree = site->woods.trees; trees->clumps.count < site->woods.count; tree++)
        clumps_add(&trees->clumps, tree->foot, tree->height_m + tree->width_m);
}

void trees_gather(Trees *trees, const Site *site, const Sight *sight) {
    BandedMesh *banded = &trees->banded;
    Sight shorter = *sight;
    shorter.reach_m = fmin(sight->reach_m, HIDING_OPTICAL_DEPTH / sight->setting->extinction_per_m);
    size_t next = 0, count = find_seen(trees, &site->woods, &shorter);
    banded->mesh.count = banded->triangles.count = 0;
    for (int band = 0; band < SIGHT_BANDS; band++) {
        while (next < count && sight_band((Vec3){trees->seen[next].distance_m, 0, 0}) == band)
            add_tree(banded, &shorter, trees->seen[next++]);
        banded->band_starts[band + 1] = banded->triangles.count;
    }
}

void trees_set_look(SceneryLook *look, const Stage *stage) {
    const double BOUGH_SLOPE = 0.5, WASHED_OFF = 0.7; // by eye
    const Params *params = &stage->params;
    look->laden =
        (float)(roadside_snow_cover(params, BOUGH_SLOPE) * (1 - WASHED_OFF * params->wetness));
}

void trees_release(Trees *trees) {
    banded_mesh_release(&trees->banded);
    clumps_release(&trees->clumps);
    free(trees->seen);
}
