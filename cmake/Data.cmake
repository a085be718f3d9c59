# The program looks for its data in share/plowlab, beside itself or one folder up.
set(PLOWLAB_DATA_FOLDERS shaders models roads protocols analysis)

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/plowlab)
foreach(folder ${PLOWLAB_DATA_FOLDERS})
  plowlab_link_folder(${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/plowlab/${folder})
endforeach()
