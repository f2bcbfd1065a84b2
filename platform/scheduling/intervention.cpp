#include "platform/intervention.hpp"

#include "platform/scheduling/core.hpp"

namespace wasemu::platform {

void expect_intervention() {
    core().expect_intervention();
}

void mark_irreproducible(std::string why) {
    core().mark_irreproducible(std::move(why));
}

}  // namespace wasemu::platform
