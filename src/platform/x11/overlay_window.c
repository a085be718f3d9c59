#include "platform/overlay_window.h"

#include "platform/x11/shared_picture.h"
#include "platform/x11/xlib.h"

#define NEEDS "The overlay needs an X11 desktop with a compositor"
#define NO_TRANSPARENCY                                                                            \
    NEEDS ", and this X server offers no transparent window. Check the graphics driver."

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

static VisualID find_transparent_visual(Display *x, bool for_gl) {
    VisualID id = None;
    XVisualInfo visual;
    if (for_gl) return find_transparent_config(x, &id) ? id : None;
    return XMatchVisualInfo(x, DefaultScreen(x), 32, TrueColor, &visual) ? visual.visualid : None;
}

static bool request_transparency(bool for_gl, Error *error) {
    Display *x = XOpenDisplay(NULL);
    if (!x) return FAIL(error, ERROR_FAILED, NEEDS ", and cannot reach the X server.");
    bool composited = compositor_runs(x);
    VisualID visual = composited ? find_transparent_visual(x, for_gl) : None;
    XCloseDisplay(x);
    if (!composited)
        return FAIL(error, ERROR_FAILED,
                    NEEDS ", and no compositor is running. Turn compositing on in the desktop's "
                          "settings, or start one such as picom.");
    if (visual == None) return FAIL(error, ERROR_FAILED, NO_TRANSPARENCY);
    char id[32];
    SDL_snprintf(id, sizeof id, "%lu", visual);
    SDL_SetHint(SDL_HINT_VIDEO_X11_WINDOW_VISUALID, id);
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_GL_SetAttribute(SDL_GL_ALPHA_SIZE, 8);
    return true;
}

// SDL makes its context for an opaque visual whatever the window has, which Mesa refuses to show.
static bool use_transparent_context(Window *window) {
    Display *x = x11_handles(window).display;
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
    X11Handles handles = x11_handles(window);
    Display *x = handles.display;
    XWindow id = handles.window;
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

// With video already started this is a hidden X11 window. SDL must never show it, for it would give
// it the keyboard.
static Window *open_transparent(SDL_Rect monitor, WindowDrawing drawing, Error *error) {
    WindowDef def = {.kind = WINDOW_OFFSCREEN,
                     .title = "plowlab overlay",
                     .width = monitor.w,
                     .height = monitor.h,
                     .catch_interrupt = true,
                     .drawing = drawing};
    bool gl = drawing == WINDOW_DRAW_OPENGL;
    bool loaded = gl && SDL_GL_LoadLibrary(NULL) == 0; // to find the visual
    Window *window = request_transparency(gl, error) ? window_create(&def, error) : NULL;
    if (loaded) SDL_GL_UnloadLibrary();
    if (!window) return NULL;
    window->kind = WINDOW_FULL_SCREEN;
    if (!gl) {
        presenter_destroy(window->presenter);
        window->presenter = shared_picture_create(window);
    }
    if (gl ? use_transparent_context(window) : window->presenter != NULL) return window;
    error_format(error, ERROR_FAILED, NO_TRANSPARENCY);
    window_destroy(window);
    return NULL;
}

static Window *open_over_monitor(int display, WindowDrawing drawing, Error *error) {
    SDL_Rect monitor = {0};
    if (SDL_GetDisplayBounds(display, &monitor) != 0) {
        error_format(error, ERROR_INPUT,
                     "There is no display %d: this machine has %d, numbered from 0.", display,
                     SDL_GetNumVideoDisplays());
        return NULL;
    }
    bool best = drawing == WINDOW_DRAW_BEST;
    Window *window = open_transparent(monitor, best ? WINDOW_DRAW_OPENGL : drawing, error);
    if (best && !(window && window->has_card)) {
        window_destroy(window);
        window = open_transparent(monitor, WINDOW_DRAW_PIXELS, error);
    }
    if (!window) return NULL;
    make_intangible(window, monitor);
    presenter_keep_sync(window->presenter, true);
    return window;
}

Window *overlay_window_create(int display, WindowDrawing drawing, Error *error) {
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "x11", SDL_HINT_OVERRIDE);
    if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0) {
        error_format(
            error, ERROR_FAILED,
            NEEDS
            ", and there is no X11 display here. Run it from an X11 session, with DISPLAY set.");
        return NULL;
    }
    Window *window = open_over_monitor(display, drawing, error);
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
    return window;
}

bool overlay_window_keep_on_top(Window *window, Error *error) {
    X11Handles handles = x11_handles(window);
    Display *x = handles.display;
    bool composited = compositor_runs(x);
    if (composited)
        XMapRaised(x, handles.window);
    else
        XUnmapWindow(x, handles.window);
    XFlush(x);
    return composited ||
           FAIL(error, ERROR_FAILED, NEEDS ", and the compositor has stopped. Start it again.");
}
