#include "assets/assets.h"

#include <math.h>
#include <string.h>

#include "assets/height_map.h"
#include "assets/roads/load.h"
#include "assets/vehicles/load.h"
#include "assets/wind_field.h"
#include "base/memory.h"
#include "base/text.h"
#include "world/vehicle/contrast.h"
#include "world/vehicle/lamp_places.h"
#include "world/vehicle/scale.h"

typedef enum {
    ASSET_ROAD,
    ASSET_VEHICLE,
    ASSET_REAR_VIEW,
    ASSET_SCALED_VEHICLE,
    ASSET_LIGHTS,
    ASSET_TERRAIN,
    ASSET_WIND_FIELD
} AssetKind;

typedef struct {
    AssetKind kind;
    const char *name, *variant;
    void *loaded;
    double width_m; // of a vehicle that is not its model's size, and of its lights; else 0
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

static void destroy_wind_field(WindField *field) {
    wind_field_release(field);
    free(field);
}

void assets_destroy(Assets *assets) {
    if (!assets) return;
    for (size_t i = assets->count; i-- > 0;) {
        void *loaded = assets->items[i].loaded;
        switch (assets->items[i].kind) {
        case ASSET_ROAD: road_destroy(loaded); break;
        case ASSET_VEHICLE: vehicle_destroy(loaded); break;
        case ASSET_REAR_VIEW: rear_view_destroy(loaded); break;
        case ASSET_SCALED_VEHICLE: scaled_vehicle_destroy(loaded); break;
        case ASSET_TERRAIN: terrain_map_destroy(loaded); break;
        case ASSET_WIND_FIELD: destroy_wind_field(loaded); break;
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
        if (wanted->width_m > 0)
            vehicle_scale_lights(wanted->width_m / vehicle->body_width_m, wanted->name, lights);
        return lights;
    }
    free(lights);
    return NULL;
}

static TerrainMap *load_terrain_map(FileSet *files, const char *name, Error *error) {
    const SourceFile *file = file_set_open(files, FILE_TERRAIN, name, error);
    return file ? terrain_map_load(file, error) : NULL;
}

static WindField *load_wind_field(FileSet *files, const char *name, Error *error) {
    const SourceFile *file = file_set_open(files, FILE_WIND_FIELD, name, error);
    WindField *field = NEW(WindField, 1);
    if (file && wind_field_read(field, file, error)) return field;
    destroy_wind_field(field);
    return NULL;
}

static const void *find_or_load(Assets *assets, Asset wanted, Error *error);

static void *load(Assets *assets, const Asset *wanted, Error *error) {
    switch (wanted->kind) {
    case ASSET_ROAD: return road_load(assets->files, wanted->name, wanted->variant, error);
    case ASSET_VEHICLE:
        return text_same_word(wanted->name, "none")
                   ? NEW(Vehicle, 1)
                   : vehicle_load(assets->files, wanted->name, error);
    case ASSET_LIGHTS: return load_lights(assets, wanted, error);
    case ASSET_TERRAIN: return load_terrain_map(assets->files, wanted->name, error);
    case ASSET_WIND_FIELD: return load_wind_field(assets->files, wanted->name, error);
    case ASSET_REAR_VIEW:
    case ASSET_SCALED_VEHICLE: break;
    }
    const Vehicle *vehicle = assets_vehicle(assets, wanted->name, error);
    if (!vehicle) return NULL;
    if (wanted->kind == ASSET_REAR_VIEW) return rear_view_create(vehicle);
    Asset view = {.kind = ASSET_REAR_VIEW, .name = wanted->name};
    return scaled_vehicle_create(vehicle, find_or_load(assets, view, error), wanted->width_m);
}

static const void *find_or_load(Assets *assets, Asset wanted, Error *error) {
    const char *variant = wanted.variant ? wanted.variant : "";
    for (size_t i = 0; i < assets->count; i++) {
        const Asset *asset = &assets->items[i];
        if (asset->kind == wanted.kind && asset->width_m == wanted.width_m &&
            !strcmp(asset->name, wanted.name) && !strcmp(asset->variant, variant))
            return asset->loaded;
    }
    Asset asset = wanted;
    asset.name = arena_text(&assets->arena, wanted.name);
    asset.variant = arena_text(&assets->arena, variant);
    asset.loaded = load(assets, &asset, error);
    if (!asset.loaded) return NULL;
    RESERVE(assets->items, assets->capacity, assets->count + 1);
    assets->items[assets->count++] = asset;
    return asset.loaded;
}

const Road *assets_road(Assets *assets, const char *name, const char *road_id, Error *error) {
    return find_or_load(assets, (Asset){.kind = ASSET_ROAD, .name = name, .variant = road_id},
                        error);
}

const Vehicle *assets_vehicle(Assets *assets, const char *name, Error *error) {
    return find_or_load(assets, (Asset){.kind = ASSET_VEHICLE, .name = name}, error);
}

const WindField *assets_wind_field(Assets *assets, const char *name, Error *error) {
    return find_or_load(assets, (Asset){.kind = ASSET_WIND_FIELD, .name = name}, error);
}

const Lights *assets_lights(Assets *assets, const char *value, const char *vehicle, Error *error) {
    return find_or_load(assets, (Asset){.kind = ASSET_LIGHTS, .name = value, .variant = vehicle},
                        error);
}

// A bare road has no terrain, so there its height map need only exist.
static bool load_terrain(Stage *stage, Assets *assets, Error *error) {
    const char *name = stage->params.terrain;
    if (text_same_word(name, "none")) return true;
    if (road_is_bare(stage->road)) return file_set_open(assets->files, FILE_TERRAIN, name, error);
    stage->terrain_map = find_or_load(assets, (Asset){.kind = ASSET_TERRAIN, .name = name}, error);
    return stage->terrain_map != NULL;
}

// Widths are kept to the millimetre, which bounds how many sizes a drawn width can make.
static bool load_vehicle(Stage *stage, Assets *assets, Error *error) {
    Params *params = &stage->params;
    stage->vehicle = assets_vehicle(assets, params->vehicle, error);
    if (!stage->vehicle) return false;
    Asset wanted = {.kind = ASSET_REAR_VIEW, .name = params->vehicle};
    stage->rear_view = find_or_load(assets, wanted, error);
    double own_m = round(stage->vehicle->body_width_m * 1000) / 1000;
    double asked_m =
        isnan(params->vehicle_width_m) ? own_m : round(params->vehicle_width_m * 1000) / 1000;
    params->vehicle_width_m = params_have_vehicle(params) ? asked_m : NAN;
    if (params_have_vehicle(params) && asked_m != own_m) {
        wanted = (Asset){.kind = ASSET_SCALED_VEHICLE, .name = params->vehicle, .width_m = asked_m};
        const ScaledVehicle *scaled = find_or_load(assets, wanted, error);
        stage->vehicle = &scaled->vehicle;
        stage->rear_view = &scaled->rear_view;
    }
    wanted = (Asset){ASSET_LIGHTS, params->lights, params->vehicle, .width_m = wanted.width_m};
    stage->lights = find_or_load(assets, wanted, error);
    return stage->lights != NULL;
}

bool stage_init(Stage *stage, Assets *assets, const Params *params, uint32_t seed, Error *error) {
    *stage = (Stage){.params = *params, .seed = seed};
    params = &stage->params;
    stage->road = assets_road(assets, params->road, params->road_id, error);
    if (!stage->road) return false;
    if (!load_vehicle(stage, assets, error) || !load_terrain(stage, assets, error)) return false;
    if (!text_same_word(params->wind_field, "none")) {
        stage->wind_field = assets_wind_field(assets, params->wind_field, error);
        if (!stage->wind_field) return false;
    }
    stage_settle(stage);
    return true;
}
