#include "endpoint/capture_endpoint.hpp"

#include <algorithm>
#include <utility>

namespace wasemu::endpoint {

void CaptureEndpoint::GetInputDataPointer(APO_CONNECTION_PROPERTY* packet, AE_CURRENT_POSITION* position) {
    const Reading device = read_device();
    const Cursor next = cursor(device);
    if (position) {
        *position = describe(device, next);
        position->hnsQPCPosition = recorded_at(next.position, device).count();
    }
    held_ = Frames{};
    if (!packet) return;
    const Frames wanted{packet->u32ValidFrameCount};
    std::byte* data = packet_for(wanted);
    packet->pBuffer = reinterpret_cast<UINT_PTR>(data);
    packet->u32BufferFlags = BUFFER_INVALID;
    if (!data) return;

    read_ = next.position;
    glitched_ = next.discontinuous;
    held_ = std::min(wanted, next.padding);
    buffer().read(read_, held_, data);
    buffer().silence({data + format().bytes(held_).size(), format().bytes(wanted - held_).size()});
    packet->u32BufferFlags = held_ > Frames{} ? BUFFER_VALID : BUFFER_SILENT;
}

void CaptureEndpoint::ReleaseInputDataPointer(UINT32 frames, UINT_PTR data) {
    const Frames held = std::exchange(held_, Frames{});
    const Frames consumed = std::min(Frames{frames}, held);
    if (consumed == Frames{} || data != reinterpret_cast<UINT_PTR>(packet_for(held))) return;
    read_ += consumed;
    glitched_ = false;
}

PinEndpoint::Cursor CaptureEndpoint::cursor(const Reading& device) const {
    if (!device.valid) return {device.position, Frames{}};
    const Frames oldest = device.position - buffer().size();
    const bool lapped = read_ < oldest;
    const Frames next = lapped ? resume_point(oldest) : read_;
    return {next, device.position - next, lapped || glitched_};
}

void CaptureEndpoint::rewound() {
    read_ = held_ = Frames{};
    glitched_ = false;
    paused_ = {};
}

Hns CaptureEndpoint::recorded_at(Frames frame, const Reading& device) const {
    const Reading& later = frame < paused_.position ? paused_ : device;
    return std::max(later.time - duration_of<Hns>(later.position - frame, format().rate, Round::nearest),
                    Hns{});
}

}  // namespace wasemu::endpoint
