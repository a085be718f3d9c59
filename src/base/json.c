// Takes checked values out of parsed JSON.
#include "base/json.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/buffer.h"
#include "base/text.h"

const char *json_name(const Json *value) {
    while (!value->key && value->parent) value = value->parent;
    return value->key ? value->key : "the top level";
}

const Json *json_member(const Json *object, const char *key) {
    if (!object || object->type != JSON_OBJECT) return NULL;
    const Json *member = object->first;
    while (member && !text_same_word(member->key, key)) member = member->next;
    return member;
}

const Json *json_required(const Json *object, const char *key, Error *error) {
    const Json *member = json_member(object, key);
    if (!member)
        error_format_at(error, object->file, object->line, "\"%s\" is missing from %s. Add it.",
                        key, json_name(object));
    return member;
}

// Suggests the nearest word, or lists them all when they are few.
static void add_advice(Buffer *advice, const char *word, const char *const *words) {
    enum { MOST_LISTED = 24 };
    bool can_be_misspelt = word && word[strspn(word, "+-.0123456789")];
    const char *nearest = can_be_misspelt ? text_nearest_word(word, words) : NULL;
    size_t count = 0;
    while (words[count]) count++;
    if (nearest) {
        buffer_printf(advice, " Did you mean \"%s\"?", nearest);
    } else if (count > 0 && count <= MOST_LISTED) {
        for (size_t i = 0; i < count; i++)
            buffer_printf(advice, "%s%s", !i ? " Use " : i + 1 < count ? ", " : " or ", words[i]);
        buffer_add_char(advice, '.');
    }
}

static bool is_meant_as_comment(const char *key) {
    static const char *const WORDS[] = {"comment", "comments", "$comment", "note", "notes", NULL};
    return (*key && strchr("_#/", *key)) || text_find_word(key, WORDS) >= 0;
}

void json_report_unknown_key(const Json *member, const char *what, const char *const *keys,
                             Error *error) {
    Buffer advice = {0};
    if (is_meant_as_comment(member->key) && !text_nearest_word(member->key, keys))
        buffer_add(&advice, " For a comment, start the line with //.");
    else
        add_advice(&advice, member->key, keys);
    if (!advice.length)
        buffer_add(&advice,
                   keys[0] ? " `plowlab schema --format markdown` lists them." : " Remove it.");
    error_format_at(error, member->file, member->line, "\"%s\" is unknown: it is not %s.%s",
                    member->key, what, buffer_text(&advice));
    buffer_release(&advice);
}

bool json_only_keys(const Json *object, const char *const *keys, Error *error) {
    if (object->type != JSON_OBJECT)
        return JSON_FAIL(error, object, "%s must be an object: {\"%s\": ...}.", json_name(object),
                         keys[0] ? keys[0] : "key");
    for (const Json *member = object->first; member; member = member->next) {
        if (text_find_word(member->key, keys) >= 0) continue;
        Buffer what = {0};
        buffer_printf(&what, "a key of %s", json_name(object));
        json_report_unknown_key(member, buffer_text(&what), keys, error);
        buffer_release(&what);
        return false;
    }
    return true;
}

// In quotes, "10.000" may be ten thousand. It passes for ten only where the range rules that out.
static bool could_be_thousands(const char *text, double read, double low, double high) {
    double grouped = read;
    Error ignored;
    return high < DBL_MAX && text_to_number_marked(text, ',', &grouped, &ignored) &&
           grouped != read && fmod(grouped, 10) == 0 && grouped >= low && grouped <= high;
}

static bool read_quoted_number(const char *text, double low, double high, double *number,
                               Error *error) {
    return text_to_number(text, number, error) && (!could_be_thousands(text, *number, low, high) ||
                                                   text_to_number_marked(text, 0, number, error));
}

