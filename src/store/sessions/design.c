#include "store/sessions/design.h"

#include <string.h>

#include "base/json.h"
#include "protocol/adaptive.h"
#include "store/database/digest.h"
#include "store/sessions/records.h"
#include "task/task.h"

static void add_member(Buffer *out, const char *key, const char *text) {
    if (!text) return;
    buffer_printf(out, "\"%s\":", key);
    buffer_add_json_text(out, text);
    buffer_add_char(out, ',');
}

static void add_last_member(Buffer *out, const char *key, const char *const *texts, size_t count) {
    buffer_printf(out, "\"%s\":[", key);
    for (size_t i = 0; i < count; i++) {
        if (i) buffer_add_char(out, ',');
        buffer_add_json_text(out, texts[i]);
    }
    buffer_add(out, "]}");
}

static void add_factor(Buffer *out, const Factor *factor) {
    static const char *const orders[] = {
        [FACTOR_MIXED] = "mixed", [FACTOR_BLOCKED] = "blocked", [FACTOR_BETWEEN] = "between"};
    buffer_add_char(out, '{');
    add_member(out, "name", factor->name);
    add_member(out, "parameter", factor->param ? factor->param->name : NULL);
    add_member(out, "order", orders[factor->order]);
    if (factor->numbers) buffer_add(out, "\"numeric\":true,");
    add_last_member(out, "labels", factor->labels, factor->level_count);
}

static void add_question(Buffer *out, const Question *question) {
    buffer_add_char(out, '{');
    add_member(out, "id", question->id);
    add_member(out, "text", question->text);
    bool is_choice = question->kind == QUESTION_CHOICE;
    if (!is_choice && isfinite(question->low) && isfinite(question->high)) {
        buffer_add(out, "\"range\":[");
        buffer_add_number(out, question->low);
        buffer_add_char(out, ',');
        buffer_add_number(out, question->high);
        buffer_add(out, "],");
    }
    add_last_member(out, "choices", question->choices, is_choice ? question->choice_count : 0);
}

static void add_conditions(Buffer *out, const Protocol *protocol) {
    const char *text = protocol->conditions_text;
    if (!text) return;
    add_member(out, "conditions_sha256", digest_of(text, strlen(text)).hex);
    buffer_add(out, "\"row_labels\":[");
    for (size_t i = 0; i < protocol->row_label_count; i++) {
        const RowLabel *label = &protocol->row_labels[i];
        buffer_add(out, i ? ",{" : "{");
        add_member(out, "name", label->name);
        buffer_add(out, "\"steps\":[");
        for (size_t j = 0; j < protocol->factor_count; j++)
            buffer_printf(out, "%s%zu", j ? "," : "", label->steps[j]);
        buffer_add(out, "],");
        add_last_member(out, "texts", label->texts, label->count);
    }
    buffer_add(out, "],");
}

static void add_design(Buffer *out, const Protocol *protocol) {
    const SourceFile *file = protocol->file;
    Digest digest = file ? digest_of(file->bytes, file->size) : (Digest){0};
    buffer_add_char(out, '{');
    add_member(out, "name", protocol->name);
    add_member(out, "title", protocol->title);
    add_member(out, "sha256", digest.hex);
    // Left out for the default, so that a study keeps the fingerprint that it had before tasks.
    if (protocol->task.form != task_forms()[0]) add_member(out, "task", protocol->task.form->name);
    add_member(out, "approval", protocol->ethics.approval);
    add_member(out, "consent_version", protocol->ethics.consent_version);
    add_member(out, "adapted", protocol->adaptive ? protocol->adaptive->param->name : NULL);
    buffer_printf(out, "\"asks_consent\":%s,", protocol->ethics.consent_text ? "true" : "false");
    add_conditions(out, protocol);
    buffer_add(out, "\"factors\":[");
    for (size_t i = 0; i < protocol->factor_count; i++) {
        if (i) buffer_add_char(out, ',');
        add_factor(out, &protocol->factors[i]);
    }
    buffer_add(out, "],\"questions\":[");
    for (size_t i = 0; i < protocol->ethics.question_count; i++) {
        if (i) buffer_add_char(out, ',');
        add_question(out, &protocol->ethics.questions[i]);
    }
    buffer_add(out, "]}");
}

int64_t design_save(Store *store, const Protocol *protocol, const char *overrides) {
    Buffer design = {0};
    add_design(&design, protocol);
    Digester *digester = digester_create();
    digester_add(digester, design.bytes, design.length);
    digester_add(digester, overrides, strlen(overrides));
    Digest fingerprint = digester_finish(digester);

    int64_t id = sql_integer(store, "SELECT id FROM studies WHERE fingerprint = ?",
                             VALUES(TEXT(fingerprint.hex)));
    if (!id) {
        id = sql_insert(store,
                        "INSERT INTO studies (fingerprint, name, overrides, design) "
                        "VALUES (?, ?, ?, ?)",
                        VALUES(TEXT(fingerprint.hex), TEXT(protocol->name ? protocol->name : ""),
                               TEXT(overrides), TEXT(buffer_text(&design))));
    }
    buffer_release(&design);
    return id;
}

