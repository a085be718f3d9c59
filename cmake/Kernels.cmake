# plowlab_kernels(LAYER FOLDER [FUSED])
#
# The C files in FOLDER are written over base/lanes.h. They are always optimised, and on x86-64 they
# are compiled again, eight and sixteen lanes wide, to be chosen at run time. FUSED allows fused
# multiply-adds there, which are faster but round differently.
function(plowlab_kernels layer folder)
  file(GLOB kernels CONFIGURE_DEPENDS ${folder}/*.c)
  set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS "-O2;-fno-math-errno")
  if(NOT PLOWLAB_SIMD OR NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
    return()
  endif()
  set(AVX2_options -mavx2)
  set(AVX512_options -mavx512dq -mavx512bw -mavx512vl)
  foreach(set AVX2 AVX512)
    set(wide plowlab_${layer}_${set})
    add_library(${wide} OBJECT ${kernels})
    target_compile_options(${wide} PRIVATE ${${set}_options})
    if("FUSED" IN_LIST ARGN)
      target_compile_options(${wide} PRIVATE -mfma -ffp-contract=fast)
    endif()
    target_compile_definitions(${wide} PRIVATE LANES_${set}
      $<TARGET_PROPERTY:plowlab_${layer},COMPILE_DEFINITIONS>)
    target_include_directories(${wide} PRIVATE
      $<TARGET_PROPERTY:plowlab_${layer},INCLUDE_DIRECTORIES>)
    target_sources(plowlab_${layer} PRIVATE $<TARGET_OBJECTS:${wide}>)
  endforeach()
  target_compile_definitions(plowlab_${layer} PRIVATE PLOWLAB_WIDE_LANES)
endfunction()
