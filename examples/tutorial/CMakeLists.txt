# Where docs/tutorial.md starts: a Windows-only project, with the bugs that the tutorial finds.
cmake_minimum_required(VERSION 3.22)
project(chime CXX)

add_library(audio STATIC chime.cpp)
add_executable(chime main.cpp)
target_link_libraries(chime PRIVATE audio)

target_link_libraries(audio PRIVATE ole32)
