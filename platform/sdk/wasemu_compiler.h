// Linkage of the SDK's declarations, and the Microsoft keywords that GCC and Clang lack.
#ifndef WASEMU_COMPILER_H
#define WASEMU_COMPILER_H

#include <stddef.h>
#include <stdint.h>

// Everything between these two has C linkage and default visibility, whatever -fvisibility says.
// Interfaces need that too: their type information must be one across shared libraries.
#ifdef __cplusplus
#define EXTERN_C extern "C"
#define EXTERN_C_START extern "C" {
#define EXTERN_C_END }
#else
#define EXTERN_C extern
#define EXTERN_C_START
#define EXTERN_C_END
#endif
#define WASEMU_SDK_BEGIN _Pragma("GCC visibility push(default)") EXTERN_C_START
#define WASEMU_SDK_END EXTERN_C_END _Pragma("GCC visibility pop")
#define WASEMU_SDK_EXPORT __attribute__((__visibility__("default")))

#ifdef __is_identifier
#if !__is_identifier(__uuidof)
#define WASEMU_MS_EXTENSIONS 1
#endif
#endif

// As on 64-bit Windows, there is one calling convention.
#ifndef __stdcall
#define __stdcall
#define __cdecl
#define __fastcall
#define _stdcall
#define _cdecl
#endif
#define WINAPI
#define WINAPIV
#define APIENTRY
#define CALLBACK
#define NTAPI
#define STDMETHODCALLTYPE
#define STDMETHODVCALLTYPE
#define STDAPICALLTYPE
#define STDAPIVCALLTYPE
#define __RPC_FAR
#define __RPC_USER
#define __RPC_STUB
#define UNALIGNED

// __int64 names the same type as int64_t, as it does on Windows.
#if defined(__LP64__) && !defined(__APPLE__)
#define __int64 long
#else
#define __int64 long long
#endif

#if defined(WASEMU_MS_EXTENSIONS)
#define DECLSPEC_UUID(text) __declspec(uuid(text))
#else
#define DECLSPEC_UUID(text)
#define __int8 char
#define __int16 short
#define __int32 int
#define _inline __inline__
#ifndef __forceinline
#define __forceinline __inline__ __attribute__((__always_inline__))
#endif
#if defined(_WIN32) && !defined(__declspec)
#define __declspec(what) WASEMU_DECLSPEC_##what
#define WASEMU_DECLSPEC_align(bytes) DECLSPEC_ALIGN(bytes)
#define WASEMU_DECLSPEC_dllexport WASEMU_SDK_EXPORT
#define WASEMU_DECLSPEC_dllimport WASEMU_SDK_EXPORT
#define WASEMU_DECLSPEC_noinline DECLSPEC_NOINLINE
#define WASEMU_DECLSPEC_noreturn DECLSPEC_NORETURN
#define WASEMU_DECLSPEC_nothrow DECLSPEC_NOTHROW
#define WASEMU_DECLSPEC_selectany DECLSPEC_SELECTANY
#define WASEMU_DECLSPEC_thread __thread
#define WASEMU_DECLSPEC_deprecated __attribute__((__deprecated__))
#define WASEMU_DECLSPEC_noalias
#define WASEMU_DECLSPEC_restrict
#define WASEMU_DECLSPEC_novtable
#define WASEMU_DECLSPEC_uuid(text)
#define __pragma(what)
#endif
#endif

#define DECLSPEC_ALIGN(bytes) __attribute__((__aligned__(bytes)))
#define DECLSPEC_EXPORT WASEMU_SDK_EXPORT
#define DECLSPEC_IMPORT WASEMU_SDK_EXPORT
#define DECLSPEC_NOINLINE __attribute__((__noinline__))
#define DECLSPEC_NORETURN __attribute__((__noreturn__))
#define DECLSPEC_NOTHROW __attribute__((__nothrow__))
#define DECLSPEC_SELECTANY __attribute__((__weak__))
#define DECLSPEC_NOVTABLE
#define WINBASEAPI WASEMU_SDK_EXPORT
#ifdef __cplusplus
#define FORCEINLINE inline
#define C_ASSERT(condition) static_assert(condition, #condition)
#else
#define FORCEINLINE static __inline__
#define C_ASSERT(condition) extern char wasemu_c_assert[(condition) ? 1 : -1]
#endif

// Everyday words are macros only for code that asks to be treated as Windows code.
#ifdef _WIN32
#define IN
#define OUT
#define OPTIONAL
#define FAR
#define NEAR
#define PASCAL
#define CDECL
#define CONST const
#define interface struct
#endif

#endif
