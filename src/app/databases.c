#include "app/databases.h"

#include <string.h>

Dataset *databases_open(const DatasetDef *def, Findings *findings, Error *error) {
    Dataset *dataset = dataset_open(def, error);
    for (size_t i = 0; dataset && i < dataset->warning_count; i++)
        findings_warning(findings, "%s", dataset->warnings[i]);
    return dataset;
}

void databases_tell_left_out(const Dataset *dataset, Findings *findings) {
    Buffer lines = {0};
    dataset_describe_left_out(dataset, &lines);
    for (const char *line = buffer_text(&lines), *end; (end = strchr(line, '\n')); line = end + 1) {
        findings_message(findings, "Left out: %.*s.", (int)(end - line), line);
    }
    buffer_release(&lines);
    bool pilot = dataset->left_out.by_source[SOURCE_PILOT].rows > 0;
    bool simulated = dataset->left_out.by_source[SOURCE_SIMULATED].rows > 0;
    if (pilot || simulated) {
        findings_message(findings, "To take them too, add --include %s%s%s.", pilot ? "pilot" : "",
                         pilot && simulated ? "," : "", simulated ? "simulated" : "");
    }
}

void databases_log(Dataset *dataset, const char *action, const char *detail, Findings *findings) {
    Error error;
    if (!dataset_log(dataset, action, detail, &error)) {
        findings_warning(findings, "This %s is missing from the audit log. %s", action,
                         error.message);
    }
}
