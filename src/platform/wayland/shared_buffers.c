#include "platform/wayland/shared_buffers.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "platform/wayland/link.h"

// The compositor may keep a buffer until the next is on the screen, so each frame is copied into
// one that it has let go.
enum { BUFFER_COUNT = 3 };

typedef struct {
    struct wl_buffer *handle;
    bool taken; // by the compositor
} SharedBuffer;

typedef struct {
    Presenter presenter;
    WaylandLink link;
    char *memory;
    SharedBuffer buffers[BUFFER_COUNT];
    size_t next;
    struct wl_callback *frame; // comes when the compositor wants another
    bool synced, frame_pending;
} SharedBuffers;

static void note_release(void *context, struct wl_buffer *handle) {
    (void)handle;
    ((SharedBuffer *)context)->taken = false;
}

static void note_frame(void *context, struct wl_callback *frame, uint32_t time_ms) {
    (void)frame, (void)time_ms;
    ((SharedBuffers *)context)->frame_pending = false;
}

static void await_swap(Presenter *presenter) {
    SharedBuffers *shared = (SharedBuffers *)presenter;
    if (!shared->frame) return;
    wayland_link_wait(&shared->link, &shared->frame_pending);
    wl_callback_destroy(shared->frame);
    shared->frame = NULL;
}

static void prepare(Presenter *presenter) {
    SharedBuffers *shared = (SharedBuffers *)presenter;
    size_t bytes = presenter_bytes(presenter);
    wayland_link_wait(&shared->link, &shared->buffers[shared->next].taken);
    memcpy(shared->memory + shared->next * bytes, presenter->pixels, bytes);
    await_swap(presenter);
}

static void swap(Presenter *presenter) {
    static const struct wl_callback_listener listener = {note_frame};
    SharedBuffers *shared = (SharedBuffers *)presenter;
    struct wl_surface *surface = shared->link.surface;
    if (shared->synced) {
        shared->frame = wl_surface_frame(surface);
        shared->frame_pending = true;
        wl_callback_add_listener(shared->frame, &listener, shared);
    }
    SharedBuffer *buffer = &shared->buffers[shared->next];
    shared->next = (shared->next + 1) % BUFFER_COUNT;
    buffer->taken = true;
    wl_surface_attach(surface, buffer->handle, 0, 0);
    wl_surface_damage(surface, 0, 0, INT32_MAX, INT32_MAX);
    wl_surface_commit(surface);
    wl_display_flush(shared->link.display);
}

static void keep_sync(Presenter *presenter, bool keep) {
    ((SharedBuffers *)presenter)->synced = keep;
}

static void release(Presenter *presenter) {
    SharedBuffers *shared = (SharedBuffers *)presenter;
    if (shared->frame) wl_callback_destroy(shared->frame);
    for (size_t i = 0; i < BUFFER_COUNT; i++)
        if (shared->buffers[i].handle) wl_buffer_destroy(shared->buffers[i].handle);
    if (shared->memory) munmap(shared->memory, BUFFER_COUNT * presenter_bytes(presenter));
    wayland_link_close(&shared->link);
}

static bool share_memory(SharedBuffers *shared, int file) {
    static const struct wl_buffer_listener listener = {note_release};
    const Presenter *presenter = &shared->presenter;
    size_t each = presenter_bytes(presenter), all = BUFFER_COUNT * each;
    if (all > INT32_MAX || ftruncate(file, (off_t)all) != 0) return false;
    void *memory = mmap(NULL, all, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (memory == MAP_FAILED) return false;
    shared->memory = memory;
    struct wl_shm_pool *pool = wl_shm_create_pool(shared->link.shm, file, (int32_t)all);
    for (size_t i = 0; i < BUFFER_COUNT; i++) {
        SharedBuffer *buffer = &shared->buffers[i];
        buffer->handle = wl_shm_pool_create_buffer(
            pool, (int32_t)(i * each), presenter->width, presenter->height,
            presenter->width * (int)sizeof *presenter->pixels, WL_SHM_FORMAT_XRGB8888);
        wl_buffer_add_listener(buffer->handle, &listener, buffer);
    }
    wl_shm_pool_destroy(pool);
    return true;
}

Presenter *shared_buffers_create(Window *window) {
    static const PresenterKind kind = {prepare, swap, await_swap, keep_sync, NULL, release};
    SharedBuffers *shared = presenter_create(&kind, sizeof *shared, window);
    wayland_link_open(&shared->link, window);
    presenter_allocate_pixels(&shared->presenter);
    int file = shared->link.shm ? memfd_create("plowlab", MFD_CLOEXEC) : -1;
    bool made = file >= 0 && share_memory(shared, file);
    if (file >= 0) close(file);
    if (made) return &shared->presenter;
    presenter_destroy(&shared->presenter);
    return NULL;
}
