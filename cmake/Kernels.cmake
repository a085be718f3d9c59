# plowlab_kernels(LAYER FOLDER [FUSED])
#
# The C files in FOLDER are written over base/lanes.h. They are always optimised, and on x86-64 they
# are compiled a second time, eight lanes wide, to be chosen at run time. FUSED allows fused
# multiply-adds there, which are faster but round differently.
function(plowlab_kernels layer folder)
  file(GLOB kernels CONFIGURE_DEPENDS ${folder}/*.c)
  set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS "-O2;-fno-math-errno")
  if(NOT PLOWLAB_SIMD OR NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
    return()
  endif()
  set(wide plowlab_${layer}_avx2)
  add_library(${wide} OBJECT ${kernels})
  target_compile_options(${wide} PRIVATE -mavx2)
  if("FUSED" IN_LIST ARGN)
    target_compile_options(${wide} PRIVATE -mfma -ffp-contract=fast)
  endif()
  target_compile_definitions(${wide} PRIVATE LANES_AVX2
    $<TARGET_PROPERTY:plowlab_${layer},COMPILE_DEFINITIONS>)
  target_include_directories(${wide} PRIVATE $<TARGET_PROPERTY:plowlab_${layer},INCLUDE_DIRECTORIES>)
  target_sources(plowlab_${layer} PRIVATE $<TARGET_OBJECTS:${wide}>)
  target_compile_definitions(plowlab_${layer} PRIVATE PLOWLAB_AVX2)
endfunction()
