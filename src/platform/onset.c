#include "platform/onset.h"

#include <assert.h>
#include <string.h>

#ifdef _WIN32
#define WHOLE_SCREEN                                                                               \
    "Run in full screen on the main monitor, with the graphics card's own driver, and with "       \
    "notifications and other programs' overlays off."
#else
#define WHOLE_SCREEN                                                                               \
    "Run in full screen, with the desktop's compositor off and one monitor on the X screen."
#endif

const OnsetWords *onset_words(OnsetQuality quality) {
    static const OnsetWords words[ONSET_QUALITY_COUNT] = {
        [ONSET_FLIP] = {"flip", "Each onset is the display's own time for a flip.", NULL},
        [ONSET_UNVERIFIED] = {"unverified",
                              "The driver does not say whether frames are flipped or copied, so "
                              "they may appear a frame after their stamps.",
                              WHOLE_SCREEN " Then measure the delay once with --photodiode."},
        [ONSET_ESTIMATE] = {"estimate",
                            "Onsets are the compositor's estimates, not the display's own times.",
                            "Use a monitor plugged into a graphics card that has its own driver."},
        [ONSET_COPY] = {"copy",
                        "Frames are copied, not flipped, so they may tear, or appear a frame or "
                        "more after their stamps.",
                        WHOLE_SCREEN},
        [ONSET_QUEUED] = {"queued", "Frames wait in a queue, and nothing tells when they leave it.",
                          "Turn triple buffering off in the graphics driver's settings. On "
                          "Wayland, use a compositor that gives presentation times, or log in to "
                          "an X11 desktop."},
        [ONSET_XWAYLAND] = {"xwayland",
                            "This is XWayland, which cannot tell when a frame reaches the screen.",
                            "Let plowlab use Wayland itself: leave SDL_VIDEODRIVER unset and "
                            "WAYLAND_DISPLAY as it was, and install Mesa's libegl1. Or log in to "
                            "an X11 desktop."},
        [ONSET_UNSYNCED] = {"unsynced", "This display does not keep to vertical sync.",
                            "Turn vertical sync on in the graphics driver's settings, turn "
                            "variable refresh and the desktop's compositor off, and use the full "
                            "screen of a monitor plugged into this machine."},
        [ONSET_VIRTUAL] = {"virtual", "There is no screen.", NULL},
    };
    assert(quality < ONSET_QUALITY_COUNT);
    return &words[quality];
}

OnsetQuality onset_quality_named(const char *name) {
    OnsetQuality quality = 0;
    while (quality < ONSET_QUALITY_COUNT &&
           (!name || strcmp(onset_words(quality)->name, name) != 0))
        quality++;
    return quality;
}
