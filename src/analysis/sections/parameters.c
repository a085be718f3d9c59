// What was on the screen, from the stored trials rather than from the protocol.
#include "analysis/sections/sections.h"

const char *number_range_text(Arena *arena, const Shown *shown, const char *unit) {
    if (isnan(shown->low)) return WORDING_MISSING;
    if (shown->low == shown->high) {
        const char *size = arena_printf(arena, "%s%g", shown->low < 0 ? "−" : "", fabs(shown->low));
        return wording_with_unit(arena, size, unit);
    }
    const char *range = arena_printf(arena, "%s to %s", wording_rounded(arena, shown->low),
                                     wording_rounded(arena, shown->high));
    return wording_with_unit(arena, range, unit);
}

const char *shown_text(const Chapter *chapter, const char *parameter) {
    const Shown *shown = cohort_shown(chapter->cohort, parameter);
    if (param_find(parameter)->type == PARAM_NUMBER)
        return number_range_text(chapter->arena, shown, wording_unit(parameter));

    Buffer text = {0};
    bool written_out = false; // a configuration given as JSON has no name, and is too long to quote
    for (size_t i = 0; i < shown->text_count; i++) {
        if (shown->texts[i][0] == '{')
            written_out = true;
        else
            buffer_printf(&text, "%s%s", text.length ? " or " : "", shown->texts[i]);
    }
    if (written_out) buffer_printf(&text, "%sas the protocol defines", text.length ? " or " : "");
    if (shown->has_more_texts && !written_out) buffer_add(&text, " or others");
    if (text.length == 0) buffer_add(&text, WORDING_MISSING);
    return wording_keep(chapter->arena, &text);
}

void section_parameters(const Chapter *chapter) {
    Page *page = chapter->page;
    if (chapter->cohort->count == 0) return;
    page_section_begin(page, "What was shown");
    page_element(page, "p", "The protocol file's SHA-256 begins %.16s.",
                 chapter->cohort->study->sha256);
    buffer_add(page->out, "<details class=parameters>");
    page_element(page, "summary", "Every parameter, as the trials used it");
    page_table_begin(page, "Values over the main phase",
                     (const char *[]){"Parameter", "Values", NULL});
    for (size_t i = 0; i < param_count(); i++) {
        page_row(page, param_at(i)->name, NULL);
        page_cell(page, shown_text(chapter, param_at(i)->name), NULL);
    }
    page_table_end(page);
    buffer_add(page->out, "</details>");
    page_section_end(page);
}
