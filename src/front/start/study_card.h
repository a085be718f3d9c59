// A study as the window shows it: opened, checked and pictured, away from the window's thread.
#pragma once

#include "front/start/job.h"
#include "plan/study.h"
#include "render/canvas.h"

enum { CARD_PICTURE_WIDTH = 320, CARD_PICTURE_HEIGHT = 180 }; // points

typedef struct {
    char *name;
    size_t scene; // which of its scenes is pictured
    float scale;
    Job job;

    // These may be read once the job is finished.
    Upshot check;
    Study study;
    CanvasPicture *picture; // or NULL
    size_t scene_count;
    const char *scene_label;
    Arena arena;
} StudyCard;

StudyCard *study_card_start(const char *name, size_t scene, float scale);
void study_card_destroy(StudyCard *card); // waits for its job; takes NULL
// The first line that `check` gives under a topic, or NULL.
const char *study_card_fact(const StudyCard *card, const char *topic);
