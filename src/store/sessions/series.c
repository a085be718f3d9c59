#include "store/sessions/series.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"
#include "store/database/sql.h"

#define FIELD(Row, field, kind, in, places, help)                                                  \
    { #field, SERIES_##kind, offsetof(Row, field), (in), (places), (help) }
#include "store/sessions/series.def"

enum {
    PART_ROWS = 3600, // a minute of driving, so that no value in the database is large
    FIELD_LIMIT = 64,
};

static const SeriesInfo SERIES[] = {
    [SERIES_TELEMETRY] = {"telemetry", sizeof(DriveRow), COUNT_OF(TELEMETRY), TELEMETRY},
    [SERIES_PROBES] = {"probes", sizeof(Probe), COUNT_OF(PROBES), PROBES},
    [SERIES_FRAMES] = {"frames", sizeof(float), COUNT_OF(FRAMES), FRAMES},
};

static const size_t TYPE_BYTES[] = {[SERIES_FLOAT] = 4, [SERIES_DOUBLE] = 8, [SERIES_BOOL] = 1};
static_assert(sizeof(float) == 4 && sizeof(double) == 8 && sizeof(bool) == 1, "as they are stored");
static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ || __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__,
              "copy_little_endian knows these two");

const SeriesInfo *series_info(SeriesKind kind) {
    assert(kind < SERIES_TOTAL);
    return &SERIES[kind];
}

SeriesRows series_of_record(const TrialRecord *record, SeriesKind kind) {
    const Telemetry *telemetry = &record->telemetry;
    if (kind == SERIES_FRAMES)
        return (SeriesRows){0, record->frame_time_count, record->frame_times_s};
    if (kind == SERIES_PROBES) return (SeriesRows){0, telemetry->probe_count, telemetry->probes};
    return (SeriesRows){telemetry->first_tick, telemetry->row_count, telemetry->rows};
}

double series_number(const void *row, const SeriesField *field) {
    const void *value = (const char *)row + field->offset;
    if (field->type == SERIES_BOOL) return *(const uint8_t *)value != 0;
    return field->type == SERIES_FLOAT ? *(const float *)value : *(const double *)value;
}

static void copy_little_endian(char *to, const char *from, size_t size) {
    for (size_t i = 0; i < size; i++)
        to[i] = from[__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? i : size - 1 - i];
}

void series_encode(Buffer *out, SeriesKind kind, SeriesRows rows) {
    const SeriesInfo *info = &SERIES[kind];
    for (size_t i = 0; i < rows.count; i++) {
        for (const SeriesField *field = info->fields; field < info->fields + info->field_count;
             field++) {
            char bytes[sizeof(double)];
            copy_little_endian(bytes, (const char *)rows.rows + i * info->row_size + field->offset,
                               TYPE_BYTES[field->type]);
            buffer_add_bytes(out, bytes, TYPE_BYTES[field->type]);
        }
    }
}

// Each field's name and bytes, as "speed_mps:4 travel_m:8 ".
static void describe_fields(Buffer *out, const SeriesInfo *info) {
    for (size_t i = 0; i < info->field_count; i++)
        buffer_printf(out, "%s:%zu ", info->fields[i].name, TYPE_BYTES[info->fields[i].type]);
}

// Where a stored row has each of today's fields.
typedef struct {
    size_t row_bytes; // 0 if the description cannot be read
    size_t places[FIELD_LIMIT];
    bool has[FIELD_LIMIT];
} StoredLayout;

static StoredLayout read_layout(const char *fields, const SeriesInfo *info) {
    assert(info->field_count <= FIELD_LIMIT);
    StoredLayout layout = {0};
    for (const char *colon; (colon = strchr(fields, ':')); fields = colon + 3) {
        if (colon[1] < '1' || colon[1] > '8' || colon[2] != ' ') return (StoredLayout){0};
        size_t length = (size_t)(colon - fields), size = (size_t)(colon[1] - '0');
        for (size_t i = 0; i < info->field_count; i++) {
            const SeriesField *field = &info->fields[i];
            if (size != TYPE_BYTES[field->type] || strlen(field->name) != length ||
                strncmp(field->name, fields, length) != 0)
                continue;
            layout.has[i] = true;
            layout.places[i] = layout.row_bytes;
        }
        layout.row_bytes += size;
    }
    return layout;
}

static void decode(char *rows, const char *bytes, size_t count, const SeriesInfo *info,
                   const StoredLayout *layout) {
    for (size_t i = 0; i < count; i++, rows += info->row_size, bytes += layout->row_bytes) {
        for (size_t j = 0; j < info->field_count; j++) {
            const SeriesField *field = &info->fields[j];
            if (layout->has[j] && field->type == SERIES_BOOL)
                rows[field->offset] = (char)(bytes[layout->places[j]] != 0);
            else if (layout->has[j])
                copy_little_endian(rows + field->offset, bytes + layout->places[j],
                                   TYPE_BYTES[field->type]);
        }
    }
}

