#include "base/memory.h"
#include "cli/design_summary.h"
#include "cli/design_warnings.h"
#include "cli/study.h"
#include "snow/wind_field.h"
#include "world/terrain_map.h"

static bool terrain_loads(const Stage *stage, Error *error) {
    if (!stage->terrain) return true;
    TerrainMap *map = terrain_map_load(stage->terrain, error);
    if (!map) return false;
    terrain_map_destroy(map);
    return true;
}

// Whether this is the first time that the file has come up. `seen` has room for all of the study's.
static bool is_new(const SourceFile **seen, const SourceFile *file) {
    while (*seen && *seen != file) seen++;
    bool first_time = *seen != file;
    *seen = file;
    return first_time;
}

// The design has loaded every file but these two kinds, which only drawing reads.
static bool check_scenery_files(const Study *study, Error *error) {
    const SourceFile **seen = NEW(const SourceFile *, file_set_count(study->files) + 1);
    bool ok = true;
    for (size_t i = 0; ok && i < design_condition_count(study->design); i++) {
        Condition condition = design_condition(study->design, i);
        Stage stage;
        ok = stage_init(&stage, study->assets, &condition.typical, 0, error) &&
             (!is_new(seen, stage.terrain) || terrain_loads(&stage, error)) &&
             (!is_new(seen, stage.wind_field) || wind_field_check(&stage, error));
    }
    free((void *)seen);
    return ok;
}

static bool run(const Arguments *arguments, Error *error) {
    Study study;
    bool ok = study_open(&study, arguments, error) && check_scenery_files(&study, error) &&
              design_summary_print(study.design, error) &&
              design_flashes_print(study.design, error);
    if (ok) {
        design_notes_print(study.design);
        design_warnings_print(study.design);
    }
    study_close(&study);
    return ok;
}

const Command COMMAND_CHECK = {
    .name = "check",
    .operand = "PROTOCOL",
    .summary = "Check a protocol, and print its design, trial count and duration.",
    .details = "Loads every file that the protocol names, and proves that no trial hits the plow, "
               "runs out of road or asks for an impossible contrast. Judges each condition's "
               "flashing against WCAG 2.3.1, and warns of cues that give the answer away. Warnings "
               "leave the exit code 0.",
    .example = "plowlab check clear-vs-fog",
    .run = run,
};
