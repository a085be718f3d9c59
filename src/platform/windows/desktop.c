#include "platform/sdl/window_sdl.h"
#include "platform/windows/parts.h"

// Only a window that covers its monitor can pass by the compositor, and Windows does not say when.
static OnsetQuality swap_quality(Window *window) {
    return window->context && window->kind == WINDOW_FULL_SCREEN ? ONSET_UNVERIFIED : ONSET_COPY;
}

const Desktop DESKTOP_WINDOWS = {
    .sdl_driver = "windows",
    .present_pixels = gdi_picture_create,
    .flip_clock = compositor_clock_create,
    .retrace_clock = compositor_clock_create_waiting,
    .swap_quality = swap_quality,
    .listen_for_keys = raw_keys_start,
    .describe_monitor = windows_describe_monitor,
    .keep_quiet = quiet_keep,
};
