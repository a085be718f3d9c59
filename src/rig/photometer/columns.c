#include "rig/photometer/columns.h"

#include <string.h>

#include "base/heading.h"
#include "rig/photometer/cells.h"
#include "rig/photometer/patches.h"

static const char NEEDS[] = "code and luminance; or code, red, green and blue; or R, G, B and "
                            "luminance, with the light in cd/m2";
static const char CODE_WORDS[] =
    "code codes level levels value values gray grey greyscale grayscale rgb input in intensity dac "
    "ddl dv pixel digital drive signal stimulus ire percent setting";
static const char COUNTER_WORDS[] = "index idx i n no nr number id step patch sample row time";
// Figures worked out from the readings, or ones that the display was meant to give.
static const char DERIVED_WORDS[] =
    "sd std stdev stddev sem se error err var variance min max target expected predicted fit "
    "fitted ideal model corrected linearized linearised gamma delta log";

// How surely a heading means a luminance.
typedef enum { NOT_LIGHT, UNNAMED, VAGUE, CIE_Y, NAMED } Certainty;

typedef struct {
    const char *text;
    Heading heading;
    Shown shown;
    Certainty certainty;
    double low, high; // of its numbers
    bool is_numeric;
} Column;

Shown shown_named(const char *text) {
    static const char *const WORDS[] = {"red r lr rot rouge rojo", "green g lg gruen vert verde",
                                        "blue b lb blau bleu azul",
                                        "grey gray greys grays white w black k all achromatic"};
    Heading heading = heading_of(text);
    int count = 0;
    Shown found = SHOWN_BY_ROW;
    for (Shown shown = SHOWN_RED; shown <= SHOWN_GREY; shown++)
        if (heading_has(&heading, WORDS[shown]) && !count++) found = shown;
    return count == 1 ? found : SHOWN_BY_ROW;
}

void shown_drive(Shown shown, double code, double drive[3]) {
    for (int i = 0; i < PRIMARY_COUNT; i++)
        drive[i] = shown >= SHOWN_GREY || (int)shown == i ? code : NAN;
}

double luminance_unit_cd_m2(const char *text) {
    const double FOOT_LAMBERT_CD_M2 = 3.4262591; // 1/pi candela to the square foot
    Heading heading = heading_of(text);
    if (strchr(text, '%') ||
        heading_has(&heading, "lux lx illuminance v mv volt volts voltage mw uw nw watt watts sr "
                              "radiance irradiance power norm normalized normalised relative rel"))
        return NAN;
    bool has_f_l = heading_has(&heading, "f ft") && heading_has(&heading, "l");
    if (has_f_l || heading_has(&heading, "fl ftl lambert lamberts footlambert footlamberts"))
        return FOOT_LAMBERT_CD_M2;
    if (heading_has(&heading, "mcd")) return 0.001;
    return heading_has(&heading, "cd cdm candela candelas nit nits nt") ? 1 : 0;
}

static Certainty certainty_of(const char *text) {
    Heading heading = heading_of(text);
    double unit = luminance_unit_cd_m2(text);
    if (isnan(unit) || heading_has(&heading, DERIVED_WORDS)) return NOT_LIGHT;
    if (unit > 0 || heading_has(&heading, "luminance luminances lum lums lumi lv leuchtdichte"))
        return NAMED;
    if (heading_has(&heading, "y")) return CIE_Y;
    if (heading_has(&heading, "x z u")) return NOT_LIGHT;
    if (heading_has(&heading, "l reading readings measurement measured measure meas brightness "
                              "photometer mean average avg"))
        return VAGUE;
    return heading_has(&heading, COUNTER_WORDS) ? NOT_LIGHT : UNNAMED;
}

static int rate_header(const TableRows *row) {
    int known = 0;
    for (size_t i = 0; i < row->count; i++) {
        const char *cell = table_rows_cell(row, i);
        Heading heading = heading_of(cell);
        known += certainty_of(cell) >= VAGUE || shown_named(cell) != SHOWN_BY_ROW ||
                 heading_has(&heading, CODE_WORDS);
    }
    // A sentence of title can hold many of these words, and blanks would make each a cell.
    if (row->delimiter == ' ' && known > 2) known = 2;
    return row->count >= 2 && table_rows_count_numerals(row) == 0 ? known : 0;
}

const TableDef PHOTOMETER_TABLE = {rate_header, NEEDS, .may_give_units = true,
                                   .may_lack_header = true};

