function(plowlab_link_folder folder link)
  if(NOT CMAKE_HOST_WIN32)
    file(CREATE_LINK ${folder} ${link} SYMBOLIC)
  elseif(NOT EXISTS ${link}) # a junction, which unlike a link needs no rights
    file(TO_NATIVE_PATH ${folder} folder)
    file(TO_NATIVE_PATH ${link} link)
    execute_process(COMMAND cmd /c mklink /J ${link} ${folder} OUTPUT_QUIET)
  endif()
endfunction()

if(WIN32)
  set(PLOWLAB_OTHER_SYSTEM posix)
else()
  set(PLOWLAB_OTHER_SYSTEM windows)
endif()

# plowlab_layer(NAME [USES layer...] [PACKAGES pkg-config-name...] [LINKS target...])
#
# Makes the library plowlab_NAME from the C files in and below the current folder. Its headers are
# reached through a folder that holds only a link to it, so including from a layer that is not
# among USES does not compile. PACKAGES and LINKS stay private to the layer. Of the folders
# posix/ and windows/, only the one for this system is built.
function(plowlab_layer name)
  cmake_parse_arguments(layer "" "" "USES;PACKAGES;LINKS" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
  list(FILTER sources EXCLUDE REGEX "^${PLOWLAB_OTHER_SYSTEM}/")
  add_library(plowlab_${name} STATIC ${sources})

  set(headers ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${headers})
  plowlab_link_folder(${CMAKE_CURRENT_SOURCE_DIR} ${headers}/${name})
  target_include_directories(plowlab_${name} PUBLIC ${headers})

  list(TRANSFORM layer_USES PREPEND plowlab_)
  target_link_libraries(plowlab_${name} PUBLIC ${layer_USES} PRIVATE ${layer_LINKS})
  if(layer_PACKAGES)
    pkg_check_modules(${name}_packages REQUIRED IMPORTED_TARGET GLOBAL ${layer_PACKAGES})
    target_link_libraries(plowlab_${name} PRIVATE PkgConfig::${name}_packages)
  endif()
endfunction()
