#include <cstdio>

#include "tone.hpp"

int main() {
    if (play_tone(440, std::chrono::seconds{1})) return 0;
    std::fputs("beep: no speakers to play on\n", stderr);
    return 1;
}
