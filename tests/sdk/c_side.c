#define COBJMACROS
#define CONST_VTABLE
#include <windows.h>
#include <initguid.h>
#include <functiondiscoverykeys_devpkey.h>

#include "tests/sdk/c_side.h"

// C programs do this because Windows' import libraries lack the constant.
DEFINE_GUID(IID_IAudioRenderClient, 0xf294acfc, 0x3146, 0x4483, 0xa7, 0xbf, 0xad, 0xdc, 0xa7, 0xc2, 0x60,
            0xe2);

typedef struct RenderClient {
    BYTE frames[4];
    IAudioRenderClient iface;
    LONG references;
} RenderClient;

static RenderClient* self(IAudioRenderClient* iface) {
    return CONTAINING_RECORD(iface, RenderClient, iface);
}

static HRESULT STDMETHODCALLTYPE query_interface(IAudioRenderClient* iface, REFIID iid, void** object) {
    *object = IsEqualIID(iid, &IID_IUnknown) || IsEqualIID(iid, &IID_IAudioRenderClient) ? iface : NULL;
    if (!*object) return E_NOINTERFACE;
    IAudioRenderClient_AddRef(iface);
    return S_OK;
}

static ULONG STDMETHODCALLTYPE add_ref(IAudioRenderClient* iface) {
    return InterlockedIncrement(&self(iface)->references);
}

static ULONG STDMETHODCALLTYPE release(IAudioRenderClient* iface) {
    return InterlockedDecrement(&self(iface)->references);
}

static HRESULT STDMETHODCALLTYPE get_buffer(IAudioRenderClient* iface, UINT32 frames, BYTE** data) {
    if (frames > ARRAYSIZE(self(iface)->frames)) return AUDCLNT_E_BUFFER_TOO_LARGE;
    *data = self(iface)->frames;
    return S_OK;
}

static HRESULT STDMETHODCALLTYPE release_buffer(IAudioRenderClient* iface, UINT32 frames, DWORD flags) {
    if (flags & AUDCLNT_BUFFERFLAGS_SILENT) ZeroMemory(self(iface)->frames, frames);
    return S_OK;
}

IAudioRenderClient* c_render_client(void) {
    static const IAudioRenderClientVtbl vtable = {query_interface, add_ref, release, get_buffer,
                                                  release_buffer};
    static RenderClient client = {{1, 2, 3, 4}, {&vtable}, 1};
    return &client.iface;
}

HRESULT c_use_stream(IStream* stream, const char* text, ULONG bytes, char* last_byte) {
    const LARGE_INTEGER back = {.QuadPart = -1};
    HRESULT result = IStream_Write(stream, text, bytes, NULL);
    if (SUCCEEDED(result)) result = IStream_Seek(stream, back, STREAM_SEEK_END, NULL);
    if (SUCCEEDED(result)) result = ISequentialStream_Read(stream, last_byte, 1, NULL);
    IUnknown_Release(stream);
    return result;
}

HRESULT c_announce_new_name(IMMNotificationClient* client) {
    return IMMNotificationClient_OnPropertyValueChanged(client, L"speakers", PKEY_Device_FriendlyName);
}
