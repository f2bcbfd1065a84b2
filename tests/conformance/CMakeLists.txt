# cmake/conformance.cmake builds the runner.
if(NOT TARGET wasemu_conform)
  return()
endif()
add_test(NAME conformance COMMAND wasemu_conform)
