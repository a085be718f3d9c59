# TrueType and OpenType outlines, with the light hinting that src/text asks for.
file(CONFIGURE OUTPUT freetype2/modules.h CONTENT [[
FT_USE_MODULE(FT_Module_Class, autofit_module_class)
FT_USE_MODULE(FT_Driver_ClassRec, tt_driver_class)
FT_USE_MODULE(FT_Driver_ClassRec, cff_driver_class)
FT_USE_MODULE(FT_Module_Class, psaux_module_class)
FT_USE_MODULE(FT_Module_Class, psnames_module_class)
FT_USE_MODULE(FT_Module_Class, pshinter_module_class)
FT_USE_MODULE(FT_Module_Class, sfnt_module_class)
FT_USE_MODULE(FT_Renderer_Class, ft_smooth_renderer_class)
]])
library(freetype2 IN freetype INCLUDES include
  DEFINES FT2_BUILD_LIBRARY FT_CONFIG_OPTION_SYSTEM_ZLIB "FT_CONFIG_MODULES_H=<modules.h>"
  FILES src/base/ftbase.c src/base/ftbbox.c src/base/ftbitmap.c src/base/ftdebug.c
        src/base/ftglyph.c src/base/ftinit.c src/base/ftmm.c src/base/ftsystem.c
        src/autofit/autofit.c src/truetype/truetype.c src/cff/cff.c src/psaux/psaux.c
        src/psnames/psnames.c src/pshinter/pshinter.c src/sfnt/sfnt.c src/smooth/smooth.c
        src/gzip/ftgzip.c
  LINKS -lz)
install(DIRECTORY ${SOURCES}/freetype/include/ DESTINATION include)

# Shaping only, and not by Apple's tables.
set(unused AAT BITMAP BUFFER_MESSAGE BUFFER_SERIALIZE BUFFER_VERIFY CFF COLOR DRAW LAYOUT_COLLECT_GLYPHS
    LAYOUT_FEATURE_PARAMS LAYOUT_UNUSED MATH META MMAP NAME OPEN OT_FONT_GLYPH_NAMES SETLOCALE STYLE)
list(TRANSFORM unused PREPEND HB_NO_)
library(harfbuzz IN harfbuzz/src FILES harfbuzz.cc INCLUDES ../../freetype/include
  DEFINES HAVE_FREETYPE ${unused} HEADERS hb*.h LINKS -lfreetype2 -lz -lstdc++)
target_compile_options(harfbuzz PRIVATE -fno-exceptions -fno-rtti -fno-threadsafe-statics)

set(SIZEOF_INT 4)
configure_file(${SOURCES}/fribidi/lib/fribidi-config.h.in fribidi/fribidi-config.h)
library(fribidi IN fribidi/lib FILES *.c WITHOUT "char-sets|deprecated" INCLUDES .
  DEFINES HAVE_STDLIB_H HAVE_STRING_H HAVE_STRINGIZE STDC_HEADERS
  HEADERS fribidi*.h ${PROJECT_BINARY_DIR}/fribidi/fribidi-config.h FLAGS -DFRIBIDI_LIB_STATIC)
