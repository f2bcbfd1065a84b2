# Runs that end the process, or that replace operator new, need a process of their own.
add_executable(platform_whole_runs programs/whole_runs.cpp)
target_link_libraries(platform_whole_runs PRIVATE wasemu_platform)

wasemu_add_tests(platform wasemu_platform)
add_dependencies(platform_tests platform_whole_runs)
target_compile_definitions(platform_tests PRIVATE WHOLE_RUNS="$<TARGET_FILE:platform_whole_runs>")
