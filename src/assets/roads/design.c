// Our own road files, which describe a road as a highway engineer would: tangents and bends in
// plan, and grades joined by parabolas in profile.
#include "assets/roads/curve.h"
#include "assets/roads/readers.h"
#include "assets/roads/trace/read.h"
#include "base/json.h"
#include "base/limits.h"
#include "base/maths.h"

typedef struct {
    Curve curve;
    double start_bank_rad, end_bank_rad;
} DesignPiece;

typedef struct {
    DesignPiece *pieces;
    size_t count;
    double length_m;
    RoadPoint end;
} Alignment;

// Where two grades meet, and the length of the parabola that rounds the corner.
typedef struct {
    double s_m, z_m, curve_m;
} GradeBreak;

static void add_piece(Alignment *plan, double length_m, double curvature_per_m, double bank_rad) {
    RoadPoint *end = &plan->end;
    if (length_m > 0) {
        DesignPiece *piece = &plan->pieces[plan->count++];
        *piece = (DesignPiece){.curve = {.x_m = end->at.x,
                                         .y_m = end->at.y,
                                         .heading_rad = end->heading_rad,
                                         .length_m = length_m,
                                         .start_curvature_per_m = end->curvature_per_m,
                                         .end_curvature_per_m = curvature_per_m},
                               .start_bank_rad = end->bank_rad,
                               .end_bank_rad = bank_rad};
        curve_place(&piece->curve, length_m, end);
        plan->length_m += length_m;
    }
    end->curvature_per_m = curvature_per_m;
    end->bank_rad = bank_rad;
}

static bool required_number(const Json *object, const char *key, double low, double high,
                            double *number, Error *error) {
    const Json *value = json_required(object, key, error);
    return value && json_number(value, low, high, number, error);
}

static bool read_bend(Alignment *plan, const Json *item, Error *error) {
    static const char *const sides[] = {"left", "right", NULL};
    int side = 0;
    double radius_m = 1, arc_m = 0, spiral_m = 0, superelevation = 0;
    const Json *turn = json_required(item, "turn", error);
    if (!turn || !json_choice(turn, sides, &side, error) ||
        !required_number(item, "radius_m", 10, 1e6, &radius_m, error) ||
        !required_number(item, "arc_m", 0, LIMIT_ROAD_M, &arc_m, error) ||
        !json_number(json_member(item, "spiral_m"), 0, 500, &spiral_m, error) ||
        !json_number(json_member(item, "superelevation"), 0, 0.5, &superelevation, error))
        return false;
    if (superelevation > 0 && spiral_m < 10)
        return JSON_FAIL(error, item,
                         "the road tilts along a bend's spirals, so \"superelevation\" needs a "
                         "\"spiral_m\" of at least 10.");
    double leftward = side == 0 ? 1 : -1;
    double curvature_per_m = leftward / radius_m, bank_rad = -leftward * atan(superelevation);
    add_piece(plan, spiral_m, curvature_per_m, bank_rad);
    add_piece(plan, arc_m, curvature_per_m, bank_rad);
    add_piece(plan, spiral_m, 0, 0);
    return true;
}

static bool read_plan_item(Alignment *plan, const Json *item, Error *error) {
    static const char *const keys[] = {"straight_m", "turn",           "radius_m", "arc_m",
                                       "spiral_m",   "superelevation", NULL};
    if (!json_only_keys(item, keys, error)) return false;
    const Json *straight = json_member(item, "straight_m");
    if (!straight) return read_bend(plan, item, error);
    if (item->count > 1)
        return JSON_FAIL(error, item,
                         "a straight has only \"straight_m\". Put the bend in an item of its own.");
    double length_m = 0;
    if (!json_number(straight, 0, LIMIT_ROAD_M, &length_m, error)) return false;
    add_piece(plan, length_m, 0, 0);
    return true;
}

