# The headers compile without a warning: alone, under any spelling, and beside the standard libraries.
cmake_minimum_required(VERSION 3.22)
include(${CMAKE_CURRENT_LIST_DIR}/script_support.cmake)

set(strict -I${SDK} -Wall -Wextra -Werror -fsyntax-only)
set(c99 ${CC} -x c -std=c99 ${strict})
set(cxx11 ${CXX} -x c++ -std=c++11 ${strict})

foreach(header ${headers})
  file(WRITE ${WORK}/${header}.c "#include <${header}>\n#include <${header}>\n")
  list(APPEND alone ${header}.c)
endforeach()
run(${c99} ${alone})
run(${cxx11} ${alone})

foreach(spelling Windows.h WINDOWS.H Audioclient.h AudioClient.h MMDeviceAPI.h Mmdeviceapi.h AudioPolicy.h
                 EndpointVolume.h Functiondiscoverykeys_devpkey.h FunctionDiscoveryKeys_devpkey.h KsMedia.h Avrt.h)
  list(APPEND spellings ${spelling})
endforeach()
include_lines(${spellings})
file(WRITE ${WORK}/spellings.c "${includes}IAudioEndpointVolume* volume; const void* key = &PKEY_NAME;\n")
run(${c99} spellings.c)

# A program may ask for the C macros after windows.h.
foreach(header audioclient audiopolicy devicetopology endpointvolume mmdeviceapi)
  file(WRITE ${WORK}/late_${header}.c "#include <windows.h>\n#define COBJMACROS\n#include <${header}.h>\n"
       "#ifndef IAudioClient_Start\n#error\n#endif\n")
  run(${c99} late_${header}.c)
endforeach()

# wasemu_all.h is in alphabetical order, so this gives every pair of headers its other order.
set(reversed ${headers})
list(REVERSE reversed)
include_lines(${reversed})
file(WRITE ${WORK}/reversed.c "${includes}")
run(${c99} -DUNICODE -D_UNICODE -DCOBJMACROS -DCONST_VTABLE reversed.c)
run(${cxx11} -DUNICODE -D_UNICODE -DCOBJMACROS -DCINTERFACE -DWIN32_LEAN_AND_MEAN reversed.c)

# The SDK goes first, because it is its macros that could do harm.
include_lines(wasemu_all.h assert.h errno.h inttypes.h limits.h math.h pthread.h signal.h stdio.h time.h unistd.h)
file(WRITE ${WORK}/standard.c "${includes}")
run(${c99} -D_WIN32 standard.c)
include_lines(wasemu_all.h algorithm atomic chrono condition_variable filesystem fstream future iostream limits
              map memory mutex random thread vector)
file(WRITE ${WORK}/standard.cpp "${includes}" [[
static_assert(min(1, 2u) == 1 && max(1, 2.5) == 2.5 && std::numeric_limits<char>::max() > 0);
using namespace std;
static_assert(min(1, 2) == 1 && max(1u, 2) == 2);
]])
run(${CXX} -std=c++20 -D_WIN32 ${strict} standard.cpp)

list(LENGTH headers count)
message(STATUS "${count} headers compile alone as C99 and as C++11")
