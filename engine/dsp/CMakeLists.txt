# Arithmetic on samples. It uses no layer, so tests and audio files can link it alone.
wasemu_add_layer(dsp)
