#pragma once

#include <windows.h>

#include "platform/presenter.h"

// A presenter's pixels, as Windows is told of them. A height below 0 puts the top row first.
static inline BITMAPINFO bitmap_format(const Presenter *presenter) {
    return (BITMAPINFO){.bmiHeader = {.biSize = sizeof(BITMAPINFOHEADER),
                                      .biWidth = presenter->width,
                                      .biHeight = -presenter->height,
                                      .biPlanes = 1,
                                      .biBitCount = 32,
                                      .biCompression = BI_RGB}};
}
