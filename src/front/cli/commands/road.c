#include "app/pictures/road_plot.h"
#include "assets/roads/load.h"
#include "base/csv.h"
#include "base/memory.h"
#include "base/paths.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"
#include "plan/study.h"

enum { FLUSH_BYTES = 1 << 16 };

static void add_row(Csv *csv, const Road *road, double s_m) {
    // A loop's very end is its start again, where the heading would jump back a whole turn.
    RoadPoint point = road_point_at(road, fmin(s_m, road_length_m(road) - 1e-7));
    const double lengths_m[] = {s_m, point.at.x, point.at.y, point.at.z};
    for (size_t i = 0; i < COUNT_OF(lengths_m); i++) csv_fixed(csv, lengths_m[i], 4);
    csv_fixed(csv, point.heading_rad, 6);
    csv_end_row(csv);
}

static void print_reference_line(const Road *road, double step_m) {
    static const char *const columns[] = {"s_m", "x_m", "y_m", "z_m", "heading_rad"};
    Buffer text = {0};
    Csv csv = {.out = &text};
    for (size_t i = 0; i < COUNT_OF(columns); i++) csv_text(&csv, columns[i]);
    csv_end_row(&csv);
    // A row within a millimetre of the end would only repeat it.
    for (int i = 0; i * step_m < road_length_m(road) - 0.001; i++) {
        add_row(&csv, road, i * step_m);
        if (text.length < FLUSH_BYTES) continue;
        terminal_data(text.bytes, text.length);
        buffer_clear(&text);
    }
    add_row(&csv, road, road_length_m(road));
    terminal_data(text.bytes, text.length);
    buffer_release(&text);
}

static bool read_needs(const Arguments *arguments, StartNeeds *needs, Error *error) {
    StudyDef def;
    if (!argument_study(arguments, &def, error)) return false;
    def.name = argument_text(arguments, "protocol", NULL);
    Study study;
    bool ok = study_open(&study, &def, error);
    for (size_t i = 0; ok && i < design_condition_count(study.design); i++) {
        Condition condition = design_condition(study.design, i);
        StartNeeds own = start_needs_merge(start_needs_of(&condition.closest),
                                           start_needs_of(&condition.farthest));
        *needs = i == 0 ? own : start_needs_merge(*needs, own);
    }
    study_close(&study);
    return ok;
}

static bool write_plot(const Road *road, const Arguments *arguments, Error *error) {
    StartNeeds needs = {0};
    if (!read_needs(arguments, &needs, error)) return false;
    StartPool pool;
    Error unfit = {0};
    if (!start_pool_find(&pool, road, &needs, &unfit)) terminal_warning("%s", unfit.message);
    Buffer caption = {0}, svg = {0};
    buffer_printf(&caption, "%.0f m of driving at up to %.0f mph, with the plow up to %.0f m ahead",
                  needs.travel_m, needs.speed_mph, needs.gap_high_m);
    road_plot_svg(&svg, road, &pool, buffer_text(&caption));
    bool ok = path_write(argument_text(arguments, "svg", ""), svg.bytes, svg.length, error);
    buffer_release(&svg);
    buffer_release(&caption);
    start_pool_release(&pool);
    return ok;
}

static bool run_road(const Arguments *arguments, Error *error) {
    double step_m = 1;
    if (!argument_number(arguments, "step", 0.01, LIMIT_ROAD_M, &step_m, error)) return false;
    bool plots = argument_given(arguments, "svg");
    if (!plots && (argument_given(arguments, "protocol") || argument_given(arguments, "set")))
        return FAIL(error, ERROR_INPUT,
                    "--protocol and --set choose the trials that a drawing marks. Add --svg FILE.");
    FileSet *files = file_set_create();
    Road *road = road_load(files, argument_operand(arguments),
                           argument_text(arguments, "road-id", ""), error);
    bool ok = road && (!plots || write_plot(road, arguments, error));
    if (ok) {
        print_reference_line(road, step_m);
        terminal_message("%sIt is %s%.1f m long.", road_note(road),
                         road_is_loop(road) ? "a closed loop, " : "", road_length_m(road));
        Buffer routes = {0};
        road_suggest_routes(&routes, files, road);
        if (routes.length) terminal_message("%s", routes.bytes);
        buffer_release(&routes);
    }
    road_destroy(road);
    file_set_destroy(files);
    return ok;
}

const Command COMMAND_ROAD = {
    .name = "road",
    .operand = "FILE",
    .summary = "Print a road's reference line as CSV, or draw it.",
    .details = "FILE is a bundled name, or an OpenDRIVE, CSV, GPX, KML, GeoJSON or JSON road. The "
               "columns are s_m, x_m, y_m, z_m and heading_rad, with z up, in the file's own "
               "coordinates (for degrees, metres east and north of the first point). The last row "
               "is the road's end. For OpenDRIVE it also prints the longest route through "
               "junctions.",
    .example = "plowlab road highway-10km --step 100 --svg highway.svg",
    .options =
        (const Option[]){
            {.name = "road-id",
             .value = "ID",
             .help = "A road of an OpenDRIVE file, or a route such as 2,14,0 (default: its longest "
                     "run of linked roads)."},
            {.name = "step", .value = "METRES", .help = "The distance between rows (default 1)."},
            {.name = "svg",
             .value = "FILE",
             .help = "Also draw the plan and height profile, marking where trials can start."},
            {.name = "protocol",
             .value = "PROTOCOL",
             .help = "Whose trials the drawing marks (default: the parameters' defaults)."},
            OPTION_SET,
            {0},
        },
    .run = run_road,
};
