#include "fuzz/readers.h"

#include <stdio.h>
#include <string.h>

#include "assets/assets.h"
#include "assets/roads/load.h"
#include "assets/vehicles/census.h"
#include "assets/vehicles/import.h"
#include "assets/vehicles/load.h"
#include "assets/wind_field.h"
#include "base/memory.h"
#include "plan/plan.h"
#include "rig/photometer/read.h"
#include "rig/rig.h"
#include "task/task.h"
#include "world/light/lamps.h"
#include "world/vehicle/contrast.h"
#include "world/weather/wind_field.h"

#define REQUIRE(condition) require(condition, #condition)

static void require(bool holds, const char *condition) {
    if (holds) return;
    fprintf(stderr, "a reader broke its promise: %s\n", condition);
    abort();
}

static FileSet *files_of(const char *key, const char *bytes, size_t size) {
    FileSet *files = file_set_create_sealed();
    const char *colon = strchr(key, ':');
    file_set_add(files, &(SourceFile){key, colon ? colon + 1 : key, bytes, size});
    return files;
}

static void require_showable(Assets *assets, const Trial *trial) {
    Error error;
    Stage stage;
    REQUIRE(stage_init(&stage, assets, &trial->params, trial->seed, &error));
    REQUIRE(contrast_check(&stage.params, &error));
    REQUIRE(script_bounds(&trial->params).nearest_m > 0);
    REQUIRE(trial->params.start_m >= 0);
}

// Large designs are only read, since planning them would slow the search.
static bool plan_protocol(Sandbox *sandbox, const Protocol *protocol, Error *error) {
    if (protocol_cell_count(protocol) > 64 || protocol->repetitions > 16) return true;
    Design *design = design_create(protocol, sandbox->assets, error);
    if (!design) return false;
    Plan *plan = plan_create(design, 1, 3, error);
    REQUIRE(plan && plan->count > plan->practice_count);
    for (size_t i = 0; i < plan->count && i < 32; i++)
        require_showable(sandbox->assets, &plan->trials[i]);
    plan_destroy(plan);
    design_destroy(design);
    return true;
}

static bool read_protocol(Sandbox *sandbox, const char *bytes, size_t size, Error *error) {
    FileSet *files = files_of("protocol", bytes, size);
    Protocol *protocol = protocol_load(files, "protocol", error);
    bool ok = protocol && plan_protocol(sandbox, protocol, error);
    protocol_destroy(protocol);
    file_set_destroy(files);
    return ok;
}

// Every row must come out as one cell of the design.
static bool read_conditions(Sandbox *sandbox, const char *bytes, size_t size, Error *error) {
    static const char PROTOCOL[] = "{\"conditions\": \"a.csv\"}";
    FileSet *files = files_of("conditions:a.csv", bytes, size);
    file_set_add(files, &(SourceFile){"protocol", "a.json", PROTOCOL, strlen(PROTOCOL)});
    Protocol *protocol = protocol_load(files, "protocol", error);
    for (size_t i = 0; protocol && i < protocol->row_label_count; i++) {
        const RowLabel *label = &protocol->row_labels[i];
        REQUIRE(label->count == protocol_cell_count(protocol));
        for (size_t row = 0; row < label->count; row++) REQUIRE(label->texts[row]);
    }
    bool ok = protocol && plan_protocol(sandbox, protocol, error);
    protocol_destroy(protocol);
    file_set_destroy(files);
    return ok;
}

// What --set accepts must survive being stored and read again.
static bool read_setting(Sandbox *sandbox, const char *bytes, size_t size, Error *error) {
    Arena arena = {0};
    char *name = arena_text_part(&arena, bytes, size), *value = name + strcspn(name, "=");
    if (*value) *value++ = 0;
    Params params = sandbox->defaults, restored = params;
    bool ok = params_set(&params, &arena, name, value, error);
    Buffer stored = {0}, again = {0};
    params_to_json(&stored, &params);
    REQUIRE(params_from_json(&restored, &arena, stored.bytes, &(Error){0}));
    params_to_json(&again, &restored);
    REQUIRE(!strcmp(stored.bytes, again.bytes));
    buffer_release(&stored);
    buffer_release(&again);
    arena_release(&arena);
    return ok;
}

