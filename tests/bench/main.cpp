// Runs wasemu's benchmarks and its peers', and prints the ratios.
#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include <wasemu/options.hpp>

#include "tests/bench/targets.hpp"

namespace wasemu::test {
namespace {

/// Shows and keeps the median of a benchmark that is repeated, and the only run of one that is not.
class MedianReporter final : public benchmark::ConsoleReporter {
public:
    MedianReporter() : ConsoleReporter(OO_None) {}

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type == Run::RT_Aggregate && run.aggregate_name != "median") continue;
            ConsoleReporter::ReportRuns({run});
            if (run.iterations > 0) keep(run);
        }
    }

    Figures figures;

private:
    void keep(const Run& run) {
        const benchmark::BenchmarkName& parts = run.run_name;
        const std::string name = parts.function_name + (parts.args.empty() ? "" : "/" + parts.args);
        const double time = parts.time_type.empty() ? run.GetAdjustedCPUTime() : run.GetAdjustedRealTime();
        figures[name] = time / benchmark::GetTimeUnitMultiplier(run.time_unit);
        for (const auto& [counter, value] : run.counters) figures[(name + ' ').append(counter)] = value;
    }
};

}  // namespace
}  // namespace wasemu::test

int main(int argc, char** argv) {
    wasemu::use_host_threads();
    // So that a slow spell of the host falls on both sides of a ratio.
    std::string shuffle = "--benchmark_enable_random_interleaving=true";
    std::vector<char*> arguments(argv, argv + argc);
    arguments.insert(arguments.begin() + 1, shuffle.data());
    argc = static_cast<int>(arguments.size());
    benchmark::Initialize(&argc, arguments.data());
    if (benchmark::ReportUnrecognizedArguments(argc, arguments.data())) return 2;

    wasemu::test::MedianReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    wasemu::test::print_targets(reporter.figures);
}
