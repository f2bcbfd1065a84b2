#pragma once

#include <stdexcept>

namespace wasemu {

/// Bad input, or a file that cannot be read or written. what() names the place and the cause.
class __attribute__((visibility("default"))) Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace wasemu
