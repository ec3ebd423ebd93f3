add_library(bookland_catalogues STATIC generate/books.c generate/catalogue.c generate/numbers.c
                                       generate/options.c generate/words.c generate/writers.c)
target_link_libraries(bookland_catalogues PUBLIC bookland_internals)

add_executable(bookland-generate generate/main.c)
target_link_libraries(bookland-generate PRIVATE bookland_catalogues)
