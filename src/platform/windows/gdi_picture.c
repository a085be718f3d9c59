// Shows pixels where there is no graphics card, by handing them to the compositor.
#include "platform/windows/bitmap.h"
#include "platform/windows/handles.h"
#include "platform/windows/parts.h"

typedef struct {
    Presenter presenter;
    HWND window;
} GdiPicture;

static void swap(Presenter *presenter) {
    HWND window = ((GdiPicture *)presenter)->window;
    BITMAPINFO format = bitmap_format(presenter);
    HDC surface = GetDC(window);
    SetDIBitsToDevice(surface, 0, 0, (DWORD)presenter->width, (DWORD)presenter->height, 0, 0, 0,
                      (UINT)presenter->height, presenter->pixels, &format, DIB_RGB_COLORS);
    ReleaseDC(window, surface);
    GdiFlush();
    // Wine sends the picture on only when a thread finds no message.
    PeekMessageW(&(MSG){0}, NULL, WM_APP, WM_APP, PM_NOREMOVE | PM_NOYIELD);
}

Presenter *gdi_picture_create(Window *window) {
    static const PresenterKind kind = {.swap = swap};
    GdiPicture *picture = presenter_create(&kind, sizeof *picture, window);
    picture->window = windows_handle(window);
    presenter_allocate_pixels(&picture->presenter);
    return &picture->presenter;
}
