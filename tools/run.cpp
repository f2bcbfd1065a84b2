// wasemu run. The library inside the program does the machine's part; this only prepares and waits.
#include <cstdio>

#include "platform/host_process.hpp"
#include "tools/commands.hpp"
#include "tools/errors.hpp"
#include "tools/printable.hpp"

namespace wasemu::tools {

int run(const MachineFlags& flags, const Words& program) {
    if (program.empty()) throw BadInput("name a program: wasemu run [OPTIONS] -- PROGRAM ARGS...");
    export_options(flags).check();

    const platform::ProcessEnd end = platform::run_process(program);
    if (!end.signal.empty()) {
        std::fprintf(stderr, "wasemu: %s was ended by %s\n", printable(program.front()).c_str(),
                     end.signal.c_str());
    }
    return end.status;
}

}  // namespace wasemu::tools
