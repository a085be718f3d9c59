#include "front/cli/arguments.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"

enum { OPTION_LIMIT = 32, SMALLEST_SIDE_PX = 16 };

typedef struct {
    const Option *option;
    const char *value;
} Given;

struct Arguments {
    const Command *command;
    const char *operand;
    Given *given;
    size_t count;
    Arena *arena; // for the lists and words that are handed out
};

static const Option *find_option(const Command *command, const char *name) {
    for (const Option *option = command->options; option && option->name; option++)
        if (!strcmp(option->name, name)) return option;
    return NULL;
}

static bool refuse_unknown_option(const Command *command, const char *word, const char *name,
                                  Error *error) {
    const char *names[OPTION_LIMIT + 1] = {0};
    for (size_t i = 0; command->options && command->options[i].name && i < OPTION_LIMIT; i++)
        names[i] = command->options[i].name;
    const char *meant = text_nearest_word(name, names);
    if (meant)
        return FAIL(error, ERROR_INPUT, "\"%s\" is not an option. Did you mean --%s?", word, meant);
    return FAIL(error, ERROR_INPUT, "\"%s\" is not an option.", word);
}

// Takes "--name", "--name=value" or "--name value", and moves `at` past a separate value.
static bool take_option(Arguments *arguments, int count, char *const *words, int *at,
                        Error *error) {
    const char *word = words[*at], *start = word + strspn(word, "-"), *value = strchr(word, '=');
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    const Option *option = start == word + 2 ? find_option(arguments->command, name) : NULL;
    if (!option) return refuse_unknown_option(arguments->command, word, name, error);
    if (!option->repeatable && argument_given(arguments, name))
        return FAIL(error, ERROR_INPUT, "--%s is given twice. Give it once.", name);
    if (value && !option->value) return FAIL(error, ERROR_INPUT, "--%s takes no value.", name);
    if (value)
        value++;
    else if (option->value && *at + 1 < count && strncmp(words[*at + 1], "--", 2) != 0)
        value = words[++*at];
    if (option->value && (!value || !*value))
        return FAIL(error, ERROR_INPUT, "--%s needs a value: --%s %s.", name, name, option->value);
    arguments->given[arguments->count++] = (Given){option, value ? value : ""};
    return true;
}

static bool take_words(Arguments *arguments, int count, char *const *words, Error *error) {
    const Command *command = arguments->command;
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        if (!options_ended && !strcmp(words[at], "--")) {
            options_ended = true;
        } else if (!options_ended && words[at][0] == '-' && words[at][1]) {
            if (!take_option(arguments, count, words, &at, error)) return false;
        } else if (command->operand && !arguments->operand) {
            arguments->operand = words[at];
        } else {
            return FAIL(error, ERROR_INPUT,
                        "\"%s\" is one word too many. Put quotes around a value that has spaces.",
                        words[at]);
        }
    }
    if (command->operand && command->operand[0] != '[' && !arguments->operand)
        return FAIL(error, ERROR_INPUT, "%s is missing.", command->operand);
    for (const Option *option = command->options; option && option->name; option++)
        if (option->required && !argument_given(arguments, option->name))
            return FAIL(error, ERROR_INPUT, "--%s %s is missing.", option->name, option->value);
    return true;
}

Arguments *arguments_parse(const Command *command, int count, char *const *words, Error *error) {
    Arguments *arguments = NEW(Arguments, 1);
    arguments->command = command;
    arguments->arena = NEW(Arena, 1);
    arguments->given = NEW(Given, (size_t)count);
    if (take_words(arguments, count, words, error)) return arguments;
    arguments_destroy(arguments);
    return NULL;
}

void arguments_destroy(Arguments *arguments) {
    if (!arguments) return;
    arena_release(arguments->arena);
    free(arguments->arena);
    free(arguments->given);
    free(arguments);
}

const char *argument_operand(const Arguments *arguments) {
    return arguments->operand;
}

const char *argument_at(const Arguments *arguments, const char *name, size_t index) {
    for (size_t i = 0; arguments && i < arguments->count; i++)
        if (!strcmp(arguments->given[i].option->name, name) && index-- == 0)
            return arguments->given[i].value;
    return NULL;
}

const char *const *argument_list(const Arguments *arguments, const char *name) {
    const char **list = ARENA_NEW(arguments->arena, const char *, arguments->count + 1);
    for (size_t i = 0; (list[i] = argument_at(arguments, name, i));) i++;
    return list;
}

bool argument_given(const Arguments *arguments, const char *name) {
    return argument_at(arguments, name, 0) != NULL;
}

const char *argument_text(const Arguments *arguments, const char *name, const char *fallback) {
    const char *value = argument_at(arguments, name, 0);
    return value ? value : fallback;
}

static bool read_number(const Arguments *arguments, const char *name, double low, double high,
                        bool whole, double *number, Error *error) {
    const char *text = argument_at(arguments, name, 0);
    double value = 0;
    if (!text) return true;
    if (!text_to_number(text, &value, error)) {
        error_prefix(error, "--%s: ", name);
        return false;
    }
    if (!(value >= low && value <= high) || (whole && value != floor(value)))
        return FAIL(error, ERROR_INPUT, "--%s is %s, but must be a %snumber from %.10g to %.10g.",
                    name, text, whole ? "whole " : "", low, high);
    *number = value;
    return true;
}

