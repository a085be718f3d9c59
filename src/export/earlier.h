// Exports that are already on the disk, as their manifests describe them.
#pragma once

#include <stdbool.h>

#include "base/arena.h"

#define MANIFEST_NAME "manifest.json"

// The files that a manifest lists, ended by NULL. NULL unless it is one of ours.
const char *const *manifest_read_names(Arena *arena, const char *path);
// Whether the file would lie inside an export.
bool export_contains(const char *path);
// The name of something in an export's folder that is no part of it, or NULL.
const char *export_find_stranger(Arena *arena, const char *folder);
