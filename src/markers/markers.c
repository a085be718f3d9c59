#include "markers/markers.h"

#include <string.h>

#include "base/memory.h"
#include "markers/sender.h"

typedef struct {
    const char *name, *kind;
    MarkerRoute route;
    Sender *sender;
} Destination;

struct Markers {
    Destination destinations[MARKER_DESTINATION_LIMIT];
    size_t count;
    bool simulated;
};

static Outlet *open_outlet(const MarkersDef *def, size_t index, Error *error) {
    static const char serial[] = "serial:";
    const char *name = def->to.names[index];
    for (size_t i = 0; i < index; i++)
        if (!strcmp(def->to.names[i], name)) {
            error_format(error, ERROR_INPUT, "--markers %s is given twice. Give it once.", name);
            return NULL;
        }
    if (!strcmp(name, "lsl")) return lsl_outlet_open(def, error);
    if (!strncmp(name, serial, strlen(serial)) && name[strlen(serial)])
        return serial_outlet_open(name + strlen(serial), error);
    error_format(error, ERROR_INPUT,
                 "--markers %s is not a destination. Give lsl, or serial: and a port, as in "
                 "serial:/dev/ttyUSB0.",
                 name);
    return NULL;
}

Markers *markers_open(const MarkersDef *def, Error *error) {
    Markers *markers = NEW(Markers, 1);
    markers->simulated = def->simulated;
    for (size_t i = 0; i < MARKER_DESTINATION_LIMIT && def->to.names[i]; i++) {
        Outlet *outlet = open_outlet(def, i, error);
        Destination *destination = &markers->destinations[i];
        if (outlet) {
            *destination = (Destination){def->to.names[i], outlet->kind, outlet->route, NULL};
            destination->sender = sender_start(outlet, error);
        }
        if (!destination->sender) {
            markers_close(markers);
            return NULL;
        }
        markers->count++;
    }
    return markers;
}

void markers_close(Markers *markers) {
    if (!markers) return;
    for (size_t i = 0; i < markers->count; i++) sender_stop(markers->destinations[i].sender);
    free(markers);
}

void markers_send(Markers *markers, MarkerRoute route, Marker marker) {
    bool timed = marker.code == MARKER_ONSET || marker.code == MARKER_RESPONSE;
    for (size_t i = 0; i < markers->count; i++)
        if (markers->destinations[i].route & route)
            sender_add(markers->destinations[i].sender, marker, timed && !markers->simulated);
}

static const char *first_in_state(Markers *markers, OutletState state) {
    for (size_t i = 0; i < markers->count; i++)
        if (sender_state(markers->destinations[i].sender) == state)
            return markers->destinations[i].name;
    return NULL;
}

const char *markers_lost(Markers *markers) {
    return first_in_state(markers, OUTLET_LOST);
}

bool markers_unheard(Markers *markers) {
    return first_in_state(markers, OUTLET_UNHEARD) != NULL;
}

void markers_add_kinds(const Markers *markers, Buffer *out) {
    for (size_t i = 0; i < markers->count; i++)
        buffer_printf(out, "%s%s", i ? " and " : "", markers->destinations[i].kind);
}
