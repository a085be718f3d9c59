#include "os/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

struct OsSerial {
    int file;
};

static bool configure(int file, int baud) {
    static const struct {
        int baud;
        speed_t code;
    } speeds[] = {{1200, B1200},   {2400, B2400},     {4800, B4800},
                  {9600, B9600},   {19200, B19200},   {38400, B38400},
                  {57600, B57600}, {115200, B115200}, {230400, B230400}};
    struct termios line;
    if (tcgetattr(file, &line) != 0) return false;
    cfmakeraw(&line);
    line.c_iflag &= ~(tcflag_t)IXOFF; // or a box that talks back could be sent XOFF as a marker
    line.c_cflag = (line.c_cflag | CLOCAL) & ~(tcflag_t)(CSTOPB | CRTSCTS);
    for (size_t i = 0; i < sizeof speeds / sizeof *speeds; i++)
        if (speeds[i].baud == baud)
            return cfsetspeed(&line, speeds[i].code) == 0 && tcsetattr(file, TCSANOW, &line) == 0;
    errno = EINVAL;
    return false;
}

OsSerial *os_serial_open(const char *port, int baud) {
    int file = open(port, O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0) return NULL;
    OsSerial *serial = configure(file, baud) ? malloc(sizeof *serial) : NULL;
    if (serial) {
        serial->file = file;
        return serial;
    }
    int cause = errno;
    close(file);
    errno = cause;
    return NULL;
}

void os_serial_close(OsSerial *serial) {
    if (!serial) return;
    close(serial->file);
    free(serial);
}

bool os_serial_write(OsSerial *serial, uint8_t byte) {
    return write(serial->file, &byte, 1) == 1;
}

bool os_serial_is_there(OsSerial *serial) {
    struct pollfd port = {.fd = serial->file};
    if (poll(&port, 1, 0) <= 0 || !(port.revents & (POLLHUP | POLLERR))) return true;
    errno = EIO;
    return false;
}
