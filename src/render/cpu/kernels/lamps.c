// Lamps' faces and their glow. shaders/lamp_face.frag, lamp_glow.frag and lamp_glow_curve.frag are
// its twins, and explain each step.
#include "render/cpu/kernels/passes.h"
#include "render/cpu/kernels/rows.h"
#include "world/light/lamp_image.h"

// Along the lamp's own width and height.
typedef struct {
    Lanes x, y;
    Lanes outside_squared; // the distance from its face
} FromLamp;

LANES_INLINE FromLamp from_lamp(const LampSprite *lamp, Lanes x, float y) {
    Lanes dx = x - lamp->centre[0];
    float dy = y - lamp->centre[1];
    FromLamp from = {dx * lamp->up[1] - dy * lamp->up[0], dx * lamp->up[0] + dy * lamp->up[1], {0}};
    Lanes across = lanes_max(lanes_abs(from.x) - 0.5F * lamp->size[0], lanes_all(0));
    Lanes upward = lanes_max(lanes_abs(from.y) - 0.5F * lamp->size[1], lanes_all(0));
    from.outside_squared = across * across + upward * upward;
    return from;
}

LANES_INLINE Lanes face_channel(float face, Lanes pale, float headroom, Lanes bloom,
                                Lanes overlap) {
    return lanes_max(lanes_min(face + pale, headroom - bloom), lanes_all(0)) * overlap + bloom;
}

LANES_INLINE Lanes3 face_light(const LampSprites *lamps, const LampSprite *lamp, FromLamp from) {
    Lanes shape = {0}, overlap = lanes_all(1), pale = lanes_all(lamp->pale);
#pragma GCC unroll 2
    for (int i = 0; i < 2; i++) {
        float radius = lamps->bloom_radii_px[i], side = lamp->size[i] + 1;
        Lanes falloff = lanes_max(1 - from.outside_squared * (1 / (radius * radius)), lanes_all(0));
        shape += lamp->bloom_peaks[i] * (falloff * falloff) * (falloff * falloff);
        Lanes place = i ? from.y : from.x;
        overlap *= lanes_share(0.5F * side - lanes_abs(place));
        pale *= lanes_max(1 - place * place * (4 / (side * side)), lanes_all(0));
    }
    Lanes3 bloom = lanes3_scale(lanes3_all(lamp->bloom_flux.raw), shape);
    return (Lanes3){face_channel(lamp->face.x, pale, lamps->headroom.x, bloom.x, overlap),
                    face_channel(lamp->face.y, pale, lamps->headroom.y, bloom.y, overlap),
                    face_channel(lamp->face.z, pale, lamps->headroom.z, bloom.z, overlap)};
}

void KERNEL(lamps_add_faces)(const CpuLamps *lamps, const Frame *frame, const PixelRow *row) {
    float y = (float)row->y + 0.5F, width = (float)row->width;
    for (size_t i = 0; i < lamps->count; i++) {
        const LampSprite *lamp = lamps->shown[i];
        float sine = fabsf(lamp->up[0]), cosine = fabsf(lamp->up[1]);
        float wide = 0.5F * (cosine * lamp->size[0] + sine * lamp->size[1]) + lamp->reach;
        float tall = 0.5F * (sine * lamp->size[0] + cosine * lamp->size[1]) + lamp->reach;
        if (fabsf(y - lamp->centre[1]) > tall) continue;
        int end = (int)glm_clamp(lamp->centre[0] + wide + 1, 0, width);
        for (int x = (int)glm_clamp(lamp->centre[0] - wide, 0, width); x < end; x += LANES) {
            Lanes3 light = face_light(&frame->lamps, lamp, from_lamp(lamp, centres_from(x), y));
            row_store(&row->color, x, lanes3_add(row_load(&row->color, x), light));
        }
    }
}

LANES_INLINE Lanes3 add_glow(Lanes3 sum, const LampSprites *lamps, const LampSprite *lamp,
                             FromLamp from) {
    Lanes shape = {0}, squared = from.x * from.x + from.y * from.y;
#pragma GCC unroll 2
    for (int i = BLOOM_NEAR_SCALE_COUNT; i < BLOOM_SCALE_COUNT; i++) {
        Lanes spread =
            1 + from.outside_squared * (1 / (lamps->bloom_radii_px[i] * lamps->bloom_radii_px[i]));
        shape += lamp->bloom_peaks[i] / (spread * spread);
    }
    Lanes halo =
        (1 - lanes_sqrt(squared / (squared + lamps->halo_width_px * lamps->halo_width_px))) *
        lanes_inverse_sqrt(squared + lamp->halo_core);
    return lanes3_step(lanes3_step(sum, lanes3_all(lamp->bloom_flux.raw), shape),
                       lanes3_all(lamp->halo.raw), halo);
}

typedef struct {
    const CpuLamps *lamps;
    const Frame *frame;
    const ColorRow *cells;
} GlowSource;

static void make_glow_row(const void *context, int number, const ColorRow *wide) {
    const GlowSource *source = context;
    const LampSprites *sprites = &source->frame->lamps;
    const FrameSetting *setting = &source->frame->setting;
    float rows = (float)sprites->glow_height;
    float y = (glm_clamp((float)number, 0, rows - 1) + 0.5F) * setting->height_px / rows;
    for (int cell = 0; cell < sprites->glow_width; cell += LANES) {
        Lanes x = centres_from(cell) * (setting->width_px / (float)sprites->glow_width);
        Lanes3 sum = {{0}, {0}, {0}};
        for (size_t i = 0; i < source->lamps->count; i++) {
            const LampSprite *lamp = source->lamps->shown[i];
            sum = add_glow(sum, sprites, lamp, from_lamp(lamp, x, y));
        }
        Lanes knees = lanes_peak(sum) * (setting->exposure / (float)GLOW_KNEE);
        Lanes squeeze = lanes_log(knees + lanes_sqrt(knees * knees + 1)) / knees;
        row_store(source->cells, cell + 1,
                  lanes3_scale(sum, lanes_choose(knees < 0.05F, lanes_all(1), squeeze)));
    }
    row_stretch(&source->lamps->glow_stretch, source->cells, wide, 3);
}

RowsBetween KERNEL(lamps_glow_at)(const CpuLamps *lamps, const Frame *frame, int y,
                                  GlowWorkspace *space) {
    float rows_per_px = (float)frame->lamps.glow_height / frame->setting.height_px;
    return rows_between(&space->rows, ((float)y + 0.5F) * rows_per_px - 0.5F, make_glow_row,
                        &(GlowSource){lamps, frame, &space->cells});
}
