# Man pages and shell completions, written into share/ from the tables of commands and options.
set(share ${PROJECT_BINARY_DIR}/share)
set(public_headers ${PROJECT_SOURCE_DIR}/engine/include)
file(GLOB describe_sources CONFIGURE_DEPENDS *.c *.h ../commands.[ch] ../options.[ch])

if(CMAKE_CROSSCOMPILING)
  # The writer has to run on this machine, and needs nothing but its C library.
  find_program(BOOKLAND_HOST_CC NAMES cc gcc clang NO_CMAKE_FIND_ROOT_PATH
               DOC "A C compiler for the machine that builds")
  if(NOT BOOKLAND_HOST_CC)
    message(WARNING "No man pages or completions: set BOOKLAND_HOST_CC to a native C compiler.")
    return()
  endif()
  set(describe ${CMAKE_CURRENT_BINARY_DIR}/describe)
  set(compiled ${describe_sources})
  list(FILTER compiled INCLUDE REGEX "\\.c$")
  add_custom_command(OUTPUT ${describe} DEPENDS ${describe_sources} VERBATIM
    COMMAND ${BOOKLAND_HOST_CC} -std=c11 -I ${public_headers} ${compiled} -o ${describe})
else()
  set(describe bookland_describe)
  add_executable(${describe} ${describe_sources})
  target_include_directories(${describe} PRIVATE ${public_headers})
  set_target_properties(${describe} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endif()

file(MAKE_DIRECTORY ${share}/man1 ${share}/bash ${share}/zsh ${share}/fish)
set(written ${share}/man1/bookland.1 ${share}/bash/bookland ${share}/zsh/_bookland
            ${share}/fish/bookland.fish)
add_custom_command(OUTPUT ${written} COMMAND ${describe} ${PROJECT_VERSION} DEPENDS ${describe}
                   WORKING_DIRECTORY ${share} VERBATIM)
add_custom_target(bookland_descriptions ALL DEPENDS ${written})

# The page of bookland-slurm is its help. A change to the script configures the build anew.
file(READ ../bookland-slurm slurm_script)
string(REGEX MATCH "Usage: [^\"]*" slurm_help "${slurm_script}")
string(REPLACE "-" "\\-" slurm_help "${slurm_help}")
configure_file(bookland-slurm.1.in ${share}/man1/bookland-slurm.1 @ONLY)

install(DIRECTORY ${share}/man1 TYPE MAN)
install(FILES ${share}/bash/bookland DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${share}/fish/bookland.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
# Under /usr, Debian's zsh looks in a folder of its own. The prefix is known only when installing.
install(CODE "set(share \"${share}\")\nset(data \"${CMAKE_INSTALL_DATADIR}\")")
install(CODE [[
  get_filename_component(data "${data}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}/")
  if(data MATCHES "/usr/share$" AND EXISTS /etc/debian_version)
    file(INSTALL "${share}/zsh/_bookland" DESTINATION "${data}/zsh/vendor-completions")
  else()
    file(INSTALL "${share}/zsh/_bookland" DESTINATION "${data}/zsh/site-functions")
  endif()
]])
