#include "tools/view/packer.hpp"

#include <utility>

#include "tools/view/web_text.hpp"

namespace wasemu::tools {

bool Packer::add(const TraceEvent& event) {
    if (events_ == most_events || bytes_taken_ + bytes_.size() + shapes_.size() > most_bytes) return false;
    ++events_;
    while (last_numbers_.size() <= event.shape) {
        const Shape& shape = reader_.shapes()[last_numbers_.size()];
        std::string columns;
        for (const std::string& column : shape.columns) add_item(columns, '"' + column + '"');
        add_item(shapes_, script_safe('[' + shape.json + ",[" + columns + "]]"));
        last_numbers_.emplace_back(shape.columns.size());
    }
    put(event.shape);
    put_change(time_, event.time.count());
    std::vector<std::int64_t>& last = last_numbers_[event.shape];
    for (std::size_t i = 0; i < last.size(); ++i) put_change(last[i], event.numbers.at(i));
    return true;
}

std::string Packer::take_chunk() {
    std::string chunk = "{";
    if (reader_.header() && !std::exchange(header_sent_, true))
        chunk += "\"header\":" + script_safe(reader_.header()->json) + ',';
    bytes_taken_ += bytes_.size() + shapes_.size();
    return chunk + "\"shapes\":[" + std::exchange(shapes_, {}) + R"(],"events":")" +
           base64(std::exchange(bytes_, {})) + "\"}";
}

void Packer::put(std::uint64_t number) {
    for (; number >= 0x80; number >>= 7) bytes_ += static_cast<char>(number | 0x80);
    bytes_ += static_cast<char>(number);
}

void Packer::put_change(std::int64_t& last, std::int64_t value) {
    const std::int64_t change = value - std::exchange(last, value);
    put(static_cast<std::uint64_t>(change < 0 ? -change * 2 + 1 : change * 2));
}

}  // namespace wasemu::tools
