#include "endpoint/render_endpoint.hpp"

#include <algorithm>
#include <utility>

namespace wasemu::endpoint {
namespace {

/// From Start to the first pass of a shared stream.
constexpr Duration first_period_delay = std::chrono::milliseconds{1};

}  // namespace

UINT_PTR RenderEndpoint::GetOutputDataPointer(UINT32 frames, AE_CURRENT_POSITION* position) {
    const Reading device = read_device();
    const Cursor next = cursor(device);
    if (position) *position = describe(device, next);
    std::byte* packet = packet_for(Frames{frames});
    held_ = packet ? Frames{frames} : Frames{};
    if (!packet) return 0;
    written_ = next.position;
    glitched_ = false;
    return reinterpret_cast<UINT_PTR>(packet);
}

void RenderEndpoint::ReleaseOutputDataPointer(const APO_CONNECTION_PROPERTY* packet) {
    const Frames held = std::exchange(held_, Frames{});
    const std::byte* data = packet_for(held);
    if (!packet || packet->pBuffer != reinterpret_cast<UINT_PTR>(data)) return;
    const bool silent = packet->u32BufferFlags == BUFFER_SILENT;
    const Frames released = std::min(Frames{packet->u32ValidFrameCount}, held);
    if (released == Frames{} || (!silent && packet->u32BufferFlags != BUFFER_VALID)) return;

    // The DMA may have moved on while the packet was held.
    const Reading device = read_device();
    const Cursor next = cursor(device);
    const Frames kept = std::min(released, device.position + buffer().size() - next.position);
    if (silent) {
        buffer().silence(next.position, kept);
    } else {
        buffer().write(next.position, kept, data);
    }
    written_ = next.position + kept;
    glitched_ = next.discontinuous || kept < released;
}

void RenderEndpoint::ProcessingComplete() {
    if (event_driven()) return;
    const Frames played = read_device().position;
    const Frames from = std::max({written_, silenced_, played});
    silenced_ = played + buffer().size();
    buffer().silence(from, silenced_ - from);
}

PinEndpoint::Cursor RenderEndpoint::cursor(const Reading& device) const {
    if (device.position > written_) return {resume_point(device.position), Frames{}, true};
    return {written_, written_ - device.position, glitched_};
}

HRESULT RenderEndpoint::begin() {
    const bool prefilled = cursor(read_device()).padding > Frames{};
    if (!shared_ || !event_driven() || prefilled) return run_and_ask();
    // The DMA waits for the engine's first period, so that the output does not begin with silence.
    first_period_timer_.arm(platform::now() + first_period_delay);
    return S_OK;
}

void RenderEndpoint::pausing() {
    first_period_timer_.cancel();
    run_timer_.cancel();
}

void RenderEndpoint::rewound() {
    written_ = silenced_ = held_ = Frames{};
    glitched_ = false;
}

void RenderEndpoint::ask_for_first_period() {
    ask_if_a_period_is_free();
    run_timer_.arm(platform::now() + duration_of(period(), format().rate));
}

HRESULT RenderEndpoint::run_and_ask() {
    const HRESULT result = run_pin();
    if (event_driven()) ask_if_a_period_is_free();
    return result;
}

void RenderEndpoint::ask_if_a_period_is_free() {
    const Reading device = read_device();
    if (device.valid && cursor(device).position + period() <= device.position + buffer().size()) signal();
}

}  // namespace wasemu::endpoint