SeriesRows series_decode(const void *bytes, size_t size, SeriesKind kind, Arena *arena) {
    Buffer fields = {0};
    describe_fields(&fields, &SERIES[kind]);
    StoredLayout layout = read_layout(buffer_text(&fields), &SERIES[kind]);
    buffer_release(&fields);
    assert(layout.row_bytes > 0);
    size_t count = size / layout.row_bytes;
    char *rows = arena_zeroed(arena, count, SERIES[kind].row_size);
    decode(rows, bytes, count, &SERIES[kind], &layout);
    return (SeriesRows){0, count, rows};
}

#define PARTS "FROM series WHERE trial = ? AND name = ?"

// The number after the last stored row's, or `if_none`.
static long stored_end(Store *store, int64_t trial, const SeriesInfo *info, long if_none) {
    Rows last =
        sql_rows(store, "SELECT first_row, length(bytes), fields " PARTS " ORDER BY first_row DESC",
                 VALUES(INTEGER(trial), TEXT(info->name)));
    if (!rows_next(&last)) return if_none;
    long first = row_int(&last);
    size_t size = (size_t)row_integer(&last),
           row_bytes = read_layout(row_text(&last), info).row_bytes;
    return first + (row_bytes ? (long)(size / row_bytes) : 0);
}

void series_append(Store *store, int64_t trial, SeriesKind kind, SeriesRows rows) {
    if (!rows.count) return;
    const SeriesInfo *info = &SERIES[kind];
    long end = stored_end(store, trial, info, rows.first);
    Buffer fields = {0}, bytes = {0};
    describe_fields(&fields, info);
    for (size_t done = end > rows.first ? (size_t)(end - rows.first) : 0; done < rows.count;) {
        SeriesRows part = {rows.first + (long)done, rows.count - done,
                           (const char *)rows.rows + done * info->row_size};
        if (part.count > PART_ROWS) part.count = PART_ROWS;
        buffer_clear(&bytes);
        series_encode(&bytes, kind, part);
        sql_run(store,
                "INSERT INTO series (trial, name, first_row, fields, bytes) VALUES (?, ?, ?, ?, ?)",
                VALUES(INTEGER(trial), TEXT(info->name), INTEGER(part.first),
                       TEXT(buffer_text(&fields)), BLOB(bytes.bytes, bytes.length)));
        done += part.count;
    }
    buffer_release(&fields);
    buffer_release(&bytes);
}

void series_delete(Store *store, int64_t trial, SeriesKind kind) {
    sql_run(store, "DELETE " PARTS, VALUES(INTEGER(trial), TEXT(SERIES[kind].name)));
}

SeriesRows series_read(Store *store, int64_t trial, SeriesKind kind, Arena *arena) {
    const SeriesInfo *info = &SERIES[kind];
    const SqlValue *which = VALUES(INTEGER(trial), TEXT(info->name));
    SeriesRows all = {.first = (int)sql_integer(store, "SELECT min(first_row) " PARTS, which)};
    int64_t total = (int64_t)stored_end(store, trial, info, all.first) - all.first;
    if (total < 0 || total > sql_integer(store, "SELECT sum(length(bytes)) " PARTS, which))
        total = 0;
    char *rows = arena_zeroed(arena, (size_t)total, info->row_size);
    all.rows = rows;
    Rows parts =
        sql_rows(store, "SELECT first_row, fields, bytes " PARTS " ORDER BY first_row", which);
    while (rows_next(&parts)) {
        bool follows = row_integer(&parts) == all.first + (int64_t)all.count;
        StoredLayout layout = read_layout(row_text(&parts), info);
        size_t size;
        const char *bytes = row_blob(&parts, &size);
        size_t count = layout.row_bytes ? size / layout.row_bytes : 0;
        if (!follows || count * layout.row_bytes != size || all.count + count > (size_t)total) {
            sql_found_damage(store, "a part of a drive's telemetry is missing");
            break;
        }
        decode(rows + all.count * info->row_size, bytes, count, info, &layout);
        all.count += count;
    }
    return all;
}

Telemetry series_read_telemetry(Store *store, int64_t trial, Arena *arena) {
    SeriesRows rows = series_read(store, trial, SERIES_TELEMETRY, arena);
    if (!rows.count) return (Telemetry){0};
    SeriesRows probes = series_read(store, trial, SERIES_PROBES, arena);
    return (Telemetry){rows.first, rows.count, probes.count, rows.rows, probes.rows};
}
