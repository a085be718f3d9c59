#include "render/prepare/landscape/landscape.h"

#include "render/prepare/landscape/ground.h"
#include "render/prepare/landscape/posts.h"
#include "render/prepare/landscape/sky.h"
#include "render/prepare/landscape/trees.h"
#include "render/prepare/landscape/walls.h"

struct Landscape {
    Site site;
    SceneryTextures textures;
    SiteGround ground;
    SkyMesh sky;
    Trees trees;
    Posts posts;
    SceneryMesh walls, veil;
    IndexList wall_triangles, veil_triangles;
    Sight sight;
    Scenery scenery;
};

Landscape *landscape_create(void) {
    Landscape *landscape = NEW(Landscape, 1);
    landscape->scenery = (Scenery){.meshes = {[MESH_GROUND] = &landscape->ground.batch.lit,
                                              [MESH_WALLS] = &landscape->walls,
                                              [MESH_SKY] = &landscape->sky.mesh,
                                              [MESH_TREES] = &landscape->trees.banded.mesh,
                                              [MESH_BARS] = &landscape->posts.banded.mesh,
                                              [MESH_VEIL] = &landscape->veil}};
    return landscape;
}

void landscape_destroy(Landscape *landscape) {
    if (!landscape) return;
    ground_release(&landscape->ground);
    sky_mesh_release(&landscape->sky);
    trees_release(&landscape->trees);
    posts_release(&landscape->posts);
    site_release(&landscape->site);
    textures_release(&landscape->textures);
    free(landscape->walls.vertices);
    free(landscape->wall_triangles.items);
    free(landscape->veil.vertices);
    free(landscape->veil_triangles.items);
    free(landscape);
}

static void lay_out(Landscape *landscape, const Stage *stage, double eye_s_m) {
    SiteDef def = site_def_for(stage, eye_s_m);
    site_update(&landscape->site, &def);
    ground_prepare(&landscape->ground, &landscape->site, stage);
    trees_prepare(&landscape->trees, &landscape->site);
    posts_prepare(&landscape->posts, &landscape->site, stage);
}

bool landscape_prepare(Landscape *landscape, const Stage *stage, Error *error) {
    SceneryTextures *textures = &landscape->textures;
    if (landscape_is_hidden(stage)) return true;
    lay_out(landscape, stage, stage->params.start_m);
    if (!textures_load(textures, TEXTURE_ROAD, error) ||
        !textures_load(textures, TEXTURE_LAND, error) ||
        (!sky_is_even(stage) && !textures_load(textures, TEXTURE_CLOUDS, error)) ||
        (landscape->site.def.detail > 0 && !textures_load(textures, TEXTURE_TREES, error)))
        return false;
    SceneryLook *look = &landscape->scenery.look;
    ground_set_look(look, stage);
    trees_set_look(look, stage);
    clouds_set_look(look, stage);
    sky_mesh_prepare(&landscape->sky, stage, look, &textures->named[TEXTURE_CLOUDS]);
    return true;
}

const SceneryTextures *landscape_textures(const Landscape *landscape) {
    return &landscape->textures;
}

void landscape_begin(Landscape *landscape, const Scene *scene, const View *view,
                     const FrameSetting *setting) {
    landscape->sight = sight_of(scene, view, setting);
    if (!site_serves(&landscape->site, landscape->sight.eye_s_m))
        lay_out(landscape, scene->stage, landscape->sight.eye_s_m);
}

void landscape_do_job(Landscape *landscape, int job) {
    const Sight *sight = &landscape->sight;
    if (job == 0) {
        ground_gather(&landscape->ground, sight);
    } else if (job == 1) {
        trees_gather(&landscape->trees, &landscape->site, sight);
    } else {
        posts_gather(&landscape->posts, sight);
        sky_mesh_gather(&landscape->sky, sight);
    }
}

static void add_whole(Scenery *scenery, Material material, MeshName mesh, const IndexList *list) {
    scenery_add(scenery, material, mesh, list, 0, list->count);
}

