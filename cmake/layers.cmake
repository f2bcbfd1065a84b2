set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
find_package(Threads REQUIRED)

# What all of the project's own code is compiled with.
add_library(wasemu_options INTERFACE)
target_include_directories(wasemu_options INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_options(wasemu_options INTERFACE -Wall -Wextra -Werror -ffp-contract=off)
target_link_libraries(wasemu_options INTERFACE Threads::Threads)

# wasemu_add_layer(NAME [ON lower-layer]) makes wasemu_NAME from every source below this folder.
function(wasemu_add_layer name)
  cmake_parse_arguments(arg "" "ON" "" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.hpp)
  add_library(wasemu_${name} STATIC ${sources})
  set_target_properties(wasemu_${name} PROPERTIES LINKER_LANGUAGE CXX POSITION_INDEPENDENT_CODE ON
                        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_link_libraries(wasemu_${name} PUBLIC wasemu_options)
  if(arg_ON)
    target_link_libraries(wasemu_${name} PUBLIC wasemu_${arg_ON})
  endif()
endfunction()
