# Debian ships stb as a library. Most other systems ship only its headers, which hold the code.
pkg_check_modules(stb QUIET IMPORTED_TARGET GLOBAL stb)
if(stb_LIBRARIES)
  add_library(plowlab_stb ALIAS PkgConfig::stb)
else()
  find_path(STB_FOLDER stb_image.h PATH_SUFFIXES stb REQUIRED)
  file(CONFIGURE OUTPUT stb.c CONTENT [[
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb_image.h>
#include <stb_image_write.h>
]])
  add_library(plowlab_stb STATIC ${PROJECT_BINARY_DIR}/stb.c)
  target_compile_options(plowlab_stb PRIVATE -w)
  target_include_directories(plowlab_stb SYSTEM PUBLIC ${STB_FOLDER})
  target_link_libraries(plowlab_stb PRIVATE m)
endif()
