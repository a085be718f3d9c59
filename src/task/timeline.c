#include "task/timeline.h"

#include <assert.h>
#include <math.h>

void timeline_add(Timeline *timeline, TrialPart part, double lasts_s) {
    assert(timeline->count < TIMELINE_PART_LIMIT && isfinite(timeline->end_s));
    part.begin_s = timeline->end_s;
    timeline->parts[timeline->count++] = part;
    double frame_s = timeline->frame_s;
    timeline->end_s += frame_s > 0 ? fmax(1, round(lasts_s / frame_s)) * frame_s : lasts_s;
}

void timeline_mark_onset(Timeline *timeline) {
    for (size_t i = 0; i < timeline->count; i++) timeline->parts[i].begin_s -= timeline->end_s;
    timeline->end_s = 0;
}

void timeline_add_scene(Timeline *timeline, TrialPart scene, const Params *params) {
    bool ends = !isnan(params->visible_s);
    timeline_add(timeline, scene, ends ? params->visible_s : INFINITY);
    if (ends) timeline_add(timeline, (TrialPart){.kind = PART_BLANK}, INFINITY);
}

void timeline_add_drive(Timeline *timeline, const Params *params, bool vehicle_vanishes) {
    timeline_add(timeline, (TrialPart){.kind = PART_SCENE}, params->foreperiod_s);
    timeline_mark_onset(timeline);
    timeline_add_scene(timeline, (TrialPart){PART_SCENE, .vehicle_hidden = vehicle_vanishes},
                       params);
}

const TrialPart *timeline_part_at(const Timeline *timeline, double time_s) {
    assert(timeline->count > 0);
    const TrialPart *part = &timeline->parts[timeline->count - 1];
    while (part > timeline->parts && time_s < part->begin_s) part--;
    return part;
}

double timeline_lead_s(const Timeline *timeline) {
    return -timeline->parts[0].begin_s;
}

double timeline_last_scene_s(const Timeline *timeline, double timeout_s, bool with_vehicle) {
    double last_s = 0;
    for (size_t i = 0; i < timeline->count; i++) {
        const TrialPart *part = &timeline->parts[i];
        if (part->kind != PART_SCENE || (with_vehicle && part->vehicle_hidden)) continue;
        double end_s = i + 1 < timeline->count ? fmin(part[1].begin_s, timeout_s) : timeout_s;
        last_s = fmax(last_s, part->own_clock ? end_s - part->begin_s : end_s);
    }
    return last_s;
}
