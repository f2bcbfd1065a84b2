add_subdirectory(audio)
wasemu_add_layer(harness ON client_api EXCEPT audio)
target_link_libraries(wasemu_harness PUBLIC wasemu_audio_files PRIVATE wasemu_toml)
