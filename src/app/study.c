#include "app/study.h"

#include "rig/arguments.h"

static bool apply_overrides(Study *study, const Arguments *arguments, Error *error) {
    const char *assignment = NULL;
    for (size_t i = 0; (assignment = argument_at(arguments, "set", i)); i++) {
        file_set_search_working_folder(study->files);
        if (!protocol_override(study->protocol, assignment, error)) return false;
    }
    return argument_integer(arguments, "flakes", 0, LIMIT_FLAKES, &study->protocol->flakes, error);
}

static bool open_study(Study *study, const char *name, const Arguments *arguments,
                       bool for_pictures, Error *error) {
    *study = (Study){.files = file_set_create()};
    study->assets = assets_create(study->files);
    study->protocol = protocol_load(study->files, name, error);
    if (!study->protocol || !apply_overrides(study, arguments, error)) return false;
    study->protocol->for_pictures = for_pictures;
    study->design = design_create(study->protocol, study->assets, error);
    return study->design != NULL;
}

bool study_open(Study *study, const Arguments *arguments, Error *error) {
    return open_study(study, argument_operand(arguments), arguments, false, error);
}

bool study_open_named(Study *study, const char *name, const Arguments *arguments, Error *error) {
    return open_study(study, name, arguments, false, error);
}

bool study_open_for_pictures(Study *study, const Arguments *arguments, Error *error) {
    return open_study(study, argument_operand(arguments), arguments, true, error);
}

void study_close(Study *study) {
    if (study->design) design_destroy(study->design);
    if (study->protocol) protocol_destroy(study->protocol);
    assets_destroy(study->assets);
    file_set_destroy(study->files);
    *study = (Study){0};
}
