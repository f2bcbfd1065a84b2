// Each run is chosen by name, and its output and exit status are checked by whole_run_test.cpp.
#include <cstdio>
#include <cstdlib>
#include <map>
#include <string_view>
#include <thread>

#include "platform/callback_thread.hpp"
#include "platform/log.hpp"
#include "tests/platform/support.hpp"

using namespace wasemu;
using namespace wasemu::platform;
using namespace wasemu::platform::test;

namespace {
thread_local long allocations = 0;
}

// ThreadSanitizer's runtime may bring its own.
#ifndef THREAD_SANITIZER
[[gnu::noinline]] void* operator new(std::size_t size) {
    ++allocations;
    return std::malloc(size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
    std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
    std::free(memory);
}
#endif

namespace {

struct CallsBeforeAndAfterMain {
    CallsBeforeAndAfterMain() { Sleep(5); }
    ~CallsBeforeAndAfterMain() {
        if (report) std::printf("exit at %u ms\n", GetTickCount());
    }
    bool report = false;
} statics;

void lock_in_opposite_orders(std::uint64_t seed) {
    restart_scheduler(seeded(seed));
    CRITICAL_SECTION a;
    CRITICAL_SECTION b;
    InitializeCriticalSection(&a);
    InitializeCriticalSection(&b);
    const auto lock_both = [](CRITICAL_SECTION& first, CRITICAL_SECTION& second) {
        EnterCriticalSection(&first);
        EnterCriticalSection(&second);
        LeaveCriticalSection(&second);
        LeaveCriticalSection(&first);
    };
    const Worker one{[&] { lock_both(a, b); }};
    const Worker two{[&] { lock_both(b, a); }};
}

void print_halt(Halt reason, const std::string& description) {
    std::printf("%s at %u ms: %s\n", reason == Halt::deadlock ? "stuck" : "late", GetTickCount(),
                description.c_str());
    std::fflush(stdout);
    std::_Exit(7);
}

void wait_forever() {
    WaitForSingleObject(CreateEventA(nullptr, FALSE, FALSE, "quit"), INFINITE);
}

const std::map<std::string_view, void (*)()> runs{
    {"statics", [] { statics.report = true; }},
    {"deadlock",
     [] {
         const Metronome periodic;
         auto* idle = inside([] { return new CallbackThread("notifications"); });
         inside([&] { idle->post([] {}); });
         const Worker worker{wait_forever};
     }},
    {"deadlock-after-event",
     [] {
         restart_scheduler({ClockKind::virtual_clock, 0, {}, print_halt});
         const Call call{Call::Free{}};
         Timer event{[] {}, Timer::Kind::scheduled};
         event.arm(100s);
         wait_forever();
     }},
    {"deadlock-in-join", [] { std::thread{wait_forever}.join(); }},
    {"deadlock-real",
     [] {
         restart_scheduler({ClockKind::real_clock, 0, {}, print_halt});
         const Call call;
         Timer skip_a_minute{[] { fast_forward(1min); }};
         skip_a_minute.arm(now() + 1ms);
         wait_forever();
     }},
    {"lock-order-seed-0", [] { lock_in_opposite_orders(0); }},
    {"lock-order-other-seeds",
     [] {
         for (std::uint64_t seed = 1; seed <= 50; ++seed) lock_in_opposite_orders(seed);
     }},
    {"timeout-waiting",
     [] {
         restart_scheduler({ClockKind::virtual_clock, 0, 2s, {}});
         Sleep(5000);
     }},
    {"timeout-polling",
     [] {
         restart_scheduler({ClockKind::virtual_clock, 0, 30ms, print_halt});
         for (;;) GetTickCount();
     }},
    {"timeout-blocked",
     [] {
         restart_scheduler({ClockKind::virtual_clock, 0, 30ms, {}});
         std::this_thread::sleep_for(1h);
     }},
    {"timeout-real",
     [] {
         restart_scheduler({ClockKind::real_clock, 0, 30ms, print_halt});
         wait_forever();
     }},
    {"exit-main-thread",
     [] {
         const auto finish_later = [](void*) -> DWORD {
             Sleep(100);
             return 42;
         };
         CreateThread(nullptr, 0, finish_later, nullptr, 0, nullptr);
         ExitThread(1);
     }},
    {"exit-process",
     [] {
         statics.report = true;
         const Worker worker{[] { ExitProcess(9); }};
     }},
    {"allocations",
     [] {
         const Metronome metronome;
         const long before = allocations;
         metronome.wait(10'000);
         std::printf("%ld allocations\n", allocations - before);
     }},
    {"log",
     [] {
         OutputDebugStringW(L"from the program\r\n");
         log(LogLevel::info, "plain {} text");
         log(LogLevel::warning, "careful");
         log(LogLevel::error, "broken");
     }},
};

}  // namespace

int main(int argc, char** argv) {
    if (argc != 2 || !runs.contains(argv[1])) return 2;
    runs.at(argv[1])();
    return 0;
}
