// From the bytes that an editor saved to text that the TOML parser can safely be given.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace wasemu::harness {

inline constexpr std::size_t max_scenario_bytes = std::size_t{4} << 20;
inline constexpr int max_nesting = 16;

/// Reads no further than the limit. Throws Error.
std::string read_source(const std::filesystem::path& file);

/// UTF-8 without a byte order mark, with '\n' for line ends. Throws Error past a limit.
std::string clean_source(std::string_view bytes, const std::string& name);

}  // namespace wasemu::harness
