# The toolchain of the clang preset. wasemu needs libc++ 16 or later, for the ranges algorithms.
set(CMAKE_C_COMPILER clang)
set(CMAKE_CXX_COMPILER clang++)

# Where the system's is older, `./dev clang` has unpacked one.
get_filename_component(libcxx ${CMAKE_CURRENT_LIST_DIR}/../build/libc++/usr/lib/llvm-16 ABSOLUTE)
if(EXISTS ${libcxx})
  set(CMAKE_CXX_FLAGS_INIT "-nostdinc++ -isystem \"${libcxx}/include/c++/v1\"")
  # An RPATH, unlike a RUNPATH, also finds what libc++ itself needs.
  set(CMAKE_EXE_LINKER_FLAGS_INIT "-stdlib=libc++ \"-L${libcxx}/lib\" \"-Wl,--disable-new-dtags,-rpath,${libcxx}/lib\"")
else()
  set(CMAKE_CXX_FLAGS_INIT -stdlib=libc++)
endif()

# glibc's pthread_exit unwinds with libgcc_s, and crashes unless that comes before LLVM's libunwind.
string(APPEND CMAKE_EXE_LINKER_FLAGS_INIT " -Wl,--no-as-needed -lgcc_s")
set(CMAKE_SHARED_LINKER_FLAGS_INIT ${CMAKE_EXE_LINKER_FLAGS_INIT})
