#pragma once

#include <map>
#include <string>

namespace wasemu::test {

/// By a benchmark's name for the seconds of one iteration, and by "name counter" for a counter.
using Figures = std::map<std::string, double>;

/// Prints each target whose benchmarks have run, with the figure and whether it is met.
void print_targets(const Figures& figures);

}  // namespace wasemu::test
