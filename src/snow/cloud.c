#include "snow/cloud.h"

#include <string.h>

#include "base/maths.h"
#include "base/memory.h"

// A puff goes on the finest level on which it is no taller than this, so that none is dear.
static const double LARGEST_RADIUS_CELLS = 20;

typedef struct {
    Stamp stamp;
    float gone_y, full_y;
} Image;

Cloud *cloud_create(const View *view, const Sprites *sprites, Kernels kernels) {
    Cloud *cloud = NEW(Cloud, 1);
    cloud->cell_px = 2 * (int)fmax(round(sqrt((double)view->width * view->height) / 480), 1);
    cloud->sprites = sprites;
    cloud->kernels = kernels;
    for (int i = 0; i < CLOUD_LEVELS; i++) {
        int cell_px = cloud->cell_px << i;
        int width = (view->width + cell_px - 1) / cell_px;
        int height = (view->height + cell_px - 1) / cell_px;
        cloud->levels[i] =
            (Strip){NEW(Pixel, (size_t)width * (size_t)height), width, width, 0, height};
    }
    return cloud;
}

void cloud_destroy(Cloud *cloud) {
    if (!cloud) return;
    for (int i = 0; i < CLOUD_LEVELS; i++) free(cloud->levels[i].pixels);
    free(cloud);
}

// The series that the back ends use for flakes too.
double cloud_transmittance(double depth) {
    return 1 / (1 + depth * (1 + depth * (0.5 + depth / 6)));
}

// The puff on a grid of cells `cell_px` wide, with its optical depth in all four channels.
static bool puff_image(const Cloud *cloud, const Puff *puff, const View *view, double cell_px,
                       Image *image) {
    ViewPoint centre = view_project(view, puff->at);
    double near = smoothstep(1, 4, centre.depth_m);
    if (near <= 0 || puff->area_m2 <= 0) return false;
    double cells_per_m = view->focal_px / centre.depth_m / cell_px;
    // No thinner than the grid can sample.
    double wide = hypot(puff->radius_m * cells_per_m, 1.5);
    double tall = hypot(puff->height_m * cells_per_m, 1.5);
    double sine = sin(puff->turn_rad), cosine = cos(puff->turn_rad);
    float depth = (float)(near * puff->area_m2 * cells_per_m * cells_per_m / (4 * wide * tall));
    double ground_y = centre.y / cell_px - puff->above_ground_m * cells_per_m;
    *image = (Image){
        .stamp = {.x = (float)(centre.x / cell_px),
                  .y = (float)(centre.y / cell_px),
                  .a = {(float)(wide * cosine), (float)(tall * sine)},
                  .b = {(float)(-wide * sine), (float)(tall * cosine)},
                  .value = {depth, depth, depth, depth},
                  .sprite = cloud->sprites->puffs[puff->shape % PUFF_SPRITE_COUNT]},
        .gone_y = (float)(ground_y - 0.2 * tall - 1),
        .full_y = (float)(ground_y + 0.1 * tall),
    };
    return true;
}

void cloud_veils_at(const Cloud *cloud, const View *view, const Vec3 *points, int count,
                    Veil *veils) {
    ViewPoint seen[VEIL_LIMIT];
    for (int i = 0; i < count; i++) {
        seen[i] = view_project(view, points[i]);
        veils[i] = (Veil){0};
    }
    for (const Puff *puff = cloud->puffs; puff < cloud->puffs + cloud->puff_count; puff++) {
        Image image;
        if (puff->hidden >= 1 || !puff_image(cloud, puff, view, cloud->cell_px, &image)) continue;
        for (int i = 0; i < count; i++) {
            double depth = (1 - puff->hidden) * image.stamp.value[3] *
                           stamp_weight_at(&image.stamp, PUFF_SPRITE_BITS, image.gone_y,
                                           image.full_y, (float)(seen[i].x / cloud->cell_px),
                                           (float)(seen[i].y / cloud->cell_px));
            veils[i].depth += depth;
            veils[i].light += depth * puff->brightness;
        }
    }
}

