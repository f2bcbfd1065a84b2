# Shared by the checks that run compilers. Each gets an empty folder, WORK, and the list `headers`.
file(REMOVE_RECURSE ${WORK})
file(MAKE_DIRECTORY ${WORK})
file(GLOB headers RELATIVE ${SOURCES} ${SOURCES}/*.h)
set(ENV{LC_ALL} C)

# run(COMMAND...) sets `output`, and fails the test if the command fails.
function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${WORK} RESULT_VARIABLE status OUTPUT_VARIABLE out
                  ERROR_VARIABLE errors)
  if(NOT status EQUAL 0)
    list(JOIN ARGN " " command)
    message(FATAL_ERROR "${command}\n${errors}")
  endif()
  set(output "${out}" PARENT_SCOPE)
endfunction()

# Sets `includes` to an #include line for each argument.
function(include_lines)
  list(TRANSFORM ARGN REPLACE ".+" "#include <\\0>\n")
  string(JOIN "" text ${ARGN})
  set(includes "${text}" PARENT_SCOPE)
endfunction()
