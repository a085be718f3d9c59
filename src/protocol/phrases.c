// Everything that the subject reads.
#include <string.h>

#include "base/text.h"
#include "protocol/sections.h"
#include "protocol/settings.h"

const char *const PHRASE_NAMES[PHRASE_COUNT + 1] = {
    [PHRASE_INSTRUCTIONS] = "instructions",
    [PHRASE_CONTINUE] = "continue",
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
    [PHRASE_DECLINED] = "declined",
    [PHRASE_THANKS] = "thanks",
};

static const char *const ENGLISH[PHRASE_COUNT] = {
    [PHRASE_INSTRUCTIONS] =
        ("You are driving behind a snowplow. After a moment it will slow down or speed "
         "up.\n\nPress "
         "{approach} as soon as you see it coming closer.\nPress {withdraw} as soon as you see it "
         "pulling away.\n\nBe quick, but do not guess."),
    [PHRASE_CONTINUE] = "Press Space to continue.",
    [PHRASE_PRACTICE] = "First, some practice. You will be told whether each answer was right.",
    [PHRASE_PRACTICE_AGAIN] =
        "Let us practise a little more.\n\n{approach}: coming closer\n{withdraw}: pulling away",
    [PHRASE_MAIN] = "Now the main trials begin. You will no longer be told whether you were right.",
    [PHRASE_BREAK] =
        "You have finished block {done} of {total}.\n\nRest your eyes for as long as you like.",
    [PHRASE_CORRECT] = "Correct",
    [PHRASE_WRONG] = "Wrong",
    [PHRASE_TOO_EARLY] = "Too early. Wait until you see a change.",
    [PHRASE_TOO_SLOW] = "Too slow",
    [PHRASE_PAUSED] = "The session is paused.",
    [PHRASE_FLASH_NOTICE] =
        ("This study shows flashing lights, which can cause seizures in people with photosensitive "
         "epilepsy.\n\nIf you have epilepsy, or flashing lights have ever made you unwell, tell "
         "the "
         "experimenter now. You may stop at any time."),
    [PHRASE_CONSENT_KEYS] = "Press Y to agree and take part, or N to decline.",
    [PHRASE_QUESTION_KEYS] =
        "Type a number and press Enter. To skip the question, just press Enter.",
    [PHRASE_DECLINED] = "You have declined to take part. Thank you for your time.",
    [PHRASE_THANKS] = "That was the last trial. Thank you!",
};

static const char CATCH_TRIALS[] = " Sometimes its speed does not change: then press nothing.";

const char *phrase_default(Phrase phrase) {
    return ENGLISH[phrase];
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
static bool settle_placeholders(Arena *arena, const Json *value, Phrase phrase, char *text,
                                Error *error) {
    const char *names[] = {"approach", "withdraw", phrase == PHRASE_BREAK ? "done" : NULL, "total",
                           NULL};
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
    const char *written = ENGLISH[phrase];
    if (!prose_read(&protocol->arena, value, &written, error)) return false;
    char *text = arena_text(&protocol->arena, written);
    protocol->phrases[phrase] = text;
    return !value || settle_placeholders(&protocol->arena, value, phrase, text, error);
}

static bool has_catch_level(const Factor *factor) {
    for (size_t level = 0; level < factor->level_count; level++) {
        const Setting *change =
            settings_find(&factor->levels[level], param_at(PARAM_AT(speed_delta_mph)));
        if (change && change->draw.low == 0 && change->draw.high == 0) return true;
    }
    return false;
}

static bool read_instructions(Protocol *protocol, const Json *value, Error *error) {
    const char **text = &protocol->phrases[PHRASE_INSTRUCTIONS];
    if (!read_phrase(protocol, value, PHRASE_INSTRUCTIONS, error)) return false;
    for (size_t i = 0; !value && i < protocol->factor_count; i++)
        if (has_catch_level(&protocol->factors[i]))
            *text = arena_printf(&protocol->arena, "%s%s", *text, CATCH_TRIALS);
    if (!value || !protocol->counterbalance_keys ||
        (strstr(*text, "{approach}") && strstr(*text, "{withdraw}")))
        return true;
    return JSON_FAIL(error, value,
                     "counterbalance_keys swaps the keys for half of the subjects, so the "
                     "instructions must name them as {approach} and {withdraw}.");
}

bool phrases_read(Protocol *protocol, Error *error) {
    const Json *object = json_member(protocol->source, "phrases");
    if (object && !json_only_keys(object, PHRASE_NAMES, error)) return false;
    for (Phrase phrase = PHRASE_INSTRUCTIONS + 1; phrase < PHRASE_COUNT; phrase++)
        if (!read_phrase(protocol, json_member(object, PHRASE_NAMES[phrase]), phrase, error))
            return false;
    const Json *outer = json_member(protocol->source, "instructions");
    const Json *inner = json_member(object, "instructions");
    if (outer && inner)
        return JSON_FAIL(error, inner,
                         "instructions is given twice, here and on line %d. Remove one.",
                         outer->line);
    return read_instructions(protocol, outer ? outer : inner, error);
}
