#include "platform/event.hpp"

#include <array>
#include <charconv>
#include <map>
#include <string_view>
#include <utility>

#include "platform/com_runtime.hpp"
#include "platform/events.hpp"
#include "platform/win32/handles.hpp"

namespace wasemu::platform {
namespace {

using NamedEvents = std::map<std::wstring, std::weak_ptr<Event>, std::less<>>;

NamedEvents& named_events() {
    static auto* const instance = new NamedEvents;
    std::erase_if(*instance, [](const auto& entry) { return entry.second.expired(); });
    return *instance;
}

/// The session's namespace is the default one.
std::wstring_view canonical(std::wstring_view name) {
    constexpr std::wstring_view local = L"Local\\";
    return name.starts_with(local) ? name.substr(local.size()) : name;
}

std::shared_ptr<Event> find_named(std::wstring_view name) {
    const NamedEvents& events = named_events();
    const auto found = events.find(canonical(name));
    return found == events.end() ? nullptr : found->second.lock();
}

std::string describe_event(HANDLE handle, std::wstring_view name) {
    if (!name.empty()) return "event \"" + narrow(name) + '"';
    std::array<char, 16> digits{};
    char* end = std::to_chars(digits.data(), digits.data() + digits.size(), value_of(handle), 16).ptr;
    return "event 0x" + std::string(digits.data(), end);
}

DWORD specific_rights(DWORD access) {
    constexpr DWORD maximum_allowed = 0x02000000;
    if (access & (GENERIC_ALL | maximum_allowed)) access |= EVENT_ALL_ACCESS;
    if (access & GENERIC_WRITE) access |= EVENT_MODIFY_STATE;
    if (access & GENERIC_EXECUTE) access |= SYNCHRONIZE;
    return access;
}

HANDLE create_event(std::wstring_view name, DWORD flags, DWORD access) {
    const Call call;
    if (flags & ~DWORD{CREATE_EVENT_MANUAL_RESET | CREATE_EVENT_INITIAL_SET}) {
        return fail<HANDLE>(ERROR_INVALID_PARAMETER);
    }
    auto event = name.empty() ? nullptr : find_named(name);
    SetLastError(event ? ERROR_ALREADY_EXISTS : ERROR_SUCCESS);
    if (!event) {
        const auto reset = flags & CREATE_EVENT_MANUAL_RESET ? Event::Reset::manual : Event::Reset::automatic;
        event = std::make_shared<Event>(reset, describe_event(next_handle(), name));
        if (flags & CREATE_EVENT_INITIAL_SET) event->set();
        if (!name.empty()) named_events().emplace(canonical(name), event);
    }
    return open_handle(std::move(event), specific_rights(access));
}

DWORD creation_flags(BOOL manual_reset, BOOL signalled) {
    return (manual_reset ? CREATE_EVENT_MANUAL_RESET : 0) | (signalled ? CREATE_EVENT_INITIAL_SET : 0);
}

BOOL modify_event(std::string_view function, HANDLE handle, void (Event::*change)() noexcept) {
    const Call call;
    const auto event = find_object_as<Event>(handle, EVENT_MODIFY_STATE);
    if (!event) return FALSE;
    trace("function", {{"name", function}, {"handles", handle}});
    (*event.*change)();
    return TRUE;
}

}  // namespace

Event::Event(Reset reset, std::string description) : reset_(reset), description_(std::move(description)) {}

void Event::set() noexcept {
    if (listener_) {
        if (!listener_->armed()) listener_->arm(now());
        return;
    }
    signaled_ = true;
    release_waiters();
}

std::shared_ptr<Event> event_from_handle(HANDLE handle) {
    const DWORD program_error = GetLastError();
    auto event = find_object_as<Event>(handle);
    SetLastError(program_error);
    return event;
}

SystemEvent::SystemEvent(std::function<void()> action)
    : timer_(std::move(action)),
      event_(std::make_shared<Event>(Event::Reset::automatic, "an event of the system")),
      handle_(open_handle(event_, all_access, HandleOwner::system)) {
    event_->listener_ = &timer_;
}

SystemEvent::~SystemEvent() {
    event_->listener_ = nullptr;
    // A program that closes a handle twice may have closed this one, and the value may be in use again.
    if (event_from_handle(handle_) == event_) close_handle(handle_);
}

HANDLE SystemEvent::handle() const {
    return handle_;
}

}  // namespace wasemu::platform

using namespace wasemu::platform;

HANDLE CreateEventExW(LPSECURITY_ATTRIBUTES /*security*/, LPCWSTR name, DWORD flags, DWORD access) {
    return create_event(name ? name : L"", flags, access);
}

HANDLE CreateEventExA(LPSECURITY_ATTRIBUTES /*security*/, LPCSTR name, DWORD flags, DWORD access) {
    return create_event(widen(name ? name : ""), flags, access);
}

HANDLE CreateEventW(LPSECURITY_ATTRIBUTES security, BOOL manual_reset, BOOL signalled, LPCWSTR name) {
    return CreateEventExW(security, name, creation_flags(manual_reset, signalled), EVENT_ALL_ACCESS);
}

HANDLE CreateEventA(LPSECURITY_ATTRIBUTES security, BOOL manual_reset, BOOL signalled, LPCSTR name) {
    return CreateEventExA(security, name, creation_flags(manual_reset, signalled), EVENT_ALL_ACCESS);
}

HANDLE OpenEventW(DWORD access, BOOL /*inherit*/, LPCWSTR name) {
    const Call call;
    if (!name) return fail<HANDLE>(ERROR_INVALID_PARAMETER);
    auto event = find_named(name);
    return event ? open_handle(std::move(event), specific_rights(access))
                 : fail<HANDLE>(ERROR_FILE_NOT_FOUND);
}

HANDLE OpenEventA(DWORD access, BOOL inherit, LPCSTR name) {
    return OpenEventW(access, inherit, name ? widen(name).c_str() : nullptr);
}

BOOL SetEvent(HANDLE event) {
    return modify_event("SetEvent", event, &Event::set);
}

BOOL ResetEvent(HANDLE event) {
    return modify_event("ResetEvent", event, &Event::reset);
}
