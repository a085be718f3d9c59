#include "store/dataset/deidentify.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "store/database/members.h"

enum { HIGHEST_ASKED_AGE = 150 };

void deidentify_rig(DatasetSitting *sitting) {
    Arena arena = {0};
    Error unreadable;
    const char *text = sitting->apparatus.rig_json;
    const Json *rig = text ? json_parse(&arena, "rig", text, &unreadable) : NULL;
    sitting->screen_width_cm = members_number(rig, "screen_width_cm");
    sitting->distance_cm = members_number(rig, "distance_cm");
    sitting->white_cd_m2 = members_number(rig, "white_cd_m2");
    for (size_t i = 0; i < FACT_TOTAL; i++) {
        if (fact_at(i)->in_session == FACT_PRIVATE)
            fact_set_text(&sitting->apparatus, fact_at(i), NULL);
    }
    arena_release(&arena);
}

static bool has_word(const char *text, const char *const *words) {
    Arena arena = {0};
    bool found = false;
    while (*text && !found) {
        size_t length = 0;
        while (isalpha((unsigned char)text[length]) || (unsigned char)text[length] > 127) length++;
        found = length && text_find_word(arena_text_part(&arena, text, length), words) >= 0;
        text += length ? length : 1;
    }
    arena_release(&arena);
    return found;
}

// In any language, a range such as 18 to 100 asks for an age.
static bool asks_age(const Question *question) {
    static const char *const words[] = {"age",      "aged",    "old",  "âge", "alter",  "alt",
                                        "leeftijd", "oud",     "edad", "età", "idade",  "ålder",
                                        "alder",    "ikä",     "wiek", "věk", "vârsta", "életkor",
                                        "ηλικία",   "возраст", NULL};
    bool spans_adult_life = question->low >= 16 && question->low <= 19 && question->high >= 90 &&
                            question->high <= HIGHEST_ASKED_AGE;
    // A text can mention age and ask for something else, such as the miles driven since.
    return spans_adult_life || has_word(question->id, words) ||
           (question->high <= HIGHEST_ASKED_AGE && has_word(question->text, words));
}

static bool asks_year(const Question *question) {
    return question->low >= 1850 && question->low <= 1990 && question->high >= 1990 &&
           question->high <= 2100;
}

bool dataset_question_tells_age(const Question *question) {
    return question->kind == QUESTION_NUMBER && (asks_year(question) || asks_age(question));
}

static double limit_age(const Question *question, double answer, int year) {
    if (isnan(answer)) return answer;
    if (asks_year(question)) return fmax(answer, year - DATASET_OLDEST_AGE);
    return asks_age(question) ? fmin(answer, DATASET_OLDEST_AGE) : answer;
}

// As in --subject S12 --seed 12.
static bool seed_repeats_id(double seed, const char *id) {
    static const char digits[] = "0123456789";
    for (id += strcspn(id, digits); *id; id += strcspn(id, digits)) {
        double number = 0;
        for (; isdigit((unsigned char)*id); id++) number = number * 10 + (*id - '0');
        if (number == seed) return true;
    }
    return false;
}

// As in --seed 20260131, or --seed $(date +%s).
static bool seed_tells_date(double seed, const Entry *entry) {
    enum { DAY_S = 24 * 60 * 60 };
    return floor(seed / 10000) == entry->session.year ||
           fabs(seed - entry->began_unix_s) < 2 * DAY_S;
}

// Where it stands as a word, in any letter case. An ID such as 7 is more likely just a number.
static const char *with_id_hidden(Arena *arena, const char *text, const char *id,
                                  const char *code) {
    size_t length = strlen(id);
    if (!text || (length < 3 && strspn(id, "0123456789") == length)) return text;
    for (size_t at = 0; text[at]; at++) {
        if ((at && isalnum((unsigned char)text[at - 1])) ||
            strncasecmp(text + at, id, length) != 0 || isalnum((unsigned char)text[at + length]))
            continue;
        text = arena_printf(arena, "%.*s%s%s", (int)at, text, code, text + at + length);
        at += strlen(code) - 1;
    }
    return text;
}

void deidentify_session(Entry *entry, Arena *arena) {
    DatasetSession *session = &entry->session;
    const DatasetStudy *study = &entry->study->study;
    for (size_t i = 0; i < study->question_count; i++) {
        double *answer = &entry->answers[i].number;
        *answer = limit_age(&study->questions[i], *answer, session->year);
    }
    const char *former_id = entry->former_id ? entry->former_id : "";
    session->private_notes = NULL;
    session->excluded = with_id_hidden(arena, session->excluded, entry->id, session->code);
    session->excluded = with_id_hidden(arena, session->excluded, former_id, session->code);
    if (session->source != SOURCE_SIMULATED &&
        (seed_repeats_id(session->seed, entry->id) || seed_repeats_id(session->seed, former_id) ||
         seed_tells_date(session->seed, entry))) {
        session->seed = NAN;
    }
}

// Protocols written on Windows have backslashes.
static const char *without_folders(const char *path) {
    for (const char *slash; (slash = strpbrk(path, "/\\"));) path = slash + 1;
    return path;
}

static bool may_name_a_file(const char *value) {
    return *value != '{' && strpbrk(value, "./\\");
}

static int by_name_then_content(const void *first, const void *second) {
    const NamedFile *a = *(NamedFile *const *)first, *b = *(NamedFile *const *)second;
    int order = strcmp(a->alias, b->alias);
    return order ? order : strcmp(a->sha256, b->sha256);
}

void deidentify_name_files(Catalogue *catalogue) {
    NamedFile **files = NULL;
    size_t count = 0, capacity = 0;
    for (size_t i = 0; i < catalogue->entry_count; i++) {
        const Entry *entry = &catalogue->entries[i];
        for (size_t j = 0; j < entry->file_count; j++) {
            entry->files[j].alias = without_folders(entry->files[j].value);
            RESERVE(files, capacity, count + 1);
            files[count++] = &entry->files[j];
        }
    }
    if (count) qsort((void *)files, count, sizeof(NamedFile *), by_name_then_content);
    for (size_t from = 0, to = 0; from < count; from = to) {
        const char *name = files[from]->alias;
        while (to < count && strcmp(files[to]->alias, name) == 0) to++;
        if (strcmp(files[from]->sha256, files[to - 1]->sha256) == 0) continue;
        for (size_t i = from; i < to; i++) {
            files[i]->alias = arena_printf(&catalogue->arena, "%s (%.8s)", name, files[i]->sha256);
        }
    }
    free((void *)files);
}

static bool holds_a_file(const ParamInfo *info) {
    return info && (info->type == PARAM_FILE || info->type == PARAM_LIGHTS);
}

const char *deidentify_value(const Entry *entry, const ParamInfo *info, const char *value) {
    if (!holds_a_file(info) || !value || !may_name_a_file(value)) return value;
    for (size_t i = 0; i < entry->file_count; i++) {
        if (strcmp(entry->files[i].value, value) == 0) return entry->files[i].alias;
    }
    return without_folders(value);
}

void deidentify_params(const Entry *entry, Params *params) {
    for (size_t i = 0, count = param_count(); i < count; i++) {
        const ParamInfo *info = param_at(i);
        if (!holds_a_file(info)) continue;
        const char **value = (const char **)((char *)params + info->offset);
        *value = deidentify_value(entry, info, *value);
    }
}
