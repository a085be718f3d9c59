#include "app/station_facts.h"

#include "rig/validity.h"

static const char *keep(Station *station, Buffer *text) {
    const char *kept = arena_text(&station->arena, buffer_text(text));
    buffer_release(text);
    return kept;
}

static void note_controls(Station *station, const ControlsDef *controls, Findings *findings) {
    Buffer text = {0};
    controls_add_roles(&text, controls, station->input);
    station->apparatus.input_controls = keep(station, &text);
    controls_add_devices(&text, controls, station->input);
    station->apparatus.input_devices = keep(station, &text);
    findings_message(findings, "Controls: %s. Devices: %s.", station->apparatus.input_controls,
                     station->apparatus.input_devices);
    if (controls_add_guess(&text, controls, station->input))
        findings_warning(findings,
                         "the controls are not learned. %s `plowlab controls` learns them.",
                         keep(station, &text));
}

static void note_markers(Station *station) {
    Buffer text = {0};
    markers_add_kinds(station->markers, &text);
    station->apparatus.markers = keep(station, &text);
    station->apparatus.markers_intact = CERTAINTY_YES;
}

static void check_monitor(Station *station, const Monitor *monitor, Findings *findings) {
    Buffer words = {0};
    const char *change = rig_find_change(station->rig, monitor, &words);
    if (!change) return;
    findings_warning(findings,
                     "the calibration does not hold, so the session is marked uncalibrated. %s",
                     keep(station, &words));
    station->apparatus.calibrated = false;
    station->apparatus.calibration_change = change;
    station->apparatus_changed = true;
}

static void note_monitor(Station *station, Findings *findings) {
    Monitor monitor = monitor_of_window(station->window);
    if (!monitor_is_known(&monitor)) return;
    station->apparatus.monitor = arena_text(&station->arena, monitor.name);
    check_monitor(station, &monitor, findings);
    Buffer doubt = {0};
    if (!station->apparatus.calibration_change && rig_find_doubt(station->rig, &monitor, &doubt))
        findings_warning(findings, "check the calibration. %s", keep(station, &doubt));
}

static void tell_onset_quality(Station *station, Findings *findings) {
    const OnsetWords *words = onset_words(station->worst_onset);
    station->apparatus.onset_quality = words->name;
    // That there is no sync at all has a warning of its own.
    if (words->fix && station->worst_onset != ONSET_UNSYNCED)
        findings_warning(findings, "the session's onsets are marked \"%s\". %s %s", words->name,
                         words->meaning, words->fix);
}

void station_note_facts(Station *station, const ControlsDef *controls, Findings *findings) {
    station->worst_onset = pacer_onset_quality(station->pacer);
    tell_onset_quality(station, findings);
    Refresh refresh = pacer_refresh(station->pacer);
    if (refresh.slowed)
        findings_warning(findings, "frames come at only %.0f Hz. " SLOWED_ADVICE,
                         1 / refresh.period_s);
    if (station->input) note_controls(station, controls, findings);
    if (station->markers) note_markers(station);
    note_monitor(station, findings);
}

void station_note_onset(Station *station) {
    OnsetQuality quality = pacer_onset_quality(station->pacer);
    if (quality > station->worst_onset) station->worst_onset = quality;
}

void station_review(Station *station, Findings *findings) {
    if (onset_words(station->worst_onset)->name != station->apparatus.onset_quality) {
        tell_onset_quality(station, findings);
        station->apparatus_changed = true;
    }
    // Night light comes on by the clock.
    if (station->apparatus.calibration_change || !station->rig->luminance_monitor.ramp_known)
        return;
    Monitor monitor = monitor_of_window(station->window);
    check_monitor(station, &monitor, findings);
}
