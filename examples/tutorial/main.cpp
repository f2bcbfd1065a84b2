#include "chime.hpp"

int main() {
    return play_chime() ? 0 : 1;
}
