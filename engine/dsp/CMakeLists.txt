# Arithmetic on samples. It uses no layer, so tests and audio files can link it alone.
# Only Highway's headers are used: see vector_kernels.cpp.
find_path(HWY_INCLUDE_DIR hwy/highway.h REQUIRED)

wasemu_add_layer(dsp)
target_include_directories(wasemu_dsp SYSTEM PRIVATE ${HWY_INCLUDE_DIR})
set_target_properties(wasemu_dsp PROPERTIES UNITY_BUILD OFF) # Highway includes one source once for each target.
