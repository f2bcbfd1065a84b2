// Event objects as the layers see them. Inside the machine only.
#pragma once

#include <windows.h>

#include <functional>
#include <memory>
#include <string>

#include "platform/scheduler.hpp"
#include "platform/scheduling/waitable.hpp"

namespace wasemu::platform {

class Event final : public Waitable {
public:
    enum class Reset { automatic, manual };

    Event(Reset reset, std::string description);

    /// Safe on the period path: threads that it satisfies are woken when the machine is left.
    void set() noexcept;
    void reset() noexcept { signaled_ = false; }

    bool signaled(const Thread& /*waiter*/) const noexcept override { return signaled_; }
    void acquire(Thread& /*waiter*/) noexcept override { signaled_ = reset_ == Reset::manual; }
    std::string describe() const override { return description_; }

private:
    friend class SystemEvent;

    Reset reset_;
    bool signaled_ = false;
    std::string description_;
    /// Set while the system waits for this event.
    Timer* listener_ = nullptr;
};

/// The event behind a handle, or null. It stays alive after the handle is closed.
std::shared_ptr<Event> event_from_handle(HANDLE handle);

/// An event that the system itself waits for. Each set() runs `action` as a timer due at once.
class SystemEvent {
public:
    explicit SystemEvent(std::function<void()> action);
    ~SystemEvent();
    SystemEvent(const SystemEvent&) = delete;
    SystemEvent& operator=(const SystemEvent&) = delete;

    HANDLE handle() const;

private:
    Timer timer_;
    std::shared_ptr<Event> event_;
    HANDLE handle_;
};

}  // namespace wasemu::platform
