#include "report/script.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "export/columns.h"

// Users' text goes only into R's strings, never into its names or comments.
static void add_string(Buffer *out, const char *text) {
    buffer_add_char(out, '"');
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        // R refuses bare marks of writing direction, which lie in these two blocks of Unicode.
        if (c[0] == 0xE2 && (c[1] == 0x80 || c[1] == 0x81) && c[2]) {
            buffer_printf(out, "\\x%02x\\x%02x\\x%02x", c[0], c[1], c[2]);
            c += 2;
        } else if (*c < ' ') {
            buffer_printf(out, "\\x%02x", *c);
        } else {
            buffer_printf(out, "%s%c", *c == '"' || *c == '\\' ? "\\" : "", *c);
        }
    }
    buffer_add_char(out, '"');
}

static void add_strings(Buffer *out, const char *name, const char *const *texts, size_t count,
                        const char *comment) {
    buffer_printf(out, "%s <- %s", name, count ? "c(" : "character(");
    for (size_t i = 0; i < count; i++) {
        if (i > 0) buffer_add(out, ", ");
        add_string(out, texts[i]);
    }
    buffer_printf(out, ") # %s\n", comment);
}

static bool add_piece(Buffer *out, const char *name, Error *error) {
    char file[64];
    snprintf(file, sizeof file, "analysis/%s.R", name);
    size_t size = 0;
    char *path = path_bundled(file), *text = path_read(path, LIMIT_DATA_FILE_BYTES, &size, error);
    bool ok = text != NULL;
    if (ok) buffer_add(out, text);
    free(text);
    free(path);
    return ok;
}

static bool is_in_chapter(const Chapter *chapter, const DatasetSession *exported) {
    for (size_t i = 0; i < chapter->dataset->session_count; i++) {
        const DatasetSession *own = &chapter->dataset->sessions[i];
        if (own->study == chapter->cohort->study && own->source == chapter->cohort->source &&
            own->source == exported->source && own->number == exported->number &&
            strcmp(own->code, exported->code) == 0 &&
            strcmp(own->study->name, exported->study->name) == 0)
            return true;
    }
    return false;
}

// The export keeps apart the versions that the report pools. Returns one of them.
static const DatasetStudy *add_versions(Buffer *out, const Chapter *chapter,
                                        const Dataset *exported) {
    const char **checksums = ARENA_NEW(chapter->arena, const char *, exported->study_count);
    const DatasetStudy *found = NULL;
    size_t count = 0;
    for (const DatasetStudy *study = exported->studies;
         study < exported->studies + exported->study_count; study++) {
        for (size_t i = 0; i < exported->session_count && found != study; i++)
            if (exported->sessions[i].study == study &&
                is_in_chapter(chapter, &exported->sessions[i]))
                checksums[count++] = (found = study)->sha256;
    }
    add_strings(out, "versions", checksums, count, "of the protocol");
    return found;
}

static const char *heading_of(Columns columns, const DatasetStudy *study, const Dimension *d) {
    for (const Column *c = columns.columns; c < columns.columns + columns.count && !d->param; c++)
        if (c->kind == CELL_FACTOR && c->place_by_study[study->index] == (int)d->factor)
            return c->name;
    Setting named;
    return setting_named(&named, d->key) ? setting_name(&named) : d->key;
}

// A parameter's column has the value that was used, which need not be spelt as its label is.
static const char *cell_of(const Chapter *chapter, const Dimension *d, size_t level) {
    const Shown *shown = chapter->cohort->shown_at_level[d->factor][level];
    const char *text = d->param && shown->count
                           ? shown->texts[0]
                           : chapter->cohort->study->factors[d->factor].labels[level];
    return sheet_would_calculate(text) ? arena_printf(chapter->arena, "'%s", text) : text;
}

static bool add_level(Buffer *out, const Chapter *chapter, const Dimension *d, size_t place,
                      Error *error) {
    if (!d->param || d->param->type != PARAM_NUMBER) {
        add_string(out, cell_of(chapter, d, place));
        return true;
    }
    buffer_add_number(out, d->numbers[place]);
    return !isnan(d->numbers[place]) ||
           FAIL(error, ERROR_INPUT,
                "--with-analysis: in %s, the level %s of %s is no fixed number, so trials.csv does "
                "not name it. Leave the option out, and take the numbers from \"plowlab report "
                "--tables\". In a new study, give such levels names.",
                chapter->cohort->study->name, d->plain_labels[place], d->key);
}

static bool add_factors(Buffer *out, const Chapter *chapter, const char *const *headings,
                        Error *error) {
    buffer_add(out, "# The factors that make the conditions, each with its reference first.\n"
                    "factors <- list(");
    bool ok = true, any = false;
    for (size_t i = 0; i < chapter->layout->count; i++) {
        const Dimension *d = &chapter->layout->dimensions[i];
        if (!(chapter->layout->conditions & factor_set_of(i))) continue;
        buffer_add(out, any ? ",\n                " : "");
        any = true;
        add_string(out, headings[i]);
        buffer_add(out, " = c(");
        for (size_t n = 0; n < d->count && ok; n++) {
            if (n > 0) buffer_add(out, ", ");
            ok = add_level(out, chapter, d, n == 0 ? d->reference : n - (n <= d->reference), error);
        }
        buffer_add(out, ")");
    }
    buffer_add(out, ")\n");
    return ok;
}

