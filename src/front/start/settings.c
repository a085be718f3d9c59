#include "front/start/settings.h"

#include "base/json.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/text.h"
#include "os/process.h"

static char *settings_path(void) {
    char *folder = os_settings_folder();
    char *path = folder ? path_join(folder, "plowlab/start.json") : NULL;
    free(folder);
    return path;
}

static void take(StartSettings *settings, const Json *root) {
    Error unused;
    json_text(json_member(root, "folder"), &settings->folder, &unused);
    json_text(json_member(root, "study"), &settings->study, &unused);
    json_integer(json_member(root, "display"), 0, LIMIT_DISPLAYS - 1, &settings->display, &unused);
    json_bool(json_member(root, "photodiode"), &settings->photodiode, &unused);
    const Json *markers = json_member(root, "markers"), *name = markers ? markers->first : NULL;
    for (size_t i = 0; name && i < MARKER_DESTINATION_LIMIT; i++, name = name->next)
        json_text(name, &settings->markers.names[i], &unused);
}

void start_settings_load(StartSettings *settings) {
    Error unused;
    char *path = settings_path();
    char *text = path ? path_read(path, LIMIT_TEXT_FILE_BYTES, NULL, &unused) : NULL;
    const Json *root =
        text && text_is_utf8(text) ? json_parse(&settings->arena, path, text, &unused) : NULL;
    if (root && root->type == JSON_OBJECT) take(settings, root);
    free(text);
    free(path);
}

void start_settings_save(const StartSettings *settings) {
    char *path = settings_path();
    if (!path) return;
    Buffer text = {0};
    buffer_add(&text, "{\"folder\": ");
    buffer_add_json_text(&text, settings->folder);
    buffer_add(&text, ", \"study\": ");
    buffer_add_json_text(&text, settings->study);
    buffer_printf(&text, ", \"display\": %d, \"photodiode\": %s, \"markers\": [", settings->display,
                  settings->photodiode ? "true" : "false");
    for (size_t i = 0; i < MARKER_DESTINATION_LIMIT && settings->markers.names[i]; i++) {
        if (i) buffer_add(&text, ", ");
        buffer_add_json_text(&text, settings->markers.names[i]);
    }
    buffer_add(&text, "]}\n");
    Error unused;
    char *parent = path_folder(path);
    if (path_make_folders(parent, &unused)) path_write(path, text.bytes, text.length, &unused);
    free(parent);
    buffer_release(&text);
    free(path);
}

void start_settings_apply(const StartSettings *settings, StationDef *station) {
    if (station->window.display < 0) station->window.display = settings->display;
    if (!station->markers.names[0]) station->markers = settings->markers;
    station->photodiode |= settings->photodiode;
}
