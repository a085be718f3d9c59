#include "support/study_text.h"

#include "assets/assets.h"
#include "support/check.h"
#include "task/task.h"

StudyText study_text_try(const char *members) {
    StudyText study = {scratch_create(), .files = file_set_create()};
    char *text = arena_printf(&study.scratch.arena, "{%s}", members);
    for (char *quote = text; (quote = strchr(quote, '\''));) *quote = '"';
    study.assets = assets_create(study.files);
    study.protocol =
        protocol_load(study.files, scratch_write(&study.scratch, "study.json", text), &study.error);
    return study;
}

StudyText study_text_read(const char *members) {
    StudyText study = study_text_try(members);
    assert_ok(study.protocol, &study.error);
    return study;
}

void study_text_close(StudyText *study) {
    protocol_destroy(study->protocol);
    assets_destroy(study->assets);
    file_set_destroy(study->files);
    scratch_destroy(&study->scratch);
}
