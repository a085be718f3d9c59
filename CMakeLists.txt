cmake_minimum_required(VERSION 3.18)
project(plowlab VERSION 1.0.0 LANGUAGES C
  DESCRIPTION "Driving-simulator psychophysics: seeing a snowplow loom in fog and snow")

option(PLOWLAB_X11 "Use X11 for exact key times and for the overlay" ${UNIX})
option(PLOWLAB_WAYLAND "Use Wayland for the times at which frames are shown" ${UNIX})
option(PLOWLAB_SIMD "Build the AVX2 and AVX-512 paths, which are chosen at run time" ON)
option(PLOWLAB_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(PLOWLAB_WERROR "Treat warnings as errors" OFF)
option(PLOWLAB_TESTS "Build the tests, which need cmocka" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(PkgConfig REQUIRED)
include(cmake/Compiler.cmake)
include(cmake/Layers.cmake)
include(cmake/Kernels.cmake)
include(cmake/Stb.cmake)
include(cmake/Data.cmake)

foreach(layer os base text protocol platform world assets task plan review session snow render
    markers rig store export stats report app front)
  add_subdirectory(src/${layer})
endforeach()

add_executable(plowlab src/main.c ${sanitizer_sources})
target_link_libraries(plowlab PRIVATE plowlab_front)
if(WIN32)
  include(cmake/windows/Install.cmake)
else()
  include(cmake/Install.cmake)
endif()

if(PLOWLAB_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