static void put_point(FlakeBatch *batch, Vec3 at, double diameter_m, double brightness) {
    int i = batch->count++;
    batch->at[0][i] = (float)at.x;
    batch->at[1][i] = (float)at.y;
    batch->at[2][i] = (float)at.z;
    batch->diameter_m[i] = (float)diameter_m;
    batch->brightness[i] = (float)brightness;
}

static Pixel color_of(const FlakeBatch *batch, int i, float alpha) {
    return (Pixel){batch->color[0][i], batch->color[1][i], batch->color[2][i], alpha};
}

// Draws the share of each puff that the vehicle hides, or the rest.
static void draw_puffs(Cloud *cloud, const View *view, bool hidden) {
    for (int i = 0; i < cloud->puff_count; i++) {
        const Puff *puff = &cloud->puffs[i];
        double share = hidden ? puff->hidden : 1 - puff->hidden;
        if (share <= 0) continue;
        double cells = puff->height_m * view->focal_px / cloud->cell_px /
                       fmax(pose_to_local(&view->eye, puff->at).y, 1);
        int level = 0;
        // The hidden share stays fine, since the vehicle's outline is cut from it.
        while (!hidden && level + 1 < CLOUD_LEVELS && cells > LARGEST_RADIUS_CELLS * (1 << level))
            level++;
        Image image;
        if (!puff_image(cloud, puff, view, cloud->cell_px << level, &image)) continue;
        image.stamp.value *= color_of(&cloud->batch, i, 1) * (float)share;
        stamp_draw(&cloud->levels[level], &image.stamp, PUFF_SPRITE_BITS, image.gone_y,
                   image.full_y);
    }
}

static double cover(int cell, double from, double to) {
    return clamp(fmin(to, cell + 1) - fmax(from, cell), 0, 1);
}

// Clears the rectangle around the solid's image.
static void cut_out(Cloud *cloud, const View *view, const Solid *solid) {
    double left = INFINITY, right = -INFINITY, low = INFINITY, high = -INFINITY;
    for (int corner = 0; corner < 8; corner++) {
        Vec3 at = view->eye.at;
        for (int axis = 0; axis < 3; axis++) {
            const float *unit = solid->axes[axis];
            double side_m = corner >> axis & 1 ? solid->half_m[axis] : -solid->half_m[axis];
            at = vec3_step(at, (Vec3){unit[0], unit[1], unit[2]}, side_m - solid->eye[axis]);
        }
        ViewPoint seen = view_project(view, at);
        if (seen.depth_m < VIEW_NEAR_M) return;
        left = fmin(left, seen.x / cloud->cell_px);
        right = fmax(right, seen.x / cloud->cell_px);
        low = fmin(low, seen.y / cloud->cell_px);
        high = fmax(high, seen.y / cloud->cell_px);
    }
    const Strip *grid = &cloud->levels[0];
    for (int y = (int)clamp(low, 0, grid->high); y < clamp(high, 0, grid->high); y++) {
        double upward = cover(y, low, high);
        for (int x = (int)clamp(left, 0, grid->width); x < clamp(right, 0, grid->width); x++)
            grid->pixels[y * grid->stride + x] *= (float)(1 - upward * cover(x, left, right));
    }
}

// The headlights' backscatter along each line of sight of the coarsest level, down to the ground.
static void add_glow(Cloud *cloud, const Flurry *flurry, const Glow *glow) {
    enum { RUN = FLAKE_BATCH_LIMIT / GLOW_STEPS };
    const View *view = &flurry->view;
    const Strip *grid = &cloud->levels[CLOUD_LEVELS - 1];
    FlakeBatch *batch = &cloud->batch;
    double cell_px = cloud->cell_px << (CLOUD_LEVELS - 1);
    for (int first = 0, total = grid->width * grid->high; first < total; first += RUN) {
        batch->count = 0;
        for (int cell = first; cell < first + RUN && cell < total; cell++) {
            int row = cell / grid->width, column = cell % grid->width;
            Vec3 local = {(column + 0.5) * cell_px - 0.5 * view->width, view->focal_px,
                          (row + 0.5) * cell_px - 0.5 * view->height};
            Vec3 sight = pose_direction(&view->eye, vec3_unit(local));
            for (int step = 0; step < GLOW_STEPS; step++) {
                Vec3 at = vec3_scale(sight, glow->distance_m[step]);
                double clear = clamp(0.5 + 2 * flurry_height_above_ground(flurry, at), 0, 1);
                batch->opacity[batch->count] = (float)(glow->depth[step] * clear);
                put_point(batch, at, 0, 0);
            }
        }
        cloud->kernels.light(&flurry->lighting, flurry->lighting.headlights, 1, batch);
        for (int i = 0; i < batch->count; i++)
            grid->pixels[first + i / GLOW_STEPS] += color_of(batch, i, 0) * batch->opacity[i];
    }
}

