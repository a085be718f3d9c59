#include "protocol/phrases.h"

#include <string.h>

#include "base/key_marks.h"
#include "base/text.h"
#include "protocol/sections.h"
#include "protocol/settings.h"

const char *const PHRASE_NAMES[PHRASE_COUNT + 1] = {
    [PHRASE_INSTRUCTIONS] = "instructions",
    [PHRASE_CONTINUE] = "continue",
    [PHRASE_BACK] = "back",
    [PHRASE_PRACTICE] = "practice",
    [PHRASE_PRACTICE_AGAIN] = "practice_again",
    [PHRASE_MAIN] = "main",
    [PHRASE_BREAK] = "break",
    [PHRASE_CORRECT] = "correct",
    [PHRASE_WRONG] = "wrong",
    [PHRASE_TOO_EARLY] = "too_early",
    [PHRASE_TOO_SLOW] = "too_slow",
    [PHRASE_PAUSED] = "paused",
    [PHRASE_FLASH_NOTICE] = "flash_notice",
    [PHRASE_CONSENT_KEYS] = "consent_keys",
    [PHRASE_QUESTION_KEYS] = "question_keys",
    [PHRASE_REFUSED] = "refused",
    [PHRASE_DECLINED] = "declined",
    [PHRASE_THANKS] = "thanks",
    [PHRASE_ANSWER_KEYS] = "answer_keys",
    [PHRASE_TRUTH] = "truth",
};

static const char *const ENGLISH[PHRASE_COUNT] = {
    [PHRASE_CONTINUE] = "Press [[Space]] to continue.",
    [PHRASE_BACK] = "[[Backspace]] goes back.",
    [PHRASE_PRACTICE] =
        "# Practice\nFirst, some practice. You will be told whether each answer was right.",
    [PHRASE_PRACTICE_AGAIN] = "# Practice\nLet us practise a little more.",
    [PHRASE_MAIN] = ("# Main trials\nNow the main trials begin. You will no longer be told whether "
                     "you were right."),
    [PHRASE_BREAK] =
        ("# Break\nYou have finished block {done} of {total}.\n\nRest your eyes for as "
         "long as you like."),
    [PHRASE_CORRECT] = "Correct",
    [PHRASE_WRONG] = "Wrong",
    [PHRASE_TOO_EARLY] = "Too early. Wait until you see a change.",
    [PHRASE_TOO_SLOW] = "Too slow",
    [PHRASE_PAUSED] = "# Paused\nThe session is paused.",
    [PHRASE_FLASH_NOTICE] =
        ("# Flashing lights\nThis study shows flashing lights, which can cause seizures in people "
         "with photosensitive "
         "epilepsy.\n\nIf you have epilepsy, or flashing lights have ever made you unwell, tell "
         "the "
         "experimenter now. You may stop at any time."),
    [PHRASE_CONSENT_KEYS] = "Press [[Y]] to agree and take part, or [[N]] to decline.",
    [PHRASE_QUESTION_KEYS] =
        "Type a number and press [[Enter]]. To skip the question, just press [[Enter]].",
    [PHRASE_REFUSED] = "{typed} is not possible here. Answers run from {least} to {most}.",
    [PHRASE_DECLINED] = "You have declined to take part. Thank you for your time.",
    [PHRASE_THANKS] = "That was the last trial. Thank you!",
};

static const char *const WITHOUT_FEEDBACK[PHRASE_COUNT] = {
    [PHRASE_PRACTICE] = "# Practice\nFirst, some practice.",
    [PHRASE_MAIN] = "# Main trials\nNow the main trials begin.",
};

const char *phrase_default(const TaskForm *form, Phrase phrase, bool with_feedback) {
    if (!with_feedback && WITHOUT_FEEDBACK[phrase]) return WITHOUT_FEEDBACK[phrase];
    if (form && form->phrases[phrase]) return form->phrases[phrase];
    return ENGLISH[phrase] ? ENGLISH[phrase] : "";
}

enum { PLACEHOLDER_LIMIT = TASK_ROLE_LIMIT + 6 };

typedef struct {
    size_t count;
    const char *names[PLACEHOLDER_LIMIT + 1], *texts[PLACEHOLDER_LIMIT];
    double numbers[PLACEHOLDER_LIMIT]; // where the text is NULL
} Placeholders;

static void offer(Placeholders *all, const char *name, const char *text, double number) {
    all->names[all->count] = name;
    all->texts[all->count] = text;
    all->numbers[all->count++] = number;
}

static Placeholders placeholders_of(const Protocol *protocol, Phrase phrase,
                                    const PhraseBlanks *blanks) {
    const TaskOptions *task = &protocol->task;
    Placeholders all = {0};
    for (size_t i = 0; i < protocol->control_count; i++)
        offer(&all, task->form->roles[i].name, blanks->labels ? blanks->labels[i] : "", 0);
    if (task->question) offer(&all, "question", task->question, 0);
    if (task->low < task->high) {
        offer(&all, "low", NULL, task->low);
        offer(&all, "high", NULL, task->high);
    }
    if (phrase == PHRASE_BREAK) {
        offer(&all, "done", NULL, blanks->done);
        offer(&all, "total", NULL, blanks->total);
    } else if (phrase == PHRASE_REFUSED) {
        offer(&all, "typed", blanks->typed ? blanks->typed : "", 0);
        offer(&all, "least", NULL, blanks->least);
        offer(&all, "most", NULL, blanks->most);
    } else if (phrase == PHRASE_TRUTH) {
        offer(&all, "answer", NULL, blanks->answer);
        offer(&all, "truth", NULL, blanks->truth);
    }
    return all;
}

