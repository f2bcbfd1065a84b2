#include "platform/win32/handles.hpp"

#include <set>
#include <utility>
#include <vector>

#include "platform/holdings.hpp"
#include "platform/scheduler.hpp"
#include "platform/scheduling/thread.hpp"

namespace wasemu::platform {
namespace {

// As on Windows, values are multiples of four. They start well clear of the standard streams' numbers.
constexpr std::size_t first_value = 0x100;
constexpr std::size_t value_step = 4;

struct Slot {
    std::shared_ptr<Waitable> object;
    DWORD access = 0;
    /// The run in which the program opened it; empty for one of the system.
    std::optional<std::uint64_t> run;
};

struct Table {
    std::vector<Slot> slots;
    std::set<std::size_t> free;

    std::size_t next_index() const { return free.empty() ? slots.size() : *free.begin(); }
};

Table& table() {
    static auto* const instance = new Table;
    return *instance;
}

/// A process does not end while one of its threads waits.
struct Process final : Waitable {
    bool signaled(const Thread& /*waiter*/) const noexcept override { return false; }
    std::string describe() const override { return "the end of its own process"; }
};

std::size_t index_of(HANDLE handle) {
    return (static_cast<std::size_t>(value_of(handle)) - first_value) / value_step;
}

Slot* find_slot(HANDLE handle) {
    auto& slots = table().slots;
    const std::size_t index = index_of(handle);
    return index < slots.size() && slots[index].object ? &slots[index] : nullptr;
}

}  // namespace

HANDLE next_handle() {
    return to_handle(static_cast<std::intptr_t>(first_value + table().next_index() * value_step));
}

HANDLE open_handle(std::shared_ptr<Waitable> object, DWORD access, HandleOwner owner) {
    HANDLE handle = next_handle();
    const std::size_t index = table().next_index();
    if (table().free.erase(index) == 0) table().slots.emplace_back();
    table().slots[index] = {std::move(object), access,
                            owner == HandleOwner::program ? std::optional{run_number()} : std::nullopt};
    return handle;
}

bool close_handle(HANDLE handle) {
    Slot* slot = find_slot(handle);
    if (!slot) return false;
    table().free.insert(index_of(handle));
    const Slot closed = std::exchange(*slot, {});  // The object's destructor may use the table.
    return true;
}

std::size_t open_handle_count() {
    return table().slots.size() - table().free.size();
}

std::vector<std::string> held_handles() {
    std::vector<std::string> held;
    for (const Slot& slot : table().slots) {
        if (!slot.object || slot.run != run_number()) continue;
        const auto* thread = dynamic_cast<const Thread*>(slot.object.get());
        held.push_back(thread ? thread->label() : slot.object->describe());
    }
    return held;
}

std::shared_ptr<Waitable> find_object(HANDLE handle, DWORD access) {
    if (const Slot* slot = find_slot(handle)) {
        if ((slot->access & access) == access) return slot->object;
        return fail(ERROR_ACCESS_DENIED, nullptr);
    }
    if (value_of(handle) == current_thread_value) return current_thread().shared_from_this();
    if (value_of(handle) != current_process_value) return fail(ERROR_INVALID_HANDLE, nullptr);
    static const auto* const process = new std::shared_ptr<Waitable>(std::make_shared<Process>());
    return *process;
}

}  // namespace wasemu::platform

using namespace wasemu::platform;

BOOL CloseHandle(HANDLE handle) {
    const Call call;
    if (value_of(handle) == current_process_value || value_of(handle) == current_thread_value) return TRUE;
    return close_handle(handle) ? TRUE : fail(ERROR_INVALID_HANDLE);
}
