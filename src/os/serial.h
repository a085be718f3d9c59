// Serial ports, for writing: 8 bits, no parity, one stop bit and no flow control. Nothing here
// waits. What fails returns false or NULL, and sets errno.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct OsSerial OsSerial;

// ENOTTY for a file that is no port, and EINVAL for a speed that the system lacks.
OsSerial *os_serial_open(const char *port, int baud);
void os_serial_close(OsSerial *serial); // takes NULL
bool os_serial_write(OsSerial *serial, uint8_t byte);
bool os_serial_is_there(OsSerial *serial); // false once it has been unplugged
