#include "text/font_advice.h"

#include <hb.h>
#include <utf8proc.h>

#include "base/memory.h"

// The Noto family has a font for nearly every script, named after it.
static const struct {
    hb_script_t script;
    const char *name;
} SCRIPTS[] = {
    {HB_SCRIPT_ARABIC, "Arabic"},       {HB_SCRIPT_ARMENIAN, "Armenian"},
    {HB_SCRIPT_BENGALI, "Bengali"},     {HB_SCRIPT_DEVANAGARI, "Devanagari"},
    {HB_SCRIPT_ETHIOPIC, "Ethiopic"},   {HB_SCRIPT_GEORGIAN, "Georgian"},
    {HB_SCRIPT_GUJARATI, "Gujarati"},   {HB_SCRIPT_GURMUKHI, "Gurmukhi"},
    {HB_SCRIPT_HEBREW, "Hebrew"},       {HB_SCRIPT_KANNADA, "Kannada"},
    {HB_SCRIPT_KHMER, "Khmer"},         {HB_SCRIPT_LAO, "Lao"},
    {HB_SCRIPT_MALAYALAM, "Malayalam"}, {HB_SCRIPT_MYANMAR, "Myanmar"},
    {HB_SCRIPT_ORIYA, "Oriya"},         {HB_SCRIPT_SINHALA, "Sinhala"},
    {HB_SCRIPT_TAMIL, "Tamil"},         {HB_SCRIPT_TELUGU, "Telugu"},
    {HB_SCRIPT_THAI, "Thai"},
};

static bool is_east_asian(uint32_t character, hb_script_t script) {
    bool punctuation = (character >= 0x3000 && character <= 0x30FF) ||
                       (character >= 0xFF00 && character <= 0xFFEF);
    return punctuation || script == HB_SCRIPT_HAN || script == HB_SCRIPT_HIRAGANA ||
           script == HB_SCRIPT_KATAKANA || script == HB_SCRIPT_HANGUL ||
           script == HB_SCRIPT_BOPOMOFO;
}

bool font_advice_add(Buffer *out, uint32_t character) {
    hb_script_t script = hb_unicode_script(hb_unicode_funcs_get_default(), character);
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)character);
    if (script == HB_SCRIPT_UNKNOWN || category == UTF8PROC_CATEGORY_CC) return false;
    const char *name = NULL, *package = "fonts-noto-core";
    for (size_t i = 0; i < COUNT_OF(SCRIPTS); i++)
        if (SCRIPTS[i].script == script) name = SCRIPTS[i].name;
    if (is_east_asian(character, script)) {
        buffer_add(out, "Noto Sans CJK");
        package = "fonts-noto-cjk";
    } else if (category == UTF8PROC_CATEGORY_SO) {
        buffer_add(out, "Symbola");
        package = "fonts-symbola";
    } else if (name) {
        buffer_printf(out, "Noto Sans %s", name);
    } else {
        buffer_add(out, "the Noto fonts");
    }
    buffer_printf(out, " (on Debian and Ubuntu: %s)", package);
    return true;
}
