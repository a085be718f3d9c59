#include "app/pictures/frame_files.h"

#include <stb_image_write.h>
#include <stdio.h>

#include "base/csv.h"
#include "base/memory.h"
#include "base/paths.h"
#include "os/file.h"

static void add_to_buffer(void *buffer, void *bytes, int size) {
    buffer_add_bytes(buffer, bytes, (size_t)size);
}

bool png_write(const char *path, const uint8_t *rgb, int width, int height, Error *error) {
    Buffer png = {0};
    bool ok = stbi_write_png_to_func(add_to_buffer, &png, width, height, 3, rgb, 3 * width)
                  ? path_write(path, png.bytes, png.length, error)
                  : FAIL(error, ERROR_FAILED, "%s: out of memory. Try a smaller size.", path);
    buffer_release(&png);
    return ok;
}

static char *frame_path(const FrameFiles *files, size_t frame) {
    char name[48];
    snprintf(name, sizeof name, "frame-%05zu.png", frame);
    return path_join(files->folder, name);
}

bool frame_files_open(FrameFiles *files, const char *folder, int width, int height, Error *error) {
    *files = (FrameFiles){.folder = folder, .width = width, .height = height};
    files->rgb = NEW(uint8_t, 3 * (size_t)width * (size_t)height);
    Csv csv = {.out = &files->table};
    csv_text(&csv, "frame");
    csv_text(&csv, "time_s");
    csv_text(&csv, "gap_m");
    csv_end_row(&csv);
    return path_make_folders(folder, error);
}

// To a billionth, which drops the last bits that adding up steps leaves, and the sign of a zero.
static double tidy(double number) {
    return round(number * 1e9) / 1e9 + 0.0;
}

bool frame_files_add(FrameFiles *files, Renderer *renderer, double time_s, double gap_m,
                     Error *error) {
    Csv csv = {.out = &files->table};
    csv_number(&csv, (double)files->count);
    csv_number(&csv, tidy(time_s));
    csv_number(&csv, tidy(gap_m));
    csv_end_row(&csv);

    renderer_read_pixels(renderer, files->rgb);
    char *path = frame_path(files, files->count++);
    bool ok = png_write(path, files->rgb, files->width, files->height, error);
    free(path);
    return ok;
}

bool frame_files_finish(const FrameFiles *files, Error *error) {
    bool removed = true;
    for (size_t frame = files->count; removed; frame++) {
        char *stale = frame_path(files, frame);
        removed = os_remove(stale);
        free(stale);
    }
    char *path = path_join(files->folder, "frames.csv");
    bool ok = path_write(path, files->table.bytes, files->table.length, error);
    free(path);
    return ok;
}

void frame_files_close(FrameFiles *files) {
    free(files->rgb);
    buffer_release(&files->table);
    *files = (FrameFiles){0};
}
