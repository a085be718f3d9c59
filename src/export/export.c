#include "export/export.h"

#include <errno.h>
#include <string.h>

#include "export/bids.h"
#include "export/manifest.h"
#include "export/psych_ds.h"
#include "export/series.h"
#include "os/file.h"

static bool csv_write(Job *job, Error *error) {
    static const char *const names[] = {"trials.csv", "sessions.csv", "sittings.csv",
                                        "telemetry.csv", "probes.csv"};
    return table_write_trials(job, table_of_all(job, names[0]), error) &&
           table_write_sessions(job, table_of_all(job, names[1]), error) &&
           table_write_sittings(job, table_of_all(job, names[2]), error) &&
           series_write_tables(job, names, error) && table_write_codebook(job, names, error);
}

static bool (*const WRITERS[])(Job *job, Error *error) = {
    [FORMAT_CSV] = csv_write, [FORMAT_PSYCH_DS] = psych_ds_write, [FORMAT_BIDS] = bids_write};

static bool write_extras(Job *job, Error *error) {
    bool ok = true;
    for (size_t i = 0; i < job->def->extra_count && ok; i++) {
        Buffer text = {0};
        buffer_add(&text, job->def->extras[i].text);
        ok = output_text(&job->output, job->def->extras[i].name, &text, error);
    }
    return ok;
}

bool export_write(Dataset *dataset, const ExportDef *def, Error *error) {
    if (def->format != FORMAT_CSV && !dataset->session_count) {
        return FAIL(error, ERROR_INPUT,
                    "There is no session to export, and a %s data set needs one.",
                    export_format_name(def->format));
    }
    Job job = {.dataset = dataset, .def = def};
    job.trials = columns_of_trials(&job.arena, dataset, def->format);
    job.sessions = columns_of_sessions(&job.arena, dataset, def->format);
    job.sittings = columns_of_sittings(&job.arena);
    for (SeriesKind kind = 0; kind <= SERIES_PROBES; kind++)
        job.series[kind] = columns_of_series(&job.arena, dataset, kind);
    bool ok = output_begin(&job.output, def, dataset->keeps_ids, error) &&
              WRITERS[def->format](&job, error) && write_extras(&job, error) &&
              manifest_write(&job.output, dataset, def->format, error) &&
              output_commit(&job.output, error);
    output_release(&job.output);
    arena_release(&job.arena);
    return ok;
}

static bool write_private_file(const char *path, const Buffer *text, Error *error) {
    if (!output_make_parent(path, error)) return false;
    FILE *stream = os_create(path, OS_PRIVATE);
    if (!stream && errno == EEXIST) {
        return FAIL(error, ERROR_INPUT, "%s already exists. Delete it, or choose another name.",
                    path);
    }
    bool written = stream && fwrite(text->bytes, 1, text->length, stream) == text->length;
    if (stream && fclose(stream) == 0 && written) return true;
    error_format(error, ERROR_FAILED, "%s could not be written: %s.", path, strerror(errno));
    if (stream) os_remove(path);
    return false;
}

bool export_write_key(const Dataset *dataset, const char *path, Error *error) {
    if (export_contains(path)) {
        return FAIL(
            error, ERROR_INPUT,
            "%s is inside an export, and would be published with it. Keep the key somewhere "
            "private.",
            path);
    }
    Buffer text = {0};
    Csv csv = {.out = &text};
    buffer_add(&text, "id,code,source\r\n");
    for (size_t i = 0; i < dataset->session_count; i++) {
        const DatasetSession *session = &dataset->sessions[i];
        if (i > 0 && session[-1].subject_number == session->subject_number) continue;
        csv_text(&csv, session->subject);
        csv_text(&csv, session->code);
        csv_text(&csv, data_source_name(session->source));
        csv_end_row(&csv);
    }
    bool ok = write_private_file(path, &text, error);
    buffer_release(&text);
    return ok;
}
