#include "session/record.h"

const char *data_source_name(DataSource source) {
    static const char *const names[] = {"subject", "pilot", "simulated"};
    return names[source];
}