static bool read_plan(Survey *survey, Arena *scratch, const Json *list, Error *error) {
    if (list->type != JSON_ARRAY || list->count == 0)
        return JSON_FAIL(error, list,
                         "\"plan\" is a list of straights and bends, such as [{\"straight_m\": "
                         "500}, {\"turn\": \"left\", \"radius_m\": 600, \"arc_m\": 300}].");
    Alignment plan = {.pieces = ARENA_NEW(scratch, DesignPiece, 3 * list->count)};
    for (const Json *item = list->first; item; item = item->next)
        if (!read_plan_item(&plan, item, error)) return false;
    if (!survey_begin(survey, plan.length_m, list->file, error)) return false;

    const DesignPiece *piece = plan.pieces;
    double piece_start_m = 0;
    for (size_t i = 0; i < survey->count; i++) {
        double s_m = survey_s_m(survey, i);
        while (piece + 1 < plan.pieces + plan.count && s_m >= piece_start_m + piece->curve.length_m)
            piece_start_m += piece++->curve.length_m;
        curve_place(&piece->curve, s_m - piece_start_m, &survey->points[i]);
        // Eased, so that the view does not start and stop rolling with a jerk.
        survey->points[i].bank_rad =
            lerp(piece->start_bank_rad, piece->end_bank_rad,
                 smoothstep(0, piece->curve.length_m, s_m - piece_start_m));
    }
    return true;
}

static bool read_grade_break(const Json *item, const GradeBreak *before, GradeBreak *point,
                             Error *error) {
    static const char *const keys[] = {"s_m", "z_m", "curve_m", NULL};
    if (!json_only_keys(item, keys, error) ||
        !required_number(item, "s_m", 0, LIMIT_ROAD_M, &point->s_m, error) ||
        !required_number(item, "z_m", -1e4, 1e4, &point->z_m, error))
        return false;
    if (before && item->next) {
        if (!required_number(item, "curve_m", 1, LIMIT_ROAD_M, &point->curve_m, error))
            return false;
    } else if (json_member(item, "curve_m")) {
        return JSON_FAIL(error, item,
                         "the profile's ends have no corner to round. Remove \"curve_m\" here.");
    }
    if (!before) return true;
    double least_m = before->s_m + fmax(1, (before->curve_m + point->curve_m) / 2);
    if (point->s_m < least_m)
        return JSON_FAIL(error, item,
                         "\"s_m\" must be at least %g to clear the point before and both vertical "
                         "curves. Move it on, or shorten a \"curve_m\".",
                         least_m);
    return true;
}

static double grade_after(const GradeBreak *point) {
    return (point[1].z_m - point->z_m) / (point[1].s_m - point->s_m);
}

// A parabola leaves the two grades by (change of grade) x^2 / 2L, at x from its nearer end.
static void round_corner(const GradeBreak *corner, double s_m, double side, RoadPoint *point) {
    double inside_m = corner->curve_m / 2 - fabs(s_m - corner->s_m);
    if (corner->curve_m == 0 || inside_m <= 0) return;
    double bend = (grade_after(corner) - grade_after(corner - 1)) / corner->curve_m;
    point->at.z += bend * inside_m * inside_m / 2;
    point->grade += side * bend * inside_m;
}

static bool read_profile(Survey *survey, Arena *scratch, const Json *list, Error *error) {
    if (!list) return true;
    if (list->type != JSON_ARRAY || list->count < 2)
        return JSON_FAIL(error, list,
                         "\"profile\" is a list of two or more heights, such as [{\"s_m\": 0, "
                         "\"z_m\": 0}, {\"s_m\": 800, \"z_m\": 12}].");
    GradeBreak *breaks = ARENA_NEW(scratch, GradeBreak, list->count);
    size_t count = 0;
    for (const Json *item = list->first; item; item = item->next, count++)
        if (!read_grade_break(item, count ? &breaks[count - 1] : NULL, &breaks[count], error))
            return false;

    const GradeBreak *from = breaks;
    for (size_t i = 0; i < survey->count; i++) {
        double s_m = survey_s_m(survey, i);
        while (from + 2 < breaks + count && s_m >= from[1].s_m) from++;
        RoadPoint *point = &survey->points[i];
        point->grade = grade_after(from);
        point->at.z = from->z_m + point->grade * (s_m - from->s_m);
        round_corner(from, s_m, -1, point);
        round_corner(from + 1, s_m, 1, point);
    }
    return true;
}

