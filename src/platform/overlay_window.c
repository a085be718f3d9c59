#include "platform/overlay_window.h"

#define NEEDS "The overlay needs an X11 desktop with a compositor"

#ifdef PLOWLAB_X11

#include "platform/window_sdl.h"

// X11 has a Window of its own.
#define Window XWindow
#include <SDL_syswm.h>
#include <X11/Xatom.h>
#include <X11/Xutil.h>
#include <X11/extensions/Xfixes.h>
#include <X11/extensions/shapeconst.h>
#undef Window

// Attribute names from the GLX specification, whose library SDL loads at run time.
enum { GLX_USE_GL = 1, GLX_DOUBLEBUFFER = 5, GLX_ALPHA_SIZE = 11, GLX_SAMPLES = 100001 };
typedef int (*GetConfig)(Display *, XVisualInfo *, int, int *);

static bool compositor_runs(Display *x) {
    char name[32];
    SDL_snprintf(name, sizeof name, "_NET_WM_CM_S%d", DefaultScreen(x));
    return XGetSelectionOwner(x, XInternAtom(x, name, False)) != None;
}

static int visual_attribute(Display *x, XVisualInfo *visual, int attribute) {
    GetConfig get_config = (GetConfig)window_gl_function("glXGetConfig");
    int value = 0;
    return get_config && get_config(x, visual, attribute, &value) == 0 ? value : 0;
}

// A compositor blends only a window whose visual is 32 bits deep.
static VisualID find_transparent_visual(Display *x) {
    XVisualInfo wanted = {.screen = DefaultScreen(x), .depth = 32, .class = TrueColor};
    int count = 0;
    XVisualInfo *visuals =
        XGetVisualInfo(x, VisualScreenMask | VisualDepthMask | VisualClassMask, &wanted, &count);
    VisualID found = 0;
    for (int i = 0; i < count && !found; i++)
        if (visual_attribute(x, &visuals[i], GLX_USE_GL) &&
            visual_attribute(x, &visuals[i], GLX_DOUBLEBUFFER) &&
            visual_attribute(x, &visuals[i], GLX_ALPHA_SIZE) == 8 &&
            !visual_attribute(x, &visuals[i], GLX_SAMPLES))
            found = visuals[i].visualid;
    if (visuals) XFree(visuals);
    return found;
}

static bool request_transparency(Error *error) {
    Display *x = XOpenDisplay(NULL);
    if (!x) return FAIL(error, ERROR_FAILED, NEEDS ", and cannot reach the X server.");
    bool composited = compositor_runs(x);
    VisualID visual = composited && SDL_GL_LoadLibrary(NULL) == 0 ? find_transparent_visual(x) : 0;
    XCloseDisplay(x);
    if (!composited)
        return FAIL(error, ERROR_FAILED,
                    NEEDS ", and no compositor is running. Turn compositing on in the desktop's "
                          "settings, or start one such as picom.");
    if (!visual)
        return FAIL(
            error, ERROR_FAILED,
            NEEDS
            ", and this X server offers OpenGL no transparent window. Check the graphics driver.");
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
    if (!window) return NULL;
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
