// Compressing a file that is written in parts. The same bytes always give the same file.
#pragma once

#include "base/buffer.h"

typedef struct Gzip Gzip;

Gzip *gzip_create(void);
void gzip_destroy(Gzip *gzip); // takes NULL
// Replaces the bytes with as much of the compressed file as is ready, or after the `last` with all
// that is left of it.
void gzip_compress(Gzip *gzip, Buffer *bytes, bool last);
