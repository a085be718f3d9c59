#include "platform/overlay_window.h"

#include <stddef.h>

#define NEEDS "The overlay needs an X11 desktop with a compositor"

#ifdef PLOWLAB_X11

#include "platform/sdl/window_sdl.h"

#define NO_TRANSPARENCY                                                                            \
    NEEDS ", and this X server offers OpenGL no transparent window. Check the graphics driver."

// X11 has a Window of its own.
#define Window XWindow
#include <SDL_syswm.h>
#include <X11/Xatom.h>
#include <X11/Xutil.h>
#include <X11/extensions/Xfixes.h>
#include <X11/extensions/shapeconst.h>
#undef Window

// From the GLX specification, whose library SDL loads at run time.
enum {
    GLX_DOUBLEBUFFER = 5,
    GLX_ALPHA_SIZE = 11,
    GLX_CONTEXT_MAJOR_VERSION = 0x2091,
    GLX_CONTEXT_MINOR_VERSION = 0x2092,
};
typedef void *GlxConfig;
typedef GlxConfig *(*ChooseConfigs)(Display *, int, const int *, int *);
typedef XVisualInfo *(*VisualOfConfig)(Display *, GlxConfig);
typedef void *(*CreateContext)(Display *, GlxConfig, void *, Bool, const int *);

static bool compositor_runs(Display *x) {
    char name[32];
    SDL_snprintf(name, sizeof name, "_NET_WM_CM_S%d", DefaultScreen(x));
    return XGetSelectionOwner(x, XInternAtom(x, name, False)) != None;
}

// A compositor blends only a window whose visual is 32 bits deep. NULL if there is none.
static GlxConfig find_transparent_config(Display *x, VisualID *id) {
    ChooseConfigs choose = (ChooseConfigs)window_gl_function("glXChooseFBConfig");
    VisualOfConfig visual_of = (VisualOfConfig)window_gl_function("glXGetVisualFromFBConfig");
    if (!choose || !visual_of) return NULL;
    const int wanted[] = {GLX_DOUBLEBUFFER, True, GLX_ALPHA_SIZE, 8, None};
    int count = 0;
    GlxConfig *configs = choose(x, DefaultScreen(x), wanted, &count), found = NULL;
    for (int i = 0; i < count && !found; i++) {
        XVisualInfo *visual = visual_of(x, configs[i]);
        if (!visual) continue;
        if (visual->depth == 32) found = configs[i];
        *id = visual->visualid;
        XFree(visual);
    }
    if (configs) XFree(configs);
    return found;
}

static bool request_transparency(Error *error) {
    Display *x = XOpenDisplay(NULL);
    if (!x) return FAIL(error, ERROR_FAILED, NEEDS ", and cannot reach the X server.");
    bool composited = compositor_runs(x);
    VisualID visual = 0;
    bool found = composited && SDL_GL_LoadLibrary(NULL) == 0 && find_transparent_config(x, &visual);
    XCloseDisplay(x);
    if (!composited)
        return FAIL(error, ERROR_FAILED,
                    NEEDS ", and no compositor is running. Turn compositing on in the desktop's "
                          "settings, or start one such as picom.");
    if (!found) return FAIL(error, ERROR_FAILED, NO_TRANSPARENCY);
    char id[32];
    SDL_snprintf(id, sizeof id, "%lu", visual);
    SDL_SetHint(SDL_HINT_VIDEO_X11_WINDOW_VISUALID, id);
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_GL_SetAttribute(SDL_GL_ALPHA_SIZE, 8);
    return true;
}

static SDL_SysWMinfo x11_handles(const Window *window) {
    SDL_SysWMinfo handles = {0};
    SDL_VERSION(&handles.version);
    SDL_GetWindowWMInfo(window->sdl, &handles);
    return handles;
}

// SDL makes its context for an opaque visual whatever the window has, which Mesa refuses to show.
static bool use_transparent_context(Window *window) {
    Display *x = x11_handles(window).info.x11.display;
    VisualID visual = 0;
    GlxConfig config = find_transparent_config(x, &visual);
    CreateContext create = (CreateContext)window_gl_function("glXCreateContextAttribsARB");
    if (!config || !create) return false;
    const int version[] = {GLX_CONTEXT_MAJOR_VERSION, 3, GLX_CONTEXT_MINOR_VERSION, 3, None};
    SDL_GL_DeleteContext(window->context);
    window->context = create(x, config, NULL, True, version);
    return window->context && SDL_GL_MakeCurrent(window->sdl, window->context) == 0;
}

