# Arithmetic on samples. It uses no layer, so tests and audio files can link it alone.
# Only Highway's headers are used: see vector_kernels.cpp.
find_path(HWY_INCLUDE_DIR hwy/highway.h REQUIRED)

wasemu_add_layer(dsp)
target_include_directories(wasemu_dsp SYSTEM PRIVATE ${HWY_INCLUDE_DIR})
# Highway includes one source once for each target, and the kernels have the names of the functions that call them.
set_source_files_properties(vector_kernels.cpp reference_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
