#include "harness/values.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include <wasemu/error.hpp>

namespace wasemu::harness {
namespace {

using namespace std::chrono_literals;

struct Unit {
    std::string_view name;
    Duration length;
};

constexpr auto units = std::to_array<Unit>({
    {"", 1s},         {"ns", 1ns},       {"us", 1us}, {"µs", 1us},   {"μs", 1us},
    {"ms", 1ms},      {"msec", 1ms},     {"s", 1s},   {"sec", 1s},   {"secs", 1s},
    {"second", 1s},   {"seconds", 1s},   {"m", 1min}, {"min", 1min}, {"mins", 1min},
    {"minute", 1min}, {"minutes", 1min}, {"h", 1h},   {"hour", 1h},  {"hours", 1h},
});

constexpr Duration longest = 24h * 366;

bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

std::string quoted(std::string_view text) {
    return '"' + std::string{text} + '"';
}

}  // namespace

std::string keyword(std::string_view text) {
    constexpr std::string_view space = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(space), text.size()));
    std::string word{text.substr(0, text.find_last_not_of(space) + 1)};
    for (char& letter : word) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    }
    return word;
}

// Digit by digit, so that "0.1s" is exact and the program's locale has no say.
Duration parse_duration(std::string_view text) {
    const std::string word = keyword(text);
    const std::string number = word.substr(0, word.find_first_not_of("0123456789."));
    const auto* unit = std::ranges::find(units, keyword(word.substr(number.size())), &Unit::name);
    if (unit == units.end() || std::ranges::none_of(number, is_digit) ||
        std::ranges::count(number, '.') > 1) {
        throw Error(quoted(text) + " is not a duration. Write one such as 1.5s, 20ms or 2min");
    }

    const std::size_t point = std::min(number.find('.'), number.size());
    std::int64_t whole = 0;
    for (const char digit : number.substr(0, point)) {
        whole = whole * 10 + (digit - '0');
        if (whole > longest / unit->length) throw Error(quoted(text) + " is past the limit of 366 days");
    }
    Duration fraction{};
    for (std::size_t at = number.size(); at > point + 1; --at) {
        fraction = (fraction + unit->length * (number[at - 1] - '0')) / 10;
    }
    return unit->length * whole + fraction;
}

std::uint64_t parse_unsigned(std::string_view text) {
    const std::string word = keyword(text);
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error != std::errc{} || end != word.data() + word.size()) {
        throw Error(quoted(text) + " is not a whole number from 0 to 18446744073709551615");
    }
    return value;
}

std::string describe(Duration span) {
    const auto milliseconds = std::chrono::round<std::chrono::milliseconds>(span).count();
    return std::to_string(milliseconds / 1000) + "." + std::to_string(1000 + milliseconds % 1000).substr(1) +
           " s";
}

std::string describe(const AudioFormat& format) {
    return std::to_string(format.rate) + " Hz, " + std::to_string(format.channels) +
           (format.channels == 1 ? " channel, " : " channels, ") + std::string{name_of(format.type)};
}

}  // namespace wasemu::harness
