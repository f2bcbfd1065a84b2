#pragma once

#include "engine/stream.hpp"

namespace wasemu::engine {

/// A stream that the program writes, one packet at a time.
class RenderStream : public Stream {
public:
    /// The largest packet that fits now.
    virtual Frames space() const { return spec().buffer - padding(); }

    /// Memory for the program to fill. It stays valid for the life of the stream.
    std::span<std::byte> packet(Frames frames) {
        return std::span{packet_}.first(format().bytes(frames).size());
    }

    /// Queues the first `frames` of the packet.
    void commit(Frames frames, bool silent) {
        if (frames == Frames{}) return;
        enqueue(silent ? nullptr : packet_.data(), frames);
        touch();
    }

protected:
    RenderStream(Device& device, const StreamSpec& spec)
        : Stream(device, spec), packet_(spec.format.bytes(spec.buffer).size(), spec.format.silence()) {}

    /// Null data is silence.
    virtual void enqueue(const std::byte* data, Frames frames) = 0;

private:
    std::vector<std::byte> packet_;
};

}  // namespace wasemu::engine
