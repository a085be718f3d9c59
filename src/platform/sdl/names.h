// A device calls itself what it likes, and its name goes into JSON and the database.
#pragma once

#include <stddef.h>

// Leaves valid UTF-8 with no control characters and no spaces at its ends. `own` may be NULL.
void copy_device_name(char *name, size_t size, const char *own);
