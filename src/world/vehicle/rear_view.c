#include "world/vehicle/rear_view.h"

#include "base/maths.h"
#include "base/memory.h"

enum { GRID = GRIME_SIDE };

// The eye of a typical trial.
#define EYE_GAP_M 50.0
#define EYE_HEIGHT_M 1.2

// The nearest surface along one line of sight.
typedef struct {
    const VehiclePart *part; // NULL for none
    bool from_behind;
    double depth_m, normal_up, u, v;
} Hit;

typedef struct {
    const Vehicle *vehicle;
    Vec3 low, high; // of the silhouette, in perspective
    Hit *hits;
} Raster;

// x and z as slopes from the eye; y stays the depth.
static Vec3 in_perspective(const Vehicle *vehicle, const VehicleVertex *vertex) {
    double depth_m = vertex->at[1] - vehicle->low.y + EYE_GAP_M;
    return (Vec3){vertex->at[0] / depth_m, depth_m, (vertex->at[2] - EYE_HEIGHT_M) / depth_m};
}

static Raster raster_around(const Vehicle *vehicle) {
    Raster raster = {vehicle, {INFINITY, 0, INFINITY}, {-INFINITY, 0, -INFINITY}, NULL};
    for (size_t i = 0; i < vehicle->vertex_count; i++) {
        Vec3 at = in_perspective(vehicle, &vehicle->vertices[i]);
        raster.low = (Vec3){fmin(raster.low.x, at.x), 0, fmin(raster.low.z, at.z)};
        raster.high = (Vec3){fmax(raster.high.x, at.x + 1e-9), 0, fmax(raster.high.z, at.z + 1e-9)};
    }
    raster.hits = NEW(Hit, (size_t)GRID * GRID);
    return raster;
}

static Vec3 on_grid(const Raster *raster, const VehicleVertex *vertex) {
    Vec3 at = in_perspective(raster->vehicle, vertex);
    return (Vec3){GRID * (at.x - raster->low.x) / (raster->high.x - raster->low.x) - 0.5, at.y,
                  GRID * (at.z - raster->low.z) / (raster->high.z - raster->low.z) - 0.5};
}

static double twice_area(Vec3 a, Vec3 b, Vec3 c) {
    return (b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x);
}

static void raster_add_triangle(Raster *raster, const VehiclePart *part, const uint32_t *indices) {
    const VehicleVertex *p = &raster->vehicle->vertices[indices[0]],
                        *q = &raster->vehicle->vertices[indices[1]],
                        *r = &raster->vehicle->vertices[indices[2]];
    Vec3 a = on_grid(raster, p), b = on_grid(raster, q), c = on_grid(raster, r);
    double area = twice_area(a, b, c);
    if (area == 0) return;
    int left = (int)fmax(ceil(fmin(a.x, fmin(b.x, c.x))), 0);
    int right = (int)fmin(fmax(a.x, fmax(b.x, c.x)), GRID - 1);
    int bottom = (int)fmax(ceil(fmin(a.z, fmin(b.z, c.z))), 0);
    int top = (int)fmin(fmax(a.z, fmax(b.z, c.z)), GRID - 1);
    for (int row = bottom; row <= top; row++)
        for (int column = left; column <= right; column++) {
            Vec3 at = {column, 0, row};
            double i = twice_area(at, b, c) / area, j = twice_area(a, at, c) / area, k = 1 - i - j;
            double depth_m = i * a.y + j * b.y + k * c.y;
            Hit *hit = &raster->hits[row * GRID + column];
            if (i < 0 || j < 0 || k < 0 || (hit->part && hit->depth_m < depth_m)) continue;
            *hit = (Hit){part,
                         area < 0,
                         depth_m,
                         i * p->normal[2] + j * q->normal[2] + k * r->normal[2],
                         i * p->uv[0] + j * q->uv[0] + k * r->uv[0],
                         i * p->uv[1] + j * q->uv[1] + k * r->uv[1]};
        }
}

static Color texture_color(const VehicleTexture *texture, double u, double v) {
    if (!texture) return (Color){1, 1, 1};
    size_t x = (size_t)fmin((u - floor(u)) * texture->width, texture->width - 1);
    size_t y = (size_t)fmin((v - floor(v)) * texture->height, texture->height - 1);
    const uint8_t *texel = &texture->rgba[4 * (y * (size_t)texture->width + x)];
    return (Color){srgb_to_linear(texel[0] / 255.0), srgb_to_linear(texel[1] / 255.0),
                   srgb_to_linear(texel[2] / 255.0)};
}

