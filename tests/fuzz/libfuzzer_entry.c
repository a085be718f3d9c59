// libFuzzer's way in. The environment variable READER names the reader to try.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/readers.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    // Loading the plow for each input would be slow, but its assets keep every lamp ever seen.
    enum { INPUTS_PER_SANDBOX = 20000 };
    static Sandbox sandbox;
    static unsigned input_count;
    if (input_count++ % INPUTS_PER_SANDBOX == 0) {
        if (sandbox.files) sandbox_destroy(&sandbox);
        sandbox = sandbox_create();
    }
    const char *name = getenv("READER");
    const Reader *reader = READERS;
    while (name && reader->name && strcmp(reader->name, name) != 0) reader++;
    if (!reader->name) abort();
    Error error;
    reader_try(reader, &sandbox, bytes, size, &error);
    return 0;
}
