#include "store/sessions/autosave.h"

#include "base/memory.h"
#include "os/thread.h"
#include "store/sessions/records.h"
#include "store/sessions/save.h"

// With the wait for another station's lock and a slow disk's sync, a kill then loses under 5 s.
enum { ROWS_BETWEEN_SAVES = 2 * DRIVE_ROWS_PER_S };

// Copies of the rows, so that the trial may end, and free its own, at any time.
typedef struct {
    TrialRecord record; // without its lists
    long first[SERIES_TOTAL];
    Buffer rows[SERIES_TOTAL];
} Backlog;

typedef struct Autosave {
    StoredSession *session;
    Thread *thread;
    size_t handed_over[SERIES_TOTAL]; // the drawing thread's own
    Backlog unsaved;                  // the saving thread's own
    Wakeup *wakeup;
    Mutex *lock; // guards the rest, and is never held while the disk is used
    Backlog waiting;
    bool has_news, stopping;
} Autosave;

static void backlog_add(Backlog *backlog, SeriesKind kind, long first, const void *rows,
                        size_t size) {
    if (!backlog->rows[kind].length) backlog->first[kind] = first;
    buffer_add_bytes(&backlog->rows[kind], rows, size);
}

static void take_news(Autosave *autosave) {
    Backlog *waiting = &autosave->waiting;
    autosave->unsaved.record = waiting->record;
    for (SeriesKind kind = 0; kind < SERIES_TOTAL; kind++) {
        Buffer *rows = &waiting->rows[kind];
        backlog_add(&autosave->unsaved, kind, waiting->first[kind], rows->bytes, rows->length);
        buffer_clear(rows);
    }
    autosave->has_news = false;
}

// What fails is tried again with the next rows. If it still fails when the trial ends, that save
// says so.
static void save_backlog(StoredSession *session, Backlog *backlog) {
    SeriesRows series[SERIES_TOTAL];
    for (SeriesKind kind = 0; kind < SERIES_TOTAL; kind++) {
        const Buffer *rows = &backlog->rows[kind];
        series[kind] = (SeriesRows){backlog->first[kind],
                                    rows->length / series_info(kind)->row_size, rows->bytes};
    }
    Error unreported;
    if (save_attempt(session, &backlog->record, series, &unreported) != SAVE_DONE) return;
    for (SeriesKind kind = 0; kind < SERIES_TOTAL; kind++) buffer_clear(&backlog->rows[kind]);
}

static void serve(void *context) {
    Autosave *autosave = context;
    for (;;) {
        mutex_lock(autosave->lock);
        while (!autosave->has_news && !autosave->stopping)
            wakeup_wait(autosave->wakeup, autosave->lock);
        bool stopping = autosave->stopping;
        take_news(autosave);
        mutex_unlock(autosave->lock);
        if (stopping) return;
        save_backlog(autosave->session, &autosave->unsaved);
    }
}

void autosave_stop(StoredSession *session) {
    Autosave *autosave = session->autosave;
    if (!autosave) return;
    if (autosave->thread) {
        mutex_lock(autosave->lock);
        autosave->stopping = true;
        wakeup_all(autosave->wakeup);
        mutex_unlock(autosave->lock);
        thread_join(autosave->thread);
    }
    for (SeriesKind kind = 0; kind < SERIES_TOTAL; kind++) {
        buffer_release(&autosave->waiting.rows[kind]);
        buffer_release(&autosave->unsaved.rows[kind]);
    }
    wakeup_destroy(autosave->wakeup);
    mutex_destroy(autosave->lock);
    free(autosave);
    session->autosave = NULL;
}

// Without a thread the drive is still saved when it ends.
static Autosave *start(StoredSession *session) {
    Autosave *autosave = session->autosave = NEW(Autosave, 1);
    *autosave = (Autosave){.session = session, .wakeup = wakeup_create(), .lock = mutex_create()};
    if (autosave->wakeup && autosave->lock) autosave->thread = thread_start(serve, autosave);
    if (!autosave->thread) autosave_stop(session);
    return session->autosave;
}

static void hand_over(Autosave *autosave, const TrialRecord *record) {
    TrialRecord *copy = &autosave->waiting.record;
    *copy = *record;
    copy->outcome = OUTCOME_INTERRUPTED;
    copy->interruption = CUT_SHORT;
    copy->telemetry = (Telemetry){0};
    copy->frame_time_count = 0;
    for (SeriesKind kind = 0; kind < SERIES_TOTAL; kind++) {
        SeriesRows all = series_of_record(record, kind);
        size_t done = autosave->handed_over[kind], size = series_info(kind)->row_size;
        if (all.count > done)
            backlog_add(&autosave->waiting, kind, all.first + (long)done,
                        (const char *)all.rows + done * size, (all.count - done) * size);
        autosave->handed_over[kind] = all.count;
    }
    autosave->has_news = true;
}

void store_save_progress(StoredSession *session, const TrialRecord *record) {
    Autosave *autosave = session->autosave;
    size_t done = autosave ? autosave->handed_over[SERIES_TELEMETRY] : 0;
    if (record->telemetry.row_count < done + ROWS_BETWEEN_SAVES) return;
    if (!autosave && !(autosave = start(session))) return;
    mutex_lock(autosave->lock);
    hand_over(autosave, record);
    wakeup_all(autosave->wakeup);
    mutex_unlock(autosave->lock);
}
