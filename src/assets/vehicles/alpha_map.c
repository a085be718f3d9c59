#include "assets/vehicles/alpha_map.h"

#include <math.h>

static const AlphaRange NO_ALPHAS = {UINT8_MAX, 0};

static void widen(AlphaRange *range, AlphaRange other) {
    if (other.least < range->least) range->least = other.least;
    if (other.most > range->most) range->most = other.most;
}

static int wrapped(double place, int side) {
    int texel = (int)fmod(place, side);
    return texel < 0 ? texel + side : texel;
}

static uint8_t alpha_of(const VehicleTexture *texture, int x, int y) {
    return texture->rgba[4 * ((size_t)y * (size_t)texture->width + (size_t)x) + 3];
}

AlphaMap alpha_map_create(Arena *arena, const VehicleTexture *texture) {
    AlphaMap map = {.texture = texture};
    int width = texture->width, height = texture->height;
    do {
        int level = map.level_count++, side = level ? 2 : ALPHA_BLOCK;
        int columns = (width + side - 1) / side, rows = (height + side - 1) / side;
        AlphaRange *blocks = ARENA_NEW(arena, AlphaRange, (size_t)columns * (size_t)rows);
        for (int i = 0; i < columns * rows; i++) blocks[i] = NO_ALPHAS;
        for (int y = 0; y < height; y++)
            for (int x = 0; x < width; x++)
                widen(&blocks[y / side * columns + x / side],
                      level ? map.levels[level - 1].blocks[y * width + x]
                            : (AlphaRange){alpha_of(texture, x, y), alpha_of(texture, x, y)});
        map.levels[level].width = width = columns;
        map.levels[level].height = height = rows;
        map.levels[level].blocks = blocks;
    } while (width > 1 || height > 1);
    return map;
}

double alpha_map_at(const AlphaMap *map, const float uv[2]) {
    const VehicleTexture *texture = map->texture;
    double x = (double)uv[0] * texture->width - 0.5, y = (double)uv[1] * texture->height - 0.5;
    double sum = 0;
    for (int down = 0; down < 2; down++)
        for (int right = 0; right < 2; right++)
            sum += (1 - fabs(floor(x) + right - x)) * (1 - fabs(floor(y) + down - y)) *
                   alpha_of(texture, wrapped(floor(x) + right, texture->width),
                            wrapped(floor(y) + down, texture->height));
    return sum / UINT8_MAX;
}

// The texels that a filter reads along one axis, as one or two runs.
typedef struct {
    int count, first[2], last[2], length;
} Runs;

static Runs runs_of(float low, float high, int side) {
    double from = floor((double)low * side - 0.5), to = floor((double)high * side - 0.5) + 1;
    if (to - from >= side - 1) return (Runs){1, {0}, {side - 1}, side};
    int first = wrapped(from, side), last = wrapped(to, side), length = (int)(to - from) + 1;
    return first <= last ? (Runs){1, {first}, {last}, length}
                         : (Runs){2, {first, 0}, {side - 1, last}, length};
}

AlphaRange alpha_map_range(const AlphaMap *map, const float low[2], const float high[2]) {
    enum { MOST_BLOCKS = 4 }; // along a run
    Runs across = runs_of(low[0], high[0], map->texture->width);
    Runs down = runs_of(low[1], high[1], map->texture->height);
    int level = 0, side = ALPHA_BLOCK;
    for (; across.length > MOST_BLOCKS * side || down.length > MOST_BLOCKS * side; side *= 2)
        level++;
    AlphaRange range = NO_ALPHAS;
    for (int i = 0; i < down.count; i++)
        for (int y = down.first[i] / side; y <= down.last[i] / side; y++)
            for (int j = 0; j < across.count; j++)
                for (int x = across.first[j] / side; x <= across.last[j] / side; x++)
                    widen(&range, map->levels[level].blocks[y * map->levels[level].width + x]);
    return range;
}
