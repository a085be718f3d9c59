// Tells EEG amplifiers and eye trackers what happens when. Each destination has a thread of its
// own, so sending never waits for one.
#pragma once

#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"

enum { MARKER_DESTINATION_LIMIT = 4 };

typedef enum { MARKER_TRIAL_START = 1, MARKER_ONSET, MARKER_RESPONSE, MARKER_TRIAL_END } MarkerCode;

// A serial port has only the moment at which a byte is sent. A stream carries each marker's time,
// so it can be told later, once the facts are sure.
typedef enum { MARKER_TO_PORTS = 1, MARKER_TO_STREAMS = 2, MARKER_TO_ALL = 3 } MarkerRoute;

typedef struct {
    MarkerCode code;
    double time_s;       // on os/clock.h
    const char *details; // a JSON object, for streams
} Marker;

typedef struct {
    // "lsl", "serial:PORT" or "serial:PORT@BAUD". The first NULL ends them.
    const char *names[MARKER_DESTINATION_LIMIT];
} MarkerDestinations;

typedef struct {
    MarkerDestinations to;
    uint32_t source; // by which a recorder knows the stream again after a restart
    bool simulated;  // no real time passes, so every marker waits its turn, and for a listener
} MarkersDef;

typedef struct Markers Markers;

Markers *markers_open(const MarkersDef *def, Error *error);
void markers_close(Markers *markers); // sends what is waiting first; takes NULL
void markers_send(Markers *markers, MarkerRoute route, Marker marker); // from any thread

// The name of a destination that cannot be reached just now, or NULL: a port that is unplugged, or
// a stream whose last listener has gone. It is tried again and again.
const char *markers_lost(Markers *markers);
bool markers_unheard(Markers *markers);                      // a stream has not yet had a listener
void markers_add_kinds(const Markers *markers, Buffer *out); // "lsl and serial", with no paths
