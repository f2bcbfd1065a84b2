// Event objects as the layers see them. Inside the machine only.
#pragma once

#include <windows.h>

#include <functional>
#include <memory>

namespace wasemu::platform {

class Event {
public:
    /// Safe on the period path: threads that it satisfies are woken when the machine is left.
    void set() noexcept;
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
};

}  // namespace wasemu::platform
