// A bitonic sort on the GPU. Items are texels, SORT_ROW to a row: a key, and a number that breaks
// ties.
#pragma once

#include "render/gl/gl.h"

#define SORT_ROW 1024

typedef struct GpuSort GpuSort;

GpuSort *gpu_sort_create(Error *error);
void gpu_sort_destroy(GpuSort *sort);
bool gpu_sort_reserve(GpuSort *sort, int count, Error *error);
// Binds the image that is to be filled with `count` items, and returns its texture.
GLuint gpu_sort_begin(GpuSort *sort, int count);
// Returns the texture that holds them in rising order.
GLuint gpu_sort_end(GpuSort *sort);
