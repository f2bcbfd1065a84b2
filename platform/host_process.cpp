#include "platform/host_process.hpp"

#include <signal.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#include <crt_externs.h>
#include <mach-o/dyld.h>
#endif

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <system_error>
#include <utility>
#include <vector>

namespace wasemu::platform {
namespace {

char** host_environment() {
#ifdef __APPLE__
    return *_NSGetEnviron();  // A shared library cannot name environ there.
#else
    return environ;
#endif
}

std::vector<char*> argument_vector(std::span<const std::string> command) {
    std::vector<char*> arguments;
    for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
    arguments.push_back(nullptr);
    return arguments;
}

std::system_error cannot_start(int error, const std::string& program) {
    return {error, std::generic_category(), "cannot start \"" + program + "\""};
}

std::string describe_signal(int number) {
    static constexpr std::pair<int, const char*> names[] = {
        {SIGABRT, "SIGABRT"}, {SIGALRM, "SIGALRM"}, {SIGBUS, "SIGBUS"},   {SIGFPE, "SIGFPE"},
        {SIGHUP, "SIGHUP"},   {SIGILL, "SIGILL"},   {SIGINT, "SIGINT"},   {SIGKILL, "SIGKILL"},
        {SIGPIPE, "SIGPIPE"}, {SIGQUIT, "SIGQUIT"}, {SIGSEGV, "SIGSEGV"}, {SIGSYS, "SIGSYS"},
        {SIGTERM, "SIGTERM"}, {SIGTRAP, "SIGTRAP"}, {SIGUSR1, "SIGUSR1"}, {SIGUSR2, "SIGUSR2"},
        {SIGXCPU, "SIGXCPU"}, {SIGXFSZ, "SIGXFSZ"}};
    std::string name = "signal " + std::to_string(number);
    for (const auto& [known, known_name] : names) {
        if (known == number) name = known_name;
    }
    return name + " (" + strsignal(number) + ")";
}

/// While it lives, signals go to a child process. They are held back until the child is known.
class SignalRelay {
public:
    SignalRelay() {
        struct sigaction action = {};
        action.sa_sigaction = pass_on;
        action.sa_flags = SA_SIGINFO | SA_RESTART;
        sigemptyset(&action.sa_mask);
        for (const int number : relayed) sigaddset(&action.sa_mask, number);
        pthread_sigmask(SIG_BLOCK, &action.sa_mask, &mask_before_);
        for (std::size_t i = 0; i < relayed.size(); ++i) {
            sigaction(relayed[i], nullptr, &actions_before_[i]);
            // What nohup made us ignore, the child must inherit as ignored.
            if (actions_before_[i].sa_handler != SIG_IGN) sigaction(relayed[i], &action, nullptr);
        }
    }
    SignalRelay(const SignalRelay&) = delete;
    SignalRelay& operator=(const SignalRelay&) = delete;
    ~SignalRelay() {
        for (std::size_t i = 0; i < relayed.size(); ++i) sigaction(relayed[i], &actions_before_[i], nullptr);
        relay_to(0);
    }

    const sigset_t& mask_before() const { return mask_before_; }

    void relay_to(pid_t child) {
        target = child;
        pthread_sigmask(SIG_SETMASK, &mask_before_, nullptr);
    }

private:
    static constexpr std::array relayed{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2};
    static inline std::atomic<pid_t> target{0};

    static void pass_on(int number, siginfo_t* info, void* /*context*/) {
        // The terminal sends Ctrl-C to the child as well, and a second copy would cut its clean-up short.
        if ((number == SIGINT || number == SIGQUIT) && info->si_pid == 0) return;
        const int saved = errno;
        if (const pid_t child = target) kill(child, number);
        errno = saved;
    }

    sigset_t mask_before_{};
    std::array<struct sigaction, relayed.size()> actions_before_{};
};

}  // namespace

std::filesystem::path executable_path() {
#ifdef __APPLE__
    std::uint32_t size = 0;
    _NSGetExecutablePath(nullptr, &size);
    std::vector<char> path(size);
    _NSGetExecutablePath(path.data(), &size);
    return std::filesystem::canonical(path.data());
#else
    return std::filesystem::canonical("/proc/self/exe");
#endif
}

std::string environment_variable(const char* name) {
    const char* value = std::getenv(name);
    return value ? value : "";
}

void set_environment_variable(const char* name, const std::string& value) {
    if (setenv(name, value.c_str(), 1) != 0) throw std::system_error(errno, std::generic_category(), name);
}

ProcessEnd run_process(std::span<const std::string> command) {
    const std::vector<char*> arguments = argument_vector(command);
    signal(SIGCHLD, SIG_DFL);  // If it was inherited as ignored, the child's status would be thrown away.
    SignalRelay relay;

    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &relay.mask_before());
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    pid_t child = 0;
    const int error = posix_spawnp(&child, command.front().c_str(), nullptr, &attributes, arguments.data(),
                                   host_environment());
    posix_spawnattr_destroy(&attributes);
    if (error != 0) throw cannot_start(error, command.front());
    relay.relay_to(child);

    int status = 0;
    while (waitpid(child, &status, 0) < 0) {
        if (errno != EINTR) throw std::system_error(errno, std::generic_category(), "waitpid");
    }
    if (WIFSIGNALED(status)) return {128 + WTERMSIG(status), describe_signal(WTERMSIG(status))};
    return {WEXITSTATUS(status), ""};
}

void replace_process(std::span<const std::string> command) {
    const std::vector<char*> arguments = argument_vector(command);
    execvp(command.front().c_str(), arguments.data());
    throw cannot_start(errno, command.front());
}

std::optional<int> terminal_columns() {
    if (!isatty(STDERR_FILENO) || environment_variable("TERM") == "dumb") return std::nullopt;
    winsize size{};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return 80;
    return size.ws_col;
}

}  // namespace wasemu::platform
