# The libraries of the Windows package, static, from the unpacked Debian sources in SOURCES. Their
# own builds take half an hour, mostly for what plowlab never calls, so this compiles just the rest.
# It installs headers, archives and pkg-config files, which plowlab then finds as it does anywhere.
cmake_minimum_required(VERSION 3.18)
project(plowlab_libraries LANGUAGES C CXX)

add_compile_options(-O1 -w -ffp-contract=off)
add_compile_definitions(NDEBUG)

# describe(NAME [FLAGS...] [LINKS...]) installs NAME.pc.
function(describe name)
  cmake_parse_arguments(pc "" "" "FLAGS;LINKS" ${ARGN})
  list(JOIN pc_FLAGS " " flags)
  list(JOIN pc_LINKS " " links)
  file(CONFIGURE OUTPUT ${name}.pc @ONLY CONTENT [[
Name: @name@
Description: @name@ for plowlab
Version: 0
Cflags: -I@CMAKE_INSTALL_PREFIX@/include @flags@
Libs: -L@CMAKE_INSTALL_PREFIX@/lib @links@
]])
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION lib/pkgconfig)
endfunction()

# library(NAME IN folder FILES glob... [WITHOUT regex] [INCLUDES folder...] [DEFINES...]
#         [HEADERS glob... [UNDER folder]] [FLAGS...] [LINKS...])
# NAME is the one that pkg-config knows. FLAGS and LINKS are for those who use the library.
function(library name)
  cmake_parse_arguments(its "" "IN;WITHOUT;UNDER" "FILES;INCLUDES;DEFINES;HEADERS;FLAGS;LINKS"
                        ${ARGN})
  foreach(paths its_FILES its_INCLUDES its_HEADERS)
    list(TRANSFORM ${paths} PREPEND ${SOURCES}/${its_IN}/ REGEX "^[^/]")
  endforeach()
  file(GLOB files ${its_FILES})
  if(its_WITHOUT)
    list(FILTER files EXCLUDE REGEX ${its_WITHOUT})
  endif()
  add_library(${name} STATIC ${files})
  target_include_directories(${name} PRIVATE ${PROJECT_BINARY_DIR}/${name} ${its_INCLUDES})
  target_compile_definitions(${name} PRIVATE ${its_DEFINES})
  target_compile_options(${name} PRIVATE ${its_FLAGS})
  install(TARGETS ${name} DESTINATION lib)
  if(its_HEADERS)
    file(GLOB headers ${its_HEADERS})
    install(FILES ${headers} DESTINATION include/${its_UNDER})
  endif()
  describe(${name} FLAGS ${its_FLAGS} LINKS -l${name} ${its_LINKS})
endfunction()

# These are nothing but headers, so the build machine's own serve.
file(COPY /usr/include/cglm /usr/include/stb /usr/include/utf8cpp DESTINATION headers)
set(headers ${PROJECT_BINARY_DIR}/headers)
install(DIRECTORY ${headers}/cglm ${headers}/stb DESTINATION include)
describe(cglm)
describe(zlib LINKS -lz) # Debian builds it for mingw-w64

foreach(part assimp text sqlite sdl gsl small)
  include(${part}.cmake)
endforeach()
