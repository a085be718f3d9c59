# Each header here is one interface, and posix/ and windows/ are each a whole implementation of them.
if(WIN32)
  plowlab_layer(os LINKS bcrypt dwrite)
  # A resource must be linked into each program itself: an archive would never give it up.
  add_library(plowlab_resources OBJECT windows/resources.rc)
  set_source_files_properties(windows/resources.rc PROPERTIES
    OBJECT_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/windows/plowlab.manifest)
  target_include_directories(plowlab_resources PRIVATE windows)
  add_dependencies(plowlab_os plowlab_resources)
  target_link_libraries(plowlab_os INTERFACE $<TARGET_OBJECTS:plowlab_resources>)
  foreach(replaced qsort strerror) # in windows/libc.c
    target_link_options(plowlab_os INTERFACE -Wl,--wrap=${replaced},-u,__wrap_${replaced})
  endforeach()
else()
  find_package(Threads REQUIRED)
  plowlab_layer(os PACKAGES fontconfig libunibreak LINKS Threads::Threads ${CMAKE_DL_LIBS})
endif()
