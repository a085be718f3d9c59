#include <dlfcn.h>

// SDL unloads the graphics driver before the leak check, which then takes the driver's own memory
// for lost, and cannot say whose it was.
int dlclose(void *handle) {
    (void)handle;
    return 0;
}
