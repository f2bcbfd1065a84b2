find_package(Catch2 REQUIRED)

add_library(wasemu_catch STATIC support/main.cpp)
target_link_libraries(wasemu_catch PUBLIC Catch2::Catch2 wasemu_options)
# Optimising test code costs far more build time than it saves.
target_compile_options(wasemu_catch PUBLIC -O0)

# wasemu_add_tests(NAME LIBRARY...) makes NAME_tests from the sources in this folder.
function(wasemu_add_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE wasemu_catch ${ARGN})
  add_test(NAME ${name} COMMAND ${name}_tests)
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
