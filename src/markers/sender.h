// The thread that feeds one outlet, and times its pulses.
#pragma once

#include "markers/outlet.h"

typedef struct Sender Sender;

Sender *sender_start(Outlet *outlet, Error *error); // takes the outlet, even if it fails
void sender_stop(Sender *sender);                   // once all is sent
// An urgent marker cuts short the pulses before it. Others wait until the line has been at zero.
void sender_add(Sender *sender, Marker marker, bool urgent);
OutletState sender_state(Sender *sender);