static bool read_lights(Sandbox *sandbox, const char *bytes, size_t size, Error *error) {
    (void)sandbox;
    FileSet *files = files_of("lights:a.json", bytes, size);
    Lights *lights = NEW(Lights, 1);
    bool ok = lights_load(files, "a.json", lights, error);
    for (size_t i = 0; ok && i < lights->count; i++) {
        double level = flash_mean_level(&lights->lamps[i].flash, 0.3, 0.1, 0.12);
        REQUIRE(level >= -1e-9 && level <= 1 + 1e-9);
    }
    free(lights);
    file_set_destroy(files);
    return ok;
}

static bool read_road(const char *key, const char *bytes, size_t size, Error *error) {
    FileSet *files = files_of(key, bytes, size);
    Road *road = road_load(files, strchr(key, ':') + 1, "", error);
    bool ok = road != NULL;
    for (int i = 0; ok && i <= 16; i++) {
        double s_m = road_length_m(road) * i / 16;
        Pose pose = road_lane_pose_at(road, s_m);
        REQUIRE(isfinite(vec3_length(pose.at) + vec3_length(pose.forward)));
        REQUIRE(isfinite(road_advance(road, s_m, 50)));
    }
    if (ok) road_destroy(road);
    file_set_destroy(files);
    return ok;
}

#define ROAD_READER(extension)                                                                     \
    static bool read_##extension##_road(Sandbox *sandbox, const char *bytes, size_t size,          \
                                        Error *error) {                                            \
        (void)sandbox;                                                                             \
        return read_road("road:a." #extension, bytes, size, error);                                \
    }
ROAD_READER(csv)
ROAD_READER(gpx)
ROAD_READER(json)
ROAD_READER(kml)
ROAD_READER(geojson)
ROAD_READER(xodr)

static bool read_vehicle(Sandbox *sandbox, const char *bytes, size_t size, Error *error) {
    static const char BOX[] =
        "o body\nusemtl paint\nv -1 0 0\nv 1 0 0\nv 1 0 2\nv -1 0 2\nv -1 6 0\nv 1 6 0\nv 1 6 2\n"
        "v -1 6 2\nf 1 2 3 4\nf 8 7 6 5\nf 4 3 7 8\nf 1 5 6 2\nf 1 4 8 5\nf 2 6 7 3\n";
    (void)sandbox;
    FileSet *files = files_of("vehicle:a.json", bytes, size);
    file_set_add(files, &(SourceFile){"vehicle:a.json > box.obj", "box.obj", BOX, strlen(BOX)});
    Vehicle *vehicle = vehicle_load(files, "a.json", error);
    bool ok = vehicle != NULL;
    REQUIRE(!ok || isfinite(vehicle->body_width_m));
    if (ok) vehicle_destroy(vehicle);
    file_set_destroy(files);
    return ok;
}

static bool count_triangles(Sandbox *sandbox, const char *bytes, size_t size, Error *error) {
    static const char *const NAMES[] = {"a.obj", "a.gltf", "a.glb", "a.fbx"};
    (void)sandbox;
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        const SourceFile model = {"vehicle", NAMES[i], bytes, size};
        if (!import_check_triangles(&model, census_triangles(&model), error)) return false;
    }
    return true;
}

static bool read_wind_field(Sandbox *sandbox, const char *bytes, size_t size, Error *error) {
    (void)sandbox;
    WindField field;
    bool ok = wind_field_read(&field, &(SourceFile){"wind", "a.json", bytes, size}, error);
    const Vec3 places[] = {{0, 0, 1}, {-3, 40, 2}, {1e4, -1e4, 0}};
    for (size_t i = 0; ok && i < COUNT_OF(places); i++)
        REQUIRE(isfinite(vec3_length(wind_field_at(&field, places[i], (Vec3){1, 0, 0}))));
    wind_field_release(&field);
    return ok;
}

