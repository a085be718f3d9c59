// The layouts that photometers' readings come in, and readings that no display gives.
#include "support/check.h"

#include "base/buffer.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/vec3.h"
#include "rig/photometer/read.h"
#include "rig/rig.h"
#include "support/scratch.h"

typedef struct {
    bool ok;
    Readings readings;
    DisplayCurves curves;
    char said[2048]; // the findings, or the error
} Result;

static Result read_text(const char *text) {
    Result result = {0};
    Findings findings = {0};
    Error error = {0};
    Buffer said = {0};
    result.ok = photometer_read(&result.readings, &(SourceFile){"a", "a.csv", text, strlen(text)},
                                &findings, &error);
    if (result.ok) readings_make_curves(&result.readings, &result.curves);
    for (size_t i = 0; result.ok && i < findings.count; i++)
        buffer_add(&said, findings.items[i].text);
    buffer_add(&said, error.message);
    strncpy(result.said, buffer_text(&said), sizeof result.said - 1);
    buffer_release(&said);
    findings_release(&findings);
    return result;
}

static Result read_sample(const char *path) {
    size_t size = 0;
    Error error = {0};
    char *text = path_read(path, LIMIT_TEXT_FILE_BYTES, &size, &error);
    assert_ok(text, &error);
    Result result = read_text(text);
    free(text);
    return result;
}

// The samples' display: a gamma of 2.2, a black of 0.2 cd/m2, and 25, 86 and 9 from its primaries.
static const double PEAKS_CD_M2[] = {25, 86, 9};

static void assert_reference(const Result *result, bool shares_assumed) {
    static const double SRGB_SHARES[] = {0.2126, 0.7152, 0.0722};
    if (!result->ok) fail_msg("%s", result->said);
    assert_near(readings_white_cd_m2(&result->readings), 120.2, 0.02);
    assert_near(readings_black_cd_m2(&result->readings), 0.2, 0.005);
    assert_int_equal(result->readings.shares_assumed, shares_assumed);
    double grey = 0;
    for (int i = 0; i < PRIMARY_COUNT; i++) {
        assert_near(result->curves.luminance[i][255],
                    shares_assumed ? SRGB_SHARES[i] : PEAKS_CD_M2[i] / 120, 2e-4);
        grey += result->curves.luminance[i][150];
    }
    assert_near(120.2 * grey, 0.2 + 120 * pow(150 / 255.0, 2.2), 0.15);
}

#define PHOTOMETER_FILE(name) SAMPLE_FILE("photometer/" name)

TEST(the_samples_give_the_reference_display_or_are_refused) {
    static const char *const PRIMARIES[] = {PHOTOMETER_FILE("reference-photometer.csv"),
                                            PHOTOMETER_FILE("photometer-nits.csv"),
                                            PHOTOMETER_FILE("photometer-no-header.txt"),
                                            PHOTOMETER_FILE("photometer-row-per-patch.csv")};
    static const char *const GREYS[] = {PHOTOMETER_FILE("photometer-grey-only.csv"),
                                        PHOTOMETER_FILE("photometer-rgb-codes.csv")};
    Result result;
    for (size_t i = 0; i < COUNT_OF(PRIMARIES); i++) {
        result = read_sample(PRIMARIES[i]);
        assert_reference(&result, false);
        assert_false(result.readings.has_chromaticities);
    }
    for (size_t i = 0; i < COUNT_OF(GREYS); i++) {
        result = read_sample(GREYS[i]);
        assert_reference(&result, true);
    }
    result = read_sample(PHOTOMETER_FILE("photometer-gamma-table.csv"));
    assert_contains(result.said, "gamma correction table");
    result = read_sample(PHOTOMETER_FILE("photometer-typo.csv"));
    assert_contains(result.said, "a.csv:10: green leaps from 64.86 cd/m2 at code 224 to 862.0");
}

// Display P3's primaries.
static const Chromaticity P3[] = {{0.68, 0.32}, {0.265, 0.69}, {0.15, 0.06}};

// The CIE XYZ of a primary at a code, or of grey for a `shown` of 3.
static Vec3 light_of(int shown, int code) {
    Vec3 light = {0.19, 0.2, 0.22};
    for (int i = 0; i < PRIMARY_COUNT; i++)
        if (shown == i || shown == 3)
            light = vec3_step(light, (Vec3){P3[i].x, P3[i].y, 1 - P3[i].x - P3[i].y},
                              PEAKS_CD_M2[i] * pow(code / 255.0, 2.2) / P3[i].y);
    return light;
}