// The window manager never learns of the window, so it gets no border and never takes the keyboard.
// With an empty input region, the pointer falls through it.
static void make_intangible(const Window *window, SDL_Rect monitor) {
    SDL_SysWMinfo handles = x11_handles(window);
    Display *x = handles.info.x11.display;
    XWindow id = handles.info.x11.window;
    XChangeWindowAttributes(x, id, CWOverrideRedirect,
                            &(XSetWindowAttributes){.override_redirect = True});
    XMoveWindow(x, id, monitor.x, monitor.y);
    XserverRegion nothing = XFixesCreateRegion(x, NULL, 0);
    XFixesSetWindowShapeRegion(x, id, ShapeInput, 0, 0, nothing);
    XFixesDestroyRegion(x, nothing);
    // Compositors give this type neither a shadow nor a blurred background.
    Atom type = XInternAtom(x, "_NET_WM_WINDOW_TYPE_DND", False);
    XChangeProperty(x, id, XInternAtom(x, "_NET_WM_WINDOW_TYPE", False), XA_ATOM, 32,
                    PropModeReplace, (unsigned char *)&type, 1);
    const long never = 2;
    XChangeProperty(x, id, XInternAtom(x, "_NET_WM_BYPASS_COMPOSITOR", False), XA_CARDINAL, 32,
                    PropModeReplace, (const unsigned char *)&never, 1);
}

static Window *open_over_monitor(int display, Error *error) {
    SDL_Rect monitor = {0};
    if (SDL_GetDisplayBounds(display, &monitor) != 0) {
        error_format(error, ERROR_INPUT,
                     "There is no display %d: this machine has %d, numbered from 0.", display,
                     SDL_GetNumVideoDisplays());
        return NULL;
    }
    if (!request_transparency(error)) return NULL;
    // With video already started this is a hidden X11 window. SDL must never show it, for it would
    // give it the keyboard.
    WindowDef def = {.kind = WINDOW_OFFSCREEN,
                     .title = "plowlab overlay",
                     .width = monitor.w,
                     .height = monitor.h,
                     .catch_interrupt = true};
    Window *window = window_create(&def, error);
    SDL_GL_UnloadLibrary(); // loaded to find the visual; the window holds it too
    if (!window) return NULL;
    if (!use_transparent_context(window)) {
        error_format(error, ERROR_FAILED, NO_TRANSPARENCY);
        window_destroy(window);
        return NULL;
    }
    window->kind = WINDOW_FULL_SCREEN;
    make_intangible(window, monitor);
    SDL_GL_SetSwapInterval(1);
    return window;
}

Window *overlay_window_create(int display, Error *error) {
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "x11", SDL_HINT_OVERRIDE);
    if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0) {
        error_format(
            error, ERROR_FAILED,
            NEEDS
            ", and there is no X11 display here. Run it from an X11 session, with DISPLAY set.");
        return NULL;
    }
    Window *window = open_over_monitor(display, error);
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
    return window;
}

bool overlay_window_keep_on_top(Window *window, Error *error) {
    SDL_SysWMinfo handles = x11_handles(window);
    Display *x = handles.info.x11.display;
    bool composited = compositor_runs(x);
    if (composited)
        XMapRaised(x, handles.info.x11.window);
    else
        XUnmapWindow(x, handles.info.x11.window);
    XFlush(x);
    return composited ||
           FAIL(error, ERROR_FAILED, NEEDS ", and the compositor has stopped. Start it again.");
}

#else

static bool refuse(Error *error) {
    return FAIL(error, ERROR_FAILED,
                NEEDS ", and this plowlab was built without X11. Build it with -DPLOWLAB_X11=ON.");
}

Window *overlay_window_create(__attribute__((unused)) int display, Error *error) {
    refuse(error);
    return NULL;
}

bool overlay_window_keep_on_top(__attribute__((unused)) Window *window, Error *error) {
    return refuse(error);
}

#endif