// Bilinear, at twice the size: each fine cell takes 3/4 of the nearer coarse one, each way.
static void add_enlarged(const Strip *fine, const Strip *coarse) {
    for (int y = 0; y < fine->high; y++) {
        int other = y / 2 + (y % 2 ? y / 2 + 1 < coarse->high : -(y > 0));
        const Pixel *near = coarse->pixels + y / 2 * coarse->stride;
        const Pixel *far = coarse->pixels + other * coarse->stride;
        Pixel *out = fine->pixels + y * fine->stride;
        Pixel here = 0.1875F * near[0] + 0.0625F * far[0], before = here;
        for (int x = 0; x < coarse->width; x++) {
            int next = x + (x + 1 < coarse->width);
            Pixel after = 0.1875F * near[next] + 0.0625F * far[next];
            out[2 * x] += 3 * here + before;
            if (2 * x + 1 < fine->width) out[2 * x + 1] += 3 * here + after;
            before = here;
            here = after;
        }
    }
}

// Light comes from above, so a billow's top is brighter than its underside. The two differences
// cancel on a steady slope, which leaves the cloud's mean light as it was.
static void shade_billows(const Strip *grid) {
    enum { NEAR = 2, FAR = 3 * NEAR };
    const float RELIEF = 1.8F, LIMIT = 0.3F;
    for (int y = FAR; y < grid->high - FAR; y++) {
        Pixel *cell = strip_row(grid, y);
        for (ptrdiff_t x = 0, up = grid->stride; x < grid->width; x++, cell++) {
            float fall = cell[-NEAR * up][3] - cell[NEAR * up][3] -
                         (cell[-FAR * up][3] - cell[FAR * up][3]) / 3;
            float gain = 1 + RELIEF * fall / (0.5F + (*cell)[3] + RELIEF / LIMIT * fabsf(fall));
            *cell *= (Pixel){gain, gain, gain, 1};
        }
    }
}

void cloud_draw(Cloud *cloud, const Flurry *flurry, const Glow *glow, const Solid *vehicle) {
    bool glows = flurry->lighting.headlights >= 0 && glow->depth[GLOW_STEPS - 1] > 0;
    cloud->is_empty = cloud->puff_count == 0 && !glows;
    if (cloud->is_empty) return;
    for (const Strip *level = cloud->levels; level < cloud->levels + CLOUD_LEVELS; level++)
        memset(level->pixels, 0, sizeof(Pixel) * (size_t)(level->width * level->high));

    const View *view = &flurry->view;
    cloud->batch.count = 0;
    for (const Puff *puff = cloud->puffs; puff < cloud->puffs + cloud->puff_count; puff++)
        put_point(&cloud->batch, vec3_sub(puff->at, view->eye.at), 2 * puff->radius_m,
                  puff->brightness);
    cloud->kernels.light(&flurry->lighting, 0, flurry->lighting.group_count, &cloud->batch);
    draw_puffs(cloud, view, true);
    if (vehicle) cut_out(cloud, view, vehicle);
    draw_puffs(cloud, view, false);
    if (glows) add_glow(cloud, flurry, glow);

    for (int i = CLOUD_LEVELS - 1; i > 0; i--)
        add_enlarged(&cloud->levels[i - 1], &cloud->levels[i]);
    const Strip *grid = &cloud->levels[0];
    shade_billows(grid);
    for (Pixel *cell = grid->pixels; cell < grid->pixels + grid->width * grid->high; cell++) {
        float depth = (*cell)[3], q = 1 + depth * (0.5F + depth * (1.0F / 6));
        *cell *= q / (1 + depth * q);
    }
}
