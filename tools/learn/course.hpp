// The lessons of `wasemu learn`. lessons/ has each one's NAME.c, NAME.toml and NAME.md.
#pragma once

#include <chrono>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace wasemu::tools::learning {

struct Topic {
    int number;
    std::string_view name;
    std::string_view title;
    /// The moment at which its page opens, and how much the timeline shows.
    std::chrono::microseconds at;
    std::chrono::milliseconds span;
    bool plays = true;
};

std::span<const Topic> topics();
/// By number, name, or both as in "4-underrun". Throws Error.
const Topic& find_topic(std::string_view word);
/// Such as "4-underrun".
std::string folder_name(const Topic& topic);

/// A file of lessons/.
std::string_view lesson_file(const std::string& name);

struct TopicText {
    std::vector<std::string> paragraphs;
    std::vector<std::string> try_this;
};
TopicText text_of(const Topic& topic);

}  // namespace wasemu::tools::learning
