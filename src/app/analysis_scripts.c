#include "app/analysis_scripts.h"

#include "report/report.h"
#include "report/script.h"

static bool add_script(ExportDef *def, Arena *arena, const Chapter *chapter,
                       const Dataset *exported, Error *error) {
    if (chapter->headline_count == 0) return true;
    Buffer text = {0};
    bool ok = script_write(chapter, exported, &text, error);
    size_t number = ++def->extra_count;
    def->extras[number - 1] =
        (ExportExtra){number > 1 ? arena_printf(arena, "analysis-%zu.R", number) : "analysis.R",
                      wording_keep(arena, &text)};
    return ok;
}

bool analysis_scripts_add(ExportDef *def, Arena *arena, const DatasetDef *databases,
                          const Dataset *exported, Error *error) {
    if (def->format != FORMAT_CSV || def->dialect != DIALECT_CSV)
        return FAIL(error, ERROR_INPUT,
                    "--with-analysis goes with plain CSV, which its script reads. Leave out "
                    "--format, --excel and --semicolons, or export to a second folder.");
    DatasetDef analysed = *databases;
    analysed.for_analysis = true;
    Dataset *dataset = dataset_open(&analysed, error);
    if (!dataset) return false;
    size_t count = 0;
    const ChapterKey *keys = chapter_keys(arena, dataset, &count);
    def->extras = ARENA_NEW(arena, ExportExtra, count);
    bool ok = true;
    for (size_t i = 0; i < count && ok; i++) {
        Chapter chapter;
        ok = report_analyse(&chapter, dataset, keys[i], (ReferenceRequests){0}, def->findings,
                            error) &&
             add_script(def, arena, &chapter, exported, error);
        chapter_release(&chapter);
    }
    dataset_close(dataset);
    if (ok && def->extra_count == 0)
        findings_warning(def->findings,
                         "The report has no headline for these data, so there is no R script.");
    return ok;
}
