// Walks the structure of JSON text, and has cJSON decode its strings. cJSON alone keeps no line
// numbers, rejects comments and trailing commas, and lets through duplicate keys, trailing text,
// 1e999 and \u0000.
#include <cJSON.h>
#include <string.h>

#include "base/json.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"

typedef struct {
    Arena *arena;
    const char *file, *at;
    int line;
    size_t value_count, value_limit;
    bool allows_twins; // keys that are alike
    Error *error;
} Parser;

#define PARSE_FAIL(parser, ...)                                                                    \
    FAIL_AT((parser)->error, (parser)->file, (parser)->line, __VA_ARGS__)

enum { LONGEST_WORD = 40 };

static const char HEX_DIGITS[] = "0123456789abcdefABCDEF";

static bool parse_value(Parser *parser, Json *value, int depth);

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static void advance(Parser *parser, size_t size) {
    while (size--) parser->line += *parser->at++ == '\n';
}

// #ff8800 is a colour that lacks its quotes. A fence comes along with text pasted from Markdown.
static bool starts_line_comment(const char *text) {
    return starts_with(text, "//") || starts_with(text, "```") ||
           (*text == '#' && strspn(text + 1, HEX_DIGITS) < 6);
}

static bool skip_blanks(Parser *parser) {
    for (;;) {
        const char *at = parser->at;
        if (text_space_size(at)) {
            advance(parser, text_space_size(at));
        } else if (starts_line_comment(at)) {
            advance(parser, strcspn(at, "\n"));
        } else if (starts_with(at, "/*")) {
            const char *end = strstr(at + 2, "*/");
            if (!end) return PARSE_FAIL(parser, "this comment never ends. Close it with */.");
            advance(parser, (size_t)(end + 2 - at));
        } else {
            return true;
        }
    }
}

static bool is_curly_quote(const char *text) {
    static const char *const QUOTES[] = {"\u201C", "\u201D", "\u201E", "\u2018",
                                         "\u2019", "\u00AB", "\u00BB"};
    for (size_t i = 0; i < COUNT_OF(QUOTES); i++)
        if (starts_with(text, QUOTES[i])) return true;
    return false;
}

static bool fail_on_curly_quotes(Parser *parser) {
    return PARSE_FAIL(parser, "the quotes here are a word processor's curly ones. Retype them as "
                              "straight quotes (\") in a plain text editor.");
}

// The length of the word at `text`, cut short between characters so that a message can show it.
static int word_length(const char *text) {
    int length = 0;
    while (text[length] && (length < LONGEST_WORD || (text[length] & 0xC0) == 0x80) &&
           !text_space_size(text + length) && !strchr(",:[]{}\"/", text[length]) &&
           (!length || text[length] != '#'))
        length++;
    return length;
}

static bool fail_expecting(Parser *parser, const char *expected) {
    const char *at = parser->at;
    if (!*at)
        return PARSE_FAIL(parser, "the text ends where %s should be. Add the rest.", expected);
    if (is_curly_quote(at)) return fail_on_curly_quotes(parser);
    if (*at == '\'') return PARSE_FAIL(parser, "JSON needs double quotes (\"), not single ones.");
    int length = word_length(at);
    return PARSE_FAIL(parser,
                      "expected %s, but found %.*s. Check the quotes, commas and brackets here.",
                      expected, length ? length : 1, at);
}

static bool fail_on_open_string(Parser *parser, const char *end) {
    for (const char *at = parser->at; at < end; at++)
        if (is_curly_quote(at)) return fail_on_curly_quotes(parser);
    return PARSE_FAIL(parser, "this text has no closing quote on its line. For a line break "
                              "inside it, write \\n.");
}

static bool parse_string(Parser *parser, const char **text) {
    const char *end = parser->at + 1;
    for (; *end != '"'; end += *end == '\\' && end[1] && end[1] != '\n' ? 2 : 1) {
        if (!*end || *end == '\n') return fail_on_open_string(parser, end);
        // cJSON takes \u with anything but four hexadecimal digits for \u0000.
        if (starts_with(end, "\\u0000") ||
            (starts_with(end, "\\u") && strspn(end + 2, HEX_DIGITS) < 4))
            return PARSE_FAIL(parser, "\\u needs four hexadecimal digits, and not 0000. In a file "
                                      "name, write / between folders.");
    }
    size_t size = (size_t)(end + 1 - parser->at);
    cJSON *string = cJSON_ParseWithLength(parser->at, size);
    if (!string)
        return PARSE_FAIL(parser, "this text has a backslash that JSON cannot read. Write \\\\ for "
                                  "a backslash, or / between folders.");
    *text = arena_text(parser->arena, string->valuestring);
    cJSON_Delete(string);
    advance(parser, size);
    return true;
}

