# find_package(wasemu) gives wasemu::wasemu, wasemu::win32 (which adds _WIN32), wasemu::command and wasemu_add_sweep().
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/wasemu-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/wasemu-sweep.cmake")
