#include "platform/x11/monitor.h"

#include <math.h>

#include "platform/x11/xlib.h"

// The 32-bit FNV-1a hash of the first block, which holds the maker, the model and the serial
// number.
static void read_edid(Display *x, RROutput output, Monitor *monitor) {
    enum { BLOCK_WORDS = 32 };
    Atom name = XInternAtom(x, RR_PROPERTY_RANDR_EDID, True), type;
    int format = 0;
    unsigned long count = 0, left;
    unsigned char *bytes = NULL;
    if (name != None)
        XRRGetOutputProperty(x, output, name, 0, BLOCK_WORDS, False, False, AnyPropertyType, &type,
                             &format, &count, &left, &bytes);
    uint32_t hash = 2166136261u;
    for (unsigned long i = 0; i < count; i++) hash = (hash ^ bytes[i]) * 16777619u;
    if (count) SDL_snprintf(monitor->edid, sizeof monitor->edid, "%08x", (unsigned)hash);
    if (bytes) XFree(bytes);
}

// A virtual screen's ramp holds zeros, or anything at all, until somebody sets it.
static bool is_set(const unsigned short *ramp, int size) {
    for (int i = 1; i < size; i++)
        if (ramp[i] < ramp[i - 1]) return false;
    return ramp[size - 1] > 0;
}

static double sample(const unsigned short *ramp, int size, double share) {
    double place = share * (size - 1);
    int below = SDL_min((int)place, size - 2);
    double value = ramp[below] + (place - below) * (ramp[below + 1] - ramp[below]);
    return round(value / UINT16_MAX * 1e4) / 1e4;
}

static void read_ramp(Display *x, RRCrtc crtc, Monitor *monitor) {
    XRRCrtcGamma *gamma = XRRGetCrtcGamma(x, crtc);
    if (!gamma) return;
    const unsigned short *ramps[] = {gamma->red, gamma->green, gamma->blue};
    monitor->ramp_known = gamma->size >= 2;
    bool set = monitor->ramp_known && is_set(gamma->red, gamma->size);
    for (int primary = 0; primary < 3 && monitor->ramp_known; primary++)
        for (int i = 0; i < MONITOR_RAMP_POINTS; i++) {
            double share = i / (MONITOR_RAMP_POINTS - 1.0);
            monitor->ramp[primary][i] = set ? sample(ramps[primary], gamma->size, share) : share;
        }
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
