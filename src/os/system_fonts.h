// The fonts that are installed on this machine.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct SystemFonts SystemFonts;

typedef struct {
    const char *path; // lives as long as the SystemFonts
    int index;        // of the face within the file
} FontPlace;

// The characters that one font is to draw.
typedef struct {
    const uint32_t *characters;
    size_t count;
    bool bold;
    const char *language; // "ja" or "ko", which draw Chinese characters their own way, or ""
} FontNeed;

// `family` is tried before all others.
SystemFonts *system_fonts_create(const char *family);
void system_fonts_destroy(SystemFonts *system);

bool system_fonts_have_family(const char *family);
// The most fitting font that has all the characters. False if none has.
bool system_fonts_find(SystemFonts *system, const FontNeed *need, FontPlace *place);
