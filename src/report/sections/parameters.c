// What was on the screen, from the stored trials rather than from the protocol.
#include "report/sections/sections.h"

#include "base/paths.h"
#include "protocol/adaptive.h"
#include "report/prose/lamp_wording.h"

// A configuration given as JSON has no name, and is too long to quote.
static const char *lights_text(const Chapter *chapter, const char *value) {
    Lights lights;
    Error unread; // a file whose folder was taken from its name can only be named
    if (!lights_load(chapter->cohort->files, value, &lights, &unread))
        return *value == '{' ? "as the protocol defines" : value;
    if (lights.count == 0) return "off";
    const char *lamps = lamp_wording(chapter->arena, &lights);
    return arena_printf(chapter->arena, "%s (%s)", *value == '{' ? "custom" : value, lamps);
}

// How the first level that sets a parameter does so, or NULL when no factor sets it.
static const Setting *setting_by_factor(const Protocol *protocol, const ParamInfo *info) {
    for (size_t i = 0; i < protocol->factor_count; i++) {
        for (size_t level = 0; level < protocol->factors[i].level_count; level++) {
            const Setting *setting = settings_find(&protocol->factors[i].levels[level], info);
            if (setting) return setting;
        }
    }
    return NULL;
}

// Speeds are given in km/h where the protocol gives them so.
static const char *numbers_text(const Chapter *chapter, const ParamInfo *info, Shown shown) {
    const Protocol *protocol = chapter->cohort->protocol;
    const Setting *setting = setting_by_factor(protocol, info);
    if (!setting) setting = settings_find(protocol->trial, info);
    const char *unit = setting && setting->alias ? wording_unit(setting->alias->name) : "";
    if (!*unit) return shown_numbers_text(chapter->arena, &shown, wording_unit(info->name));
    double size = setting_converted(setting, 1);
    shown.low /= size;
    shown.high /= size;
    for (size_t i = 0; i < shown.count; i++) shown.numbers[i] /= size;
    return shown_numbers_text(chapter->arena, &shown, unit);
}

static const char *values_text(const Chapter *chapter, const ParamInfo *info, const Shown *shown) {
    if (info->type == PARAM_NUMBER) return numbers_text(chapter, info, *shown);
    if (info->type != PARAM_LIGHTS) return shown_texts_text(chapter->arena, shown);
    Shown described = {0};
    for (size_t i = 0; i < shown->count; i++)
        shown_note_text(&described, chapter->arena, lights_text(chapter, shown->texts[i]));
    described.has_more = shown->has_more;
    return shown_texts_text(chapter->arena, &described);
}

const char *parameter_text(const Chapter *chapter, const char *parameter) {
    return values_text(chapter, param_find(parameter), cohort_shown(chapter->cohort, parameter));
}

const char *bundle_text(const Chapter *chapter, size_t factor, size_t level) {
    const Settings *settings = &chapter->cohort->protocol->factors[factor].levels[level];
    Buffer text = {0};
    for (size_t i = 0; i < settings->count; i++) {
        const ParamInfo *info = settings->items[i].info;
        const Shown *shown = &chapter->cohort->shown_at_level[factor][level][i];
        if (shown->count == 0) continue;
        buffer_printf(&text, "%s%s %s", text.length ? ", " : "",
                      wording_name(chapter->arena, info->name), values_text(chapter, info, shown));
    }
    return wording_keep(chapter->arena, &text);
}

const char *parameter_numbers_text(const Chapter *chapter, const char *parameter, Shown numbers) {
    return numbers_text(chapter, param_find(parameter), numbers);
}

const char *parameter_drawn_text(const Chapter *chapter, const char *parameter) {
    const Protocol *protocol = chapter->cohort->protocol;
    const ParamInfo *info = param_find(parameter);
    const Setting *setting = settings_find(protocol->trial, info);
    if (!setting) setting = settings_find(protocol->defaults, info);
    const char *values = parameter_text(chapter, parameter);
    bool adapted = protocol->adaptive && protocol->adaptive->param == info;
    if (adapted || setting_by_factor(protocol, info) || setting->draw.kind == DRAW_FIXED)
        return values;
    return arena_printf(chapter->arena, "%s (drawn %s)", values,
                        setting->draw.kind == DRAW_UNIFORM ? "uniformly" : "exponentially");
}

const char *setting_text(const Chapter *chapter, const Setting *setting) {
    Arena *arena = chapter->arena;
    const char *name = wording_name(arena, setting->info->name);
    Shown shown = {0};
    if (setting->is_number) {
        shown_note_number(&shown, setting->draw.low / setting_converted(setting, 1));
        shown_note_number(&shown, setting->draw.high / setting_converted(setting, 1));
        shown.has_more = shown.count > 1;
        return arena_printf(arena, "%s %s", name,
                            shown_numbers_text(arena, &shown, wording_unit(setting_name(setting))));
    }
    Params params = {0};
    Buffer text = {0};
    setting_apply(setting, &params);
    param_add_text(&text, &params, setting->info);
    // A file's folder may name a person.
    const char *value = wording_keep(arena, &text);
    return arena_printf(arena, "%s %s", name, *value == '{' ? "of its own" : path_file_name(value));
}

static void add_bundles(const Chapter *chapter, size_t index) {
    const DatasetFactor *factor = &chapter->cohort->study->factors[index];
    html_table_begin(chapter->html, arena_printf(chapter->arena, "Levels of %s", factor->name),
                     (const char *[]){"Level", "What it set", NULL});
    for (size_t level = 0; level < factor->level_count; level++) {
        const char *text = bundle_text(chapter, index, level);
        html_row(chapter->html, factor->labels[level], NULL);
        html_cell(chapter->html, *text ? text : WORDING_MISSING, NULL);
    }
    html_table_end(chapter->html);
}

void section_parameters(const Chapter *chapter) {
    Html *html = chapter->html;
    if (chapter->cohort->count == 0) return;
    html_section_begin(html, "What was shown", "every parameter");
    html_element(html, "p", "The protocol file's SHA-256 begins %.16s.",
                 chapter->cohort->study->sha256);
    buffer_add(html->out, "<div class=parameters>");
    for (size_t i = 0; i < chapter->layout->count; i++)
        if (!chapter->layout->dimensions[i].param) add_bundles(chapter, i);
    html_fold_begin(html, "Every parameter, as the trials used it");
    html_table_begin(html, "Values over the main phase",
                     (const char *[]){"Parameter", "Values", NULL});
    for (size_t i = 0; i < param_count(); i++) {
        html_row(html, param_at(i)->name, NULL);
        html_cell(html, parameter_text(chapter, param_at(i)->name), NULL);
    }
    html_table_end(html);
    html_fold_end(html);
    buffer_add(html->out, "</div>");
    html_section_end(html);
}
