# find_package(wasemu) gives wasemu::wasemu, wasemu::win32 (which adds _WIN32), wasemu::command and wasemu_add_sweep().
include(CMakeFindDependencyMacro)
find_dependency(Threads)
# Through a link such as /lib, which stands for /usr/lib, the headers would be looked for in the wrong prefix.
get_filename_component(_wasemu_dir "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
include("${_wasemu_dir}/wasemu-targets.cmake")
include("${_wasemu_dir}/wasemu-sweep.cmake")
unset(_wasemu_dir)