static bool starts_with_placeholder(const char *text, const char *name) {
    size_t length = strlen(name);
    return *text == '{' && strncmp(text + 1, name, length) == 0 && text[1 + length] == '}';
}

void phrase_add(Buffer *out, const Protocol *protocol, Phrase phrase, const PhraseBlanks *blanks) {
    Placeholders all = placeholders_of(protocol, phrase, blanks);
    for (const char *at = protocol->phrases[phrase]; *at;) {
        size_t i = 0;
        while (i < all.count && !starts_with_placeholder(at, all.names[i])) i++;
        if (i == all.count) {
            buffer_add_char(out, *at++);
            continue;
        }
        if (i < protocol->control_count)
            buffer_printf(out, KEY_CAP("%s"), all.texts[i]);
        else if (all.texts[i])
            buffer_add(out, all.texts[i]);
        else
            buffer_printf(out, "%.10g", all.numbers[i]);
        at += strlen(all.names[i]) + 2;
    }
}

bool prose_read(Arena *arena, const Json *value, const char **text, Error *error) {
    if (!value || value->type != JSON_ARRAY) return json_text(value, text, error);
    Buffer joined = {0};
    bool ok = true;
    for (const Json *item = value->first; ok && item; item = item->next) {
        const char *paragraph = "";
        ok = json_text(item, &paragraph, error);
        buffer_printf(&joined, "%s%s", paragraph, item->next ? "\n\n" : "");
    }
    *text = arena_text(arena, buffer_text(&joined));
    buffer_release(&joined);
    return ok;
}

// Spells each {placeholder} as the session expects it, and refuses one that it would not fill in.
static bool settle_placeholders(Protocol *protocol, const Json *value, Phrase phrase, char *text,
                                Error *error) {
    Arena *arena = &protocol->arena;
    Placeholders all = placeholders_of(protocol, phrase, &(PhraseBlanks){0});
    const char *const *names = all.names;
    for (char *open = text; (open = strchr(open, '{')); open++) {
        size_t length = strcspn(open + 1, "{} \n");
        if (open[1 + length] != '}') continue;
        Json word = *value;
        word.key = arena_text_part(arena, open + 1, length);
        int place = text_find_word(word.key, names);
        if (place < 0 || strlen(names[place]) != length) {
            json_report_unknown_key(&word, "a placeholder of this phrase", names, error);
            return false;
        }
        memcpy(open + 1, names[place], length);
    }
    return true;
}

static bool read_phrase(Protocol *protocol, const Json *value, Phrase phrase, Error *error) {
    const char *written = phrase_default(protocol->task.form, phrase, protocol->task.feedback);
    if (!prose_read(&protocol->arena, value, &written, error)) return false;
    char *text = arena_text(&protocol->arena, written);
    protocol->phrases[phrase] = text;
    return !value || settle_placeholders(protocol, value, phrase, text, error);
}

static const char *fitted_instructions(Protocol *protocol, const char *usual) {
    const TaskForm *form = protocol->task.form;
    const char *text = form->instruct ? form->instruct(protocol, usual) : usual;
    if (form->catch_sentence && protocol_has_catch_trials(protocol))
        text = arena_printf(&protocol->arena, "%s %s", text, form->catch_sentence);
    if (protocol_ever_sets(protocol, PARAM_AT(fixation_deg)))
        text = arena_printf(&protocol->arena, "%s\n\nKeep your eyes on the small cross.", text);
    return text;
}

static bool read_instructions(Protocol *protocol, const Json *value, Error *error) {
    const TaskForm *form = protocol->task.form;
    const char **text = &protocol->phrases[PHRASE_INSTRUCTIONS];
    if (!read_phrase(protocol, value, PHRASE_INSTRUCTIONS, error)) return false;
    if (!value) *text = fitted_instructions(protocol, *text);
    if (!value || !protocol->counterbalance_keys) return true;
    const char *first = arena_printf(&protocol->arena, "{%s}", form->roles[0].name);
    const char *second = arena_printf(&protocol->arena, "{%s}", form->roles[1].name);
    return (strstr(*text, first) && strstr(*text, second)) ||
           JSON_FAIL(error, value,
                     "counterbalance_keys swaps the keys for half of the subjects, so the "
                     "instructions must name them as %s and %s.",
                     first, second);
}

bool phrases_read(Protocol *protocol, Error *error) {
    const Json *object = json_member(protocol->source, "phrases");
    if (object && !json_only_keys(object, PHRASE_NAMES, error)) return false;
    for (Phrase phrase = PHRASE_INSTRUCTIONS + 1; phrase < PHRASE_COUNT; phrase++)
        if (!read_phrase(protocol, json_member(object, PHRASE_NAMES[phrase]), phrase, error))
            return false;
    // Pages that were translated without these get no English.
    if (json_member(object, "continue") && !json_member(object, "back"))
        protocol->phrases[PHRASE_BACK] = "[[\u232B]] \u21A9";
    if (json_member(object, "question_keys") && !json_member(object, "refused"))
        protocol->phrases[PHRASE_REFUSED] = "{typed} \u2209 {least} \u2013 {most}";
    const Json *outer = json_member(protocol->source, "instructions");
    const Json *inner = json_member(object, "instructions");
    if (outer && inner)
        return JSON_FAIL(error, inner,
                         "instructions is given twice, here and on line %d. Remove one.",
                         outer->line);
    return read_instructions(protocol, outer ? outer : inner, error);
}
