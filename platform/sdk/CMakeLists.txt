add_library(wasemu_sdk INTERFACE)
target_include_directories(wasemu_sdk INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
