#include "front/cli/commands.h"
#include "os/process.h"

int main(int argc, char **argv) {
    os_process_begin(&argc, &argv);
    if (os_was_double_clicked()) return commands_main(2, (char *[]){"start", "--last"});
    return commands_main(argc - 1, argv + 1);
}
