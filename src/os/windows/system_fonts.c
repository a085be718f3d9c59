#include "os/system_fonts.h"

#include <stdlib.h>
#include <string.h>

#include "os/process.h"
#include "os/windows/direct_write.h"
#include "os/windows/system.h"

// The package brings the usual font, so that pages look as they do elsewhere.
static const char BUNDLED_FAMILY[] = "DejaVu Sans";
static const char *const BUNDLED_FILES[] = {"share\\plowlab\\fonts\\DejaVuSans.ttf",
                                            "share\\plowlab\\fonts\\DejaVuSans-Bold.ttf"};

// Windows' own plain fonts, before whichever has the characters.
static const struct {
    const char *language, *family;
} FAVOURITES[] = {{"ja", "Yu Gothic"},  {"ko", "Malgun Gothic"}, {NULL, "Segoe UI"},
                  {NULL, "Nirmala UI"}, {NULL, "Leelawadee UI"}, {NULL, "Microsoft YaHei"}};

typedef struct {
    bool tried;
    IDWriteFontFace *face; // NULL if it cannot be used
    char *path;
} Face;

struct SystemFonts {
    char *family;
    IDWriteFactory *factory;
    IDWriteFontCollection *installed;
    UINT32 family_count;
    Face bundled[2], (*faces)[2]; // regular and bold, for each installed family
};

SystemFonts *system_fonts_create(const char *family) {
    SystemFonts *system = os_allocate(1, sizeof *system);
    system->family = os_copy_text(family);
    system->factory = direct_write_open();
    if (system->factory &&
        SUCCEEDED(IDWriteFactory_GetSystemFontCollection(system->factory, &system->installed, 0)))
        system->family_count = IDWriteFontCollection_GetFontFamilyCount(system->installed);
    system->faces = os_allocate(system->family_count, sizeof *system->faces);
    return system;
}

static void release_faces(Face faces[2]) {
    for (int bold = 0; bold < 2; bold++) {
        RELEASE(faces[bold].face);
        free(faces[bold].path);
    }
}

void system_fonts_destroy(SystemFonts *system) {
    if (!system) return;
    release_faces(system->bundled);
    for (UINT32 i = 0; i < system->family_count; i++) release_faces(system->faces[i]);
    RELEASE(system->installed);
    RELEASE(system->factory);
    free(system->faces);
    free(system->family);
    free(system);
}

static char *path_of(IDWriteFontFace *face) {
    IDWriteFontFile *file = NULL;
    IDWriteFontFileLoader *loader = NULL;
    IDWriteLocalFontFileLoader *local = NULL;
    const void *key = NULL;
    UINT32 count = 1, key_size = 0;
    wchar_t path[2 * MAX_PATH];
    bool found = SUCCEEDED(IDWriteFontFace_GetFiles(face, &count, &file)) &&
                 SUCCEEDED(IDWriteFontFile_GetReferenceKey(file, &key, &key_size)) &&
                 SUCCEEDED(IDWriteFontFile_GetLoader(file, &loader)) &&
                 SUCCEEDED(IDWriteFontFileLoader_QueryInterface(
                     loader, &IID_IDWriteLocalFontFileLoader, (void **)&local)) &&
                 SUCCEEDED(IDWriteLocalFontFileLoader_GetFilePathFromKey(local, key, key_size, path,
                                                                         ARRAYSIZE(path)));
    RELEASE(local);
    RELEASE(loader);
    RELEASE(file);
    return found ? system_narrow(path) : NULL;
}

static Face *installed_face(SystemFonts *system, UINT32 index, bool bold) {
    Face *face = &system->faces[index][bold];
    if (face->tried) return face;
    IDWriteFontFamily *family = NULL;
    IDWriteFont *font = NULL;
    if (SUCCEEDED(IDWriteFontCollection_GetFontFamily(system->installed, index, &family)) &&
        SUCCEEDED(IDWriteFontFamily_GetFirstMatchingFont(
            family, bold ? DWRITE_FONT_WEIGHT_BOLD : DWRITE_FONT_WEIGHT_REGULAR,
            DWRITE_FONT_STRETCH_NORMAL, DWRITE_FONT_STYLE_NORMAL, &font)) &&
        SUCCEEDED(IDWriteFont_CreateFontFace(font, &face->face)))
        face->path = path_of(face->face);
    RELEASE(font);
    RELEASE(family);
    face->tried = true;
    return face;
}

static Face *bundled_face(SystemFonts *system, bool bold) {
    Face *face = &system->bundled[bold];
    char *program = face->tried || !system->factory ? NULL : os_program_path();
    face->tried = true;
    if (!program) return face;
    *strrchr(program, '\\') = '\0';
    face->path = system_join(program, "\\", BUNDLED_FILES[bold]);
    wchar_t *name = system_path(face->path);
    IDWriteFontFile *file = NULL;
    if (SUCCEEDED(IDWriteFactory_CreateFontFileReference(system->factory, name, NULL, &file)))
        IDWriteFactory_CreateFontFace(system->factory, DWRITE_FONT_FACE_TYPE_TRUETYPE, 1, &file, 0,
                                      DWRITE_FONT_SIMULATIONS_NONE, &face->face);
    RELEASE(file);
    free(name);
    free(program);
    return face;
}

// NULL if there is no such family.
static Face *named_face(SystemFonts *system, const char *family, bool bold) {
    if (!_stricmp(family, BUNDLED_FAMILY) && bundled_face(system, bold)->face)
        return &system->bundled[bold];
    wchar_t *name = system_wide(family);
    UINT32 index = 0;
    BOOL exists = FALSE;
    if (system->installed)
        IDWriteFontCollection_FindFamilyName(system->installed, name, &index, &exists);
    free(name);
    return exists ? installed_face(system, index, bold) : NULL;
}

bool system_fonts_have_family(const char *family) {
    SystemFonts *system = system_fonts_create(family);
    bool found = named_face(system, family, false) != NULL;
    system_fonts_destroy(system);
    return found;
}

static bool take(const Face *face, const FontNeed *need, FontPlace *place) {
    if (!face || !face->face || !face->path) return false;
    for (size_t i = 0; i < need->count; i++) {
        UINT16 glyph = 0;
        IDWriteFontFace_GetGlyphIndices(face->face, &need->characters[i], 1, &glyph);
        if (!glyph) return false;
    }
    *place = (FontPlace){face->path, (int)IDWriteFontFace_GetIndex(face->face)};
    return true;
}

bool system_fonts_find(SystemFonts *system, const FontNeed *need, FontPlace *place) {
    if (take(named_face(system, system->family, need->bold), need, place) ||
        take(bundled_face(system, need->bold), need, place))
        return true;
    for (size_t i = 0; i < ARRAYSIZE(FAVOURITES); i++) {
        const char *language = FAVOURITES[i].language;
        if ((!language || !strcmp(language, need->language)) &&
            take(named_face(system, FAVOURITES[i].family, need->bold), need, place))
            return true;
    }
    for (UINT32 i = 0; i < system->family_count; i++)
        if (take(installed_face(system, i, need->bold), need, place)) return true;
    return false;
}
