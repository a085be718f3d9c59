#include "assets/vehicles/description.h"

#include <string.h>

#include "base/buffer.h"
#include "base/paths.h"
#include "base/search.h"
#include "base/text.h"

enum { NAMES_LISTED = 20 };

const char *const AXIS_NAMES[] = {"+x", "-x", "+y", "-y", "+z", "-z", NULL};

static bool is_model(const SourceFile *file) {
    return path_has_extension(file->path, ".obj") || path_has_extension(file->path, ".gltf") ||
           path_has_extension(file->path, ".glb") || path_has_extension(file->path, ".fbx");
}

static bool read_axis(const Json *value, Axis *axis, Error *error) {
    if (!value) return true;
    int index = AXIS_GUESS;
    for (int i = AXIS_PLUS_X; AXIS_NAMES[i] && value->type == JSON_TEXT; i += 2)
        if (text_same_word(value->text, AXIS_NAMES[i] + 1)) index = i;
    if (index == AXIS_GUESS && !json_choice(value, AXIS_NAMES, &index, error)) return false;
    *axis = (Axis)index;
    return true;
}

static bool read_names(const Json *value, const Json **names, Error *error) {
    *names = value;
    if (!value) return true;
    bool all_text = value->type == JSON_ARRAY;
    for (const Json *item = value->first; item; item = item->next)
        all_text &= item->type == JSON_TEXT;
    return all_text || JSON_FAIL(error, value, "\"%s\" is a list of names, such as [\"a\", \"b\"].",
                                 value->key);
}

static bool read_json(Description *description, Arena *arena, FileSet *files, Error *error) {
    static const char *const keys[] = {"model",   "width_m",         "forward", "up", "wheels",
                                       "painted", "retroreflective", "hidden",  NULL};
    const Json *root = json_read(arena, description->file, error);
    if (!root || !json_only_keys(root, keys, error)) return false;
    const Json *model = json_required(root, "model", error), *up = json_member(root, "up");
    const char *name = "";
    if (!model || !json_text(model, &name, error) ||
        !json_number(json_member(root, "width_m"), VEHICLE_NARROWEST_M, VEHICLE_WIDEST_M,
                     &description->width_m, error) ||
        !read_axis(json_member(root, "forward"), &description->forward, error) ||
        !read_axis(up, &description->up, error) ||
        !read_names(json_member(root, "wheels"), &description->wheels, error) ||
        !read_names(json_member(root, "hidden"), &description->hidden, error) ||
        !read_names(json_member(root, "painted"), &description->painted, error) ||
        !read_names(json_member(root, "retroreflective"), &description->retroreflective, error))
        return false;
    if (up && description->forward != AXIS_GUESS && description->up / 2 == description->forward / 2)
        return JSON_FAIL(error, up, "\"up\" and \"forward\" lie along one axis. Change one.");
    description->model = file_set_open_beside(files, description->file, name, error);
    return description->model &&
           (is_model(description->model) ||
            JSON_FAIL(error, model, "\"model\" must name a .obj, .gltf, .glb or .fbx file."));
}

bool description_read(Description *description, Arena *arena, FileSet *files, const char *name,
                      Error *error) {
    const SourceFile *file = file_set_open(files, FILE_VEHICLE, name, error);
    if (!file) return false;
    *description =
        (Description){.file = file, .model = file, .forward = AXIS_GUESS, .up = AXIS_GUESS};
    if (path_has_extension(file->path, ".json")) return read_json(description, arena, files, error);
    return is_model(file) ||
           FAIL_AT(error, file->path, 0,
                   "a vehicle's file name must end in .obj, .gltf, .glb or .fbx, or in .json for "
                   "a description. Export the model as one of those.");
}

bool description_lists(const Json *names, const char *name) {
    for (const Json *item = names->first; item; item = item->next)
        if (text_same_word(item->text, name)) return true;
    return false;
}

bool description_name_has(const char *name, const char *const *words) {
    for (; *words; words++)
        if (search_any_case(name, *words)) return true;
    return false;
}

bool description_check_names(const Json *names, const char *const *known, const char *kind,
                             Error *error) {
    for (const Json *item = names ? names->first : NULL; item; item = item->next) {
        size_t i = 0;
        while (known[i] && !text_same_word(known[i], item->text)) i++;
        if (known[i]) continue;
        Buffer list = {0};
        for (i = 0; known[i] && i < NAMES_LISTED; i++)
            buffer_printf(&list, "%s\"%.60s\"", i ? ", " : "", known[i]);
        error_format_at(error, item->file, item->line,
                        "the model has no %s named \"%s\". Choose among %s%s.", kind, item->text,
                        buffer_text(&list), known[i] ? " and so on" : "");
        buffer_release(&list);
        return false;
    }
    return true;
}
