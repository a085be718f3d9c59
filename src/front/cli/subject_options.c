#include "front/cli/subject_options.h"

bool subject_options_read(const Arguments *arguments, HoldersDef *def, Error *error) {
    DatasetDef databases;
    if (!argument_databases(arguments, &databases, error)) return false;
    *def = (HoldersDef){databases.paths, databases.path_count,
                        argument_text(arguments, "subject", ""), SOURCE_ANY};
    return argument_choice(arguments, "source", &def->source, error);
}
