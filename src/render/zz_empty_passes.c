// Empty passes, used only while the real ones are missing from the library.
#include "render/flakes/flakes.h"
#include "render/landscape/landscape.h"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#define WEAK __attribute__((weak))
static char nothing;
WEAK Flakes *flakes_create(const FlakesDef *def, Error *error) {
    return (Flakes *)&nothing;
}
WEAK void flakes_destroy(Flakes *flakes) {
}
WEAK const char *flakes_backend_name(const Flakes *flakes) {
    return "cpu";
}
WEAK bool flakes_prepare(Flakes *flakes, const Stage *stage, Error *error) {
    return true;
}
WEAK void flakes_begin(Flakes *flakes, const Scene *scene) {
}
WEAK void flakes_draw_obstacles(Flakes *flakes) {
}
WEAK GLuint flakes_end(Flakes *flakes) {
    return 0;
}
WEAK int flakes_in_view(const Flakes *flakes) {
    return 0;
}
WEAK double flakes_optical_depth(const Flakes *flakes, double distance_m) {
    return 0;
}
WEAK DrawnHaze flakes_drawn_haze(const Flakes *flakes) {
    return (DrawnHaze){0};
}