// Each letter of `row` stands for a number or a word; anything else is copied.
static void add_row(Buffer *text, const char *row, int shown, int code) {
    static const char *const NAMES[] = {"Red", "Green", "Blue", "Gray"};
    static const char LETTERS[] = "cfpPRGBqrsYXZxyLDFJKM123";
    Vec3 xyz = light_of(shown, code);
    double on[3], sum = xyz.x + xyz.y + xyz.z;
    for (int i = 0; i < 3; i++) on[i] = shown == i || shown == 3 ? code : 0;
    const double numbers[] = {code,
                              code / 255.0,
                              code / 2.55,
                              code / 127.5 - 1,
                              on[0],
                              on[1],
                              on[2],
                              on[0] / 2.55,
                              on[1] / 2.55,
                              on[2] / 2.55,
                              xyz.y,
                              xyz.x,
                              xyz.z,
                              xyz.x / sum,
                              xyz.y / sum,
                              1.01 * xyz.y,
                              0.99 * xyz.y,
                              xyz.y / 3.42626,
                              xyz.x / 1.202,
                              xyz.y / 1.202,
                              xyz.z / 1.202,
                              light_of(0, code).y,
                              light_of(1, code).y,
                              light_of(2, code).y};
    for (; *row; row++) {
        if (strchr(LETTERS, *row))
            buffer_printf(text, "%.6g", numbers[strchr(LETTERS, *row) - LETTERS]);
        else if (*row == 'N')
            buffer_add(text, NAMES[shown]);
        else if (*row == '#') // PsychoPy's number for the gun
            buffer_printf(text, "%d", (shown + 1) % 4);
        else
            buffer_add_char(text, *row);
    }
    buffer_add_char(text, '\n');
}

typedef struct {
    const char *head, *row, *foot;
    int first_shown, last_shown;
    bool shares_assumed, has_chromaticities;
} Layout;

#define TI3(keywords)                                                                              \
    "CTI3\n\nDEVICE_CLASS \"DISPLAY\"\n#note\n" keywords "\nBEGIN_DATA_FORMAT\nSAMPLE_ID RGB_R "   \
    "RGB_G RGB_B\nXYZ_X XYZ_Y XYZ_Z \nEND_DATA_FORMAT\nNUMBER_OF_SETS 36\nBEGIN_DATA\n"

static const Layout LAYOUTS[] = {
    {"Gamma of monitor 2, luminance\nGray level,Lv [cd/m²]\n", "c,Y", "", 3, 3, true, false},
    {"", "f Y", "", 3, 3, true, false},
    {"intensity;lum1;lum2;SD\n", "P;L;D;0", "", 3, 3, true, false},
    {"Stimulus (%),Luminance (fL)\n", "p,F", "", 3, 3, true, false},
    {"value,trial 1,trial 2\n", "c,L,D", "", 3, 3, true, false},
    {"Stufe\tMessung\n\tcd/m2\n", "c\tL\nc\tD", "", 3, 3, true, false},
    {"level,lum,R,G,B\n", "c,Y,1,2,3", "", 3, 3, false, false},
    {"", "c,1,2,3,Y", "", 3, 3, false, false},
    {"gun,dac,luminance\n", "N,c,Y", "", 0, 2, false, false},
    {"gun,dac,luminance\n", "#,c,Y", "", 0, 3, false, false},
    {"Level,Y\n", "p%,Y", "", 3, 3, true, false},
    {"Colour;Lv\n", "(R, G, B);Y", "", 0, 3, false, false},
    {"R,Lum R,G,Lum G,B,Lum B\n", "c,1,c,2,c,3", "", 3, 3, false, false},
    {"niveau;rouge;vert;bleu\n", "c;1;2;3", "", 3, 3, false, false},
    {"R,G,B,Y,x,y\n", "R,G,B,Y,x,y", "", 0, 3, false, true},
    {"", "R\tG\tB\tX\tY\tZ", "", 0, 2, false, true},
    {TI3("LUMINANCE_XYZ_CDM2 \"114.0 120.2 130.9\""), "0 q r s J K M", "END_DATA\n", 0, 3, false,
     true},
    {TI3("NORMALIZED_TO_Y_100 \"NO\""), "0 q r s X Y Z", "END_DATA\n", 0, 3, false, true},
};

