#include "front/start/study_card.h"

#include <math.h>
#include <string.h>

#include "app/check.h"
#include "app/pictures/portrait.h"
#include "base/memory.h"

// A study that cannot be pictured may still be run, and `run` then says what is wrong.
static void take_picture(StudyCard *card) {
    Portrait portrait = {.width = (int)roundf(CARD_PICTURE_WIDTH * card->scale),
                         .height = (int)roundf(CARD_PICTURE_HEIGHT * card->scale),
                         .scene = card->scene};
    Error unused;
    if (!portrait_draw(&portrait, &card->study, &card->arena, &unused)) return;
    card->picture = canvas_picture_create(portrait.rgb, portrait.width, portrait.height, 3);
    card->scene = portrait.scene;
    card->scene_count = portrait.scene_count;
    card->scene_label = portrait.label;
}

static bool fill(void *context, Findings *findings, Error *error) {
    StudyCard *card = context;
    if (!study_open(&card->study, &(StudyDef){.name = card->name}, error) ||
        !check_design(card->study.design, findings, error))
        return false;
    if (!card->job.abandoned) take_picture(card);
    return true;
}

StudyCard *study_card_start(const char *name, size_t scene, float scale) {
    StudyCard *card = NEW(StudyCard, 1);
    card->name = memory_copy_text(name);
    card->scene = scene;
    card->scale = scale;
    job_start(&card->job, fill, card, &card->check);
    return card;
}

void study_card_destroy(StudyCard *card) {
    if (!card) return;
    card->job.abandoned = true;
    job_finish(&card->job);
    canvas_picture_destroy(card->picture);
    study_close(&card->study);
    findings_release(&card->check.findings);
    arena_release(&card->arena);
    free(card->name);
    free(card);
}

const char *study_card_fact(const StudyCard *card, const char *topic) {
    const Findings *findings = &card->check.findings;
    for (const Finding *it = findings->items; it && it < findings->items + findings->count; it++)
        if (it->kind == FINDING_RESULT && it->topic && !strcmp(it->topic, topic)) return it->text;
    return NULL;
}
