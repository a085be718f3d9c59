# The libFuzzer program. scripts/fuzz.sh builds and runs it.
cmake_minimum_required(VERSION 3.18)
project(plowlab_fuzz LANGUAGES C)

set(sanitizers -fsanitize=address,undefined,float-cast-overflow)
add_compile_options(${sanitizers},fuzzer-no-link -fno-sanitize-recover=all -g)
add_subdirectory(../.. plowlab EXCLUDE_FROM_ALL)

add_executable(fuzz libfuzzer_entry.c readers.c)
target_include_directories(fuzz PRIVATE ..)
target_compile_definitions(fuzz PRIVATE _GNU_SOURCE)
target_link_libraries(fuzz PRIVATE plowlab_rig)
target_link_options(fuzz PRIVATE ${sanitizers},fuzzer)
# Beside the data, where plowlab itself would be.
set_target_properties(fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/plowlab)