static bool parse_number(Parser *parser, Json *value, const char *word) {
    const char *digits = word + (*word == '-');
    if (digits[0] == '0' && is_digit(digits[1]))
        return PARSE_FAIL(parser,
                          "%s starts with a zero. Write numbers with a decimal point and no "
                          "commas, and put text in quotes.",
                          word);
    value->type = JSON_NUMBER;
    Error cause;
    return text_to_number(word, &value->number, &cause) || PARSE_FAIL(parser, "%s", cause.message);
}

static bool parse_word(Parser *parser, Json *value) {
    char word[LONGEST_WORD + 8] = {0};
    size_t length = (size_t)word_length(parser->at);
    if (!length || is_curly_quote(parser->at) || *parser->at == '\'')
        return fail_expecting(parser, "a value");
    memcpy(word, parser->at, length < sizeof word ? length : sizeof word - 1);
    advance(parser, length);
    if (length >= LONGEST_WORD)
        return PARSE_FAIL(parser, "%s... is too long for a number. Put text in quotes.", word);
    if (strcasecmp(word, "null") == 0) return true;
    if (strcasecmp(word, "true") == 0 || strcasecmp(word, "false") == 0) {
        value->type = JSON_BOOL;
        value->number = strcasecmp(word, "true") == 0;
        return true;
    }
    if (text_find_word(word, (const char *const[]){"nan", "inf", "infinity", "none", NULL}) >= 0)
        return PARSE_FAIL(parser, "%s is not a JSON value. Write a number, or put text in quotes.",
                          word);
    bool starts_with_letter = (*word | 0x20) >= 'a' && (*word | 0x20) <= 'z';
    if (strpbrk(word, "0123456789") && !starts_with_letter && *word != '#')
        return parse_number(parser, value, word);
    return PARSE_FAIL(parser, "%s is not a JSON value. Put text in quotes: \"%s\".", word, word);
}

static bool parse_key(Parser *parser, const Json *object, Json *member) {
    if (object->count == LIMIT_JSON_KEYS)
        return PARSE_FAIL(parser, "this object has more than the limit of %d keys. Remove some.",
                          LIMIT_JSON_KEYS);
    if (*parser->at != '"') return fail_expecting(parser, "a key in quotes");
    if (!parse_string(parser, &member->key)) return false;
    if (strlen(member->key) > LIMIT_JSON_KEY_BYTES)
        return PARSE_FAIL(parser, "this key is longer than the limit of %d bytes. Shorten it.",
                          LIMIT_JSON_KEY_BYTES);
    member->key = text_trimmed(parser->arena, member->key);
    member->lower_case_key = text_lower_case(parser->arena, member->key);
    const Json *twin = parser->allows_twins ? NULL : object->first;
    while (twin && strcmp(twin->lower_case_key, member->lower_case_key) != 0) twin = twin->next;
    if (twin)
        return PARSE_FAIL(parser, "\"%s\" is given twice, here and on line %d. Remove one.",
                          member->key, twin->line);
    if (!skip_blanks(parser)) return false;
    if (*parser->at != ':') return fail_expecting(parser, "a colon after the key");
    advance(parser, 1);
    return skip_blanks(parser);
}

// After an item: passes its comma, or stops at the closing bracket.
static bool parse_separator(Parser *parser, const Json *item, const char *start, char closer) {
    const char *at = parser->at;
    if (closer == '}' && item->type == JSON_NUMBER && *at == ',' && is_digit(at[1])) {
        while (at > start && (is_digit(at[-1]) || strchr("-.", at[-1]))) at--;
        int whole = (int)(parser->at - at), decimals = (int)strspn(parser->at + 1, "0123456789");
        return PARSE_FAIL(parser,
                          "%.*s looks like a decimal comma. Write %.*s.%.*s, and thousands "
                          "without a comma.",
                          whole + 1 + decimals, at, whole, at, decimals, parser->at + 1);
    }
    int line = parser->line;
    if (!skip_blanks(parser)) return false;
    if (*parser->at == closer || !*parser->at) return true;
    if (strchr("\"{[-", *parser->at) || is_digit(*parser->at))
        return FAIL_AT(parser->error, parser->file, line,
                       "a comma is missing after this value, or a quote inside text needs a "
                       "backslash before it.");
    if (*parser->at != ',')
        return fail_expecting(parser, closer == '}' ? "a comma or }" : "a comma or ]");
    advance(parser, 1);
    return skip_blanks(parser);
}

