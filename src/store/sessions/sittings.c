#include "store/sessions/sittings.h"

#include "base/memory.h"
#include "store/database/members.h"

// In the order of APPARATUS_COLUMNS.
static const size_t IN_COLUMNS[] = {
    FACT_AT(width_px),     FACT_AT(height_px),  FACT_AT(fov_deg),  FACT_AT(refresh_hz),
    FACT_AT(synced),       FACT_AT(calibrated), FACT_AT(realtime), FACT_AT(rig_json),
    FACT_AT(gl_renderer),  FACT_AT(backend),    FACT_AT(flakes),   FACT_AT(input_method),
    FACT_AT(onset_method), FACT_AT(photodiode),
};

static bool has_a_column(size_t fact) {
    for (size_t i = 0; i < COUNT_OF(IN_COLUMNS); i++)
        if (IN_COLUMNS[i] == fact) return true;
    return false;
}

void sitting_insert(Store *store, int64_t session, int number, const Apparatus *apparatus) {
    sql_run(store,
            "INSERT INTO sittings (session, number, uid, began_at, version) "
            "VALUES (?, ?, lower(hex(randomblob(16))), " SQL_NOW ", ?)",
            VALUES(INTEGER(session), INTEGER(number), TEXT(PLOWLAB_VERSION)));
    sitting_update(store, session, number, apparatus);
}

void sitting_update(Store *store, int64_t session, int number, const Apparatus *apparatus) {
    Buffer rest = {0};
    for (size_t i = 0; i < FACT_TOTAL; i++) {
        const FactInfo *info = fact_at(i);
        if (has_a_column(i)) continue;
        if (info->kind == FACT_WORDS)
            members_add_text(&rest, info->name, fact_text(apparatus, info));
        else
            members_add_number(&rest, info->name, fact_number(apparatus, info));
    }
    SqlValue values[COUNT_OF(IN_COLUMNS) + 3], *value = values;
    for (size_t i = 0; i < COUNT_OF(IN_COLUMNS); i++) {
        const FactInfo *info = fact_at(IN_COLUMNS[i]);
        *value++ = info->kind == FACT_WORDS ? TEXT(fact_text(apparatus, info))
                                            : REAL(fact_number(apparatus, info));
    }
    *value++ = TEXT(members_finish(&rest));
    *value++ = INTEGER(session);
    *value = INTEGER(number);
    sql_run(store,
            "UPDATE sittings SET (" APPARATUS_COLUMNS ") = "
            "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) WHERE session = ? AND number = ?",
            values);
    buffer_release(&rest);
}

Apparatus apparatus_read(Rows *rows, Arena *arena) {
    Apparatus apparatus = {0};
    for (size_t i = 0; i < COUNT_OF(IN_COLUMNS); i++) {
        const FactInfo *info = fact_at(IN_COLUMNS[i]);
        if (info->kind == FACT_WORDS)
            fact_set_text(&apparatus, info, row_copy_or_null(rows, arena));
        else
            fact_set_number(&apparatus, info, row_real(rows));
    }
    const Json *rest = row_members(rows, arena);
    for (size_t i = 0; i < FACT_TOTAL; i++) {
        const FactInfo *info = fact_at(i);
        if (has_a_column(i)) continue;
        if (info->kind == FACT_WORDS)
            fact_set_text(&apparatus, info, members_text(rest, info->name));
        else
            fact_set_number(&apparatus, info, members_number(rest, info->name));
    }
    return apparatus;
}
