# Only the shared library stands in for pthreads, and on macOS only on request.
if(NOT APPLE)
  wasemu_add_tests(host_threads wasemu)
endif()