static Column survey_column(const Table *table, int index) {
    Column column = {.low = INFINITY, .high = -INFINITY};
    Table alone = *table;
    table_learn_decimal_mark(&alone, index);
    alone.shows_points = !alone.shows_commas;
    size_t numbers = 0, filled = 0;
    for (size_t row = 0; row < table->row_count; row++) {
        if (table_cell_is_missing(table_cell(table, row, index))) continue;
        double number;
        const char *unit;
        Error unused;
        filled++;
        if (!table_number(&alone, row, index, &number, &unit, &unused)) continue;
        numbers++;
        column.low = fmin(column.low, number);
        column.high = fmax(column.high, number);
    }
    column.is_numeric = 2 * numbers > filled;
    return column;
}

static bool are_drives(const Column *three) {
    return three[0].high == three[1].high && three[1].high == three[2].high &&
           spans_code_scale(three->low, three->high);
}

// The headings that a table without any would have had, with a space between each two.
static const char *guess_headings(const Column *columns, size_t count) {
    if (count >= 4 && are_drives(columns)) {
        if (count == 6 && columns[5].high > 1) return "R G B X Y Z";
        if (count == 6) return columns[3].high > 1 ? "R G B Y x y" : "R G B x y Y";
        return count == 4 ? "R G B luminance" : "";
    }
    if (count >= 5 && are_drives(columns + 1))
        return count == 5 ? "index R G B luminance" : count == 7 ? "index R G B Y x y" : "";
    if (count == 1) return "luminance";
    if (count == 3 && !spans_code_scale(columns->low, columns->high) &&
        columns[1].high > 2 * columns->high)
        return "red green blue";
    if (count == 2) return spans_code_scale(columns->low, columns->high) ? "code luminance" : "";
    if (count == 3) return "code luminance luminance";
    if (count == 4 && columns[3].high <= 1 && columns[1].high > 1) return "code Y x y";
    if (count == 4 && fabs(columns[1].high / columns[2].high - 1) < 0.1 && !are_drives(columns + 1))
        return "code luminance luminance luminance";
    if (count == 4) return "code red green blue";
    if (count != 5) return "";
    return columns[1].high > columns[4].high ? "code white red green blue"
                                             : "code red green blue white";
}

static Column *survey_columns(Arena *arena, const Table *table, Findings *findings) {
    Column *columns = ARENA_NEW(arena, Column, table->width);
    for (size_t i = 0; i < table->width; i++) columns[i] = survey_column(table, (int)i);
    const char *guess = table->header_line ? "" : guess_headings(columns, table->width);
    if (*guess) findings_message(findings, "With no header, the columns are taken for: %s.", guess);
    for (size_t i = 0; i < table->width; i++) {
        Column *column = &columns[i];
        size_t length = strcspn(guess, " ");
        column->text = arena_printf(arena, "%.*s%s %s", (int)length, guess, table->headings[i],
                                    table->units[i]);
        guess += length + (guess[length] == ' ');
        column->heading = heading_of(column->text);
        column->shown = shown_named(column->text);
        column->certainty = column->is_numeric ? certainty_of(column->text) : NOT_LIGHT;
        // CIE's y and Y differ only in letter case, but no white is as dim as 1 cd/m2.
        if (column->certainty == CIE_Y && column->high <= 1) column->certainty = NOT_LIGHT;
    }
    return columns;
}

// Red, green and blue are codes if they all reach the same top, which their luminances never do.
static bool find_drives(PhotometerColumns *found, Column *columns, int width) {
    int places[3] = {TABLE_ABSENT, TABLE_ABSENT, TABLE_ABSENT};
    bool has_light = false;
    for (int i = width - 1; i >= 0; i--) {
        if (columns[i].shown < SHOWN_GREY && columns[i].is_numeric && columns[i].certainty < CIE_Y)
            places[columns[i].shown] = i;
        else
            has_light |= columns[i].certainty >= VAGUE;
    }
    if (places[0] < 0 || places[1] < 0 || places[2] < 0 || !(has_light || width == 4) ||
        !are_drives((Column[]){columns[places[0]], columns[places[1]], columns[places[2]]}))
        return false;
    for (int i = 0; !has_light && i < width; i++)
        if (columns[i].shown == SHOWN_BY_ROW && spans_code_scale(columns[i].low, columns[i].high))
            return false;
    for (int i = 0; i < 3; i++) {
        found->drives[i] = places[i];
        columns[places[i]].is_numeric = false;
    }
    return true;
}

static int find_code(const Column *columns, int width) {
    int best = TABLE_ABSENT, best_rating = 0;
    for (int i = 0; i < width; i++) {
        const Column *column = &columns[i];
        if (!column->is_numeric || column->certainty >= CIE_Y || column->shown < SHOWN_GREY)
            continue;
        int rating = 2 * spans_code_scale(column->low, column->high) +
                     heading_has(&column->heading, CODE_WORDS);
        if (rating <= best_rating) continue;
        best = i;
        best_rating = rating;
    }
    return best;
}

