plowlab_layer(render USES base text world snow platform PACKAGES cglm LINKS plowlab_stb)

# The OpenGL loader is generated, offline, by the system's glad.
find_program(GLAD glad REQUIRED)
set(glad_folder ${PROJECT_BINARY_DIR}/glad)
add_custom_command(
  OUTPUT ${glad_folder}/src/gl.c ${glad_folder}/include/glad/gl.h
  COMMAND ${GLAD} --api gl:core=3.3 --extensions "" --reproducible --quiet
          --out-path ${glad_folder} c
  VERBATIM)
add_library(plowlab_glad STATIC ${glad_folder}/src/gl.c)
target_compile_options(plowlab_glad PRIVATE -w)
target_include_directories(plowlab_glad SYSTEM PUBLIC ${glad_folder}/include)
target_link_libraries(plowlab_render PRIVATE plowlab_glad)

# Nothing here reads errno, and without it a square root is one instruction.
target_compile_options(plowlab_render PRIVATE -fno-math-errno)
plowlab_kernels(render cpu/kernels FUSED)
