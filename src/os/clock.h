// The one clock, in seconds, on which keys and frames are stamped.
#pragma once

double clock_now_s(void);
void clock_sleep_until(double time_s);
