cmake_minimum_required(VERSION 3.18)
project(bookland VERSION 0.1.0 LANGUAGES C)

option(BOOKLAND_TESTS "Build the tests (needs cmocka and Python)" OFF)
option(BOOKLAND_BENCH "Build the benchmarks (needs Google Benchmark)" OFF)
option(BOOKLAND_FUZZ "Build the tests' fuzzers (needs Clang and libFuzzer)" OFF)
option(BOOKLAND_WERROR "Treat compiler warnings as errors" OFF)
set(BOOKLAND_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Kind of build" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wformat=2 -Wvla
                    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>")
if(BOOKLAND_WERROR)
  add_compile_options(-Werror)
endif()
if(BOOKLAND_SANITIZE)
  add_compile_options(-fsanitize=${BOOKLAND_SANITIZE} -fno-sanitize-recover=all -g
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${BOOKLAND_SANITIZE})
endif()
if(BOOKLAND_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

# Executables only: Debian's jemalloc cannot be loaded by dlopen, and sanitizers bring their own.
add_library(bookland_allocator INTERFACE)
if(NOT BOOKLAND_SANITIZE)
  pkg_check_modules(JEMALLOC REQUIRED IMPORTED_TARGET jemalloc)
  target_link_libraries(bookland_allocator INTERFACE PkgConfig::JEMALLOC)
endif()

add_subdirectory(simd)
add_subdirectory(ranges)
add_subdirectory(engine)

if(BOOKLAND_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(BOOKLAND_BENCH)
  add_subdirectory(bench)
endif()