static void add_band(Scenery *scenery, Material material, MeshName mesh, const BandedMesh *banded,
                     int band) {
    scenery_add(scenery, material, mesh, &banded->triangles, banded->band_starts[band],
                banded->band_starts[band + 1]);
}

// None of these writes depth, so none can hide the plow. They take turns from far to near, which
// also lets a ridge's fringe soften the trees behind it.
static void add_bands(Landscape *landscape) {
    Scenery *scenery = &landscape->scenery;
    const IndexList *ground = landscape->ground.batch.triangles;
    for (int band = 0; band < SIGHT_BANDS; band++) {
        add_whole(scenery, MATERIAL_ROAD_FRINGE, MESH_GROUND,
                  &ground[ground_list(GROUND_ROAD_FRINGE, band)]);
        add_whole(scenery, MATERIAL_TINT, MESH_GROUND,
                  &ground[ground_list(GROUND_LAND_FRINGE, band)]);
        add_band(scenery, MATERIAL_TREE, MESH_TREES, &landscape->trees.banded, band);
        add_band(scenery, MATERIAL_BAR, MESH_BARS, &landscape->posts.banded, band);
    }
}

// One triangle of the horizon's colour over the whole view, nearer than all scenery.
static void add_veil(Landscape *landscape) {
    static const float CORNERS[3][2] = {{-1, -1}, {3, -1}, {-1, 3}};
    const FrameSetting *setting = landscape->sight.setting;
    float depth_m = 1.01F * (float)VIEW_NEAR_M, pixel_m = depth_m / setting->focal_px;
    landscape->veil.count = landscape->veil_triangles.count = 0;
    if (setting->veil <= 0) return;
    for (int i = 0; i < 3; i++) {
        vec3s at = glms_vec3_scale(setting->eye_forward, depth_m);
        at = glms_vec3_muladds(setting->eye_right, CORNERS[i][0] * setting->width_px * pixel_m, at);
        at = glms_vec3_muladds(setting->eye_up, CORNERS[i][1] * setting->height_px * pixel_m, at);
        mesh_add(&landscape->veil,
                 &(SceneryVertex){.at = at, .more = glms_vec4(setting->horizon, setting->veil)});
    }
    index_list_add_polygon(&landscape->veil_triangles, &landscape->veil, 3);
    add_whole(&landscape->scenery, MATERIAL_TINT, MESH_VEIL, &landscape->veil_triangles);
}

const Scenery *landscape_end(Landscape *landscape, const AirFlow *flow) {
    Scenery *scenery = &landscape->scenery;
    const IndexList *ground = landscape->ground.batch.triangles;
    const SkyMesh *sky = &landscape->sky;
    landscape->walls.count = landscape->wall_triangles.count = scenery->batch_count = 0;
    walls_add(&landscape->walls, &landscape->wall_triangles, flow, landscape->sight.view->eye.at);
    add_whole(scenery, MATERIAL_ROAD, MESH_GROUND, &ground[GROUND_ROAD]);
    add_whole(scenery, MATERIAL_LAND, MESH_GROUND, &ground[GROUND_LAND]);
    add_whole(scenery, MATERIAL_PLAIN, MESH_GROUND, &ground[GROUND_PLAIN]);
    add_whole(scenery, MATERIAL_WALL, MESH_WALLS, &landscape->wall_triangles);
    scenery_add(scenery, MATERIAL_SKY, MESH_SKY, &sky->triangles, 0, sky->dome_end);
    scenery_add(scenery, MATERIAL_STAR, MESH_SKY, &sky->triangles, sky->dome_end, sky->stars_end);
    scenery_add(scenery, MATERIAL_DISC, MESH_SKY, &sky->triangles, sky->stars_end,
                sky->triangles.count);
    ground_find_glints(scenery, landscape->sight.setting);
    add_bands(landscape);
    add_veil(landscape);
    return scenery;
}