bool json_number(const Json *value, double low, double high, double *number, Error *error) {
    if (!value) return true;
    const char *name = json_name(value);
    double read = value->number;
    Error cause;
    if (value->type != JSON_NUMBER && value->type != JSON_TEXT)
        return JSON_FAIL(error, value, "%s must be a number, such as 0.5.", name);
    if (value->type == JSON_TEXT && !read_quoted_number(value->text, low, high, &read, &cause))
        return JSON_FAIL(error, value, "%s: %s", name, cause.message);
    if (read > high && high <= 1 && low >= 0 && read >= 2 && read <= 100)
        return JSON_FAIL(error, value, "%s is at most %g. It is a share, so %g%% is %g.", name,
                         high, read, read / 100);
    if (read < low || read > high)
        return JSON_FAIL(error, value, "%s is at %s %.10g, not %.10g.", name,
                         read < low ? "least" : "most", read < low ? low : high, read);
    *number = read;
    return true;
}

bool json_integer(const Json *value, int low, int high, int *number, Error *error) {
    if (!value) return true;
    double read = 0;
    if (!json_number(value, low, high, &read, error)) return false;
    if (read != floor(read))
        return JSON_FAIL(error, value, "%s must be a whole number, not %.10g.", json_name(value),
                         read);
    *number = (int)read;
    return true;
}

bool json_numbers(const Json *array, size_t count, double *numbers, Error *error) {
    if (!array) return true;
    if (array->type != JSON_ARRAY || array->count != count)
        return JSON_FAIL(error, array, "%s must be a list of %zu numbers%s.", json_name(array),
                         count, array->count > count ? ", with decimal points and not commas" : "");
    for (const Json *item = array->first; item; item = item->next)
        if (!json_number(item, -DBL_MAX, DBL_MAX, numbers++, error)) return false;
    return true;
}

bool json_check_commas(const Json *list, Error *error) {
    bool bare = false, spaced = false;
    for (const Json *item = list->first ? list->first->next : NULL; item; item = item->next) {
        bare |= item->after_bare_comma;
        spaced |= item->after_spaced_comma;
    }
    return !bare || !spaced ||
           JSON_FAIL(error, list,
                     "the list of %s looks like it has a decimal comma. Write decimals with a "
                     "point, and put a space after every comma.",
                     json_name(list));
}

bool json_bool(const Json *value, bool *truth, Error *error) {
    static const char *const WORDS[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    if (!value) return true;
    int place = value->type == JSON_TEXT ? text_find_word(value->text, WORDS) : -1;
    bool numeric = value->type == JSON_BOOL || value->type == JSON_NUMBER;
    if (numeric && (value->number == 0 || value->number == 1)) place = (int)value->number;
    if (place < 0) return JSON_FAIL(error, value, "%s must be true or false.", json_name(value));
    *truth = place % 2;
    return true;
}

bool json_text(const Json *value, const char **text, Error *error) {
    if (!value) return true;
    if (value->type != JSON_TEXT)
        return JSON_FAIL(error, value, "%s must be text in quotes.", json_name(value));
    *text = value->text;
    return true;
}

bool json_label(Arena *arena, const Json *value, const char **label, Error *error) {
    if (!value) return true;
    if (value->type == JSON_NUMBER && value->number == floor(value->number)) {
        *label = arena_printf(arena, "%.0f", value->number);
        return true;
    }
    const char *text = "";
    if (!json_text(value, &text, error)) return false;
    *label = text = text_trimmed(arena, text);
    while ((unsigned char)*text >= ' ') text++;
    return !*text || JSON_FAIL(error, value,
                               "%s holds a line break or a tab. A backslash starts one, as in \\n, "
                               "so write / between folders.",
                               json_name(value));
}

bool json_choice(const Json *value, const char *const *choices, int *index, Error *error) {
    if (!value) return true;
    int place = value->text ? text_find_word(value->text, choices) : -1;
    if (place >= 0) {
        *index = place;
        return true;
    }
    Buffer message = {0};
    if (value->text)
        buffer_printf(&message, "%s cannot be \"%s\".", json_name(value), value->text);
    else
        buffer_printf(&message, "%s must be a word in quotes.", json_name(value));
    add_advice(&message, value->text, choices);
    error_format_at(error, value->file, value->line, "%s", buffer_text(&message));
    buffer_release(&message);
    return false;
}
