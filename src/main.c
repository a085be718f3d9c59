#include <stdio.h>

#include "front/cli/commands.h"

int main(int argc, char **argv) {
    // Whole lines, so that messages do not interleave with another program's.
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    return commands_main(argc - 1, argv + 1);
}
