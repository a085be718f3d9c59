#include "store/sessions/values.h"

#include <string.h>

static bool same_number(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

static bool same_text(const char *a, const char *b) {
    return a == b || (a && b && strcmp(a, b) == 0);
}

bool value_is_same(const Params *a, const Params *b, const ParamInfo *info) {
    const void *x = (const char *)a + info->offset, *y = (const char *)b + info->offset;
    const TimeOfDay *time_x = x, *time_y = y;
    switch (info->type) {
    case PARAM_NUMBER: return same_number(*(const double *)x, *(const double *)y);
    case PARAM_CHOICE: return *(const int *)x == *(const int *)y;
    case PARAM_SWITCH: return *(const bool *)x == *(const bool *)y;
    case PARAM_HOUR: return time_x->kind == time_y->kind && same_number(time_x->hour, time_y->hour);
    case PARAM_COLOR:
    case PARAM_TEXT:
    case PARAM_WAVES:
    case PARAM_FILE:
    case PARAM_LIGHTS: return same_text(*(const char *const *)x, *(const char *const *)y);
    }
    return false;
}
