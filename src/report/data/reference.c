#include "report/data/reference.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

static bool is_level(const char *label, const char *text) {
    double level = 0, number = 0;
    Error ignored;
    return text_same_word(label, text) ||
           (text_to_number(label, &level, &ignored) && text_to_number(text, &number, &ignored) &&
            level == number);
}

// Does nothing unless the study has the request's factor and level.
static void apply(Reference *reference, const DatasetStudy *study, const char *request) {
    size_t length = strcspn(request, "=");
    char *name = memory_copy_text(request);
    name[length] = '\0';
    size_t factor = 0;
    while (factor < study->factor_count && !text_same_word(name, study->factors[factor].name))
        factor++;
    free(name);
    if (factor == study->factor_count || !request[length]) return;
    for (size_t level = 0; level < study->factors[factor].level_count; level++) {
        if (!is_level(study->factors[factor].labels[level], request + length + 1)) continue;
        reference->requested = reference->named[factor] = true;
        reference->levels[factor] = level;
        return;
    }
}

static bool refuse(const Dataset *dataset, const char *request, Error *error) {
    enum { LEVELS_LISTED = 6 };
    Buffer known = {0};
    for (size_t s = 0; s < dataset->study_count; s++) {
        for (size_t f = 0; f < dataset->studies[s].factor_count; f++) {
            const DatasetFactor *factor = &dataset->studies[s].factors[f];
            buffer_printf(&known, "\n  %s=", factor->name);
            for (size_t i = 0; i < factor->level_count && i <= LEVELS_LISTED; i++)
                buffer_printf(&known, "%s%s", i ? " | " : "",
                              i < LEVELS_LISTED ? factor->labels[i] : "…");
        }
    }
    error_format(error, ERROR_INPUT, "--reference %s: these data have no such FACTOR=LEVEL. %s%s",
                 request, known.length ? "They have:" : "They have no factors.",
                 buffer_text(&known));
    buffer_release(&known);
    return false;
}

bool reference_check(const Dataset *dataset, ReferenceRequests requests, Error *error) {
    for (size_t i = 0; i < requests.count; i++) {
        Reference found = {0};
        for (size_t s = 0; s < dataset->study_count; s++)
            apply(&found, &dataset->studies[s], requests.texts[i]);
        if (!found.requested) return refuse(dataset, requests.texts[i], error);
    }
    return true;
}

Reference reference_of(const DatasetStudy *study, const Protocol *protocol,
                       ReferenceRequests requests) {
    Reference reference = {0};
    for (size_t i = 0; i < requests.count; i++) apply(&reference, study, requests.texts[i]);
    for (size_t f = 0; f < protocol->factor_count && !reference.requested; f++) {
        const Factor *factor = &protocol->factors[f];
        reference.named[f] = protocol->reference[f] != NULL;
        for (size_t level = 0; reference.named[f] && level < factor->level_count; level++)
            if (strcmp(protocol->reference[f], factor->labels[level]) == 0)
                reference.levels[f] = level;
    }
    return reference;
}
