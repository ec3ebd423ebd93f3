# Finds the libraries. The names start with BOOKLAND_, as a parent project shares the cache.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(BZip2 REQUIRED)
pkg_check_modules(BOOKLAND_LINKED REQUIRED IMPORTED_TARGET
                  liburing libxxhash uchardet expat libutf8proc libisal libzstd liblzma)
set(linked_targets PkgConfig::BOOKLAND_LINKED BZip2::BZip2 Threads::Threads ${CMAKE_DL_LIBS})
# The same for users of the installed static library.
set(linked_names ${BOOKLAND_LINKED_LIBRARIES} bz2 pthread ${CMAKE_DL_LIBS})

# These two are loaded on first use, so only their headers are needed here.
pkg_check_modules(BOOKLAND_LIBARCHIVE REQUIRED libarchive)
find_path(BOOKLAND_YAZ_INCLUDE_DIR yaz/yaz-iconv.h REQUIRED)

# Executables only: Debian's jemalloc cannot be loaded by dlopen, and sanitizers bring their own.
add_library(bookland_allocator INTERFACE)
if(BOOKLAND_INSTALL AND NOT BOOKLAND_SANITIZE)
  pkg_check_modules(BOOKLAND_JEMALLOC REQUIRED IMPORTED_TARGET jemalloc)
  target_link_libraries(bookland_allocator INTERFACE PkgConfig::BOOKLAND_JEMALLOC)
endif()
