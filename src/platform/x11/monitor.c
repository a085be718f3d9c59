#include "platform/x11/monitor.h"

#include "platform/monitor_facts.h"
#include "platform/x11/xlib.h"

static void read_edid(Display *x, RROutput output, Monitor *monitor) {
    enum { BLOCK_WORDS = EDID_BLOCK_BYTES / 4 };
    Atom name = XInternAtom(x, RR_PROPERTY_RANDR_EDID, True), type;
    int format = 0;
    unsigned long count = 0, left;
    unsigned char *bytes = NULL;
    if (name != None)
        XRRGetOutputProperty(x, output, name, 0, BLOCK_WORDS, False, False, AnyPropertyType, &type,
                             &format, &count, &left, &bytes);
    monitor_take_edid(monitor, bytes, count);
    if (bytes) XFree(bytes);
}

static void read_ramp(Display *x, RRCrtc crtc, Monitor *monitor) {
    XRRCrtcGamma *gamma = XRRGetCrtcGamma(x, crtc);
    if (!gamma) return;
    monitor_take_ramp(monitor, (const uint16_t *[]){gamma->red, gamma->green, gamma->blue},
                      gamma->size);
    XRRFreeGamma(gamma);
}

static bool describe_crtc(Display *x, XRRScreenResources *screen, RRCrtc crtc, SDL_Point point,
                          Monitor *monitor) {
    XRRCrtcInfo *info = XRRGetCrtcInfo(x, screen, crtc);
    if (!info) return false;
    SDL_Rect area = {info->x, info->y, (int)info->width, (int)info->height};
    XRROutputInfo *output = info->noutput && SDL_PointInRect(&point, &area)
                                ? XRRGetOutputInfo(x, screen, info->outputs[0])
                                : NULL;
    bool found = output != NULL;
    if (found) {
        read_edid(x, info->outputs[0], monitor);
        bool on_side = info->rotation & (RR_Rotate_90 | RR_Rotate_270);
        // Without an EDID the server makes a size up.
        if (*monitor->edid)
            monitor->width_mm = (int)(on_side ? output->mm_height : output->mm_width);
        read_ramp(x, crtc, monitor);
        XRRFreeOutputInfo(output);
    }
    XRRFreeCrtcInfo(info);
    return found;
}

void x11_describe_monitor(int x_px, int y_px, Monitor *monitor) {
    Display *x = XOpenDisplay(NULL);
    if (!x) return;
    int unused;
    // XWayland sees neither the monitor nor the compositor's ramp.
    XRRScreenResources *screen = XRRQueryExtension(x, &unused, &unused) && !x11_is_xwayland(x)
                                     ? XRRGetScreenResourcesCurrent(x, DefaultRootWindow(x))
                                     : NULL;
    for (int i = 0; screen && i < screen->ncrtc; i++)
        if (describe_crtc(x, screen, screen->crtcs[i], (SDL_Point){x_px, y_px}, monitor)) break;
    if (screen) XRRFreeScreenResources(screen);
    XCloseDisplay(x);
}