static Color color_product(Color a, Color b) {
    return (Color){a.r * b.r, a.g * b.g, a.b * b.b};
}

static Vec3 on_rear_face(Vec3 slopes) {
    return (Vec3){slopes.x * EYE_GAP_M, 0, slopes.z * EYE_GAP_M + EYE_HEIGHT_M};
}

static void add_grime(const Raster *raster, RearView *view) {
    view->grime_low = on_rear_face(raster->low);
    view->grime_high = on_rear_face(raster->high);
    if (raster->vehicle->texture_count) return;
    float *depth_m = NEW(float, (size_t)GRID *GRID);
    for (int i = 0; i < GRID * GRID; i++)
        depth_m[i] = raster->hits[i].part ? (float)raster->hits[i].depth_m : INFINITY;
    Vec3 size = vec3_sub(view->grime_high, view->grime_low);
    grime_from_depths(depth_m, size.x, size.z, view->grime);
    free(depth_m);
}

static void average_hits(const Raster *raster, RearView *view) {
    Params defaults = params_default();
    Sky sky = rear_view_overcast_sky(&defaults);
    double seen = 0, backs = 0;
    for (const Hit *hit = raster->hits; hit < raster->hits + (size_t)GRID * GRID; hit++) {
        if (!hit->part) continue;
        Color light = color_mix(sky.ambient_down, sky.ambient_up, 0.5 + 0.5 * hit->normal_up);
        Grime grime = view->grime[hit - raster->hits];
        double crust = grime.crust / 255.0;
        light = color_scale(light, 1 - grime.shade / 255.0);
        view->unpainted = color_add(view->unpainted, color_scale(light, crust * CRUST_REFLECTANCE));
        Color lit = color_product(color_scale(light, 1 - crust),
                                  texture_color(hit->part->texture, hit->u, hit->v));
        if (hit->part->painted)
            view->painted = color_add(view->painted, lit);
        else
            view->unpainted = color_add(view->unpainted, color_product(lit, hit->part->color));
        seen++;
        backs += hit->from_behind;
    }
    view->painted = color_scale(view->painted, 1 / fmax(seen, 1));
    view->unpainted = color_scale(view->unpainted, 1 / fmax(seen, 1));
    view->faces_outward = backs < 0.001 * seen;
    view->brightest = fmax(color_luminance(sky.ambient_up), color_luminance(sky.ambient_down));
}

// The R2 sequence covers the picture evenly, and the points that miss the vehicle are passed over.
static void spread_spots(const Raster *raster, RearView *view) {
    Vec3 size = vec3_sub(view->grime_high, view->grime_low);
    for (int i = 0, found = 0; found < REAR_VIEW_SPOTS && i < GRID * GRID; i++) {
        double x = fmod(0.5 + 0.75487767 * i, 1), z = fmod(0.5 + 0.56984029 * i, 1);
        if (raster->hits[(int)(z * GRID) * GRID + (int)(x * GRID)].part)
            view->spots[found++] = vec3_add(view->grime_low, (Vec3){x * size.x, 0, z * size.z});
    }
}

RearView *rear_view_create(const Vehicle *vehicle) {
    if (!vehicle->index_count) return NEW(RearView, 1);
    Raster raster = raster_around(vehicle);
    for (size_t p = 0; p < vehicle->part_count; p++) {
        const VehiclePart *part = &vehicle->parts[p];
        for (size_t i = 0; i + 3 <= part->index_count; i += 3)
            raster_add_triangle(&raster, part, &vehicle->indices[part->first_index + i]);
    }
    RearView *view = NEW(RearView, 1);
    add_grime(&raster, view);
    average_hits(&raster, view);
    spread_spots(&raster, view);
    free(raster.hits);
    return view;
}

void rear_view_destroy(RearView *view) {
    free(view);
}

Sky rear_view_overcast_sky(const Params *params) {
    Params overcast = *params;
    overcast.time_of_day = (TimeOfDay){.kind = TIME_DAY};
    overcast.cloud_cover = 1;
    overcast.horizon_cd_m2 = overcast.exposure = NAN;
    return sky_for(&overcast, 0);
}

Color rear_view_mean_color(const RearView *view, Color paint) {
    return color_add(view->unpainted, color_product(view->painted, paint));
}
