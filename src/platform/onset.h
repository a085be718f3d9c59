// What is known about the times at which frames reached the screen.
#pragma once

typedef enum {        // from best to worst
    ONSET_FLIP,       // the display hardware's own time for a flip
    ONSET_UNVERIFIED, // a retrace, but nothing says whether the frame was flipped or copied
    ONSET_ESTIMATE,   // the compositor's reckoning of the retrace
    ONSET_COPY,       // a retrace at which the frame was copied, and perhaps only to a compositor
    ONSET_QUEUED,     // the driver queues frames, and tells of no retrace
    ONSET_XWAYLAND,   // when XWayland was given the frame
    ONSET_UNSYNCED,   // no retrace at all
    ONSET_VIRTUAL,    // no screen
    ONSET_QUALITY_COUNT,
} OnsetQuality;

typedef struct {
    const char *name;          // as it is stored
    const char *meaning, *fix; // sentences; there is no fix for what needs none
} OnsetWords;

const OnsetWords *onset_words(OnsetQuality quality);
OnsetQuality onset_quality_named(const char *name); // ONSET_QUALITY_COUNT for NULL, or a stranger
