#include "front/start/dialogs/findings_view.h"

#include <ctype.h>
#include <string.h>

enum { TOPIC_WIDTH = 92 };

static bool is_warning(const Finding *finding) {
    return finding->kind == FINDING_WARNING || finding->kind == FINDING_PROBLEM;
}

size_t findings_warning_count(const Findings *findings) {
    size_t count = 0;
    for (size_t i = 0; i < findings->count; i++) count += is_warning(&findings->items[i]);
    return count;
}

// On a terminal these follow "warning:". A file's name, with its dot, keeps its case.
static const char *as_sentence(Arena *arena, const char *text) {
    char *sentence = arena_text(arena, text + strspn(text, "\n"));
    size_t letters = strspn(sentence, "abcdefghijklmnopqrstuvwxyz");
    if (letters && sentence[letters] == ' ') *sentence = (char)toupper(*sentence);
    return sentence;
}

static void view_finding(Ui *ui, CanvasBox *room, const Finding *finding, Arena *arena) {
    bool notice = is_warning(finding);
    box_cut_top(room, finding->continues ? 2.0F : *finding->text == '\n' ? 12.0F : 5.0F);
    CanvasBox words = *room;
    if (finding->topic) {
        CanvasBox label = box_cut_left(&words, TOPIC_WIDTH);
        char *topic = arena_text(arena, finding->topic);
        *topic = (char)toupper((unsigned char)*topic);
        if (notice) label.y += 6;
        if (!finding->continues)
            ui_paragraph(ui, label, (Type){.size = TYPE_BODY, .ink = INK_FAINT}, topic);
    }
    const char *text = finding->text + strspn(finding->text, "\n");
    if (finding->kind == FINDING_FIX) text = arena_printf(arena, "Fix: %s", text);
    Type type = {.size = TYPE_BODY, .ink = finding->kind == FINDING_MESSAGE ? INK_FAINT : INK_TEXT};
    Tone tone = finding->kind == FINDING_PROBLEM ? TONE_BAD : TONE_CAUTION;
    if (notice && !finding->topic) text = as_sentence(arena, text);
    if (*text)
        box_cut_top(room, notice ? ui_notice(ui, words, tone, text)
                                 : ui_paragraph(ui, words, type, text));
}

void findings_view(Ui *ui, CanvasBox *room, const Findings *findings, size_t first,
                   FindingsFilter filter) {
    Arena arena = {0};
    for (size_t i = first; i < findings->count; i++) {
        const Finding *finding = &findings->items[i];
        if (filter == VIEW_ALL || (filter == VIEW_WARNINGS && is_warning(finding)) ||
            (filter == VIEW_RESULTS && finding->kind == FINDING_RESULT))
            view_finding(ui, room, finding, &arena);
    }
    arena_release(&arena);
}

void error_view(Ui *ui, CanvasBox *room, const Error *error) {
    if (!*error->message) return;
    Arena arena = {0};
    Tone tone = error->kind == ERROR_STOPPED ? TONE_CAUTION : TONE_BAD;
    box_cut_top(room, 5);
    box_cut_top(room, ui_notice(ui, *room, tone, as_sentence(&arena, error->message)));
    arena_release(&arena);
}
