#include "rig/json_names.h"

#include <string.h>

bool json_name_into(const Json *value, char *name, size_t size, Error *error) {
    const char *text = NULL;
    if (!json_text(value, &text, error)) return false;
    if (!text) return true;
    if (strlen(text) >= size)
        return JSON_FAIL(error, value, "%s is too long. Keep it under %zu bytes.", value->key,
                         size);
    memcpy(name, text, strlen(text) + 1);
    return true;
}
