// Everything seen that is neither the vehicle nor falling: sky, road, land, trees and posts.
#pragma once

#include "world/scene.h"
#include "world/view.h"

typedef struct Landscape Landscape;

Landscape *landscape_create(Error *error);
void landscape_destroy(Landscape *landscape);
// Cheap unless the road, the terrain, the roadside or the stretch to be driven has changed.
bool landscape_prepare(Landscape *landscape, const Stage *stage, Error *error);
// Covers every pixel of the bound target, whose depth must be clear.
void landscape_draw_ground(Landscape *landscape, const Scene *scene, const View *view);
// The sky, trees and posts, which write no depth. Solid scenery is drawn between the two calls.
void landscape_draw_rest(Landscape *landscape, const Scene *scene, const View *view);
