// The list of conformance cases.
#pragma once

#include <string>
#include <vector>

namespace wasemu::conformance {

enum class Evidence {
    /// Microsoft's reference says so.
    documented,
    /// Windows has been seen to do so.
    observed,
    /// Neither: wasemu's own choice.
    assumed,
};

struct Case {
    const char* interface_name;
    Evidence evidence;
    const char* rule;
    void (*body)();
    const char* file;
    int line;
};

/// For CONFORMANCE_CASE.
bool add_case(const Case& entry) noexcept;
/// By interface, and then in the order of their files and lines.
std::vector<Case> all_cases();

/// Ends the case, and counts it as skipped unless it has failed already. Not inside an assertion.
[[noreturn]] void skip(std::string reason);

}  // namespace wasemu::conformance
