// One frame as plain data, which is all that a back end sees of a scene. It draws, in this order:
// the scenery over the horizon's colour, the vehicle, the lamps' faces, the flakes, and the glow.
#pragma once

#include "base/workers.h"
#include "render/prepare/encoding.h"
#include "render/prepare/lamps.h"
#include "render/prepare/scenery.h"
#include "render/prepare/textures.h"
#include "render/prepare/vehicle.h"
#include "snow/snow.h"

typedef struct {
    View view;
    FrameSetting setting;
    ToneCurve tone;
    const SceneryTextures *textures; // NULL in an overlay, which has only flakes
    const Scenery *scenery;          // NULL there, in a blank frame, and behind a whole veil
    VehicleImage vehicle;
    LampSprites lamps;
    const Flurry *flurry; // NULL when the air is empty
    FlakeBlending blending;
    // Its cloud is left for the back end to ask for, so that other work can go on meanwhile.
    Snow *snow;
} Frame;

typedef struct FrameMaker FrameMaker;

// The workers must outlive it.
FrameMaker *frame_maker_create(const RendererDef *def, Workers *workers);
void frame_maker_destroy(FrameMaker *maker);
// Its one frame, which the rest rewrite.
const Frame *frame_maker_frame(const FrameMaker *maker);
// Does a trial's slow work, and leaves the frame blank.
bool frame_maker_prepare(FrameMaker *maker, const Stage *stage, Error *error);
void frame_maker_take_scene(FrameMaker *maker, const Scene *scene);
void frame_maker_take_blank(FrameMaker *maker, const Stage *stage);
