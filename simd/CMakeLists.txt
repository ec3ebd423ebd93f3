add_library(bookland_simd OBJECT dispatch.c scalar.c)
target_include_directories(bookland_simd PRIVATE ${PROJECT_SOURCE_DIR})

# One binary runs on every processor: only a kernel's own file gets its instruction set.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
  set(avx2_flags -mavx2 -mbmi -mbmi2 -mpclmul -mpopcnt)
  set(avx512_flags ${avx2_flags} -mavx512f -mavx512bw -mavx512vl -mavx512vbmi2)
  target_sources(bookland_simd PRIVATE avx2.c avx512.c)
  set_source_files_properties(avx2.c PROPERTIES COMPILE_OPTIONS "${avx2_flags}")
  set_source_files_properties(avx512.c PROPERTIES COMPILE_OPTIONS "${avx512_flags}")
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  target_sources(bookland_simd PRIVATE neon.c)
endif()
