# Kernel Streaming as programs reach it: through the shared library, and through the command.
wasemu_add_tests(kernel_streaming wasemu::wasemu)
