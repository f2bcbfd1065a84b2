#pragma once

#include <functional>
#include <memory>
#include <string>

namespace wasemu::platform {

/// A system thread, in the multithreaded apartment, that calls into the program. It is scheduled like
/// a program thread, starts with the first post, and while idle has no part in a deadlock.
/// Its methods are called from inside the machine.
class CallbackThread {
public:
    explicit CallbackThread(std::string name);
    /// Drops the jobs that have not begun, and does not wait for one that has.
    ~CallbackThread();
    CallbackThread(const CallbackThread&) = delete;
    CallbackThread& operator=(const CallbackThread&) = delete;

    /// Jobs run in order, inside the machine; each steps Outside for the program's code.
    void post(std::function<void()> job);
    /// Blocks until the job that is running, if any, has ended. Returns at once on this thread itself.
    void wait_for_current_job();
    /// Blocks until every posted job has ended. Returns at once on this thread itself.
    void wait_until_idle();

private:
    class Queue;
    std::shared_ptr<Queue> queue_;
};

}  // namespace wasemu::platform