static bool refuse_key(const Json *root, const char *key, const char *belongs, Error *error) {
    const Json *value = json_member(root, key);
    return !value ||
           JSON_FAIL(error, value, "\"%s\" goes only with \"%s\". Remove it.", key, belongs);
}

static bool read_designed(Survey *survey, Arena *scratch, const Json *root, Error *error) {
    const Json *plan = json_required(root, "plan", error);
    if (!plan || !refuse_key(root, "smoothing_m", "points", error) ||
        !refuse_key(root, "loop", "points", error) ||
        !refuse_key(root, "join_jumps", "points", error) ||
        !read_plan(survey, scratch, plan, error) ||
        !read_profile(survey, scratch, json_member(root, "profile"), error))
        return false;
    survey->loop = survey_points_meet(&survey->points[survey->count - 1], survey->points);
    return true;
}

static bool read_recorded(Survey *survey, Arena *scratch, FileSet *files, const SourceFile *file,
                          const Json *root, Error *error) {
    const Json *points = json_member(root, "points"), *loop = json_member(root, "loop");
    TraceDef def = {.edition = file_set_edition(files)};
    const char *name = "";
    bool closed = false;
    if (json_member(root, "plan"))
        return JSON_FAIL(error, points, "a road has either \"plan\" or \"points\". Remove one.");
    if (!refuse_key(root, "profile", "plan", error) || !json_text(points, &name, error) ||
        !json_number(json_member(root, "smoothing_m"), 10, 5000, &def.smoothing_m, error) ||
        !json_bool(loop, &closed, error) ||
        !json_bool(json_member(root, "join_jumps"), &def.joins_jumps, error))
        return false;
    if (loop) def.shape = closed ? TRACE_LOOP : TRACE_OPEN;
    const SourceFile *trace = file_set_open_beside(files, file, name, error);
    if (!trace) return false;
    if (!file_holds_trace(trace))
        return JSON_FAIL(error, points, "\"points\" must name a " TRACE_EXTENSIONS " file.");
    return survey_read_trace(survey, scratch, trace, &def, error);
}

bool survey_read_design(Survey *survey, Arena *scratch, FileSet *files, const SourceFile *file,
                        Error *error) {
    static const char *const keys[] = {"title", "lane_width_m", "traffic", "bare",
                                       "plan",  "profile",      "points",  "smoothing_m",
                                       "loop",  "join_jumps",   NULL};
    static const char *const sides[] = {"right", "left", NULL};
    const char *title = NULL;
    double lane_width_m = SURVEY_LANE_WIDTH_M;
    int side = 0;
    const Json *root = json_read(scratch, file, error);
    if (!root || !json_only_keys(root, keys, error) ||
        !json_text(json_member(root, "title"), &title, error) ||
        !json_number(json_member(root, "lane_width_m"), 2.5, 6, &lane_width_m, error) ||
        !json_choice(json_member(root, "traffic"), sides, &side, error) ||
        !json_bool(json_member(root, "bare"), &survey->bare, error))
        return false;
    if (title) buffer_printf(&survey->note, "%s. ", title);
    bool ok = json_member(root, "points") ? read_recorded(survey, scratch, files, file, root, error)
                                          : read_designed(survey, scratch, root, error);
    if (ok) survey_set_two_lanes(survey, lane_width_m, side == 1);
    return ok;
}
