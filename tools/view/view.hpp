#pragma once

#include <optional>
#include <string>

namespace wasemu::tools {

/// As typed.
struct ViewFlags {
    std::string trace;
    std::optional<std::string> output, audio, from, to;
    bool perfetto = false;
};

int view(const ViewFlags& flags);

}  // namespace wasemu::tools
