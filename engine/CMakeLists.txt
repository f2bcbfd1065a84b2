add_subdirectory(dsp)
wasemu_add_layer(engine ON endpoint EXCEPT dsp)
target_link_libraries(wasemu_engine PUBLIC wasemu_dsp)
