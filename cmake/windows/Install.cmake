# One folder that runs wherever it is put. scripts/package-windows.sh adds the libraries' licences.
install(TARGETS plowlab DESTINATION .)
install(DIRECTORY ${PLOWLAB_DATA_FOLDERS} DESTINATION share/plowlab)
install(FILES README.md LICENSE DESTINATION .)
install(DIRECTORY docs DESTINATION .)

# Windows lacks the font that pages are designed for.
find_path(DEJAVU_FOLDER DejaVuSans.ttf PATHS /usr/share ${CMAKE_PREFIX_PATH} $ENV{MINGW_PREFIX}/share
          PATH_SUFFIXES fonts/truetype/dejavu fonts/TTF)
if(DEJAVU_FOLDER)
  set(fonts ${DEJAVU_FOLDER}/DejaVuSans.ttf ${DEJAVU_FOLDER}/DejaVuSans-Bold.ttf)
  file(COPY ${fonts} DESTINATION ${PROJECT_BINARY_DIR}/share/plowlab/fonts)
  install(FILES ${fonts} DESTINATION share/plowlab/fonts)
endif()
