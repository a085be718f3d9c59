// A picture for the subject's pages.
#pragma once

#include <stdint.h>

#include "base/file_set.h"

typedef struct {
    int width, height;
    uint8_t *rgba; // the top row first; release it with free()
} PagePicture;

// A photograph is turned the way up that its camera noted.
bool page_picture_read(PagePicture *picture, const SourceFile *file, Error *error);
