#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "markers/outlet.h"
#include "os/serial.h"

enum { USUAL_BAUD = 115200 }; // a byte then takes under 0.1 ms

typedef struct {
    Outlet outlet;
    char *port;
    int baud;
    OsSerial *serial; // NULL while it is lost
} SerialOutlet;

static bool lose(SerialOutlet *port) {
    os_serial_close(port->serial);
    port->serial = NULL;
    return false;
}

static bool put_byte(Outlet *outlet, uint8_t byte) {
    SerialOutlet *port = (SerialOutlet *)outlet;
    return port->serial && (os_serial_write(port->serial, byte) || lose(port));
}

static bool put(Outlet *outlet, const Marker *marker) {
    return put_byte(outlet, (uint8_t)marker->code);
}

static bool put_zero(Outlet *outlet) {
    return put_byte(outlet, 0);
}

static OutletState check(Outlet *outlet) {
    SerialOutlet *port = (SerialOutlet *)outlet;
    if (!port->serial) port->serial = os_serial_open(port->port, port->baud);
    bool there = port->serial && (os_serial_is_there(port->serial) || lose(port));
    return there ? OUTLET_WELL : OUTLET_LOST;
}

static void close_port(Outlet *outlet) {
    SerialOutlet *port = (SerialOutlet *)outlet;
    os_serial_close(port->serial);
    free(port->port);
    free(port);
}

static void explain(const SerialOutlet *port, int cause, Error *error) {
    if (cause == EINVAL)
        error_format(error, ERROR_INPUT,
                     "the marker port %s cannot be set to that speed. Give a standard one after "
                     "the @, such as 9600 or 115200.",
                     port->port);
    else if (cause == ENOTTY || cause == EISDIR)
        error_format(error, ERROR_INPUT,
                     "%s is not a serial port, so it cannot take markers. A trigger box is "
                     "usually /dev/ttyUSB0 or /dev/ttyACM0.",
                     port->port);
    else
        error_format(error, ERROR_FAILED, "the marker port %s cannot be opened: %s. %s", port->port,
                     strerror(cause),
                     cause == EACCES ? "Add this user to the port's group, usually dialout, and "
                                       "log in again."
                                     : "Plug the trigger box in, and check its name.");
}

static int take_baud(char *place) {
    char *at = strrchr(place, '@');
    if (!at) return USUAL_BAUD;
    *at++ = '\0';
    size_t digits = strspn(at, "0123456789");
    return digits < 9 && !at[digits] ? (int)strtol(at, NULL, 10) : 0;
}

Outlet *serial_outlet_open(const char *place, Error *error) {
    SerialOutlet *port = NEW(SerialOutlet, 1);
    port->outlet = (Outlet){"serial", MARKER_TO_PORTS, put, put_zero, check, close_port};
    port->port = memory_copy_text(place);
    port->baud = take_baud(port->port);
    port->serial = os_serial_open(port->port, port->baud);
    if (port->serial) return &port->outlet;
    explain(port, errno, error);
    close_port(&port->outlet);
    return NULL;
}
