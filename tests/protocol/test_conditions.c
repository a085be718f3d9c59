// A table of conditions gives the design that its rows spell out.
#include "support/check.h"

#include "base/memory.h"
#include "protocol/recipe.h"
#include "support/study_text.h"
#include "task/task.h"

static StudyText try_table(const char *table, const char *members) {
    StudyText study = {scratch_create(), .files = file_set_create()};
    char *text = arena_printf(&study.scratch.arena, "{'conditions': 'c.csv'%s}", members);
    for (char *quote = text; (quote = strchr(quote, '\''));) *quote = '"';
    scratch_write(&study.scratch, "c.csv", table);
    study.assets = assets_create(study.files);
    study.protocol =
        protocol_load(study.files, scratch_write(&study.scratch, "study.json", text), &study.error);
    return study;
}

// `cells` has each cell's speed change, visibility, gap and row labels, with "|" after it.
static void assert_design(const char *table, const char *members, const char *factors,
                          const char *cells) {
    StudyText study = try_table(table, members);
    assert_ok(study.protocol, &study.error);
    const Protocol *protocol = study.protocol;
    Buffer text = {0};
    for (size_t i = 0; i < protocol->factor_count; i++)
        buffer_printf(&text, "%s%s", i ? " x " : "", protocol->factors[i].name);
    assert_string_equal(buffer_text(&text), factors);
    buffer_clear(&text);
    for (size_t cell = 0; cell < protocol_cell_count(protocol); cell++) {
        uint32_t levels[LIMIT_FACTORS];
        protocol_cell_levels(protocol, cell, levels);
        Recipe recipe;
        recipe_init(&recipe, protocol, levels);
        Params params = recipe_typical(&recipe);
        buffer_printf(&text, "%g %g %g", params.speed_delta_mph, params.visibility_m, params.gap_m);
        for (size_t i = 0; i < protocol->row_label_count; i++)
            buffer_printf(&text, " %s", row_label_text(&protocol->row_labels[i], levels));
        buffer_add_char(&text, '|');
    }
    assert_string_equal(buffer_text(&text), cells);
    buffer_release(&text);
    study_text_close(&study);
}

#define GAP ", 'trial': {'gap_m': 40}"
#define FOUR "-5 120 40|-5 10000 40|5 120 40|5 10000 40|"

TEST(a_crossed_table_gives_its_factors_however_it_was_saved) {
    static const char *const TABLES[] = {
        "speed_delta_mph,visibility_m\n-5,120\n5,120\n-5,10000\n5,10000\n",
        "\xEF\xBB\xBFLights and paint study;\r\n;\r\nSpeed delta (mph);Visibility [m]\r\n"
        "\u22125,0;120\r\n5,0;120,0\r\n;\r\n-5;10.000,0\r\n+5;10 000\r\n",
        "\"\",\"speed_delta_mph\",\"visibility_m\"\n\"1\",-5,120\n\"2\",5,120\n\"3\",-5,1e4\n"
        "\"4\",5,1e4\n",
        "speed_delta_mph\tgap_m\tvisibility_m\tNotes\n-5 mph\t40\t120 m\task Kim\n"
        "-5 mph\t40\t10000 m\n5 mph\t40\t120 m\n5 mph\t40\t10000 m\n",
    };
    for (size_t i = 0; i < COUNT_OF(TABLES); i++)
        assert_design(TABLES[i], i == 3 ? ", 'trial': {'gap_m': 60}" : GAP,
                      "speed_delta_mph x visibility_m", FOUR);
}

TEST(it_is_crossed_with_the_factors_and_only_its_own_rows_are_shown) {
    assert_design("visibility_m,gap_m\n120,30\n120,40\n500,default\n",
                  ", 'trial': {'gap_m': 60}, 'factors': {'speed_delta_mph': [-5, 5]}",
                  "condition x speed_delta_mph",
                  "-5 120 30|5 120 30|-5 120 40|5 120 40|-5 500 60|5 500 60|");
    // A Latin square, whose columns cross in pairs only.
    assert_design("speed_delta_mph,visibility_m,gap_m\n-5,120,30\n-5,500,40\n5,120,40\n5,500,30\n",
                  "", "condition", "-5 120 30|-5 500 40|5 120 40|5 500 30|");
    assert_design("speed_delta_mph,visibility_m\n-5,120\n5,120\n5,120\n", GAP, "condition",
                  "-5 120 40|5 120 40|5 120 40|");
    assert_design(
        "name,speed_delta_mph,visibility_m,gap_m\nonly,5,120,\"{\"\"uniform\"\": [30, 40]}\"\n", "",
        "", "5 120 35 only|");
}

