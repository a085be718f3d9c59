plowlab_layer(snow USES base world platform)

# The kernels are compiled a second time, eight lanes wide, and chosen at run time.
if(PLOWLAB_SIMD AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  file(GLOB kernels CONFIGURE_DEPENDS kernels/*.c)
  add_library(plowlab_snow_avx2 OBJECT ${kernels})
  target_compile_options(plowlab_snow_avx2 PRIVATE -mavx2)
  target_compile_definitions(plowlab_snow_avx2 PRIVATE SNOW_AVX2_KERNELS)
  target_include_directories(plowlab_snow_avx2 PRIVATE
    $<TARGET_PROPERTY:plowlab_snow,INCLUDE_DIRECTORIES>)
  target_sources(plowlab_snow PRIVATE $<TARGET_OBJECTS:plowlab_snow_avx2>)
  target_compile_definitions(plowlab_snow PRIVATE SNOW_HAS_AVX2)
endif()
