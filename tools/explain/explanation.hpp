// What `wasemu explain` and the viewer say about a code, a rule or a method.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace wasemu::tools {

/// Plain text, in which `backticks` mark code. No member above `value` is empty.
struct Explanation {
    /// As a trace spells it.
    std::string name;
    /// "HRESULT", "NTSTATUS", "rule" or "method".
    std::string kind;
    std::string meaning;
    /// For a method, how it fails.
    std::string causes;
    std::string advice;
    /// Ends with `scenario`, if there is one.
    std::string provoke;
    /// A code's, such as "0x88890004".
    std::string value{};
    /// A whole scenario file of one line that brings it about.
    std::string scenario{};
};

/// Takes a name in any case, or a code in hexadecimal or decimal. A method needs no interface if only one
/// has it.
std::optional<Explanation> explain(std::string_view what);

/// Everything that has a text of its own. explain() also knows the names of some rarer HRESULTs.
std::vector<Explanation> all_explanations();

/// Why explain() has nothing, with the nearest names.
std::string why_unexplained(std::string_view what);

}  // namespace wasemu::tools
