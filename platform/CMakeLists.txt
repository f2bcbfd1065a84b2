find_package(Boost 1.74 CONFIG REQUIRED)

add_subdirectory(sdk)
wasemu_add_layer(platform EXCEPT interposition)
target_link_libraries(wasemu_platform PUBLIC wasemu_sdk PRIVATE wasemu_spdlog Boost::headers ${CMAKE_DL_LIBS})

# Replaces functions of the C library, so it goes into the shared library alone.
add_library(wasemu_interposition OBJECT interposition/clocks.cpp interposition/locks.cpp interposition/threads.cpp)
target_link_libraries(wasemu_interposition PRIVATE wasemu_options)

# It defines the constants only if it is the first to include the SDK.
set_source_files_properties(sdk/guids.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
