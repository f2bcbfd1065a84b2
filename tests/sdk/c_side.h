#pragma once

#include <audioclient.h>
#include <mmdeviceapi.h>

EXTERN_C_START

/// A render client written in C, with room for four one-byte frames. There is only one.
IAudioRenderClient* c_render_client(void);
/// Calls an own, an inherited and an IUnknown method through the COBJMACROS names.
HRESULT c_use_stream(IStream* stream, const char* text, ULONG bytes, char* last_byte);
/// Passes a structure by value.
HRESULT c_announce_new_name(IMMNotificationClient* client);

/// Defined by the C side under INITGUID.
DEFINE_GUID(GUID_OfTheProgram, 0x01020304, 0x0506, 0x0708, 9, 10, 11, 12, 13, 14, 15, 16);
DEFINE_PROPERTYKEY(PKEY_OfTheProgram, 0x01020304, 0x0506, 0x0708, 9, 10, 11, 12, 13, 14, 15, 16, 17);

EXTERN_C_END
