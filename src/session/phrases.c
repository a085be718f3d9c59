#include "session/phrases.h"

#include <string.h>

static bool take(const char **text, const char *blank) {
    size_t length = strlen(blank);
    if (strncmp(*text, blank, length) != 0) return false;
    *text += length;
    return true;
}

void phrase_add(Buffer *out, const char *phrase, const PhraseBlanks *blanks) {
    while (*phrase) {
        if (take(&phrase, "{approach}"))
            buffer_add(out, blanks->approach);
        else if (take(&phrase, "{withdraw}"))
            buffer_add(out, blanks->withdraw);
        else if (take(&phrase, "{done}"))
            buffer_printf(out, "%d", blanks->blocks_done);
        else if (take(&phrase, "{total}"))
            buffer_printf(out, "%d", blanks->block_count);
        else
            buffer_add_char(out, *phrase++);
    }
}

Phrase phrase_for_outcome(Outcome outcome) {
    switch (outcome) {
    case OUTCOME_CORRECT:
    case OUTCOME_CORRECT_REJECTION: return PHRASE_CORRECT;
    case OUTCOME_WRONG:
    case OUTCOME_FALSE_ALARM: return PHRASE_WRONG;
    case OUTCOME_TIMEOUT: return PHRASE_TOO_SLOW;
    case OUTCOME_EARLY: return PHRASE_TOO_EARLY;
    default: return PHRASE_COUNT;
    }
}
