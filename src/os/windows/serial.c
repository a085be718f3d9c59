#include "os/serial.h"

#include <errno.h>
#include <stdio.h>

#include "os/windows/system.h"

static bool configure(HANDLE port, int baud) {
    DCB line = {.DCBlength = sizeof line};
    if (!GetCommState(port, &line)) {
        errno = ENOTTY;
        return false;
    }
    line = (DCB){.DCBlength = sizeof line,
                 .BaudRate = (DWORD)baud,
                 .fBinary = TRUE,
                 .fDtrControl = DTR_CONTROL_ENABLE,
                 .fRtsControl = RTS_CONTROL_ENABLE,
                 .ByteSize = 8,
                 .Parity = NOPARITY,
                 .StopBits = ONESTOPBIT,
                 .XonChar = line.XonChar,
                 .XoffChar = line.XoffChar};
    // A write ends once the driver has taken the byte. Only a device that is stuck takes this long.
    COMMTIMEOUTS patience = {.WriteTotalTimeoutConstant = 20};
    return (SetCommState(port, &line) && SetCommTimeouts(port, &patience)) || system_fail();
}

OsSerial *os_serial_open(const char *port, int baud) {
    char device[32]; // from COM10 up, a port has only its long name
    bool numbered = !_strnicmp(port, "COM", 3) && strlen(port) < 8;
    snprintf(device, sizeof device, "\\\\.\\%.8s", port);
    wchar_t *name = system_wide(numbered ? device : port);
    HANDLE handle =
        CreateFileW(name, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING, 0, NULL);
    bool opened = handle != INVALID_HANDLE_VALUE || system_fail();
    free(name);
    if (!opened && numbered && errno == EACCES) errno = EBUSY; // a port has one user at a time
    if (opened && configure(handle, baud)) return handle;
    if (opened) CloseHandle(handle);
    return NULL;
}

void os_serial_close(OsSerial *serial) {
    if (serial) CloseHandle(serial);
}

bool os_serial_write(OsSerial *serial, uint8_t byte) {
    DWORD written = 0;
    if (WriteFile(serial, &byte, 1, &written, NULL) && written == 1) return true;
    errno = EIO;
    return false;
}

bool os_serial_is_there(OsSerial *serial) {
    DCB line = {.DCBlength = sizeof line};
    if (GetCommState(serial, &line)) return true;
    errno = EIO;
    return false;
}