bool argument_number(const Arguments *arguments, const char *name, double low, double high,
                     double *number, Error *error) {
    return read_number(arguments, name, low, high, false, number, error);
}

bool argument_integer(const Arguments *arguments, const char *name, int low, int high, int *number,
                      Error *error) {
    double value = NAN;
    if (!read_number(arguments, name, low, high, true, &value, error)) return false;
    if (!isnan(value)) *number = (int)value;
    return true;
}

bool argument_seed(const Arguments *arguments, uint32_t *seed, Error *error) {
    double value = NAN;
    if (!read_number(arguments, "seed", 0, UINT32_MAX, true, &value, error)) return false;
    if (!isnan(value)) *seed = (uint32_t)value;
    return true;
}

static bool is_picture_side(long side_px) {
    return side_px >= SMALLEST_SIDE_PX && side_px <= LIMIT_IMAGE_SIDE_PX;
}

bool argument_size(const Arguments *arguments, const char *name, int *width, int *height,
                   Error *error) {
    const char *text = argument_at(arguments, name, 0);
    if (!text) return true;
    char *rest = NULL;
    long across = strtol(text, &rest, 10), down = 0;
    if (*rest == 'x' || *rest == 'X') down = strtol(rest + 1, &rest, 10);
    if (*rest || !is_picture_side(across) || !is_picture_side(down))
        return FAIL(
            error, ERROR_INPUT,
            "--%s is \"%s\", but must be like 1280x720, with each side from %d to %d pixels.", name,
            text, SMALLEST_SIDE_PX, LIMIT_IMAGE_SIDE_PX);
    *width = (int)across;
    *height = (int)down;
    return true;
}

bool argument_choice(const Arguments *arguments, const char *name, int *index, Error *error) {
    const char *text = argument_at(arguments, name, 0);
    if (!text) return true;
    const char *choices = find_option(arguments->command, name)->value, *choice = choices;
    for (int place = 0; *choice; place++) {
        size_t length = strcspn(choice, "|");
        if (length == strlen(text) && !strncasecmp(choice, text, length)) {
            *index = place;
            return true;
        }
        choice += length + (choice[length] == '|');
    }
    return FAIL(error, ERROR_INPUT, "--%s is \"%s\", but must be one of %s.", name, text, choices);
}

bool argument_window(const Arguments *arguments, WindowDef *def, Error *error) {
    if (argument_given(arguments, "window")) def->kind = WINDOW_FRAMED;
    return argument_size(arguments, "window", &def->width, &def->height, error) &&
           argument_integer(arguments, "display", 0, LIMIT_DISPLAYS - 1, &def->display, error);
}

bool argument_backend(const Arguments *arguments, Backend *backend, Error *error) {
    int index = -1;
    if (!argument_choice(arguments, "backend", &index, error)) return false;
    if (index >= 0) *backend = index == 0 ? BACKEND_GL : BACKEND_CPU;
    return true;
}

bool argument_markers(const Arguments *arguments, MarkerDestinations *markers, Error *error) {
    for (size_t i = 0; argument_at(arguments, "markers", i); i++) {
        if (i == MARKER_DESTINATION_LIMIT)
            return FAIL(error, ERROR_INPUT, "--markers can be given at most %d times.",
                        MARKER_DESTINATION_LIMIT);
        markers->names[i] = argument_at(arguments, "markers", i);
    }
    return true;
}

bool argument_study(const Arguments *arguments, StudyDef *def, Error *error) {
    *def = (StudyDef){.name = arguments->operand,
                      .overrides = argument_list(arguments, "set"),
                      .flakes_given = argument_given(arguments, "flakes")};
    return argument_integer(arguments, "flakes", 0, LIMIT_FLAKES, &def->flakes, error);
}

static bool include_source(DatasetDef *def, const char *word, Error *error) {
    bool pilot = text_same_word(word, data_source_name(SOURCE_PILOT));
    bool simulated = text_same_word(word, data_source_name(SOURCE_SIMULATED));
    def->include_pilot |= pilot;
    def->include_simulated |= simulated;
    return pilot || simulated || text_same_word(word, data_source_name(SOURCE_SUBJECT)) ||
           FAIL(error, ERROR_INPUT,
                "--include takes pilot, simulated or pilot,simulated, and not \"%s\".", word);
}

static bool read_includes(const Arguments *arguments, DatasetDef *def, Error *error) {
    const char *list;
    for (size_t i = 0; (list = argument_at(arguments, "include", i)); i++) {
        do {
            size_t length = strcspn(list, ",");
            if (!include_source(def, arena_text_part(arguments->arena, list, length), error))
                return false;
            list += length;
        } while (*list++);
    }
    return true;
}

bool argument_databases(const Arguments *arguments, DatasetDef *def, Error *error) {
    static const char *const USUAL[] = {DEFAULT_DATABASE, NULL};
    *def = (DatasetDef){.paths = argument_given(arguments, "db") ? argument_list(arguments, "db")
                                                                 : USUAL,
                        .keep_ids = argument_given(arguments, "keep-ids")};
    while (def->paths[def->path_count]) def->path_count++;
    return read_includes(arguments, def, error);
}
