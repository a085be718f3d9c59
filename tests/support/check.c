#include "support/check.h"

void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line) {
    if (fabs(actual - expected) <= tolerance) return;
    print_error("%s is %.9g, not %.9g within %g\n", what, actual, expected, tolerance);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (text && strstr(text, part)) return;
    print_error("\"%s\" is missing from:\n%s\n", part, text ? text : "(null)");
    _fail(file, line);
}

void check_ok(bool ok, const Error *error, const char *file, int line) {
    if (ok) return;
    print_error("%s\n", error->message);
    _fail(file, line);
}
