// A small WASAPI client for the tests that go through the whole stack.
#pragma once

#include <windows.h>
#include <audioclient.h>
#include <mmdeviceapi.h>

#include <cstring>
#include <span>
#include <stdexcept>
#include <string>

#include "platform/com_ptr.hpp"
#include "platform/wave_format.hpp"

namespace wasemu::test {

/// Throws rather than asserts, so that any thread, and a benchmark, may use it.
inline void must(HRESULT result) {
    if (result != S_OK) throw std::runtime_error("a call gave " + std::to_string(static_cast<DWORD>(result)));
}

struct Apartment {
    Apartment() { CoInitializeEx(nullptr, COINIT_MULTITHREADED); }
    ~Apartment() { CoUninitialize(); }
    Apartment(const Apartment&) = delete;
    Apartment& operator=(const Apartment&) = delete;
};

inline ComPtr<IAudioClient> default_client(Flow flow) {
    ComPtr<IMMDeviceEnumerator> enumerator;
    must(CoCreateInstance(__uuidof(MMDeviceEnumerator), nullptr, CLSCTX_ALL, __uuidof(IMMDeviceEnumerator),
                          enumerator.put_void()));
    ComPtr<IMMDevice> device;
    must(enumerator->GetDefaultAudioEndpoint(flow == Flow::render ? eRender : eCapture, eConsole,
                                             device.put()));
    ComPtr<IAudioClient> client;
    must(device->Activate(__uuidof(IAudioClient), CLSCTX_ALL, nullptr, client.put_void()));
    return client;
}

struct StreamSetup {
    AudioFormat format{};
    DWORD flags = AUDCLNT_STREAMFLAGS_EVENTCALLBACK;
    Hns duration = std::chrono::milliseconds{100};
    /// If not 0, the stream asks IAudioClient3 for this period, and has no say in its duration.
    Frames engine_period{};
};

/// A shared stream on the default device.
class Stream {
public:
    Stream(Flow flow, const StreamSetup& setup) : format(setup.format), client(default_client(flow)) {
        const WAVEFORMATEXTENSIBLE wave = to_wave_format(format);
        if (setup.engine_period == Frames{}) {
            must(client->Initialize(AUDCLNT_SHAREMODE_SHARED, setup.flags, setup.duration.count(), 0,
                                    &wave.Format, nullptr));
        } else {
            must(client.as<IAudioClient3>()->InitializeSharedAudioStream(
                setup.flags, setup.engine_period.u32(), &wave.Format, nullptr));
        }
        must(client->GetBufferSize(&size));
        if (!(setup.flags & AUDCLNT_STREAMFLAGS_EVENTCALLBACK)) return;
        event_ = CreateEventW(nullptr, FALSE, FALSE, nullptr);
        must(client->SetEventHandle(event_));
    }
    ~Stream() {
        if (event_) CloseHandle(event_);
    }
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;

    template <typename Service>
    ComPtr<Service> service() const {
        ComPtr<Service> found;
        must(client->GetService(__uuidof(Service), found.put_void()));
        return found;
    }

    UINT32 padding() const {
        UINT32 frames = 0;
        must(client->GetCurrentPadding(&frames));
        return frames;
    }

    /// For the event, or for a time that is no divisor of the period.
    void wait() const {
        if (!event_) return Sleep(7);
        if (WaitForSingleObject(event_, 5000) != WAIT_OBJECT_0)
            throw std::runtime_error("the event is silent");
    }

private:
    Apartment apartment_;
    HANDLE event_ = nullptr;

public:
    AudioFormat format;
    ComPtr<IAudioClient> client;
    UINT32 size = 0;
};

class Player : public Stream {
public:
    explicit Player(const StreamSetup& setup = {})
        : Stream(Flow::render, setup), render(service<IAudioRenderClient>()) {}

    void write(std::span<const std::byte> frames) const {
        const UINT32 count = format.frames(Bytes{frames.size()}).u32();
        BYTE* data = nullptr;
        must(render->GetBuffer(count, &data));
        if (count > 0) std::memcpy(data, frames.data(), frames.size());
        must(render->ReleaseBuffer(count, 0));
    }

    /// Plays all of `audio` in packets of the sizes that `next_size` gives, and stops when it has drained.
    template <typename NextSize>
    void play(std::span<const std::byte> audio, NextSize next_size) const {
        const auto fill = [&] {
            for (UINT32 room = size - padding(); room > 0 && !audio.empty();) {
                const UINT32 frames = std::min<UINT32>(room, next_size());
                const std::size_t bytes = std::min(audio.size(), format.bytes(Frames{frames}).size());
                write(audio.first(bytes));
                audio = audio.subspan(bytes);
                room -= frames;
            }
        };
        fill();
        must(client->Start());
        while (!audio.empty() || padding() > 0) {
            wait();
            fill();
        }
        must(client->Stop());
    }

    void play(std::span<const std::byte> audio) const {
        play(audio, [this] { return size; });
    }

    ComPtr<IAudioRenderClient> render;
};

class Recorder : public Stream {
public:
    struct Packet {
        std::span<const std::byte> frames;
        DWORD flags = 0;
        UINT64 position = 0;
        UINT64 time = 0;
    };

    explicit Recorder(const StreamSetup& setup = {}, Flow flow = Flow::capture)
        : Stream(flow, setup), capture(service<IAudioCaptureClient>()) {}

    /// Shows `use` every packet that is waiting.
    template <typename Use>
    void drain(Use use) const {
        for (;;) {
            Packet packet;
            BYTE* data = nullptr;
            UINT32 frames = 0;
            const HRESULT result =
                capture->GetBuffer(&data, &frames, &packet.flags, &packet.position, &packet.time);
            if (result == AUDCLNT_S_BUFFER_EMPTY) return;
            must(result);
            packet.frames = {reinterpret_cast<const std::byte*>(data), format.bytes(Frames{frames}).size()};
            use(packet);
            must(capture->ReleaseBuffer(frames));
        }
    }

    ComPtr<IAudioCaptureClient> capture;
};

}  // namespace wasemu::test
