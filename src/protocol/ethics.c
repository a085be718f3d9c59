// The approval number, the consent text and the questions before a session.
#include <string.h>

#include "base/text.h"
#include "protocol/sections.h"

// A choice is made with one digit.
enum { MOST_CHOICES = 9, LONGEST_ID = 40 };

static bool read_choices(Arena *arena, const Json *list, Question *question, Error *error) {
    if (list->type != JSON_ARRAY || list->count < 2 || list->count > MOST_CHOICES)
        return JSON_FAIL(error, list, "choices must be a list of 2 to %d answers.", MOST_CHOICES);
    const char **choices = ARENA_NEW(arena, const char *, list->count + 1);
    question->kind = QUESTION_CHOICE;
    question->choices = choices;
    for (const Json *item = list->first; item; item = item->next) {
        const char *choice = "";
        if (!json_label(arena, item, &choice, error)) return false;
        if (!*choice || text_find_word(choice, choices) >= 0)
            return JSON_FAIL(error, item,
                             "each choice must differ from the others, and not be empty.");
        choices[question->choice_count++] = choice;
    }
    return true;
}

static bool read_range(const Json *list, Question *question, Error *error) {
    double ends[2] = {0};
    if (!json_numbers(list, 2, ends, error)) return false;
    question->low = ends[0];
    question->high = ends[1];
    return ends[0] < ends[1] ||
           JSON_FAIL(error, list, "range takes [low, high], with low under high.");
}

static bool read_id(Arena *arena, const Json *object, const char **id, Error *error) {
    const Json *value = json_required(object, "id", error);
    if (!value || !json_label(arena, value, id, error)) return false;
    *id = text_lower_case(arena, *id);
    size_t length = strlen(*id);
    if (length && length <= LONGEST_ID &&
        strspn(*id, "abcdefghijklmnopqrstuvwxyz0123456789_") == length)
        return true;
    return JSON_FAIL(error, value,
                     "an id names a column of the export, so use up to %d of a-z, 0-9 and _.",
                     LONGEST_ID);
}

static bool read_question(Arena *arena, const Json *object, Question *question, Error *error) {
    static const char *const KEYS[] = {"id", "text", "range", "choices", NULL};
    if (!json_only_keys(object, KEYS, error) || !read_id(arena, object, &question->id, error) ||
        !json_required(object, "text", error) ||
        !prose_read(arena, json_member(object, "text"), &question->text, error))
        return false;
    const Json *range = json_member(object, "range"), *choices = json_member(object, "choices");
    if (!range == !choices)
        return JSON_FAIL(error, object,
                         "a question needs either \"range\": [low, high] or \"choices\": [...]. "
                         "Free text could identify a subject, so it is not offered.");
    return range ? read_range(range, question, error)
                 : read_choices(arena, choices, question, error);
}

static bool read_questions(Arena *arena, const Json *list, Ethics *ethics, Error *error) {
    if (!list) return true;
    if (list->type != JSON_ARRAY || list->count > LIMIT_QUESTIONS)
        return JSON_FAIL(error, list, "questions must be a list of up to %d.", LIMIT_QUESTIONS);
    Question *questions = ARENA_NEW(arena, Question, list->count);
    ethics->questions = questions;
    for (const Json *item = list->first; item; item = item->next) {
        Question *question = &questions[ethics->question_count++];
        if (!read_question(arena, item, question, error)) return false;
        for (const Question *earlier = questions; earlier < question; earlier++)
            if (!strcmp(earlier->id, question->id))
                return JSON_FAIL(error, item, "two questions have the id \"%s\". Rename one.",
                                 question->id);
    }
    return true;
}

bool ethics_read(Protocol *protocol, Error *error) {
    static const char *const KEYS[] = {"approval", "consent_text", "consent_version", "questions",
                                       NULL};
    const Json *object = json_member(protocol->source, "ethics");
    if (!object) return true;
    Arena *arena = &protocol->arena;
    Ethics *ethics = &protocol->ethics;
    if (!json_only_keys(object, KEYS, error) ||
        !json_label(arena, json_member(object, "approval"), &ethics->approval, error) ||
        !prose_read(arena, json_member(object, "consent_text"), &ethics->consent_text, error) ||
        !json_label(arena, json_member(object, "consent_version"), &ethics->consent_version, error))
        return false;
    if (!ethics->consent_text != !ethics->consent_version)
        return JSON_FAIL(error, object,
                         "consent_text and consent_version go together, so that the data can say "
                         "which text each subject agreed to. Add the missing one.");
    return read_questions(arena, json_member(object, "questions"), ethics, error);
}
