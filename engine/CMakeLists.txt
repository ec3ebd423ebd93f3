pkg_check_modules(ENGINE_DEPS REQUIRED IMPORTED_TARGET liburing libxxhash uchardet)

file(GLOB engine_sources CONFIGURE_DEPENDS
     base/*.c text/*.c isbn/*.c input/*.c formats/*.c formats/*/*.c set/*.c output/*.c jobs/*.c
     jobs/*/*.c)

add_library(bookland STATIC ${engine_sources})
target_include_directories(bookland PUBLIC include PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(bookland PRIVATE BL_VERSION="${PROJECT_VERSION}")
target_link_libraries(bookland PRIVATE bookland_simd bookland_ranges PkgConfig::ENGINE_DEPS
                                       Threads::Threads)

# What tests and benchmarks link to reach behind the public header.
add_library(bookland_internals INTERFACE)
target_include_directories(bookland_internals INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(bookland_internals INTERFACE bookland)

add_subdirectory(cli)
