#pragma once

#include "driver_model/filter.hpp"
#include "endpoint/provider.hpp"

namespace wasemu::endpoint {

/// A provider over the first converter of a filter that others may use too.
std::unique_ptr<Provider> make_pin_provider(std::shared_ptr<driver::Filter> filter);

}  // namespace wasemu::endpoint
