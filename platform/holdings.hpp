// What a program has been given in this run, and has not given back. Inside the machine only.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <typeinfo>
#include <vector>

namespace wasemu::platform {

/// Counts a COM object among the program's for as long as it lives.
class ObjectTally {
public:
    ObjectTally() = default;
    ~ObjectTally();
    ObjectTally(const ObjectTally&) = delete;
    ObjectTally& operator=(const ObjectTally&) = delete;

    void count_as(const std::type_info& interface_type);

private:
    std::string_view name_;
    std::uint64_t run_ = 0;
};

/// How many objects are alive, by the name of their interface.
std::map<std::string_view, int> held_objects();

/// Such as "event 0x104", in the order of their values.
std::vector<std::string> held_handles();

}  // namespace wasemu::platform
