#include "export/manifest.h"

#include "base/memory.h"
#include "export/earlier.h"

static void add_left_out(Buffer *out, const DatasetLeftOut *left_out) {
    const struct {
        const char *key;
        size_t count;
    } counts[] = {
        {"withdrawn_subjects", left_out->withdrawn.subjects + left_out->erased_subjects},
        {"refusals_of_consent", left_out->declined},
        {"sessions_stopped_before_consent", left_out->unconsented_sessions},
        {"pilot_sessions", left_out->by_source[SOURCE_PILOT].sessions},
        {"simulated_sessions", left_out->by_source[SOURCE_SIMULATED].sessions},
        {"duplicate_trials", left_out->duplicate_rows},
        {"diverged_trials", left_out->diverged_rows},
    };
    buffer_add(out, "  \"left_out\": {");
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        buffer_printf(out, "%s\n    \"%s\": %zu", i ? "," : "", counts[i].key, counts[i].count);
    }
    buffer_add(out, "\n  },\n");
}

bool manifest_write(Output *output, const Dataset *dataset, ExportFormat format, Error *error) {
    Buffer out = {0};
    buffer_printf(&out,
                  "{\n  \"program\": \"plowlab\",\n  \"version\": \"%s\",\n  \"format\": \"%s\",\n"
                  "  \"deidentified\": %s,\n  \"subjects\": %zu,\n  \"sessions\": %zu,\n"
                  "  \"trials\": %zu,\n",
                  PLOWLAB_VERSION, export_format_name(format),
                  dataset->keeps_ids ? "false" : "true", dataset->subject_count,
                  dataset->session_count, dataset->row_count);
    add_left_out(&out, &dataset->left_out);
    buffer_add(&out, "  \"files\": [");
    for (size_t i = 0; i < output->file_count; i++) {
        const OutputFile *file = &output->files[i];
        buffer_printf(&out, "%s\n    {\"path\": ", i ? "," : "");
        buffer_add_json_text(&out, file->name);
        if (file->row_count != NOT_A_TABLE) buffer_printf(&out, ", \"rows\": %ld", file->row_count);
        buffer_printf(&out, ", \"bytes\": %zu, \"sha256\": \"%s\"}", file->size, file->digest.hex);
    }
    buffer_add(&out, "\n  ]\n}\n");
    return output_text(output, MANIFEST_NAME, &out, error);
}
