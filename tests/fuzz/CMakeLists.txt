# A fuzzer for each fuzz_*.c, as fuzz/NAME/fuzzer in the build folder.
file(GLOB fuzz_targets CONFIGURE_DEPENDS fuzz_*.c)
file(GLOB harness_sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM harness_sources ${fuzz_targets})
add_library(fuzz_harness STATIC ${harness_sources})
target_link_libraries(fuzz_harness PUBLIC bookland_internals)

if(NOT BOOKLAND_FUZZ)
  # Compiled all the same, so that they are linted and keep up with the engine.
  target_sources(fuzz_harness PRIVATE ${fuzz_targets})
  return()
endif()

# Only the engine's coverage should guide the search.
target_compile_options(fuzz_harness PRIVATE -fno-sanitize=fuzzer-no-link)

set(folder ${PROJECT_BINARY_DIR}/fuzz)
configure_file(run ${folder}/run COPYONLY)
add_custom_target(fuzzers ALL
  COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/e2e
          ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/prepare.py ${folder})

foreach(source IN LISTS fuzz_targets)
  string(REGEX REPLACE ".*/fuzz_(.*)\\.c$" "\\1" name ${source})
  add_executable(fuzz_${name} ${source})
  set_target_properties(fuzz_${name} PROPERTIES OUTPUT_NAME fuzzer
                                                RUNTIME_OUTPUT_DIRECTORY ${folder}/${name})
  target_link_libraries(fuzz_${name} PRIVATE fuzz_harness)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer -static-libsan)
  add_dependencies(fuzzers fuzz_${name})
endforeach()
