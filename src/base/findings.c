#include "base/findings.h"

#include "base/buffer.h"
#include "base/memory.h"

void findings_release(Findings *findings) {
    free(findings->items);
    arena_release(&findings->arena);
    *findings =
        (Findings){findings->show, findings->progress, findings->ask, .context = findings->context};
}

void findings_pass_on(Findings *findings, const Finding *finding) {
    if (finding->topic) findings->topic = finding->topic;
    if (findings->show) {
        findings->show(findings->context, finding);
        return;
    }
    RESERVE(findings->items, findings->capacity, findings->count + 1);
    Finding *kept = &findings->items[findings->count++];
    *kept = *finding;
    kept->text = arena_text(&findings->arena, finding->text);
}

PRINTF_LIKE(3, 0)
static void add(Findings *findings, Finding finding, const char *format, va_list values) {
    Buffer text = {0};
    buffer_vprintf(&text, format, values);
    finding.text = buffer_text(&text);
    findings_pass_on(findings, &finding);
    buffer_release(&text);
}

#define ADD(...)                                                                                   \
    do {                                                                                           \
        va_list values;                                                                            \
        va_start(values, format);                                                                  \
        add(findings, (Finding){__VA_ARGS__}, format, values);                                     \
        va_end(values);                                                                            \
    } while (0)

void findings_add(Findings *findings, FindingKind kind, const char *topic, const char *format,
                  ...) {
    ADD(.kind = kind, .topic = topic);
}

void findings_result(Findings *findings, const char *format, ...) {
    ADD(.kind = FINDING_RESULT);
}

void findings_message(Findings *findings, const char *format, ...) {
    ADD(.kind = FINDING_MESSAGE);
}

void findings_warning(Findings *findings, const char *format, ...) {
    ADD(.kind = FINDING_WARNING);
}

void findings_detail(Findings *findings, const char *format, ...) {
    ADD(.kind = FINDING_RESULT, .topic = findings->topic, .continues = true);
}

void findings_fix(Findings *findings, const char *format, ...) {
    ADD(.kind = FINDING_FIX, .topic = findings->topic, .continues = true);
}

bool findings_progress(Findings *findings, const char *activity, size_t done, size_t total) {
    return !findings->progress || findings->progress(findings->context, activity, done, total);
}

bool findings_can_ask(const Findings *findings) {
    return findings->ask != NULL;
}

bool findings_confirm(Findings *findings, const char *format, ...) {
    if (!findings->ask) return false;
    Buffer question = {0};
    va_list values;
    va_start(values, format);
    buffer_vprintf(&question, format, values);
    va_end(values);
    bool agreed = findings->ask(findings->context, buffer_text(&question));
    buffer_release(&question);
    return agreed;
}
