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
plowlab_layer(platform USES base PACKAGES sdl2 ${desktop_packages})
target_compile_definitions(plowlab_platform PUBLIC ${desktop_definitions})

find_package(Threads REQUIRED)
target_link_libraries(plowlab_platform PRIVATE Threads::Threads)
