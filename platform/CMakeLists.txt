add_subdirectory(sdk)
wasemu_add_layer(platform)
target_link_libraries(wasemu_platform PUBLIC wasemu_sdk)
