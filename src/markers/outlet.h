// One kind of destination. Each embeds this as its first member, and is used by one thread at a
// time.
#pragma once

#include "markers/markers.h"

typedef enum { OUTLET_WELL, OUTLET_UNHEARD, OUTLET_LOST } OutletState;

typedef struct Outlet Outlet;
struct Outlet {
    const char *kind;
    MarkerRoute route;
    bool (*put)(Outlet *outlet, const Marker *marker);
    bool (*put_zero)(Outlet *outlet);     // ends a pulse; NULL where there are none
    OutletState (*check)(Outlet *outlet); // and mends it if it can
    void (*close)(Outlet *outlet);
};

Outlet *serial_outlet_open(const char *place, Error *error); // "PORT" or "PORT@BAUD"
Outlet *lsl_outlet_open(const MarkersDef *def, Error *error);
