#include "platform/wayland/presentation_clock.h"
#include "platform/wayland/shared_buffers.h"

const Desktop DESKTOP_WAYLAND = {
    .sdl_driver = "wayland",
    .queues_frames = true,
    .present_pixels = shared_buffers_create,
    .flip_clock = presentation_clock_create,
};
