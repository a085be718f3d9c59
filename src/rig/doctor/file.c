#include "rig/doctor/file.h"

#include <string.h>
#include <time.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"

static const char HEADING[] = "plowlab doctor\n";

bool doctor_file_may_replace(const char *path, Error *error) {
    if (!path_exists(path)) return true;
    size_t size = 0;
    char *text = path_read(path, LIMIT_TEXT_FILE_BYTES, &size, error);
    bool ours = text && (size == 0 || !strncmp(text, HEADING, strlen(HEADING)));
    free(text);
    return ours ||
           FAIL(error, ERROR_INPUT,
                "--out %s: that exists, and doctor did not write it. Name a new file.", path);
}

static void add_circumstances(Buffer *out, const Doctor *doctor) {
    time_t now = time(NULL);
    char date[32] = "";
    strftime(date, sizeof date, "%Y-%m-%d %H:%M UTC", gmtime(&now));
    buffer_printf(out, "Version:  %s\nDate:     %s\nProtocol: %s\n", PLOWLAB_VERSION, date,
                  doctor->study->protocol->name);
    if (!doctor->on_screen) return;
    int width_px, height_px, screen_width_px, screen_height_px;
    window_size_px(doctor->window, &width_px, &height_px);
    window_screen_size_px(doctor->window, &screen_width_px, &screen_height_px);
    buffer_printf(out, "Picture:  %dx%d, %.1f degrees wide, on a screen of %dx%d\n", width_px,
                  height_px, rig_fov_deg(&doctor->rig, width_px, screen_width_px), screen_width_px,
                  screen_height_px);
}

bool doctor_file_write(const Doctor *doctor, const char *lines, Error *error) {
    Buffer text = {0};
    buffer_printf(&text, "%s\n", HEADING);
    add_circumstances(&text, doctor);
    buffer_printf(&text, "\n%s", lines);
    if (doctor->rig.json) buffer_printf(&text, "\nThe rig's calibration:\n%s", doctor->rig.json);
    const char *path = doctor->def->out_path;
    char *folder = path_folder(path);
    bool written =
        path_make_folders(folder, error) && path_write(path, text.bytes, text.length, error);
    free(folder);
    buffer_release(&text);
    return written;
}