static void require_rising(const DisplayCurves *curves) {
    for (int primary = 0; primary < PRIMARY_COUNT; primary++)
        for (int code = 1; code < DISPLAY_CURVE_POINTS; code++)
            REQUIRE(curves->luminance[primary][code] >= curves->luminance[primary][code - 1]);
}

static bool read_photometer(Sandbox *sandbox, const char *bytes, size_t size, Error *error) {
    (void)sandbox;
    Readings readings;
    Findings findings = {0};
    bool ok =
        photometer_read(&readings, &(SourceFile){"a", "a.csv", bytes, size}, &findings, error);
    findings_release(&findings);
    if (!ok) return false;
    DisplayCurves curves;
    readings_make_curves(&readings, &curves);
    require_rising(&curves);
    for (int i = 0; i < PRIMARY_COUNT; i++)
        REQUIRE(fabsf(curves.from_srgb[i][0] + curves.from_srgb[i][1] + curves.from_srgb[i][2] -
                      1) < 1e-3F);
    return true;
}

static bool read_rig(Sandbox *sandbox, const char *bytes, size_t size, Error *error) {
    (void)sandbox, (void)size;
    Rig rig;
    bool ok = rig_parse(&rig, bytes, error);
    if (ok) require_rising(&rig.curves);
    rig_close(&rig);
    return ok;
}

const Reader READERS[] = {
    {"protocol", read_protocol},
    {"setting", read_setting},
    {"lights", read_lights},
    {"road-csv", read_csv_road},
    {"road-gpx", read_gpx_road},
    {"road-json", read_json_road},
    {"road-xodr", read_xodr_road},
    {"vehicle", read_vehicle},
    {"wind-field", read_wind_field},
    {"road-kml", read_kml_road},
    {"road-geojson", read_geojson_road},
    {"conditions", read_conditions},
    {"triangle-census", count_triangles},
    {"photometer", read_photometer},
    {"rig", read_rig},
    {0},
};

static void add_text(FileSet *files, const char *key, const char *text) {
    file_set_add(files, &(SourceFile){key, "a.json", text, strlen(text)});
}

Sandbox sandbox_create(void) {
    Error error;
    FileSet *bundled = file_set_create();
    Assets *assets = assets_create(bundled);
    Params params = params_default();
    Stage stage;
    REQUIRE(stage_init(&stage, assets, &params, 0, &error));
    REQUIRE(file_set_open(bundled, FILE_LIGHTS, "off", &error));
    Sandbox sandbox = {.files = file_set_create_sealed(), .defaults = params};
    // Short roads stand in for the bundled ones, whose start places take long to find.
    add_text(sandbox.files, "road:straight", "{\"bare\": true, \"plan\": [{\"straight_m\": 500}]}");
    add_text(sandbox.files, "road:highway-10km",
             "{\"plan\": [{\"straight_m\": 400}, {\"turn\": \"left\", \"radius_m\": 500, "
             "\"arc_m\": 200}]}");
    for (size_t i = 0; i < file_set_count(bundled); i++)
        file_set_add(sandbox.files, file_set_at(bundled, i));
    sandbox.assets = assets_create(sandbox.files);
    assets_destroy(assets);
    file_set_destroy(bundled);
    return sandbox;
}

void sandbox_destroy(Sandbox *sandbox) {
    assets_destroy(sandbox->assets);
    file_set_destroy(sandbox->files);
}

bool reader_try(const Reader *reader, Sandbox *sandbox, const void *bytes, size_t size,
                Error *error) {
    char *copy = NEW(char, size + 1); // exactly as long as a file's, so that an overrun shows
    if (size) memcpy(copy, bytes, size);
    *error = (Error){0};
    bool accepted = reader->read(sandbox, copy, size, error);
    REQUIRE(accepted || (error->kind == ERROR_INPUT && strstr(error->message, ": ")) ||
            strstr(error->message, "kept no file"));
    free(copy);
    return accepted;
}
