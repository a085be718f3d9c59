plowlab_layer(base USES os PACKAGES libcjson)
pkg_check_modules(unicode REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)
target_link_libraries(plowlab_base PUBLIC PkgConfig::unicode m)
target_compile_definitions(plowlab_base PUBLIC PLOWLAB_VERSION="${PROJECT_VERSION}")
target_compile_definitions(plowlab_base PRIVATE
  PLOWLAB_INSTALLED_DATA="${CMAKE_INSTALL_PREFIX}/share/plowlab")