static bool parse_items(Parser *parser, Json *container, int depth) {
    if (depth == LIMIT_JSON_DEPTH)
        return PARSE_FAIL(
            parser,
            "brackets nest deeper than the limit of %d. Look for ones that are never closed.",
            LIMIT_JSON_DEPTH);
    char opener = *parser->at, closer = opener == '{' ? '}' : ']';
    container->type = opener == '{' ? JSON_OBJECT : JSON_ARRAY;
    advance(parser, 1);
    if (!skip_blanks(parser)) return false;
    for (const Json **link = &container->first; *parser->at != closer; container->count++) {
        if (!*parser->at)
            return JSON_FAIL(parser->error, container,
                             "the %c on this line is never closed. Add the missing %c.", opener,
                             closer);
        const char *start = parser->at;
        Json *item = ARENA_NEW(parser->arena, Json, 1);
        *item = (Json){.parent = container, .line = parser->line};
        item->after_bare_comma = start[-1] == ',' && is_digit(start[-2]) && is_digit(*start);
        item->after_spaced_comma = start[-1] != ',';
        if (opener == '{' && !parse_key(parser, container, item)) return false;
        if (!parse_value(parser, item, depth + 1) || !parse_separator(parser, item, start, closer))
            return false;
        *link = item;
        link = &item->next;
    }
    advance(parser, 1);
    return true;
}

static bool parse_value(Parser *parser, Json *value, int depth) {
    value->file = parser->file;
    if (++parser->value_count > parser->value_limit)
        return PARSE_FAIL(parser,
                          "the file has more than the limit of %zu values. Check that it is the "
                          "right file, or make it smaller.",
                          parser->value_limit);
    if (*parser->at == '{' || *parser->at == '[') return parse_items(parser, value, depth);
    if (*parser->at != '"') return parse_word(parser, value);
    value->type = JSON_TEXT;
    return parse_string(parser, &value->text);
}

static bool parse_document(Parser *parser, Json *root) {
    if (!skip_blanks(parser)) return false;
    if (!*parser->at)
        return PARSE_FAIL(parser,
                          "this file is empty. Check that it was saved, and that it holds JSON.");
    root->line = parser->line;
    if (!parse_value(parser, root, 0)) return false;
    int last_line = parser->line;
    if (!skip_blanks(parser)) return false;
    return !*parser->at ||
           PARSE_FAIL(parser,
                      "there is more text after the end on line %d. A file holds one protocol or "
                      "description: remove the rest, or a closing bracket that comes too early.",
                      last_line);
}

static const Json *parse(Parser parser) {
    parser.file = arena_text(parser.arena, parser.file);
    Json *root = ARENA_NEW(parser.arena, Json, 1);
    return parser.at && parse_document(&parser, root) ? root : NULL;
}

const Json *json_parse(Arena *arena, const char *file, const char *utf8, Error *error) {
    return parse((Parser){arena, file, utf8, 1, .value_limit = LIMIT_JSON_VALUES, .error = error});
}

const Json *json_parse_in_place(Arena *arena, const char *place, const char *utf8, Error *error) {
    return parse(
        (Parser){arena, place, utf8, 0, .value_limit = LIMIT_PROTOCOL_VALUES, .error = error});
}

const Json *json_read_at_most(Arena *arena, const SourceFile *file, size_t value_limit,
                              Error *error) {
    return parse((Parser){arena, file->path, text_decode(arena, file, error), 1,
                          .value_limit = value_limit, .error = error});
}

const Json *json_read(Arena *arena, const SourceFile *file, Error *error) {
    return json_read_at_most(arena, file, LIMIT_JSON_VALUES, error);
}

const Json *json_read_foreign(Arena *arena, const SourceFile *file, Error *error) {
    return parse((Parser){arena, file->path, text_decode(arena, file, error), 1,
                          .value_limit = LIMIT_JSON_VALUES, .allows_twins = true, .error = error});
}
