add_library(bookland_simd INTERFACE)
