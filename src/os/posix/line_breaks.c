#include "os/line_breaks.h"

#include <stdlib.h>

#include <linebreak.h>

#include "os/allocate.h"

void line_breaks_find(const uint32_t *characters, size_t count, bool *may_break_after) {
    char *breaks = os_allocate(count, 1);
    init_linebreak();
    set_linebreaks_utf32(characters, count, NULL, breaks);
    for (size_t i = 0; i < count; i++)
        may_break_after[i] = breaks[i] == LINEBREAK_ALLOWBREAK || breaks[i] == LINEBREAK_MUSTBREAK;
    free(breaks);
}
