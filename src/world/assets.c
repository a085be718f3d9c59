#include "world/assets.h"

#include <string.h>

#include "base/memory.h"
#include "world/vehicle/contrast.h"
#include "world/vehicle/lamp_places.h"

typedef enum { ASSET_ROAD, ASSET_VEHICLE, ASSET_REAR_VIEW, ASSET_LIGHTS, ASSET_TERRAIN } AssetKind;

typedef struct {
    AssetKind kind;
    const char *name, *variant;
    void *loaded;
} Asset;

struct Assets {
    Arena arena;
    FileSet *files;
    Asset *items;
    size_t count, capacity;
};

Assets *assets_create(FileSet *files) {
    Assets *assets = NEW(Assets, 1);
    assets->files = files;
    return assets;
}

void assets_destroy(Assets *assets) {
    if (!assets) return;
    for (size_t i = assets->count; i-- > 0;) {
        void *loaded = assets->items[i].loaded;
        switch (assets->items[i].kind) {
        case ASSET_ROAD: road_destroy(loaded); break;
        case ASSET_VEHICLE: vehicle_destroy(loaded); break;
        case ASSET_REAR_VIEW: rear_view_destroy(loaded); break;
        case ASSET_TERRAIN: terrain_map_destroy(loaded); break;
        case ASSET_LIGHTS: free(loaded); break;
        }
    }
    arena_release(&assets->arena);
    free(assets->items);
    free(assets);
}

FileSet *assets_files(const Assets *assets) {
    return assets->files;
}

static Lights *load_lights(Assets *assets, const Asset *wanted, Error *error) {
    const Vehicle *vehicle = assets_vehicle(assets, wanted->variant, error);
    Lights *lights = NEW(Lights, 1);
    if (vehicle && lights_load(assets->files, wanted->name, lights, error)) {
        vehicle_fit_lights(vehicle, wanted->name, lights);
        return lights;
    }
    free(lights);
    return NULL;
}

static TerrainMap *load_terrain_map(FileSet *files, const char *name, Error *error) {
    const SourceFile *file = file_set_open(files, FILE_TERRAIN, name, error);
    return file ? terrain_map_load(file, error) : NULL;
}

static void *load(Assets *assets, const Asset *wanted, Error *error) {
    switch (wanted->kind) {
    case ASSET_ROAD: return road_load(assets->files, wanted->name, wanted->variant, error);
    case ASSET_VEHICLE: return vehicle_load(assets->files, wanted->name, error);
    case ASSET_LIGHTS: return load_lights(assets, wanted, error);
    case ASSET_TERRAIN: return load_terrain_map(assets->files, wanted->name, error);
    case ASSET_REAR_VIEW: break;
    }
    const Vehicle *vehicle = assets_vehicle(assets, wanted->name, error);
    return vehicle ? rear_view_create(vehicle) : NULL;
}

static const void *find_or_load(Assets *assets, AssetKind kind, const char *name,
                                const char *variant, Error *error) {
    for (size_t i = 0; i < assets->count; i++) {
        const Asset *asset = &assets->items[i];
        if (asset->kind == kind && !strcmp(asset->name, name) && !strcmp(asset->variant, variant))
            return asset->loaded;
    }
    Asset asset = {kind, arena_text(&assets->arena, name), arena_text(&assets->arena, variant),
                   NULL};
    asset.loaded = load(assets, &asset, error);
    if (!asset.loaded) return NULL;
    RESERVE(assets->items, assets->capacity, assets->count + 1);
    assets->items[assets->count++] = asset;
    return asset.loaded;
}

const Road *assets_road(Assets *assets, const char *name, const char *road_id, Error *error) {
    return find_or_load(assets, ASSET_ROAD, name, road_id, error);
}

const Vehicle *assets_vehicle(Assets *assets, const char *name, Error *error) {
    return find_or_load(assets, ASSET_VEHICLE, name, "", error);
}

const TerrainMap *assets_terrain_map(Assets *assets, const char *name, Error *error) {
    return find_or_load(assets, ASSET_TERRAIN, name, "", error);
}

const Lights *assets_lights(Assets *assets, const char *value, const char *vehicle, Error *error) {
    return find_or_load(assets, ASSET_LIGHTS, value, vehicle, error);
}

const RearView *assets_rear_view(Assets *assets, const char *vehicle, Error *error) {
    return find_or_load(assets, ASSET_REAR_VIEW, vehicle, "", error);
}
