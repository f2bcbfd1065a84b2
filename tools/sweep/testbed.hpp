#pragma once

#include <wasemu/profiles.hpp>

#include "harness/scenario/document.hpp"
#include "tools/sweep/faults.hpp"
#include "tools/sweep/runner.hpp"
#include "tools/sweep/settings.hpp"

namespace wasemu::tools::sweeping {

/// A machine to sweep on. The scenarios that it writes stand alone, and name no file to be written.
class Testbed {
public:
    /// The user's machine. Throws BadInput.
    Testbed(const Settings& settings, Runner& runner);
    /// `base`, with a profile's devices as its defaults.
    Testbed(const Testbed& base, const Profile& profile, Runner& runner);

    /// Empty for the user's machine.
    const std::string& profile() const { return profile_; }
    const std::vector<DeviceInfo>& devices() const { return devices_; }
    /// Whether the device is the profile's. With no profile, all are.
    bool is_under_test(const DeviceInfo& device) const {
        return &device - devices_.data() < under_test_ || profile_.empty();
    }

    std::string scenario() const;
    /// The fault is the last event. `device` is null unless the fault is per device.
    std::string scenario(const Fault& fault, const DeviceInfo* device, const Point& point) const;

private:
    void list_devices(Runner& runner);
    std::string unused_id(std::string id) const;

    harness::Document document_;
    std::string profile_;
    std::vector<DeviceInfo> devices_;
    /// The profile's devices come first.
    std::ptrdiff_t under_test_ = 0;
};

/// Throws BadInput unless every run can read the file anew.
void require_rereadable(const std::filesystem::path& file);

}  // namespace wasemu::tools::sweeping
