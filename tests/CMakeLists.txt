# tests/LAYER/test_NAME.c is a cmocka program, named LAYER.NAME in ctest; the other C files in that
# folder are its helpers. tests/end_to_end/test_NAME.py drives the built program.
pkg_check_modules(test_packages REQUIRED IMPORTED_TARGET cmocka)
pkg_check_modules(test_sqlite REQUIRED IMPORTED_TARGET sqlite3)
pkg_check_modules(test_sdl REQUIRED IMPORTED_TARGET sdl2)
set(test_environment PLOWLAB=$<TARGET_FILE:plowlab> PYTHONDONTWRITEBYTECODE=1
    LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/sanitizer/leaks.supp:print_suppressions=0)

add_library(test_support STATIC support/check.c support/scratch.c)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PUBLIC PROJECT_FOLDER="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC plowlab_base PkgConfig::test_packages)
add_library(test_fixtures STATIC support/road_fixture.c support/study_text.c)
target_link_libraries(test_fixtures PUBLIC test_support plowlab_plan)

# A folder's tests link the layer of its name, and what is listed here.
set(assets_also test_fixtures plowlab_stb)
set(fuzz_also plowlab_rig)
set(plan_also test_fixtures)
set(platform_also PkgConfig::test_sdl)
set(protocol_also test_fixtures)
set(render_also test_fixtures plowlab_glad)
set(review_also test_fixtures plowlab_render) # its estimates are proved on pixels
set(store_also PkgConfig::test_sqlite)
set(snow_also plowlab_assets)
set(world_also test_fixtures plowlab_stb)

add_custom_target(threaded_tests) # for scripts/test-threads.sh

# A test that includes one of these is left out there.
set(not_on_windows "sys/wait|sys/socket|iconv|glob|poll|pty|termios|dlfcn|assimp/cexport")

file(GLOB programs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
foreach(source ${programs})
  file(STRINGS ${source} unportable REGEX "^#include <(${not_on_windows})")
  if(WIN32 AND unportable)
    continue()
  endif()
  get_filename_component(folder ${source} DIRECTORY)
  string(REGEX REPLACE "(.*)/test_(.*)\\.c" "\\1.\\2" name ${source})
  if(NOT TARGET ${folder}_helpers)
    file(GLOB helpers CONFIGURE_DEPENDS ${folder}/*.c)
    list(FILTER helpers EXCLUDE REGEX "/test_[^/]*$")
    set(links test_support $<TARGET_NAME_IF_EXISTS:plowlab_${folder}> ${${folder}_also})
    if(helpers)
      add_library(${folder}_helpers STATIC ${helpers})
      target_link_libraries(${folder}_helpers PUBLIC ${links})
    else()
      add_library(${folder}_helpers INTERFACE)
      target_link_libraries(${folder}_helpers INTERFACE ${links})
    endif()
  endif()
  add_executable(${name} ${source} ${sanitizer_sources})
  target_link_libraries(${name} PRIVATE ${folder}_helpers)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" TIMEOUT 900)
  file(STRINGS ${source} threaded REGEX "^// Also run under ThreadSanitizer")
  if(threaded)
    set_tests_properties(${name} PROPERTIES LABELS threads)
    add_dependencies(threaded_tests ${name})
  endif()
endforeach()

if(WIN32) # scripts/test-windows.sh drives the package instead
  return()
endif()

# The system's Python, since the one first on PATH may not see the system's packages.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS end_to_end/test_*.py)
foreach(script ${scripts})
  string(REGEX REPLACE ".*/test_(.*)\\.py" "end_to_end.\\1" name ${script})
  add_test(NAME ${name} COMMAND ${PYTHON} ${script} -v)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" TIMEOUT 1500)
  # Sessions in a window are long and mostly wait, so they start first, beside the busy tests.
  if(name MATCHES "\\.(run_session|run_keys|start)$")
    set_tests_properties(${name} PROPERTIES COST 100)
  endif()
endforeach()
