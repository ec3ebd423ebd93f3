# The project's root is not on the include path, so the command can reach only bookland.h.
file(GLOB command_sources CONFIGURE_DEPENDS *.c)
add_executable(bookland_command ${command_sources})
set_target_properties(bookland_command PROPERTIES OUTPUT_NAME bookland)
target_link_libraries(bookland_command PRIVATE bookland bookland_allocator)

include(GNUInstallDirs)
configure_file(bookland-slurm ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/bookland-slurm COPYONLY)
install(TARGETS bookland_command)
install(PROGRAMS bookland-slurm TYPE BIN)

add_subdirectory(describe)
