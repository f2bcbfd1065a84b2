// No function queues an APC, so an alertable wait is an ordinary one.
#include <algorithm>
#include <array>

#include "platform/events.hpp"
#include "platform/scheduler.hpp"
#include "platform/scheduling/thread.hpp"
#include "platform/win32/handles.hpp"

using namespace wasemu;
using namespace wasemu::platform;

namespace {

Time deadline_after(DWORD milliseconds) {
    return milliseconds == INFINITE ? never : now() + std::chrono::milliseconds{milliseconds};
}

void announce_wait(std::string_view function, std::span<const HANDLE> handles, DWORD milliseconds) {
    if (tracer) {
        const Value limit = milliseconds == INFINITE ? Value{} : value_from(milliseconds);
        trace("wait", {{"name", function}, {"handles", handles}, {"timeout_ms", limit}});
    }
    if (program_observer && milliseconds != 0) program_observer->waiting(function);
}

/// `index` is that of the handle that ended the wait.
DWORD end_wait(std::optional<std::size_t> index) {
    if (tracer) trace("wake", {index ? Field{"index", *index} : Field{"timed_out", true}});
    return index ? WAIT_OBJECT_0 + static_cast<DWORD>(*index) : WAIT_TIMEOUT;
}

}  // namespace

DWORD WaitForSingleObject(HANDLE handle, DWORD milliseconds) {
    const Call call;
    const auto object = find_object(handle, SYNCHRONIZE);
    if (!object) return WAIT_FAILED;
    announce_wait("WaitForSingleObject", {&handle, 1}, milliseconds);
    return end_wait(wait_for(*object, deadline_after(milliseconds)) ? std::optional<std::size_t>{0}
                                                                    : std::nullopt);
}

DWORD WaitForSingleObjectEx(HANDLE handle, DWORD milliseconds, BOOL /*alertable*/) {
    return WaitForSingleObject(handle, milliseconds);
}

DWORD WaitForMultipleObjects(DWORD count, const HANDLE* handles, BOOL wait_all, DWORD milliseconds) {
    const Call call;
    if (count == 0 || count > MAXIMUM_WAIT_OBJECTS) return fail(ERROR_INVALID_PARAMETER, WAIT_FAILED);
    if (!handles) return fail(ERROR_NOACCESS, WAIT_FAILED);

    // Another thread may close the handles during the wait.
    std::array<std::shared_ptr<Waitable>, MAXIMUM_WAIT_OBJECTS> owners;
    std::array<Waitable*, MAXIMUM_WAIT_OBJECTS> objects{};
    for (DWORD i = 0; i < count; ++i) {
        owners[i] = find_object(handles[i], SYNCHRONIZE);
        if (!owners[i]) return WAIT_FAILED;
        objects[i] = owners[i].get();
        if (wait_all && std::count(objects.begin(), objects.begin() + i, objects[i]) != 0) {
            return fail(ERROR_INVALID_PARAMETER, WAIT_FAILED);
        }
    }
    announce_wait("WaitForMultipleObjects", {handles, count}, milliseconds);
    return end_wait(wait({{objects.data(), count}, wait_all != FALSE, deadline_after(milliseconds)}));
}

DWORD WaitForMultipleObjectsEx(DWORD count, const HANDLE* handles, BOOL wait_all, DWORD milliseconds,
                               BOOL /*alertable*/) {
    return WaitForMultipleObjects(count, handles, wait_all, milliseconds);
}

void Sleep(DWORD milliseconds) {
    const Call call;
    announce_wait("Sleep", {}, milliseconds);
    if (milliseconds == 0) {
        yield_thread();
    } else {
        sleep_until(deadline_after(milliseconds));
    }
    end_wait(std::nullopt);
}

DWORD SleepEx(DWORD milliseconds, BOOL /*alertable*/) {
    Sleep(milliseconds);
    return 0;
}