static void add_some_factors(Buffer *out, const char *name, const char *const *headings,
                             FactorSet factors, const char *comment) {
    const char *some[LIMIT_FACTORS];
    size_t count = 0;
    for (size_t i = 0; i < LIMIT_FACTORS; i++)
        if (factors & factor_set_of(i)) some[count++] = headings[i];
    add_strings(out, name, some, count, comment);
}

static void add_rules(Buffer *out, const Protocol *protocol) {
    buffer_add(out, "rules <- c(");
    for (ExclusionRule rule = 0, count = 0; rule < EXCLUSION_RULE_COUNT; rule++) {
        if (isnan(protocol->exclude[rule])) continue;
        buffer_printf(out, "%s%s = ", count++ ? ", " : "", EXCLUSION_RULE_NAMES[rule]);
        buffer_add_number(out, protocol->exclude[rule]);
    }
    buffer_add(out, ")\n");
}

static bool add_design(Buffer *out, const Chapter *chapter, const Dataset *exported, Error *error) {
    const Layout *layout = chapter->layout;
    buffer_add(out, "# ---- The design\n\nstudy <- ");
    add_string(out, chapter->cohort->study->name);
    buffer_printf(out, "\ndata_source <- \"%s\"\n", data_source_name(chapter->cohort->source));
    const DatasetStudy *study = add_versions(out, chapter, exported);
    if (!study)
        return FAIL(error, ERROR_FAILED, "A session began during the export. Export again.");
    Columns columns = columns_of_trials(chapter->arena, exported, FORMAT_CSV);
    const char *headings[LIMIT_FACTORS] = {0}, *sides[COMPARISON_PANEL_LIMIT];
    FactorSet between = 0, sizes = 0;
    for (size_t i = 0; i < layout->count; i++) {
        headings[i] = heading_of(columns, study, &layout->dimensions[i]);
        between |= layout->dimensions[i].between ? factor_set_of(i) : 0;
        sizes |= layout->dimensions[i].is_change ? factor_set_of(i) : 0;
    }
    if (!add_factors(out, chapter, headings, error)) return false;
    add_some_factors(out, "compared", headings, layout->compared,
                     "at the same levels of the others");
    add_some_factors(out, "between", headings, between & layout->conditions, "subjects");
    add_some_factors(out, "sizes", headings, sizes & layout->conditions,
                     "changes of speed, whose sign is the direction");
    const Comparison *lead = chapter->headlines[0].comparison;
    for (size_t p = 0; p < lead->panel_count; p++) sides[p] = side_key(lead->panels[p].side);
    add_strings(out, "directions", sides, lead->panel_count, "of the headline");
    if (cohort_has_exclusion_rules(chapter->cohort)) add_rules(out, chapter->cohort->protocol);
    buffer_add(out, "\n");
    return true;
}

static void add_measure(Buffer *out, Arena *arena, const Comparison *c, const char *separator) {
    assert(c->measure->in_r);
    buffer_printf(out, "%s%s = %s", separator, measure_key(arena, c->measure), c->measure->in_r);
}

static void add_measures(Buffer *out, const Chapter *chapter) {
    const char *shares[HEADLINE_LIMIT];
    size_t share_count = 0;
    buffer_add(out,
               "# ---- The headline\n\n# Each trial's value, named as in the report's tables.\n"
               "headline <- with(trials, list(");
    for (size_t h = 0; h < chapter->headline_count; h++) {
        const Comparison *c = chapter->headlines[h].comparison;
        add_measure(out, chapter->arena, c, h ? ",\n  " : "\n  ");
        if (c->measure->is_percent) shares[share_count++] = c->measure->key;
    }
    buffer_add(out, "))\nsecond_way <- list(");
    if (chapter->headlines[0].second_way)
        add_measure(out, chapter->arena, chapter->headlines[0].second_way, "");
    buffer_add(out, ")\n");
    add_strings(out, "shares", shares, share_count, "measures that are 0 or 1");
}

bool script_write(const Chapter *chapter, const Dataset *exported, Buffer *out, Error *error) {
    assert(chapter->headline_count > 0);
    buffer_add(out,
               "# Works out the headline of plowlab's report from this export, and fits a mixed "
               "model.\n# Run it with Rscript, or source() it from this folder. The model needs "
               "the package lme4.\n# Written by plowlab " PLOWLAB_VERSION ". Edit a copy: the "
               "next export replaces it.\n\n");
    const char *piece = chapter->headlines[0].comparison->measure->r_piece;
    if (!add_design(out, chapter, exported, error) || !add_piece(out, "read", error) ||
        (cohort_has_exclusion_rules(chapter->cohort) && !add_piece(out, "rules", error)) ||
        !add_piece(out, "conditions", error) || (piece && !add_piece(out, piece, error)))
        return false;
    add_measures(out, chapter);
    return add_piece(out, "results", error);
}
