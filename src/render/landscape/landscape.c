#include "render/landscape/landscape.h"

#include "base/memory.h"
#include "render/landscape/ground_pass.h"
#include "render/landscape/post_pass.h"
#include "render/landscape/sky_pass.h"
#include "render/landscape/tree_pass.h"

struct Landscape {
    Site site;
    GroundPass *ground;
    SkyPass *sky;
    TreePass *trees;
    PostPass *posts;
};

Landscape *landscape_create(Error *error) {
    PostPass *posts = post_pass_create(error);
    if (!posts) return NULL;
    Landscape *landscape = NEW(Landscape, 1);
    landscape->ground = ground_pass_create();
    landscape->sky = sky_pass_create();
    landscape->trees = tree_pass_create();
    landscape->posts = posts;
    return landscape;
}

void landscape_destroy(Landscape *landscape) {
    if (!landscape) return;
    ground_pass_destroy(landscape->ground);
    sky_pass_destroy(landscape->sky);
    tree_pass_destroy(landscape->trees);
    post_pass_destroy(landscape->posts);
    site_release(&landscape->site);
    free(landscape);
}

static void lay_out(Landscape *landscape, const Stage *stage, double eye_s_m) {
    SiteDef def = site_def_for(stage, eye_s_m);
    site_update(&landscape->site, &def);
    ground_pass_prepare(landscape->ground, &landscape->site, stage);
    tree_pass_prepare(landscape->trees, &landscape->site);
    post_pass_prepare(landscape->posts, &landscape->site, stage);
}

bool landscape_prepare(Landscape *landscape, const Stage *stage, Error *error) {
    lay_out(landscape, stage, stage->params.start_m);
    return ground_pass_load(landscape->ground, stage, error) &&
           sky_pass_load(landscape->sky, stage, error) &&
           tree_pass_load(landscape->trees, &landscape->site, error);
}

void landscape_draw_ground(Landscape *landscape, const Scene *scene, const View *view) {
    Sight sight = sight_of(scene, view);
    if (!site_serves(&landscape->site, sight.eye_s_m))
        lay_out(landscape, scene->stage, sight.eye_s_m);

    Color haze = scene->stage->sky.horizon;
    glClearBufferfv(GL_COLOR, 0, (const float[]){(float)haze.r, (float)haze.g, (float)haze.b, 1});
    glEnable(GL_DEPTH_TEST);
    ground_pass_draw(landscape->ground, &sight);
    glDisable(GL_DEPTH_TEST);
}

// None of these writes depth, so none can hide the plow. They take turns from far to near, which
// also lets a ridge's fringe soften the trees behind it.
static void draw_bands(Landscape *landscape, const Sight *sight) {
    tree_pass_begin(landscape->trees, &landscape->site, sight);
    post_pass_begin(landscape->posts, sight);
    for (int band = 0; band < SIGHT_BANDS; band++) {
        ground_pass_draw_fringes(landscape->ground, sight, band);
        tree_pass_draw(landscape->trees, band);
        post_pass_draw(landscape->posts, band);
    }
}

void landscape_draw_rest(Landscape *landscape, const Scene *scene, const View *view) {
    Sight sight = sight_of(scene, view);
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    sky_pass_draw(landscape->sky, &sight);

    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    ground_pass_draw_reflections(landscape->ground, &sight);
    draw_bands(landscape, &sight);
    glDisable(GL_BLEND);
    glDepthMask(GL_TRUE);
    glDisable(GL_DEPTH_TEST);
}