// Returns how sure the luminances are.
static Certainty find_lights(LightColumns *lights, Arena *arena, const Column *columns, int width,
                             Shown shown) {
    *lights = (LightColumns){ARENA_NEW(arena, int, (size_t)width),
                             0,
                             TABLE_ABSENT,
                             TABLE_ABSENT,
                             TABLE_ABSENT,
                             TABLE_ABSENT};
    Certainty best = UNNAMED;
    for (int i = 0; i < width; i++) {
        const Column *column = &columns[i];
        if (!column->is_numeric || column->shown != shown ||
            heading_has(&column->heading, DERIVED_WORDS))
            continue;
        if (heading_has(&column->heading, "x"))
            *(column->high <= 1 ? &lights->x : &lights->big_x) = i;
        if (heading_has(&column->heading, "y") && column->high <= 1) lights->y = i;
        if (heading_has(&column->heading, "z") && column->high > 1) lights->big_z = i;
        if (column->certainty > best) lights->luminance_count = 0;
        if (column->certainty < best) continue;
        best = column->certainty;
        lights->luminances[lights->luminance_count++] = i;
    }
    return best;
}

// Columns such as "trial 1" and "trial 2" end at much the same white.
static bool look_like_repeats(const LightColumns *lights, const Column *columns) {
    for (size_t i = 1; i < lights->luminance_count; i++)
        if (fabs(columns[lights->luminances[i]].high / columns[*lights->luminances].high - 1) > 0.2)
            return false;
    return true;
}

static bool find_codes(PhotometerColumns *found, const Table *table, Column *columns) {
    find_channel_column(found, table);
    if (found->channel != TABLE_ABSENT) columns[found->channel].is_numeric = false;
    found->colour = find_colour_column(table);
    if (found->colour != TABLE_ABSENT) {
        columns[found->colour].is_numeric = false;
        return true;
    }
    if (find_drives(found, columns, (int)table->width)) return true;
    found->code = find_code(columns, (int)table->width);
    if (found->code == TABLE_ABSENT) return false;
    columns[found->code].is_numeric = false;
    found->in_percent =
        strchr(columns[found->code].text, '%') || strchr(table_cell(table, 0, found->code), '%');
    return true;
}

static void tell_unnamed_lights(const LightColumns *lights, const Table *table,
                                Findings *findings) {
    const char *first = table->headings[*lights->luminances];
    if (lights->luminance_count == 1)
        findings_message(findings, "\"%s\" is taken for the luminance, in cd/m2.", first);
    else
        findings_warning(
            findings,
            "The columns from \"%s\" to \"%s\" are taken for repeats of one luminance, in cd/m2.",
            first, table->headings[lights->luminances[lights->luminance_count - 1]]);
}

bool photometer_find_columns(PhotometerColumns *found, Arena *arena, const Table *table,
                             Findings *findings, Error *error) {
    int width = (int)table->width;
    Column *columns = survey_columns(arena, table, findings);
    *found = (PhotometerColumns){{TABLE_ABSENT, TABLE_ABSENT, TABLE_ABSENT}, .code = TABLE_ABSENT};
    bool has_codes = find_codes(found, table, columns);
    size_t named = 0;
    for (Shown shown = SHOWN_RED; shown < SHOWN_BY_ROW; shown++) {
        find_lights(&found->lights[shown], arena, columns, width, shown);
        named += found->lights[shown].luminance_count;
    }
    LightColumns *by_row = &found->lights[SHOWN_BY_ROW];
    Certainty certainty = find_lights(by_row, arena, columns, width, SHOWN_BY_ROW);
    if (certainty < CIE_Y && (named || !has_codes || !look_like_repeats(by_row, columns)))
        by_row->luminance_count = 0;
    if (certainty == UNNAMED && by_row->luminance_count && table->header_line)
        tell_unnamed_lights(by_row, table, findings);
    size_t light_count = named + by_row->luminance_count;
    // Any other column might hold the codes, in a form that was not understood.
    found->in_even_steps = !has_codes && light_count == table->width && table->row_count > 1;
    if ((has_codes && light_count > 0) || found->in_even_steps) return true;
    if (!table->header_line)
        return FAIL_AT(error, table->path, *table->lines,
                       "what its %d columns hold cannot be told. Head them with %s.", width, NEEDS);
    table_refuse_headings(table, NEEDS, error);
    return false;
}
