pkg_check_modules(ENGINE_DEPS REQUIRED IMPORTED_TARGET liburing libxxhash uchardet expat
                  libutf8proc)

file(GLOB engine_sources CONFIGURE_DEPENDS
     base/*.c text/*.c titles/*.c isbn/*.c input/*.c input/*/*.c formats/*.c formats/*/*.c
     set/*.c index/*.c output/*.c jobs/*.c jobs/*/*.c)

add_library(bookland STATIC ${engine_sources})
target_include_directories(bookland PUBLIC include PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(bookland PRIVATE BL_VERSION="${PROJECT_VERSION}")
target_link_libraries(bookland PRIVATE bookland_simd bookland_ranges PkgConfig::ENGINE_DEPS
                                       Threads::Threads)

# Compression and archives. libarchive is loaded on first use, so only its headers are needed here.
pkg_check_modules(CODECS REQUIRED IMPORTED_TARGET libisal libzstd liblzma)
pkg_check_modules(LIBARCHIVE REQUIRED libarchive)
find_package(BZip2 REQUIRED)
target_include_directories(bookland SYSTEM PRIVATE ${LIBARCHIVE_INCLUDE_DIRS})
target_link_libraries(bookland PRIVATE PkgConfig::CODECS BZip2::BZip2 ${CMAKE_DL_LIBS})

# MARC-8. libyaz is loaded on first use too.
find_path(YAZ_INCLUDE_DIR yaz/yaz-iconv.h REQUIRED)
target_include_directories(bookland SYSTEM PRIVATE ${YAZ_INCLUDE_DIR})

# What tests and benchmarks link to reach behind the public header.
add_library(bookland_internals INTERFACE)
target_include_directories(bookland_internals INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(bookland_internals INTERFACE bookland)

add_subdirectory(cli)
