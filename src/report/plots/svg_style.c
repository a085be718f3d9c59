#include "report/plots/svg_style.h"

#include <string.h>

#include "base/memory.h"

typedef struct {
    const char *name, *value;
} Style;

// Conditions get Paul Tol's "muted" colours, which colour-blind readers can tell apart.
static const Style TONES[] = {
    {"approach", "#c85a00"}, {"withdraw", "#1668b0"}, {"catch", "#7552a8"}, {"both", "#13796b"},
    {"tone0", "#332288"},    {"tone1", "#44aa99"},    {"tone2", "#cc6677"}, {"tone3", "#999933"},
    {"tone4", "#88ccee"},    {"tone5", "#882255"},    {"tone6", "#117733"}, {"tone7", "#aa4499"},
};

// @ stands for the tone.
static const Style LOOKS[] = {
    {"middle", "text-anchor='middle'"},
    {"end", "text-anchor='end'"},
    {"tick", "font-size='13' fill='#566270'"},
    {"heading", "font-weight='bold' fill='@'"},
    {"value", "font-size='13' font-weight='bold'"},
    {"stamp", "font-size='11' font-weight='bold' fill='#a3123a'"},
    {"paper", "fill='#fff'"},
    {"ground", "fill='#f5f7fa'"},
    {"grid", "stroke='#e1e6ec'"},
    {"frame", "stroke='#9aa5b1'"},
    {"zero", "stroke='#566270' stroke-dasharray='4 3'"},
    {"interval", "fill='none' stroke='#1c2530' stroke-width='1.6'"},
    {"dots", "fill='none' stroke='@' stroke-width='6' stroke-linecap='round' opacity='.4'"},
    {"link", "fill='none' stroke='@' opacity='.22'"},
    {"trace", "fill='none' stroke='@' opacity='.45'"},
    {"dashed", "fill='none' stroke='#1c2530' stroke-dasharray='5 3'"},
    {"curve", "fill='none' stroke='@' stroke-width='2' stroke-linejoin='round'"},
    {"mean", "fill='@' stroke='#fff'"},
    {"hollow", "fill='#fff' stroke='@' stroke-width='1.5'"},
    {"bars", "fill='@'"},
    {"shared", "fill='#d3d9e0'"},
    {"excess", "fill='@' opacity='.4'"},
    {"wrong", "fill='#aab3bd'"},
    {"timeouts", "fill='#39434f'"},
};

static bool has_class(const char *classes, const char *name) {
    size_t length = strlen(name);
    for (const char *at = classes; (at = strstr(at, name)); at += length)
        if ((at == classes || at[-1] == ' ') && (at[length] == ' ' || !at[length])) return true;
    return false;
}

void svg_add_style(Buffer *out, const char *classes) {
    const char *tone = "#1c2530";
    for (size_t i = 0; i < COUNT_OF(TONES); i++)
        if (has_class(classes, TONES[i].name)) tone = TONES[i].value;
    buffer_printf(out, " class=\"%s\"", classes);
    for (size_t i = 0; i < COUNT_OF(LOOKS); i++) {
        if (!has_class(classes, LOOKS[i].name)) continue;
        const char *look = LOOKS[i].value;
        size_t before = strcspn(look, "@");
        buffer_printf(out, " %.*s", (int)before, look);
        if (look[before]) buffer_printf(out, "%s%s", tone, look + before + 1);
    }
}
