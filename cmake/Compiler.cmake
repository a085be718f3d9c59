set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wformat=2)
# Fused multiply-adds round differently, and a seed must give the same plan on every processor.
add_compile_options(-ffp-contract=off)

if(WIN32 AND CMAKE_CROSSCOMPILING AND CMAKE_PREFIX_PATH)
  set(ENV{PKG_CONFIG_LIBDIR} ${CMAKE_PREFIX_PATH}/lib/pkgconfig) # and none of this machine's
endif()

if(WIN32)
  # Windows 10's functions, and a printf that knows C99.
  add_compile_definitions(_WIN32_WINNT=0x0A00 WIN32_LEAN_AND_MEAN __USE_MINGW_ANSI_STDIO=1)
  add_compile_options(-Wno-float-conversion) # which mingw-w64's own isnan() sets off
  # A console program, with as much stack for each thread as on Linux.
  add_link_options(-mconsole -Wl,--stack,8388608)
  if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    # GCC cannot align Windows' stack beyond 16 bytes, yet spills AVX vectors as if it had.
    add_compile_options(-Wa,-muse-unaligned-vector-move)
  endif()
endif()

# -O3 takes longer to build, and draws no faster.
add_compile_options($<$<CONFIG:Release>:-O2>)

if(PLOWLAB_WERROR)
  add_compile_options(-Werror)
endif()

if(PLOWLAB_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow)
  add_compile_options(${sanitizers} -fno-sanitize-recover=all -fno-omit-frame-pointer -g)
  add_link_options(${sanitizers})
  set(sanitizer_sources ${PROJECT_SOURCE_DIR}/tests/sanitizer/keep_libraries_loaded.c)
endif()

option(PLOWLAB_SANITIZE_THREADS "Build with ThreadSanitizer, in place of PLOWLAB_SANITIZE" OFF)
if(PLOWLAB_SANITIZE_THREADS)
  add_compile_options(-fsanitize=thread -g)
  add_link_options(-fsanitize=thread)
endif()

# Asserts stay on in every build: a broken invariant must stop a session, not spoil its data.
add_compile_options(-UNDEBUG)
