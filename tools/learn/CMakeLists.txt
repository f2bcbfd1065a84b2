# The lessons' files are built into the command, so that it needs nothing beside it but the SDK.
file(GLOB lesson_files CONFIGURE_DEPENDS lessons/*.c lessons/*.h lessons/*.md lessons/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${lesson_files})
set(rows "")
foreach(path IN LISTS lesson_files)
  cmake_path(GET path FILENAME name)
  file(READ ${path} text)
  string(APPEND rows "{\"${name}\", R\"lesson(${text})lesson\"},\n")
endforeach()
file(CONFIGURE OUTPUT lesson_files.inc CONTENT "@rows@" @ONLY)

target_sources(wasemu_command PRIVATE command.cpp course.cpp)
set_source_files_properties(course.cpp TARGET_DIRECTORY wasemu_command
  PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})

# `wasemu learn` compiles the programs. This target only gives editors and clang-tidy their flags.
list(FILTER lesson_files INCLUDE REGEX "\\.c$")
add_library(wasemu_lesson_programs OBJECT EXCLUDE_FROM_ALL ${lesson_files})
target_link_libraries(wasemu_lesson_programs PRIVATE wasemu::win32)
set_target_properties(wasemu_lesson_programs PROPERTIES UNITY_BUILD OFF)