static const Json *member_of_type(const Json *object, const char *key, JsonType type) {
    const Json *member = object->type == JSON_OBJECT ? json_member(object, key) : NULL;
    return member && member->type == type ? member : NULL;
}

static const char *text_of(const Json *object, const char *key, const char *fallback) {
    const Json *member = member_of_type(object, key, JSON_TEXT);
    return member ? member->text : fallback;
}

static bool is_true(const Json *object, const char *key) {
    const Json *member = member_of_type(object, key, JSON_BOOL);
    return member && member->number != 0;
}

static const char *const *texts_of(Arena *arena, const Json *object, const char *key,
                                   size_t *count) {
    const Json *array = member_of_type(object, key, JSON_ARRAY);
    const char **texts = ARENA_NEW(arena, const char *, array ? array->count + 1 : 1);
    *count = 0;
    for (const Json *item = array ? array->first : NULL; item; item = item->next) {
        texts[(*count)++] = item->type == JSON_TEXT ? item->text : "";
    }
    return texts;
}

static DatasetFactor read_factor(Arena *arena, const Json *json) {
    const char *parameter = text_of(json, "parameter", NULL);
    DatasetFactor factor = {.name = text_of(json, "name", ""),
                            .param = parameter ? param_find(parameter) : NULL,
                            .order = text_of(json, "order", "mixed"),
                            .numeric = is_true(json, "numeric")};
    factor.labels = texts_of(arena, json, "labels", &factor.level_count);
    return factor;
}

static Question read_question(Arena *arena, const Json *json) {
    Question question = {
        .id = text_of(json, "id", ""), .text = text_of(json, "text", ""), .low = NAN, .high = NAN};
    question.choices = texts_of(arena, json, "choices", &question.choice_count);
    question.kind = question.choice_count ? QUESTION_CHOICE : QUESTION_NUMBER;
    const Json *range = member_of_type(json, "range", JSON_ARRAY);
    if (range && range->count == 2) {
        question.low = range->first->number;
        question.high = range->first->next->number;
    }
    return question;
}

static void read_conditions(Arena *arena, const Json *design, DatasetStudy *study) {
    study->conditions_sha256 = text_of(design, "conditions_sha256", "");
    const Json *list = member_of_type(design, "row_labels", JSON_ARRAY);
    if (!list) return;
    RowLabel *label = ARENA_NEW(arena, RowLabel, list->count);
    study->row_labels = label;
    study->row_label_count = list->count;
    for (const Json *item = list->first; item; item = item->next, label++) {
        label->name = text_of(item, "name", "");
        label->texts = texts_of(arena, item, "texts", &label->count);
        const Json *steps = member_of_type(item, "steps", JSON_ARRAY);
        size_t i = 0;
        for (const Json *step = steps ? steps->first : NULL; step && i < LIMIT_FACTORS;
             step = step->next)
            label->steps[i++] = (size_t)fmin(fmax(step->number, 0), LIMIT_LEVELS);
    }
}

bool design_read(Arena *arena, const char *text, DatasetStudy *study) {
    Error error;
    const Json *json = json_parse(arena, "design", text, &error);
    const Json *factors = json ? member_of_type(json, "factors", JSON_ARRAY) : NULL;
    const Json *questions = json ? member_of_type(json, "questions", JSON_ARRAY) : NULL;
    if (!factors || !questions || factors->count > LIMIT_FACTORS) return false;

    DatasetFactor *factor_list = ARENA_NEW(arena, DatasetFactor, factors->count);
    Question *question_list = ARENA_NEW(arena, Question, questions->count);
    *study = (DatasetStudy){.name = text_of(json, "name", ""),
                            .title = text_of(json, "title", ""),
                            .sha256 = text_of(json, "sha256", ""),
                            .approval = text_of(json, "approval", NULL),
                            .consent_version = text_of(json, "consent_version", NULL),
                            .adapted = param_find(text_of(json, "adapted", "")),
                            .asks_consent = is_true(json, "asks_consent"),
                            .task = task_form_named(text_of(json, "task", task_forms()[0]->name)),
                            .factors = factor_list,
                            .questions = question_list};
    for (const Json *item = factors->first; item; item = item->next) {
        factor_list[study->factor_count++] = read_factor(arena, item);
    }
    for (const Json *item = questions->first; item; item = item->next) {
        question_list[study->question_count++] = read_question(arena, item);
    }
    read_conditions(arena, json, study);
    return study->task != NULL;
}

const char *design_group(Arena *arena, const DatasetStudy *study, const char *levels) {
    uint32_t level[LIMIT_FACTORS] = {0};
    levels_read(levels, level);
    const char *group = NULL;
    for (size_t i = 0; *levels && i < study->factor_count; i++) {
        const DatasetFactor *factor = &study->factors[i];
        if (strcmp(factor->order, "between") != 0 || level[i] >= factor->level_count) continue;
        group = arena_printf(arena, "%s%s%s = %s", group ? group : "", group ? ", " : "",
                             factor->name, factor->labels[level[i]]);
    }
    return group;
}
