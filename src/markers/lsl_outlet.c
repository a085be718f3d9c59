#include <stdio.h>

#include "base/memory.h"
#include "markers/lsl_library.h"
#include "markers/outlet.h"
#include "os/clock.h"
#include "platform/other_clock.h"

enum { BUFFERED_HUNDREDS = 360 }; // of markers, for a slow listener; liblsl's own default
// A simulated session has no instructions during which a recorder could connect.
static const double LISTENER_PATIENCE_S = 10;
// liblsl drops what it has not yet sent when an outlet is destroyed, and cannot be asked what that
// is.
static const double LAST_SAMPLE_S = 0.3;

typedef struct {
    Outlet outlet;
    LslLibrary lsl;
    void *handle;
    double their_clock_ahead_s;
    double pushed_s;
    bool misses_listener; // there has been one, so its going is a loss
    bool simulated;
} LslOutlet;

static bool put(Outlet *outlet, const Marker *marker) {
    LslOutlet *stream = (LslOutlet *)outlet;
    const char code[] = {(char)('0' + marker->code), '\0'};
    const char *values[] = {code, marker->details};
    stream->pushed_s = clock_now_s();
    return stream->lsl.push_sample_strtp(stream->handle, values,
                                         marker->time_s + stream->their_clock_ahead_s, true) == 0;
}

static OutletState check(Outlet *outlet) {
    LslOutlet *stream = (LslOutlet *)outlet;
    if (!stream->lsl.have_consumers(stream->handle))
        return stream->misses_listener ? OUTLET_LOST : OUTLET_UNHEARD;
    stream->misses_listener = !stream->simulated;
    return OUTLET_WELL;
}

static void close_stream(Outlet *outlet) {
    LslOutlet *stream = (LslOutlet *)outlet;
    clock_sleep_until(stream->pushed_s + LAST_SAMPLE_S);
    if (stream->handle) stream->lsl.destroy_outlet(stream->handle);
    os_library_close(stream->lsl.library);
    free(stream);
}

static void *announce(const LslLibrary *lsl, uint32_t source) {
    static const char *const labels[] = {"code", "details"};
    char source_name[32];
    snprintf(source_name, sizeof source_name, "plowlab-%08x", (unsigned)source);
    // A rate of 0 means that samples come at any time.
    void *info = lsl->create_streaminfo("plowlab", "Markers", COUNT_OF(labels), 0,
                                        LSL_FORMAT_STRING, source_name);
    if (!info) return NULL;
    void *channels = lsl->append_child(lsl->get_desc(info), "channels");
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        lsl->append_child_value(lsl->append_child(channels, "channel"), "label", labels[i]);
    void *handle = lsl->create_outlet(info, 0, BUFFERED_HUNDREDS);
    lsl->destroy_streaminfo(info);
    return handle;
}

static double read_their_clock_s(void *lsl) {
    return ((LslLibrary *)lsl)->local_clock();
}

Outlet *lsl_outlet_open(const MarkersDef *def, Error *error) {
    LslOutlet *stream = NEW(LslOutlet, 1);
    stream->outlet = (Outlet){"lsl", MARKER_TO_STREAMS, put, NULL, check, close_stream};
    stream->simulated = def->simulated;
    bool loaded = lsl_library_load(&stream->lsl, error);
    stream->handle = loaded ? announce(&stream->lsl, def->source) : NULL;
    if (!stream->handle) {
        if (loaded)
            error_format(error, ERROR_FAILED,
                         "liblsl cannot open a stream for the markers. Check that the network is "
                         "up, and the ports in its lsl_api.cfg.");
        close_stream(&stream->outlet);
        return NULL;
    }
    stream->their_clock_ahead_s = -other_clock_behind_s(read_their_clock_s, &stream->lsl);
    if (def->simulated) stream->lsl.wait_for_consumers(stream->handle, LISTENER_PATIENCE_S);
    return &stream->outlet;
}
