# plowlab_layer(NAME [USES layer...] [PACKAGES pkg-config-name...] [LINKS target...])
#
# Makes the library plowlab_NAME from the C files in and below the current folder. Its headers are
# reached through a folder that holds only a link to it, so including from a layer that is not
# among USES does not compile. PACKAGES and LINKS stay private to the layer.
function(plowlab_layer name)
  cmake_parse_arguments(layer "" "" "USES;PACKAGES;LINKS" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  add_library(plowlab_${name} STATIC ${sources})

  set(headers ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${headers})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${headers}/${name} SYMBOLIC)
  target_include_directories(plowlab_${name} PUBLIC ${headers})

  list(TRANSFORM layer_USES PREPEND plowlab_)
  target_link_libraries(plowlab_${name} PUBLIC ${layer_USES} PRIVATE ${layer_LINKS})
  if(layer_PACKAGES)
    pkg_check_modules(${name}_packages REQUIRED IMPORTED_TARGET GLOBAL ${layer_PACKAGES})
    target_link_libraries(plowlab_${name} PRIVATE PkgConfig::${name}_packages)
  endif()
endfunction()
