#include "os/system_fonts.h"

#include <string.h>

#include <fontconfig/fontconfig.h>

#include "os/allocate.h"

// Every installed font, the most fitting first.
typedef struct FontRanking {
    bool bold;
    char *language;
    FcFontSet *fonts;
    struct FontRanking *next;
} FontRanking;

struct SystemFonts {
    char *family;
    FontRanking *rankings;
};

SystemFonts *system_fonts_create(const char *family) {
    SystemFonts *system = os_allocate(1, sizeof *system);
    system->family = os_copy_text(family);
    return system;
}

void system_fonts_destroy(SystemFonts *system) {
    if (!system) return;
    for (FontRanking *ranking = system->rankings, *next; ranking; ranking = next) {
        next = ranking->next;
        if (ranking->fonts) FcFontSetDestroy(ranking->fonts);
        free(ranking->language);
        free(ranking);
    }
    free(system->family);
    free(system);
}

bool system_fonts_have_family(const char *family) {
    FcPattern *pattern = FcPatternCreate();
    FcPatternAddString(pattern, FC_FAMILY, (const FcChar8 *)family);
    FcObjectSet *wanted = FcObjectSetBuild(FC_FILE, NULL);
    FcFontSet *fonts = FcFontList(NULL, pattern, wanted);
    bool found = fonts && fonts->nfont > 0;
    if (fonts) FcFontSetDestroy(fonts);
    FcObjectSetDestroy(wanted);
    FcPatternDestroy(pattern);
    return found;
}

static FcFontSet *rank(const char *family, const FontNeed *need) {
    FcPattern *pattern = FcPatternCreate();
    FcPatternAddString(pattern, FC_FAMILY, (const FcChar8 *)family);
    FcPatternAddString(pattern, FC_FAMILY, (const FcChar8 *)"sans-serif");
    FcPatternAddInteger(pattern, FC_WEIGHT, need->bold ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR);
    if (*need->language) FcPatternAddString(pattern, FC_LANG, (const FcChar8 *)need->language);
    FcConfigSubstitute(NULL, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcResult result;
    FcFontSet *fonts = FcFontSort(NULL, pattern, FcFalse, NULL, &result);
    FcPatternDestroy(pattern);
    return fonts;
}

static const FcFontSet *ranking_for(SystemFonts *system, const FontNeed *need) {
    for (const FontRanking *ranking = system->rankings; ranking; ranking = ranking->next)
        if (ranking->bold == need->bold && !strcmp(ranking->language, need->language))
            return ranking->fonts;
    FontRanking *added = os_allocate(1, sizeof *added);
    *added = (FontRanking){need->bold, os_copy_text(need->language), rank(system->family, need),
                           system->rankings};
    system->rankings = added;
    return added->fonts;
}

static bool meets(const FcPattern *font, const FontNeed *need) {
    FcBool outline = FcFalse;
    FcCharSet *has = NULL;
    if (FcPatternGetBool(font, FC_OUTLINE, 0, &outline) != FcResultMatch || !outline ||
        FcPatternGetCharSet(font, FC_CHARSET, 0, &has) != FcResultMatch)
        return false;
    for (size_t i = 0; i < need->count; i++)
        if (!FcCharSetHasChar(has, need->characters[i])) return false;
    return true;
}

bool system_fonts_find(SystemFonts *system, const FontNeed *need, FontPlace *place) {
    const FcFontSet *fonts = ranking_for(system, need);
    for (int i = 0; fonts && i < fonts->nfont; i++) {
        FcChar8 *path = NULL;
        if (!meets(fonts->fonts[i], need) ||
            FcPatternGetString(fonts->fonts[i], FC_FILE, 0, &path) != FcResultMatch)
            continue;
        *place = (FontPlace){.path = (const char *)path};
        FcPatternGetInteger(fonts->fonts[i], FC_INDEX, 0, &place->index);
        return true;
    }
    return false;
}
