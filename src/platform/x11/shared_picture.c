#include "platform/x11/shared_picture.h"

#include <sys/shm.h>

#include "platform/x11/present_events.h"

typedef struct {
    Presenter presenter;
    Display *display; // our own connection
    XWindow window;
    GC context;
    XImage *image;
    XShmSegmentInfo segment; // its address is NULL where the server is on another machine
    PresentEvents events;
    Pixmap pixmaps[2]; // one is on the screen while the other is filled; None without Present
    unsigned frames;
    bool synced, frame_pending;
} SharedPicture;

static void put_image(SharedPicture *picture, Drawable target) {
    unsigned width = (unsigned)picture->image->width, height = (unsigned)picture->image->height;
    if (picture->segment.shmaddr)
        XShmPutImage(picture->display, target, picture->context, picture->image, 0, 0, 0, 0, width,
                     height, False);
    else
        XPutImage(picture->display, target, picture->context, picture->image, 0, 0, 0, 0, width,
                  height);
    XSync(picture->display, False); // the server has then read the pixels
}

static void await_swap(Presenter *presenter) {
    SharedPicture *picture = (SharedPicture *)presenter;
    Flip flip;
    if (picture->frame_pending) present_events_next(&picture->events, FLIP_PATIENCE_S, &flip);
    picture->frame_pending = false;
}

static void prepare(Presenter *presenter) {
    SharedPicture *picture = (SharedPicture *)presenter;
    if (!picture->synced) return;
    await_swap(presenter);
    put_image(picture, picture->pixmaps[picture->frames % 2]);
    for (Flip overdue; present_events_next(&picture->events, 0, &overdue);) continue;
}

static void swap(Presenter *presenter) {
    SharedPicture *picture = (SharedPicture *)presenter;
    if (!picture->synced) {
        put_image(picture, picture->window);
        return;
    }
    // With no target count and no options, this means the next retrace.
    XPresentPixmap(picture->display, picture->window, picture->pixmaps[picture->frames % 2],
                   picture->frames, None, None, 0, 0, None, None, None, PresentOptionNone, 0, 0, 0,
                   NULL, 0);
    XFlush(picture->display);
    picture->frames++;
    picture->frame_pending = true;
}

static void keep_sync(Presenter *presenter, bool keep) {
    SharedPicture *picture = (SharedPicture *)presenter;
    await_swap(presenter);
    picture->synced = keep && picture->pixmaps[0] != None;
}

// Closing the connection frees what the server holds for it.
static void release(Presenter *presenter) {
    SharedPicture *picture = (SharedPicture *)presenter;
    if (picture->image) {
        picture->image->data = picture->image->obdata = NULL; // neither is Xlib's to free
        XDestroyImage(picture->image);
    }
    if (picture->context) XFreeGC(picture->display, picture->context);
    if (picture->display) XCloseDisplay(picture->display);
    if (picture->segment.shmaddr) shmdt(picture->segment.shmaddr);
}

static bool attach_refused; // Xlib gives an error handler no context

static int note_refusal(Display *display, XErrorEvent *error) {
    (void)display, (void)error;
    attach_refused = true;
    return 0;
}

static bool share_memory(SharedPicture *picture) {
    XShmSegmentInfo *segment = &picture->segment;
    if (!XShmQueryExtension(picture->display)) return false;
    segment->shmid = shmget(IPC_PRIVATE, presenter_bytes(&picture->presenter), IPC_CREAT | 0600);
    if (segment->shmid < 0) return false;
    segment->shmaddr = shmat(segment->shmid, NULL, 0);
    segment->readOnly = True;
    bool mapped = (intptr_t)segment->shmaddr != -1;
    attach_refused = false;
    XErrorHandler usual = XSetErrorHandler(note_refusal);
    if (mapped) XShmAttach(picture->display, segment);
    XSync(picture->display, False);
    XSetErrorHandler(usual);
    shmctl(segment->shmid, IPC_RMID, NULL); // it then goes with its last user, even after a crash
    if (mapped && attach_refused) shmdt(segment->shmaddr);
    if (!mapped || attach_refused) segment->shmaddr = NULL;
    return segment->shmaddr != NULL;
}

static bool create_image(SharedPicture *picture, Visual *visual, unsigned depth) {
    Presenter *presenter = &picture->presenter;
    unsigned width = (unsigned)presenter->width, height = (unsigned)presenter->height;
    if (share_memory(picture)) {
        presenter->pixels = (void *)picture->segment.shmaddr;
        picture->image =
            XShmCreateImage(picture->display, visual, depth, ZPixmap, picture->segment.shmaddr,
                            &picture->segment, width, height);
    } else {
        presenter_allocate_pixels(presenter);
        picture->image = XCreateImage(picture->display, visual, depth, ZPixmap, 0,
                                      (char *)presenter->pixels, width, height, 32, 0);
    }
    return picture->image && picture->image->bits_per_pixel == 32;
}

Presenter *shared_picture_create(Window *window) {
    static const PresenterKind kind = {prepare, swap, await_swap, keep_sync, NULL, release};
    SharedPicture *picture = presenter_create(&kind, sizeof *picture, window);
    Display *x = picture->display = x11_connect(window);
    picture->window = x11_handles(window).window;
    XWindowAttributes look;
    if (!x || !XGetWindowAttributes(x, picture->window, &look) ||
        look.visual->red_mask != 0xFF0000 || look.visual->blue_mask != 0xFF ||
        !create_image(picture, look.visual, (unsigned)look.depth)) {
        presenter_destroy(&picture->presenter);
        return NULL;
    }
    picture->context = XCreateGC(x, picture->window, 0, NULL);
    if (present_events_listen(&picture->events, x, window))
        for (int i = 0; i < 2; i++)
            picture->pixmaps[i] =
                XCreatePixmap(x, picture->window, (unsigned)picture->image->width,
                              (unsigned)picture->image->height, (unsigned)look.depth);
    return &picture->presenter;
}
