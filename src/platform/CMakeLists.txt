# Leaves a desktop's folder out of the build, or else tells the rest that it is there.
macro(plowlab_desktop folder option)
  if(${option})
    list(APPEND desktop_packages ${ARGN})
    list(APPEND desktop_definitions ${option})
  else()
    file(GLOB left_out CONFIGURE_DEPENDS ${folder}/*.c)
    set_source_files_properties(${left_out} PROPERTIES HEADER_FILE_ONLY ON)
  endif()
endmacro()

plowlab_desktop(x11 PLOWLAB_X11 x11 xi xfixes xext xrandr xpresent)
plowlab_desktop(wayland PLOWLAB_WAYLAND wayland-client)
plowlab_layer(platform USES base PACKAGES sdl2 ${desktop_packages})
target_compile_definitions(plowlab_platform PUBLIC ${desktop_definitions})

if(WIN32)
  target_link_libraries(plowlab_platform PRIVATE dwmapi)
else()
  find_package(Threads REQUIRED)
  target_link_libraries(plowlab_platform PRIVATE Threads::Threads)
endif()

if(PLOWLAB_WAYLAND)
  find_program(WAYLAND_SCANNER wayland-scanner REQUIRED)
  pkg_check_modules(wayland_protocols REQUIRED wayland-protocols)
  pkg_get_variable(protocols wayland-protocols pkgdatadir)
  set(description ${protocols}/stable/presentation-time/presentation-time.xml)
  set(generated ${CMAKE_CURRENT_BINARY_DIR}/presentation-time)
  add_custom_command(OUTPUT ${generated}.h ${generated}.c
    COMMAND ${WAYLAND_SCANNER} client-header ${description} ${generated}.h
    COMMAND ${WAYLAND_SCANNER} private-code ${description} ${generated}.c
    DEPENDS ${description} VERBATIM)
  target_sources(plowlab_platform PRIVATE ${generated}.h ${generated}.c)
  target_include_directories(plowlab_platform SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endif()