#define LABELLED                                                                                   \
    "id,weather,speed_delta_mph,visibility_m\n"                                                    \
    "a,fog,-5,120\nb,clear,5,10000\nc,Fog,5,120\nd,clear,-5,10000\n"

TEST(a_label_names_the_factor_that_it_follows_and_the_others_go_with_their_rows) {
    assert_design(LABELLED, GAP ", 'blocked': 'weather'", "weather x speed_delta_mph",
                  "-5 120 40 a|5 120 40 c|-5 10000 40 d|5 10000 40 b|");
    assert_design(LABELLED, GAP ", 'reference': {'visibility_m': 10000}",
                  "speed_delta_mph x visibility_m",
                  "-5 120 40 a fog|-5 10000 40 d clear|5 120 40 c fog|5 10000 40 b clear|");
    assert_design(LABELLED, GAP ", 'between': ['id']", "id",
                  "-5 120 40 fog|5 10000 40 clear|5 120 40 fog|-5 10000 40 clear|");
}

TEST(a_mistake_is_refused_with_its_row_and_column) {
    static const char *const CASES[][3] = {
        {"gap_m,visibility_m\n30,120\n40,thick\n", "", "c.csv:3: column \"visibility_m\": "},
        {"gap_m,visibility_m\n30,120\n40,-1\n", "", "c.csv:3: column \"visibility_m\": "},
        {"gap_m,visibility_m\n30,120\n,500\n", "", "c.csv:3: column \"gap_m\": the cell is empty"},
        {"gap_m\n30\n100 ft\n", "", "c.csv:3: column \"gap_m\": \"100 ft\" is not in the unit"},
        {"gap_m;paint\n30;red\n40;ornage\n", "", "c.csv:3: column \"paint\": "},
        {"gap_m;paint\n{\"uniform\": [9]};red\n", "", "c.csv:2: column \"gap_m\": "},
        {"gap_m,visiblity_m\n30,120\n", "",
         "c.csv:1: column \"visiblity_m\": this is not a "
         "parameter. Did you mean \"visibility_m\"?"},
        {"gap_m,Visibility (ft)\n30,400\n", "", "Did you mean \"visibility_m\"?"},
        {"gap_m,lead speed\n30,40\n", "", "column \"lead speed\": this is not a parameter"},
        {"gap_m,weight\n30,2\n", "", "column \"weight\": a table cannot set how often"},
        {"gap_m,Gap (m)\n30,40\n", "", "column \"Gap (m)\": column 1 gives gap_m already"},
        {"a,b\n1,2\n", "", "the headings that were found are \"a\", \"b\""},
        {"name,gap_m\na,30\nb,40\nTotal,70\n", "",
         "c.csv:4: column \"name\": this looks like a row of totals"},
        {"gap_m\n", "", "no rows"},
        {"gap_m\n30\n40\n", ", 'factors': {'gap_m': [8, 9]}", "table of conditions sets gap_m"},
        {"gap_m\n30\n", ", 'factors': {'gap_m': [8, 9]}", "c.csv:2: column \"gap_m\": the factor"},
        {"sky,gap_m\na,30\na,40\nb,50\n", ", 'blocked': 'sky'", "column sky of the table"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        StudyText study = try_table(CASES[i][0], CASES[i][1]);
        if (study.protocol) fail_msg("%s was accepted", CASES[i][0]);
        assert_contains(study.error.message, CASES[i][2]);
        study_text_close(&study);
    }
}

TEST(the_limit_on_rows_is_exact) {
    Buffer table = {0};
    buffer_add(&table, "visibility_m\n");
    for (int row = 1; row <= LIMIT_LEVELS + 1; row++) {
        buffer_printf(&table, "%d\n", 100 + row);
        if (row < LIMIT_LEVELS) continue;
        StudyText study = try_table(table.bytes, "");
        if (row == LIMIT_LEVELS)
            assert_int_equal(protocol_cell_count(study.protocol), LIMIT_LEVELS);
        else
            assert_contains(study.error.message, "c.csv:1002: the table has more than the limit");
        study_text_close(&study);
    }
    buffer_release(&table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crossed_table_gives_its_factors_however_it_was_saved),
        cmocka_unit_test(it_is_crossed_with_the_factors_and_only_its_own_rows_are_shown),
        cmocka_unit_test(
            a_label_names_the_factor_that_it_follows_and_the_others_go_with_their_rows),
        cmocka_unit_test(a_mistake_is_refused_with_its_row_and_column),
        cmocka_unit_test(the_limit_on_rows_is_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
