#include <string.h>

#include "app/amend/slips.h"
#include "app/subjects.h"
#include "base/memory.h"
#include "front/start/actions/actions.h"
#include "front/start/dialogs/form.h"
#include "front/start/home/home.h"

enum { NOTES_SHOWN = 5 };

void act_take_subject(Desk *desk) {
    const SessionSummary *session = desk_session(desk);
    if (session->subject.source != SOURCE_SUBJECT) return;
    desk_set_subject(desk, session->subject.id);
    ui_focus(&desk->ui, CONTROL_SUBJECT);
}

typedef struct {
    const char *title, *remark, *label, *verb;
    bool (*apply)(const HoldersDef *who, int session, const char *text, Findings *findings,
                  Error *error);
} Amendment;

// Asks for a line of text, unless there is no `label`, until it is accepted or the user gives up.
static void amend(Desk *desk, const Amendment *amendment) {
    Backdrop home = home_backdrop(desk);
    const SessionSummary *session = desk_session(desk);
    HoldersDef who = {&desk->database, 1, session->subject.id, (int)session->subject.source};
    TextField text = {0};
    const FormRow rows[] = {{amendment->label, .text = &text}, {.label = amendment->remark}};
    size_t skipped = !amendment->label;
    Upshot upshot = {0};
    while (!upshot.done && form_fill(&home, amendment->title, rows + skipped,
                                     COUNT_OF(rows) - skipped, amendment->verb)) {
        upshot.done = amendment->apply(&who, session->number, skipped ? NULL : text.entry.text,
                                       &upshot.findings, &upshot.error);
        if (upshot.done) desk_refresh(desk, NULL);
        dialog_tell(&home, amendment->title, &upshot, NULL);
        findings_release(&upshot.findings);
    }
}

static const char *title_for(Arena *arena, const char *verb, const SessionSummary *session) {
    return arena_printf(arena, "%s %s, session %d", verb, session->subject.id, session->number);
}

static const char *latest_notes(Arena *arena, const Desk *desk) {
    const char *words = "A note is private: no report or de-identified export has it.";
    const Remark *remarks = NULL;
    size_t count = 0, shown = 0;
    Error error;
    if (!subjects_remarks(desk->database, arena, &remarks, &count, &error))
        return arena_text(arena, error.message);
    for (size_t i = count; i-- > 0 && shown < NOTES_SHOWN;)
        if (!strcmp(remarks[i].subject, desk_session(desk)->subject.id))
            words = arena_printf(arena, "%s\n%s%s  %s: %s", words, shown++ ? "" : "\n",
                                 subjects_shown_time(arena, remarks[i].at), remarks[i].action,
                                 remarks[i].text);
    return words;
}

void act_note(Desk *desk) {
    Arena arena = {0};
    amend(desk, &(Amendment){title_for(&arena, "Notes on", desk_session(desk)),
                             latest_notes(&arena, desk), "A new note", "Add", slips_note});
    arena_release(&arena);
}

void act_exclude(Desk *desk) {
    const SessionSummary *session = desk_session(desk);
    Arena arena = {0};
    Amendment exclusion = {title_for(&arena, "Exclude", session),
                           "The report leaves the session out. Exports keep its rows, and give "
                           "this reason, so put no name in it.",
                           "The reason", "Exclude it", slips_exclude};
    if (session->excluded)
        exclusion = (Amendment){title_for(&arena, "Take back", session),
                                arena_printf(&arena, "It was excluded for: %s", session->excluded),
                                NULL, "Take it back", slips_exclude};
    amend(desk, &exclusion);
    arena_release(&arena);
}

static bool rename_subject(const HoldersDef *who, int session, const char *id, Findings *findings,
                           Error *error) {
    (void)session;
    return slips_rename(who, id, false, findings, error);
}

void act_rename(Desk *desk) {
    Arena arena = {0};
    amend(desk, &(Amendment){arena_printf(&arena, "Rename %s", desk_session(desk)->subject.id),
                             "All of this subject's sessions get the new ID.", "The right ID",
                             "Rename them", rename_subject});
    arena_release(&arena);
}
