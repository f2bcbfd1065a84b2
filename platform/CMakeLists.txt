find_package(spdlog REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)

add_subdirectory(sdk)
wasemu_add_layer(platform)
target_link_libraries(wasemu_platform PUBLIC wasemu_sdk PRIVATE spdlog::spdlog Boost::headers ${CMAKE_DL_LIBS})
