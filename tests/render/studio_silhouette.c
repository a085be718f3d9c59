// Where the vehicle is in a picture, worked out with none of the renderer's code.
#include "base/memory.h"
#include "render/studio.h"

enum { FINE = 32 }; // samples along a pixel's side: a word holds one row of them

typedef struct {
    double x, y;
} Point;

// fmin and fmax are calls, and these loops are most of some tests' time.
static double least(double a, double b) {
    return a < b ? a : b;
}

static double most(double a, double b) {
    return a > b ? a : b;
}

static Point sample_place(const Studio *studio, const VehicleVertex *vertex) {
    const Scene *scene = &studio->scene;
    Vec3 world =
        pose_to_world(&scene->vehicle, (Vec3){vertex->at[0], vertex->at[1], vertex->at[2]});
    Vec3 seen = pose_to_local(&scene->eye, world);
    double scale = studio_focal_px(studio) / seen.y;
    return (Point){FINE * (studio->def.width / 2.0 + scale * seen.x) - 0.5,
                   FINE * (studio->def.height / 2.0 + scale * seen.z) - 0.5};
}

static void fill_triangle(const Point *corners, int width, int height, uint32_t *samples,
                          bool *touched) {
    double low = least(corners[0].y, least(corners[1].y, corners[2].y));
    double high = most(corners[0].y, most(corners[1].y, corners[2].y));
    for (int y = (int)most(ceil(low), 0); y < least(high, FINE * height); y++) {
        double left = INFINITY, right = -INFINITY;
        for (int i = 0; i < 3; i++) {
            Point a = corners[i], b = corners[(i + 1) % 3];
            if ((a.y <= y) == (b.y <= y)) continue;
            double x = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
            left = least(left, x), right = most(right, x);
        }
        int end = (int)most(least(ceil(right), FINE * width), 0);
        for (int x = (int)least(most(ceil(left), 0), FINE * width); x < end; x += FINE - x % FINE) {
            int pixel = y / FINE * width + x / FINE, past = end - x / FINE * FINE;
            samples[(size_t)pixel * FINE + (size_t)y % FINE] |=
                ~0U << x % FINE & (past < FINE ? (1U << past) - 1 : ~0U);
            touched[pixel] = true;
        }
    }
}

double *studio_silhouette(const Studio *studio) {
    const Vehicle *vehicle = studio->stage.vehicle;
    size_t count = (size_t)studio->def.width * (size_t)studio->def.height;
    uint32_t *samples = NEW(uint32_t, FINE * count);
    bool *touched = NEW(bool, count);
    for (size_t i = 0; i < vehicle->index_count; i += 3) {
        Point corners[3];
        for (size_t k = 0; k < 3; k++)
            corners[k] = sample_place(studio, &vehicle->vertices[vehicle->indices[i + k]]);
        fill_triangle(corners, studio->def.width, studio->def.height, samples, touched);
    }
    double *shares = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        for (size_t row = 0; touched[i] && row < FINE; row++)
            shares[i] += __builtin_popcount(samples[i * FINE + row]) / (double)(FINE * FINE);
    free(touched);
    free(samples);
    return shares;
}

// The light that the shadow leaves behind an edge, judged by the uncovered pixels next to it.
static double unshaded_share(const Studio *studio, const double *shares, const double *with, int x,
                             int y) {
    int width = studio->def.width;
    double shaded = 0, open = 0;
    for (int row = y - 1; row <= y + 1; row++)
        for (int column = x - 1; column <= x + 1; column++) {
            bool on_screen = row >= 0 && row < studio->def.height && column >= 0 && column < width;
            if (!on_screen || shares[row * width + column] > 0) continue;
            shaded += with[row * width + column];
            open += studio_luminance(studio, column, row);
        }
    return open > 0 ? shaded / open : 1;
}

double studio_vehicle_luminance(Studio *studio) {
    double *shares = studio_silhouette(studio), *with = studio_luminances(studio);
    Scene scene = studio->scene;
    studio->scene.vehicle.at = vec3_step(scene.eye.at, scene.eye.forward, -100);
    studio_draw(studio);

    double light = 0, area = 0;
    for (int i = 0, width = studio->def.width; i < width * studio->def.height; i++) {
        if (shares[i] == 0) continue;
        int x = i % width, y = i / width;
        double behind = studio_luminance(studio, x, y) * unshaded_share(studio, shares, with, x, y);
        light += with[i] - (1 - shares[i]) * behind;
        area += shares[i];
    }
    studio->scene = scene;
    free(with);
    free(shares);
    return light / area;
}
