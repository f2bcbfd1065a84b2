# A WASAPI project that builds for Windows as usual, and tests itself on wasemu everywhere else.
#
#   cmake -B build -DCMAKE_PREFIX_PATH=PREFIX     with an installed wasemu
#   cmake -B build -DWASEMU_GIT_URL=URL           or fetch and build one; a folder will do as the URL
#   cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.22)
project(beep CXX)

add_library(tone STATIC tone.cpp)
target_compile_features(tone PUBLIC cxx_std_17)
add_executable(beep main.cpp)
target_link_libraries(beep PRIVATE tone)

if(WIN32)
  target_link_libraries(tone PRIVATE ole32)
  return()
endif()

set(WASEMU_GIT_URL "" CACHE STRING "Where to fetch wasemu from, if it is not installed")
set(WASEMU_GIT_TAG origin/HEAD CACHE STRING "The commit to fetch")
if(WASEMU_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(wasemu GIT_REPOSITORY "${WASEMU_GIT_URL}" GIT_TAG "${WASEMU_GIT_TAG}")
  FetchContent_MakeAvailable(wasemu)
else()
  find_package(wasemu 0.1 REQUIRED)
endif()

# wasemu::win32 defines _WIN32, which test frameworks must not see. PRIVATE keeps it from them.
target_link_libraries(tone PRIVATE wasemu::win32)

enable_testing()
add_executable(tone_test tone_test.cpp)
target_link_libraries(tone_test PRIVATE tone wasemu::wasemu)
add_test(NAME tone_test COMMAND tone_test)

# Runs the whole program under every fault, and fails if it crashes, hangs or stays silent afterwards.
wasemu_add_sweep(beep_sweep beep SEEDS 1 EXPECT_RECOVERY)
