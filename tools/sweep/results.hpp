// A sweep's results, in each form. None holds a host time, so equal sweeps give equal bytes.
#pragma once

#include "tools/sweep/failures.hpp"

namespace wasemu::tools::sweeping {

struct Results {
    const Settings& settings;
    const Campaign& campaign;
    std::vector<Failure> failures;
};

std::string as_text(const Results& results);
std::string as_junit(const Results& results);
std::string as_json(const Results& results);

}  // namespace wasemu::tools::sweeping
