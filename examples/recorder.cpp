// Records the default microphone to a WAV file: an ordinary WASAPI program, shared and polled.
//
//   wasemu c++ recorder.cpp -o recorder -lole32 && wasemu run --in speech.wav -- ./recorder take.wav 3
//   x86_64-w64-mingw32-g++ recorder.cpp -o recorder.exe -lole32
#include <windows.h>
#include <mmdeviceapi.h>
#include <audioclient.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <vector>

#define CHECK(call) check((call), #call)

namespace {

void check(HRESULT result, const char* call) {
    if (SUCCEEDED(result)) return;
    std::fprintf(stderr, "recorder: %s failed with 0x%08X\n", call, static_cast<unsigned>(result));
    std::exit(1);
}

struct Release {
    void operator()(IUnknown* object) const { object->Release(); }
};
template <typename Interface>
using Owned = std::unique_ptr<Interface, Release>;

Owned<IAudioClient> open_microphone() {
    IMMDeviceEnumerator* enumerator = nullptr;
    CHECK(CoCreateInstance(__uuidof(MMDeviceEnumerator), nullptr, CLSCTX_ALL, IID_PPV_ARGS(&enumerator)));
    const Owned<IMMDeviceEnumerator> enumerator_owner(enumerator);
    IMMDevice* device = nullptr;
    CHECK(enumerator->GetDefaultAudioEndpoint(eCapture, eConsole, &device));
    const Owned<IMMDevice> device_owner(device);
    IAudioClient* client = nullptr;
    CHECK(device->Activate(__uuidof(IAudioClient), CLSCTX_ALL, nullptr, reinterpret_cast<void**>(&client)));
    return Owned<IAudioClient>(client);
}

std::vector<char> record(IAudioClient& client, const WAVEFORMATEX& format, double seconds) {
    const REFERENCE_TIME buffer_duration = 2000000;  // 200 ms
    CHECK(client.Initialize(AUDCLNT_SHAREMODE_SHARED, 0, buffer_duration, 0, &format, nullptr));
    IAudioCaptureClient* capture = nullptr;
    CHECK(client.GetService(IID_PPV_ARGS(&capture)));
    const Owned<IAudioCaptureClient> capture_owner(capture);

    const size_t wanted = static_cast<size_t>(seconds * format.nSamplesPerSec) * format.nBlockAlign;
    std::vector<char> audio;
    CHECK(client.Start());
    while (audio.size() < wanted) {
        BYTE* data = nullptr;
        UINT32 frames = 0;
        DWORD flags = 0;
        CHECK(capture->GetBuffer(&data, &frames, &flags, nullptr, nullptr));
        if (frames == 0) {
            Sleep(20);
            continue;
        }
        const size_t bytes = size_t{frames} * format.nBlockAlign;
        if (flags & AUDCLNT_BUFFERFLAGS_SILENT) {
            audio.resize(audio.size() + bytes);
        } else {
            audio.insert(audio.end(), data, data + bytes);
        }
        CHECK(capture->ReleaseBuffer(frames));
    }
    CHECK(client.Stop());
    audio.resize(wanted);
    return audio;
}

bool write_wav(const char* path, const WAVEFORMATEX& format, const std::vector<char>& audio) {
    std::ofstream file(path, std::ios::binary);
    const auto chunk = [&](const char* id, size_t size, const void* body, size_t body_size) {
        const UINT32 size32 = static_cast<UINT32>(size);
        file.write(id, 4).write(reinterpret_cast<const char*>(&size32), 4);
        file.write(static_cast<const char*>(body), static_cast<std::streamsize>(body_size));
    };
    const size_t format_size = sizeof format + format.cbSize;
    chunk("RIFF", 20 + format_size + audio.size(), "WAVE", 4);
    chunk("fmt ", format_size, &format, format_size);
    chunk("data", audio.size(), audio.data(), audio.size());
    file.close();
    return file.good();
}

}  // namespace

int main(int argc, char** argv) {
    const double seconds = argc == 3 ? std::atof(argv[2]) : 0;
    if (!(seconds > 0 && seconds <= 600)) {
        std::fprintf(stderr, "usage: recorder FILE.wav SECONDS (at most 600)\n");
        return 2;
    }

    CHECK(CoInitializeEx(nullptr, COINIT_MULTITHREADED));
    Owned<IAudioClient> client = open_microphone();
    WAVEFORMATEX* format = nullptr;
    CHECK(client->GetMixFormat(&format));
    const bool written = write_wav(argv[1], *format, record(*client, *format, seconds));
    if (!written) std::fprintf(stderr, "recorder: cannot write %s\n", argv[1]);

    CoTaskMemFree(format);
    client.reset();
    CoUninitialize();
    return written ? 0 : 1;
}
