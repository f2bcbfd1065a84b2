// A linked program at its shortest: it plays one period, and prints its resident megabytes.
#include <array>
#include <cstdio>

#include "tests/bench/resident.hpp"
#include "tests/support/wasapi.hpp"

int main() {
    const std::array<float, 960> silence{};
    const wasemu::test::Player player;
    player.play(std::as_bytes(std::span{silence}));
    std::printf("%f\n", wasemu::test::resident_megabytes());
}
