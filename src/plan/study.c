#include "plan/study.h"

#include "protocol/page_text.h"
#include "task/task.h"

bool study_open(Study *study, const StudyDef *def, Error *error) {
    *study = (Study){.files = file_set_create()};
    if (def->began_with) file_set_follow(study->files, def->began_with);
    study->assets = assets_create(study->files);
    study->protocol = protocol_load(study->files, def->name, error);
    if (!study->protocol || !page_files_open(study->protocol, study->files, error)) return false;
    for (size_t i = 0; def->overrides && def->overrides[i]; i++) {
        file_set_search_working_folder(study->files);
        if (!protocol_override(study->protocol, def->overrides[i], error)) return false;
    }
    if (def->flakes_given) study->protocol->flakes = def->flakes;
    study->protocol->for_pictures = def->for_pictures;
    study->design = design_create(study->protocol, study->assets, error);
    return study->design != NULL;
}

void study_close(Study *study) {
    if (study->design) design_destroy(study->design);
    if (study->protocol) protocol_destroy(study->protocol);
    assets_destroy(study->assets);
    file_set_destroy(study->files);
    *study = (Study){0};
}
