// A page for the subject, on the blank field that keeps their eyes adapted.
#pragma once

#include "app/station.h"

void page_draw(const Station *station, const Stage *stage, const Page *page);
