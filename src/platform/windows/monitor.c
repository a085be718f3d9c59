#include <wchar.h>

#include <windows.h>

#include "platform/monitor_facts.h"
#include "platform/windows/parts.h"

// A monitor's interface is named \\?\DISPLAY#MODEL#INSTANCE#{CLASS}, after its key in the registry.
static DWORD read_edid(const wchar_t *display, BYTE *edid, DWORD size) {
    DISPLAY_DEVICEW device = {.cb = sizeof device};
    if (!EnumDisplayDevicesW(display, 0, &device, EDD_GET_DEVICE_INTERFACE_NAME)) return 0;
    wchar_t key[256] = L"SYSTEM\\CurrentControlSet\\Enum\\DISPLAY";
    wchar_t *first = wcschr(device.DeviceID, L'#'), *last = wcsrchr(device.DeviceID, L'#');
    if (first == last) return 0;
    *last = L'\0';
    for (wchar_t *mark; (mark = wcschr(first, L'#'));) *mark = L'\\';
    wcscat(wcscat(key, first), L"\\Device Parameters");
    return RegGetValueW(HKEY_LOCAL_MACHINE, key, L"EDID", RRF_RT_REG_BINARY, NULL, edid, &size) ==
                   ERROR_SUCCESS
               ? size
               : 0;
}

static void read_identity(const wchar_t *display, Monitor *monitor) {
    enum { WIDTH_CM_AT = 21, HEIGHT_CM_AT = 22 };
    BYTE edid[2048];
    if (read_edid(display, edid, sizeof edid) < EDID_BLOCK_BYTES) return;
    monitor_take_edid(monitor, edid, EDID_BLOCK_BYTES);
    int long_cm = edid[WIDTH_CM_AT], short_cm = edid[HEIGHT_CM_AT];
    // With one of them 0, the other is only a shape, as for a projector.
    if (long_cm && short_cm)
        monitor->width_mm = 10 * (monitor->width_px < monitor->height_px ? short_cm : long_cm);
}

// Colour profiles load this ramp. Night light works after it, and cannot be seen here.
static void read_ramp(const wchar_t *display, Monitor *monitor) {
    HDC device = CreateDCW(display, NULL, NULL, NULL);
    WORD ramp[3][256];
    if (device && GetDeviceGammaRamp(device, ramp))
        monitor_take_ramp(monitor, (const uint16_t *[]){ramp[0], ramp[1], ramp[2]}, 256);
    if (device) DeleteDC(device);
}

void windows_describe_monitor(int x_px, int y_px, Monitor *monitor) {
    MONITORINFOEXW info = {.cbSize = sizeof info};
    HMONITOR handle = MonitorFromPoint((POINT){x_px, y_px}, MONITOR_DEFAULTTONEAREST);
    if (!GetMonitorInfoW(handle, (MONITORINFO *)&info)) return;
    read_identity(info.szDevice, monitor);
    read_ramp(info.szDevice, monitor);
}
