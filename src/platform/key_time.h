// When a key went down, from the X server's stamp in whole milliseconds and the time it was read.
#pragma once

#include <stdint.h>

// The server's clock can trail the true time by `server_tick_s` on top of its rounding.
double key_time_s(double read_s, uint32_t server_ms, double server_tick_s);
