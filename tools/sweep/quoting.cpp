#include "tools/sweep/quoting.hpp"

#include <algorithm>

namespace wasemu::tools::sweeping {
namespace {

bool only(std::string_view text, std::string_view punctuation) {
    return !text.empty() && std::ranges::all_of(text, [punctuation](char letter) {
        return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
               (letter >= '0' && letter <= '9') || punctuation.find(letter) != std::string_view::npos;
    });
}

std::string hex(char letter) {
    constexpr std::string_view digits = "0123456789abcdef";
    const auto code = static_cast<unsigned char>(letter);
    return {digits[code / 16], digits[code % 16]};
}

/// The bytes of the first character. 0 if it is a control character or is not UTF-8.
std::size_t printable_size(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) return lead >= 0x20 && lead != 0x7f ? 1 : 0;
    const std::size_t size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc2 || lead > 0xf4 || text.size() < size) return 0;
    char32_t code = lead & (0x7fU >> size);
    for (const char letter : text.substr(1, size - 1)) {
        if ((letter & 0xc0) != 0x80) return 0;
        code = code << 6U | (letter & 0x3fU);
    }
    const char32_t least = size == 2 ? 0xa0 : size == 3 ? 0x800 : 0x10000;
    const bool reserved = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff;
    return code >= least && code <= 0x10ffff && !reserved ? size : 0;
}

/// Passes each printable character through `escape`, and spells the other bytes \xNN.
template <typename Escape>
std::string escaped(std::string_view text, Escape escape) {
    std::string result;
    while (!text.empty()) {
        const std::size_t size = printable_size(text);
        result += size == 0 ? "\\x" + hex(text.front()) : escape(std::string{text.substr(0, size)});
        text.remove_prefix(std::max<std::size_t>(size, 1));
    }
    return result;
}

}  // namespace

std::string shell_word(std::string_view text) {
    if (only(text, "+,-./:@_")) return std::string{text};
    if (escaped(text, [](const std::string& c) { return c; }) != text) {
        return "$'" +
               escaped(text, [](const std::string& c) { return c == "'" || c == "\\" ? '\\' + c : c; }) + "'";
    }
    return "'" + escaped(text, [](const std::string& c) { return c == "'" ? "'\\''" : c; }) + "'";
}

std::string toml_string(std::string_view text) {
    std::string result = "\"";
    for (const char letter : text) {
        if (static_cast<unsigned char>(letter) < 0x20 || letter == 0x7f) {
            result += "\\u00" + hex(letter);
        } else {
            if (letter == '"' || letter == '\\') result += '\\';
            result += letter;
        }
    }
    return result + '"';
}

std::string toml_key(std::string_view text) {
    return only(text, "-_") ? std::string{text} : toml_string(text);
}

std::string xml_text(std::string_view text) {
    return escaped(text, [](const std::string& c) {
        return c == "&" ? "&amp;" : c == "<" ? "&lt;" : c == ">" ? "&gt;" : c == "\"" ? "&quot;" : c;
    });
}

}  // namespace wasemu::tools::sweeping
