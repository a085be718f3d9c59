#include "markers/lsl_library.h"

#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "base/paths.h"
#include "os/process.h"

#define ADVICE                                                                                     \
    "Install it, as with `conda install -c conda-forge liblsl=1.16`, and set PLOWLAB_LIBLSL to "   \
    "the "                                                                                         \
    "path of the library if it is not found."
// The system's C++ library is loaded already, and conda's newer builds need a newer one.
#define ADVICE_FOR_CXX                                                                             \
    "It needs a newer C++ library than the system's. Install liblsl 1.16, or start plowlab with "  \
    "LD_PRELOAD set to the libstdc++.so.6 that lies beside liblsl."

// A cause that begins with the name only says that there is no such file. Any other is kept.
static OsLibrary *try_name(const char *name, Buffer *kept_cause) {
    const char *cause = NULL;
    OsLibrary *library = os_library_open(name, &cause);
    if (!library && !kept_cause->length && strncmp(cause, name, strlen(name)) != 0)
        buffer_add(kept_cause, cause);
    return library;
}

static OsLibrary *open_by_usual_names(Buffer *cause) {
    static const char *const names[] = {"liblsl.so.2", "liblsl.so", "liblsl.dylib", "lsl.dll"};
    const char *conda = os_environment("CONDA_PREFIX");
    char *folder = conda ? path_join(conda, "lib") : NULL;
    OsLibrary *library = NULL;
    for (size_t i = 0; i < COUNT_OF(names) && !library; i++) {
        char *path = folder ? path_join(folder, names[i]) : NULL;
        library = try_name(names[i], cause);
        if (!library && path) library = try_name(path, cause);
        free(path);
    }
    free(folder);
    return library;
}

static OsLibrary *open_library(Error *error) {
    const char *named = os_environment("PLOWLAB_LIBLSL"),
               *cause = "it is in none of the usual places";
    Buffer kept = {0};
    OsLibrary *library =
        named && *named ? os_library_open(named, &cause) : open_by_usual_names(&kept);
    if (kept.length) cause = buffer_text(&kept);
    if (!library)
        error_format(error, ERROR_FAILED, "--markers lsl cannot load the library liblsl: %s. %s",
                     cause, strstr(cause, "libstdc++") ? ADVICE_FOR_CXX : ADVICE);
    buffer_release(&kept);
    return library;
}

static OsFunction find(const LslLibrary *lsl, const char *name, const char **missing) {
    OsFunction function = os_library_function(lsl->library, name);
    if (!function) *missing = name;
    return function;
}

bool lsl_library_load(LslLibrary *lsl, Error *error) {
    lsl->library = open_library(error);
    if (!lsl->library) return false;
    const char *missing = NULL;
#define FIND(name) lsl->name = (__typeof__(lsl->name))find(lsl, "lsl_" #name, &missing)
    FIND(create_streaminfo);
    FIND(destroy_streaminfo);
    FIND(get_desc);
    FIND(append_child);
    FIND(append_child_value);
    FIND(create_outlet);
    FIND(destroy_outlet);
    FIND(push_sample_strtp);
    FIND(have_consumers);
    FIND(wait_for_consumers);
    FIND(local_clock);
#undef FIND
    return !missing || FAIL(error, ERROR_FAILED,
                            "the library found for --markers lsl has no %s, so it is not liblsl, "
                            "or is too old. " ADVICE,
                            missing);
}
