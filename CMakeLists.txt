cmake_minimum_required(VERSION 3.22)
project(wasemu VERSION 0.1.0 DESCRIPTION "The Windows audio stack in software" LANGUAGES C CXX)

option(WASEMU_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})

include(cmake/layers.cmake)

foreach(layer platform driver_model endpoint engine client_api harness tools)
  add_subdirectory(${layer})
endforeach()

if(WASEMU_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
