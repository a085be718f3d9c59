// A layered window, which Windows blends by each pixel's alpha and which lets clicks through. SDL's
// own window stays hidden, and its loop serves this one's messages too.
#include "platform/overlay_window.h"

#include "platform/sdl/video.h"
#include "platform/sdl/window_sdl.h"
#include "platform/windows/bitmap.h"

typedef struct {
    Presenter presenter;
    HWND layer;
    HDC surface;
    HBITMAP bitmap;
} LayeredPicture;

static void swap(Presenter *presenter) {
    LayeredPicture *picture = (LayeredPicture *)presenter;
    BLENDFUNCTION premultiplied = {AC_SRC_OVER, 0, UINT8_MAX, AC_SRC_ALPHA};
    UpdateLayeredWindow(picture->layer, NULL, NULL, &(SIZE){presenter->width, presenter->height},
                        picture->surface, &(POINT){0, 0}, 0, &premultiplied, ULW_ALPHA);
}

static void release(Presenter *presenter) {
    LayeredPicture *picture = (LayeredPicture *)presenter;
    if (picture->layer) DestroyWindow(picture->layer);
    if (picture->surface) DeleteDC(picture->surface);
    if (picture->bitmap) DeleteObject(picture->bitmap);
}

static bool show_through_layer(Window *window, SDL_Rect area) {
    static const PresenterKind kind = {.swap = swap, .release = release};
    presenter_destroy(window->presenter);
    LayeredPicture *picture = presenter_create(&kind, sizeof *picture, window);
    Presenter *presenter = window->presenter = &picture->presenter;
    presenter->width = area.w;
    presenter->height = area.h;
    window->kind = WINDOW_FULL_SCREEN;
    WNDCLASSW plain = {.lpfnWndProc = DefWindowProcW, .lpszClassName = L"plowlab overlay"};
    RegisterClassW(&plain);
    picture->layer = CreateWindowExW(WS_EX_LAYERED | WS_EX_TRANSPARENT | WS_EX_TOPMOST |
                                         WS_EX_NOACTIVATE | WS_EX_TOOLWINDOW,
                                     plain.lpszClassName, plain.lpszClassName, WS_POPUP, area.x,
                                     area.y, area.w, area.h, NULL, NULL, NULL, NULL);
    BITMAPINFO format = bitmap_format(presenter);
    void *pixels = NULL; // at the start of a page
    picture->bitmap = CreateDIBSection(NULL, &format, DIB_RGB_COLORS, &pixels, NULL, 0);
    picture->surface = CreateCompatibleDC(NULL);
    presenter->pixels = pixels;
    return picture->layer && picture->bitmap && picture->surface &&
           SelectObject(picture->surface, picture->bitmap);
}

Window *overlay_window_create(int display, WindowDrawing drawing, Error *error) {
    if (drawing == WINDOW_DRAW_OPENGL) {
        error_format(error, ERROR_INPUT,
                     "On Windows the overlay is drawn by the processor. Leave out --backend gl.");
        return NULL;
    }
    if (!video_start(&(WindowDef){.display = display}, error)) return NULL;
    SDL_Rect area = {0};
    SDL_GetDisplayBounds(display, &area);
    WindowDef def = {
        .kind = WINDOW_OFFSCREEN, .catch_interrupt = true, .drawing = WINDOW_DRAW_PIXELS};
    Window *window = window_create(&def, error);
    video_stop();
    if (!window || show_through_layer(window, area)) return window;
    error_format(error, ERROR_FAILED, "Windows gave no transparent window for the overlay.");
    window_destroy(window);
    return NULL;
}

bool overlay_window_keep_on_top(Window *window, Error *error) {
    HWND layer = ((LayeredPicture *)window->presenter)->layer;
    return SetWindowPos(layer, HWND_TOPMOST, 0, 0, 0, 0,
                        SWP_NOMOVE | SWP_NOSIZE | SWP_NOACTIVATE | SWP_SHOWWINDOW) ||
           FAIL(error, ERROR_FAILED, "The overlay's window was closed.");
}
