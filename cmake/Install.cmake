# The program describes itself, so the man page and the completion cannot fall behind it.
set(man_page ${PROJECT_BINARY_DIR}/plowlab.1)
set(completion ${PROJECT_BINARY_DIR}/plowlab.bash)
add_custom_command(OUTPUT ${man_page} ${completion}
  COMMAND plowlab manual --format man --out ${man_page}
  COMMAND plowlab manual --format bash --out ${completion}
  DEPENDS plowlab VERBATIM)
add_custom_target(manual ALL DEPENDS ${man_page} ${completion})

# bin and share are fixed, because the program finds the one from the other.
install(TARGETS plowlab DESTINATION bin)
install(DIRECTORY ${PLOWLAB_DATA_FOLDERS} DESTINATION share/plowlab)
install(FILES ${man_page} DESTINATION share/man/man1)
install(FILES ${completion} DESTINATION share/bash-completion/completions RENAME plowlab)
install(FILES packaging/plowlab.desktop DESTINATION share/applications)
install(FILES packaging/plowlab.svg DESTINATION share/icons/hicolor/scalable/apps)
install(FILES README.md LICENSE DESTINATION share/doc/plowlab)
install(DIRECTORY docs DESTINATION share/doc/plowlab)
install(FILES docs/licences.md DESTINATION share/doc/plowlab RENAME copyright)
# Code from these is compiled in. The other libraries come in packages of their own.
foreach(package libcglm-dev libstb-dev python3-glad wayland-protocols)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION share/doc/plowlab/licences
          RENAME ${package}.txt OPTIONAL)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The plowlab authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Runs experiments in which a subject follows a snowplow and reports whether it\n"
    "approaches or withdraws, then exports and analyses the responses.")
string(JOIN "" CPACK_DEBIAN_PACKAGE_DESCRIPTION ${CPACK_DEBIAN_PACKAGE_DESCRIPTION})
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are opened at run time, so the scan of linked libraries misses them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libgl1, libegl1, libgl1-mesa-dri, fonts-dejavu-core")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
include(CPack)
