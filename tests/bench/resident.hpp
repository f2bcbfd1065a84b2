#pragma once

#include <sys/resource.h>

#include <fstream>
#include <string>

namespace wasemu::test {

/// Linux gives the size now. Its getrusage would count the peak of the process that started this one.
inline double resident_megabytes() {
    std::ifstream status{"/proc/self/status"};
    for (std::string line; std::getline(status, line);) {
        if (line.starts_with("VmRSS:")) return std::stod(line.substr(line.find(':') + 1)) * 1024 / 1e6;
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) / 1e6;  // macOS: the peak, in bytes.
}

}  // namespace wasemu::test
