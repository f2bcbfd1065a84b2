# find_package(wasemu) gives wasemu::wasemu, and wasemu::win32, which adds _WIN32.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/wasemu-targets.cmake")
