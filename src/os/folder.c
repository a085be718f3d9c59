#include "os/folder.h"

#include <stdlib.h>

void os_folder_list_release(char **names) {
    for (char **name = names; *name; name++) free(*name);
    free((void *)names);
}
