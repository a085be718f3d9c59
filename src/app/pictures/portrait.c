#include "app/pictures/portrait.h"

#include "app/pictures/sheet_conditions.h"
#include "base/maths.h"
#include "render/renderer.h"

// By eye: the vehicle fills a fifth of the width, and the road is still a road.
static const double VIEW_WIDTH_M = 14, NARROWEST_DEG = 8;
enum { MOST_FLAKES = 100000 };

bool portrait_draw(Portrait *portrait, const Study *study, Arena *arena, Error *error) {
    Tiles tiles = sheet_conditions(arena, study, true);
    portrait->scene_count = tiles.count;
    portrait->scene %= tiles.count;
    const Tile *tile = &tiles.tiles[portrait->scene];
    portrait->label = tile->label;
    Stage stage;
    if (!stage_init(&stage, study->assets, &tile->params, 1, error)) return false;
    Lights lights = sheet_lights_all_lit(*stage.lights);
    stage.lights = &lights;

    RendererDef def = renderer_def_default();
    def.width = portrait->width;
    def.height = portrait->height;
    def.fov_deg =
        clamp(degrees(2 * atan(VIEW_WIDTH_M / 2 / stage.params.gap_m)), NARROWEST_DEG, def.fov_deg);
    def.flakes = (int)fmin(study->protocol->flakes, MOST_FLAKES);
    def.backend = BACKEND_CPU;
    def.offscreen = true;
    Renderer *renderer = renderer_create(NULL, &def, error);
    bool drawn = renderer && renderer_prepare(renderer, &stage, error);
    if (drawn) {
        Scene scene;
        scene_at(&stage, 0, 1.0 / 60, &scene);
        renderer_draw(renderer, &scene);
        portrait->rgb = ARENA_NEW(arena, uint8_t, 3 * (size_t)def.width * (size_t)def.height);
        renderer_read_pixels(renderer, portrait->rgb);
    }
    renderer_destroy(renderer);
    return drawn;
}