static Result read_layout(const Layout *layout) {
    Buffer text = {0};
    buffer_add(&text, layout->head);
    for (int shown = layout->first_shown; shown <= layout->last_shown; shown++)
        for (int step = 0; step <= 8; step++)
            add_row(&text, layout->row, shown, step == 8 ? 255 : 32 * step);
    buffer_add(&text, layout->foot);
    Result result = read_text(text.bytes);
    buffer_release(&text);
    return result;
}

TEST(every_layout_gives_the_same_display) {
    for (const Layout *layout = LAYOUTS; layout < LAYOUTS + COUNT_OF(LAYOUTS); layout++) {
        Result result = read_layout(layout);
        assert_reference(&result, layout->shares_assumed);
        assert_int_equal(result.readings.has_chromaticities, layout->has_chromaticities);
        for (int i = 0; layout->has_chromaticities && i < PRIMARY_COUNT; i++) {
            assert_near(result.readings.chromaticities[i].x, P3[i].x, 2e-4);
            assert_near(result.readings.chromaticities[i].y, P3[i].y, 2e-4);
        }
    }
}

static void add_ramp(Buffer *text, const char *name, int shown, int steps, const char *between) {
    buffer_add(text, name);
    for (int step = 0; step <= steps; step++)
        buffer_printf(text, "%.6g%s",
                      shown < 0 ? 255.0 * step / steps : light_of(shown, 255 * step / steps).y,
                      step < steps ? between : "\n");
}

static void assert_reference_text(Buffer *text, bool shares_assumed, const char *said) {
    Result result = read_text(text->bytes);
    assert_reference(&result, shares_assumed);
    assert_contains(result.said, said);
    buffer_release(text);
}

TEST(readings_may_run_sideways_or_lack_codes) {
    Buffer text = {0};
    add_ramp(&text, "Level,", -1, 15, ",");
    add_ramp(&text, "Blue,", 2, 15, ",");
    add_ramp(&text, "Red,", 0, 15, ",");
    add_ramp(&text, "Green,", 1, 15, ",");
    assert_reference_text(&text, false, "along the rows");
    for (int row = 3; row < 7; row++) add_ramp(&text, "", row % 4, 17, " ");
    assert_reference_text(&text, false, "its 18 readings are assumed to be in even steps");
    add_ramp(&text, "Luminance (cd/m2)\n", 3, 255, "\n");
    assert_reference_text(&text, true, "its 256 readings are assumed");
    for (int code = 0; code <= 255; code += 15) add_row(&text, "1 2 3", 3, code);
    assert_reference_text(&text, false, "taken for: red green blue");
}

// The usual matrix from linear sRGB to Display P3, which share a white.
TEST(measured_primaries_are_mixed_to_give_the_colours_of_srgb) {
    static const double TO_P3[3][3] = {
        {0.8225, 0.1775, 0}, {0.0332, 0.9668, 0}, {0.0171, 0.0724, 0.9105}};
    Result result = read_text("R,G,B,Y,x,y\n0,0,0,0,0,0\n64,64,64,4.8,0.3127,0.329\n"
                              "128,128,128,22,0.3127,0.329\n192,192,192,53.6,0.3127,0.329\n"
                              "255,255,255,100,0.3127,0.329\n255,0,0,22.897,0.68,0.32\n"
                              "0,255,0,69.174,0.265,0.69\n0,0,255,7.929,0.15,0.06\n");
    if (!result.ok) fail_msg("%s", result.said);
    for (int i = 0; i < 9; i++)
        assert_near(result.curves.from_srgb[i / 3][i % 3], TO_P3[i / 3][i % 3], 5e-4);
}

#define GREYS "code,luminance\n0,0.2\n64,5.9\n128,26.5\n192,64.5\n"
#define PATCHES                                                                                    \
    "R,G,B,Y\n0,0,0,0.2\n64,64,64,5.9\n128,128,128,26.5\n192,192,192,64.5\n255,255,255,120.2\n"

