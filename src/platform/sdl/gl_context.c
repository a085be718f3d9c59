#include "platform/sdl/gl_context.h"

#include <SDL_opengl.h>

#include "base/memory.h"
#include "platform/sdl/window_sdl.h"

// Nothing links to OpenGL, so that plowlab starts where there is none.
#define GL(function) ((__typeof__(&(function)))window_gl_function(#function))
#define GL_NEWER(Type, name) ((Type)window_gl_function(#name))

typedef struct {
    Presenter presenter;
    __typeof__(&glFinish) finish;
    __typeof__(&glClear) clear;
    __typeof__(&glEnable) enable, disable;
    __typeof__(&glScissor) scissor;
    __typeof__(&glTexSubImage2D) upload;
    PFNGLBLITFRAMEBUFFERPROC blit;
} GlPresenter;

void gl_context_request(void) {
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_FLAGS, SDL_GL_CONTEXT_FORWARD_COMPATIBLE_FLAG);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_GREEN_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_BLUE_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
    SDL_GL_SetAttribute(SDL_GL_DOUBLEBUFFER, 1);
}

const char *gl_context_driver(void) {
    const char *name = (const char *)GL(glGetString)(GL_RENDERER);
    return name ? name : "unnamed";
}

bool gl_driver_is_software(const char *name) {
    // Mesa's two, Google's, Apple's and old Mesa's, and Microsoft's.
    static const char *const marks[] = {"llvmpipe", "softpipe", "SwiftShader", "Software",
                                        "Basic Render"};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (strstr(name, marks[i])) return true;
    return false;
}

void gl_context_hold(Window *window, bool hold) {
    if (window->context) SDL_GL_MakeCurrent(window->sdl, hold ? window->context : NULL);
}

static void prepare(Presenter *presenter) {
    GlPresenter *gl = (GlPresenter *)presenter;
    if (presenter->pixels) {
        int width = presenter->width, height = presenter->height, window_height;
        SDL_GL_GetDrawableSize(presenter->window->sdl, NULL, &window_height);
        gl->upload(GL_TEXTURE_2D, 0, 0, 0, width, height, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV,
                   presenter->pixels);
        gl->clear(GL_COLOR_BUFFER_BIT);
        // OpenGL counts rows from the bottom.
        gl->blit(0, 0, width, height, 0, window_height, width, window_height - height,
                 GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
    gl->finish();
}

static void swap(Presenter *presenter) {
    SDL_GL_SwapWindow(presenter->window->sdl);
}

// With two buffers, drawing into the new back one cannot finish before the swap has happened.
static void await_swap(Presenter *presenter) {
    GlPresenter *gl = (GlPresenter *)presenter;
    gl->enable(GL_SCISSOR_TEST);
    gl->scissor(0, 0, 1, 1);
    gl->clear(GL_COLOR_BUFFER_BIT);
    gl->disable(GL_SCISSOR_TEST);
    gl->finish();
}

static void keep_sync(Presenter *presenter, bool keep) {
    (void)presenter;
    SDL_GL_SetSwapInterval(keep);
}

static void blank(Presenter *presenter) {
    ((GlPresenter *)presenter)->clear(GL_COLOR_BUFFER_BIT);
}

Presenter *gl_presenter_create(Window *window) {
    static const PresenterKind kind = {prepare, swap, await_swap, keep_sync, blank, NULL};
    GlPresenter *gl = presenter_create(&kind, sizeof *gl, window);
    gl->finish = GL(glFinish);
    gl->clear = GL(glClear);
    gl->enable = GL(glEnable);
    gl->disable = GL(glDisable);
    gl->scissor = GL(glScissor);
    gl->upload = GL(glTexSubImage2D);
    gl->blit = GL_NEWER(PFNGLBLITFRAMEBUFFERPROC, glBlitFramebuffer);
    return &gl->presenter;
}

// Nobody else uses this context, so the texture and its framebuffer stay bound, and go with it.
Presenter *gl_presenter_for_pixels(Window *window) {
    Presenter *presenter = gl_presenter_create(window);
    presenter_allocate_pixels(presenter);
    GLuint texture = 0, framebuffer = 0;
    GL(glGenTextures)(1, &texture);
    GL(glBindTexture)(GL_TEXTURE_2D, texture);
    __typeof__(&glTexImage2D) allocate = GL(glTexImage2D);
    allocate(GL_TEXTURE_2D, 0, GL_RGB8, presenter->width, presenter->height, 0, GL_BGRA,
             GL_UNSIGNED_INT_8_8_8_8_REV, NULL);
    GL_NEWER(PFNGLGENFRAMEBUFFERSPROC, glGenFramebuffers)(1, &framebuffer);
    GL_NEWER(PFNGLBINDFRAMEBUFFERPROC, glBindFramebuffer)(GL_READ_FRAMEBUFFER, framebuffer);
    PFNGLFRAMEBUFFERTEXTUREPROC attach =
        GL_NEWER(PFNGLFRAMEBUFFERTEXTUREPROC, glFramebufferTexture);
    attach(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    GL(glDisable)(GL_DITHER); // it would change calibrated codes
    return presenter;
}
