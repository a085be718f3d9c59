// The part of Lab Streaming Layer's C interface that an outlet needs. Few systems package liblsl,
// so it is loaded only when it is asked for.
#pragma once

#include <stdint.h>

#include "base/error.h"
#include "os/library.h"

enum { LSL_FORMAT_STRING = 3 };

typedef struct {
    OsLibrary *library;
    void *(*create_streaminfo)(const char *name, const char *type, int32_t channels, double rate_hz,
                               int format, const char *source);
    void (*destroy_streaminfo)(void *info);
    void *(*get_desc)(void *info);
    void *(*append_child)(void *element, const char *name);
    void *(*append_child_value)(void *element, const char *name, const char *value);
    void *(*create_outlet)(void *info, int32_t chunk_size, int32_t buffered_hundreds);
    void (*destroy_outlet)(void *outlet);
    int32_t (*push_sample_strtp)(void *outlet, const char **values, double time_s, int32_t at_once);
    int32_t (*have_consumers)(void *outlet);
    int32_t (*wait_for_consumers)(void *outlet, double patience_s);
    double (*local_clock)(void);
} LslLibrary;

bool lsl_library_load(LslLibrary *lsl, Error *error); // os_library_close releases it, even then
