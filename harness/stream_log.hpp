#pragma once

#include <deque>

#include <wasemu/machine.hpp>

#include "engine/audio_service.hpp"

namespace wasemu::harness {

StreamStats stats_of(const engine::Stream& stream);

/// Keeps the counters of streams that have closed. Inside the machine only.
class StreamLog {
public:
    explicit StreamLog(engine::AudioService& service);

    /// Closed and open, by number.
    std::vector<StreamStats> all() const;
    /// One line for each of the first few.
    std::string summary() const;

private:
    engine::AudioService& service_;
    std::deque<StreamStats> closed_;
    engine::Subscription subscription_;
};

}  // namespace wasemu::harness
