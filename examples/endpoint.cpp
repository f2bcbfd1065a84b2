// A device of your own, as Remote Desktop has one: the engine hands it each period of the mix.
// This one is a level meter. Build it with: wasemu c++ -std=c++17 endpoint.cpp -o endpoint
#include <audioengineendpoint.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

#include <wasemu/machine.hpp>

constexpr int channels = 2;
constexpr UINT32 period = 480;

class Meter final : public IAudioOutputEndpointRT {
public:
    UINT32 frames = 0;
    float peak = 0;

    // These run on the engine's thread, so they must not block.
    UINT_PTR STDMETHODCALLTYPE GetOutputDataPointer(UINT32, AE_CURRENT_POSITION*) override {
        return reinterpret_cast<UINT_PTR>(buffer_.data());
    }
    void STDMETHODCALLTYPE ReleaseOutputDataPointer(const APO_CONNECTION_PROPERTY* packet) override {
        frames += packet->u32ValidFrameCount;
        if (packet->u32BufferFlags != BUFFER_VALID) return;  // A silent packet's samples mean nothing.
        for (UINT32 i = 0; i < packet->u32ValidFrameCount * channels; ++i)
            peak = std::max(peak, std::abs(buffer_[i]));
    }
    void STDMETHODCALLTYPE PulseEndpoint() override {}

    HRESULT STDMETHODCALLTYPE QueryInterface(REFIID iid, void** object) override {
        const bool known = iid == __uuidof(IUnknown) || iid == __uuidof(IAudioOutputEndpointRT);
        *object = known ? this : nullptr;
        return known ? S_OK : E_NOINTERFACE;
    }
    // It outlives the machine, so it needs no count.
    ULONG STDMETHODCALLTYPE AddRef() override { return 2; }
    ULONG STDMETHODCALLTYPE Release() override { return 1; }

private:
    std::array<float, std::size_t{period} * channels> buffer_{};
};

int main() try {
    Meter meter;
    wasemu::Machine machine;
    machine.add_device(meter, {"meter", "Level meter", 48000, channels, "f32", period}).set_default();

    // Any WASAPI code would now play on it. Here another program does.
    machine.apply("other-stream meter tone=1000");
    machine.run_for(std::chrono::seconds{1});
    std::printf("%u frames, peak %.2f\n", meter.frames, meter.peak);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