TEST(what_is_assumed_or_doubtful_is_said) {
    static const char *const CASES[][2] = {
        {GREYS "240,105.2\n", "stops at code 240, so at 255 it is assumed to be 120.2"},
        {"code,lum\n8,0.26\n64,5.9\n128,26.5\n192,64.5\n255,120.2\n", "black is assumed to be 0.2"},
        {GREYS "160,29.2\n255,120.2\n", "a.csv:6: grey reads 29.2 cd/m2 at code 160"},
        {PATCHES "255,0,0,23\n0,255,0,78\n0,0,255,8.4\n",
         "add up to 109 cd/m2, but white reads 120.2"},
        {"hex,Y\n#000000,0\n#404040,4.8\n#808080,22\n#c0c0c0,53.6\n#FFFFFF,100\n",
         "may be shares of white"},
        {"code,lum\n0,1\n64,26\n128,51\n192,76\n255,101\n", "linearised"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Result result = read_text(CASES[i][0]);
        assert_contains(result.said, CASES[i][1]);
        assert_true(result.ok);
    }
}

TEST(what_no_display_gives_is_refused_with_its_line) {
    static const char *const CASES[][2] = {
        {GREYS "255,1202\n", "a.csv:6: grey leaps"},
        {GREYS "96,141.9\n255,120.2\n", "a.csv:6: grey falls"},
        {GREYS "255,120.2\n128,2.65\n", "reads 26.5 cd/m2 here and 2.65 on line 7"},
        {GREYS "224,90\n", "with 0 and 255 among them"},
        {GREYS "255,120 lx\n", "a.csv:6: column \"luminance\": \"lx\" is no unit"},
        {"code,lum\n0,0\n64,0.05\n128,0.22\n192,0.54\n255,1\n", "a.csv:6: white would be 1 cd/m2"},
        {"code,lum\n0,0\n64,500\n128,2200\n192,5400\n255,10000\n", "a.csv:6: white would be 1e+04"},
        {"code,lum\n0,0\n64,0.1\n128,2\n240,80\n255,100\n", "a.csv:4: grey reads 2 at code 128"},
        {"level,R,G,B\n0,0,0,0\n64,64,64,64\n128,128,128,128\n192,192,192,192\n255,255,255,255\n",
         "a.csv:6: these are the codes over again"},
        {"0\n12\n56\n137\n255\n", "a.csv:5: these are the codes over again"},
        {PATCHES "255,0,0,9.2\n0,255,0,25.2\n0,0,255,86.2\n", "a.csv:9: blue reads 86.2"},
        {PATCHES "255,0,0,25.2\n0,255,0,8.62\n0,0,255,9.2\n", "a.csv:6: white reads 120.2"},
        {"code,lux\n0,0\n255,90\n", "a.csv:1: the headings that were found are \"code\", \"lux\""},
        {TI3("") "1 0 0 0 0 0 0\nEND_DATA\n", "no LUMINANCE_XYZ_CDM2"},
        {TI3("NORMALIZED_TO_Y_100 \"NO\"") "1 0 0 0 0 0 0\n", "cut short"},
        {"CAL\nBEGIN_DATA_FORMAT\nRGB_I RGB_R RGB_G RGB_B\n",
         "a.csv:1: this is a gamma correction"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Result result = read_text(CASES[i][0]);
        assert_contains(result.said, CASES[i][1]);
        assert_false(result.ok);
    }
}

TEST(a_rig_saved_with_codes_for_luminances_still_opens_but_is_doubted) {
    Rig rig;
    Error error = {0};
    Findings findings = {0};
    assert_ok(rig_parse(&rig,
                        "{\"plowlab_rig\": 1, \"white_cd_m2\": 765, \"readings\": [[0, 0, 0, 0], "
                        "[64, 64, 64, 64], [128, 128, 128, 128], [192, 192, 192, 192], "
                        "[255, 255, 255, 255]]}",
                        &error),
              &error);
    assert_near(rig.white_cd_m2, 765, 0);
    rig_warn_if_implausible(&rig, &findings);
    assert_int_equal(findings.count, 1);
    assert_contains(findings.items->text, "33%, 33% and 33%");
    findings_release(&findings);
    rig_close(&rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_samples_give_the_reference_display_or_are_refused),
        cmocka_unit_test(every_layout_gives_the_same_display),
        cmocka_unit_test(measured_primaries_are_mixed_to_give_the_colours_of_srgb),
        cmocka_unit_test(readings_may_run_sideways_or_lack_codes),
        cmocka_unit_test(what_is_assumed_or_doubtful_is_said),
        cmocka_unit_test(what_no_display_gives_is_refused_with_its_line),
        cmocka_unit_test(a_rig_saved_with_codes_for_luminances_still_opens_but_is_doubted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
