#pragma once

#include <functional>
#include <memory>

#include "platform/callback_thread.hpp"

namespace wasemu::engine {

/// The system thread on which programs get their notifications, in the order that things happened.
class Notifier {
public:
    Notifier();

    /// `job` runs inside the machine.
    void post(std::function<void()> job);
    /// Blocks while another thread is in a callback, as Windows' lock around callbacks does.
    void wait_for_callback();
    /// Gives what has been posted the time to arrive. Gives up after a while, since a callback may block.
    void settle() const;
    /// Drops what has not begun, and all that is posted later.
    void shut_down();

private:
    struct Progress {
        int pending = 0;
        unsigned thread = 0;
    };

    std::shared_ptr<platform::CallbackThread> thread_;
    std::shared_ptr<Progress> progress_;  // A job may outlast the notifier.
};

}  // namespace wasemu::engine
