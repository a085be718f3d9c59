#include "os/line_breaks.h"

#include <stdlib.h>

#include "os/windows/direct_write.h"
#include "os/windows/system.h"

// DirectWrite reads the text from one object and reports to another. It keeps neither, so they need
// no counting of references, and it calls only the methods that are filled in below.
typedef struct {
    IDWriteTextAnalysisSource source;
    const wchar_t *units;
    UINT32 count;
} Text;

typedef struct {
    IDWriteTextAnalysisSink sink;
    bool *after_unit;
} Breaks;

static HRESULT WINAPI text_from(IDWriteTextAnalysisSource *source, UINT32 at, const WCHAR **units,
                                UINT32 *count) {
    const Text *text = (Text *)source;
    *count = at < text->count ? text->count - at : 0;
    *units = *count ? text->units + at : NULL;
    return S_OK;
}

static HRESULT WINAPI text_before(IDWriteTextAnalysisSource *source, UINT32 at, const WCHAR **units,
                                  UINT32 *count) {
    const Text *text = (Text *)source;
    *count = at <= text->count ? at : 0;
    *units = *count ? text->units : NULL;
    return S_OK;
}

static DWRITE_READING_DIRECTION WINAPI direction(IDWriteTextAnalysisSource *source) {
    (void)source;
    return DWRITE_READING_DIRECTION_LEFT_TO_RIGHT;
}

static HRESULT WINAPI language(IDWriteTextAnalysisSource *source, UINT32 at, UINT32 *count,
                               const WCHAR **name) {
    *count = ((Text *)source)->count - at;
    *name = L"";
    return S_OK;
}

static HRESULT WINAPI digits(IDWriteTextAnalysisSource *source, UINT32 at, UINT32 *count,
                             IDWriteNumberSubstitution **substitution) {
    *count = ((Text *)source)->count - at;
    *substitution = NULL;
    return S_OK;
}

static HRESULT WINAPI take_breaks(IDWriteTextAnalysisSink *sink, UINT32 at, UINT32 count,
                                  const DWRITE_LINE_BREAKPOINT *points) {
    for (UINT32 i = 0; i < count; i++)
        ((Breaks *)sink)->after_unit[at + i] =
            points[i].breakConditionAfter == DWRITE_BREAK_CONDITION_CAN_BREAK ||
            points[i].breakConditionAfter == DWRITE_BREAK_CONDITION_MUST_BREAK;
    return S_OK;
}

static HRESULT WINAPI nothing_else(IUnknown *object, REFIID wanted, void **found) {
    (void)object, (void)wanted;
    *found = NULL;
    return E_NOINTERFACE;
}

static ULONG WINAPI uncounted(IUnknown *object) {
    (void)object;
    return 1;
}

static bool analyse(const wchar_t *units, UINT32 count, bool *after_unit) {
    IUnknownVtbl common = {nothing_else, uncounted, uncounted}; // with which every table starts
    IDWriteTextAnalysisSourceVtbl reading = {.GetTextAtPosition = text_from,
                                             .GetTextBeforePosition = text_before,
                                             .GetParagraphReadingDirection = direction,
                                             .GetLocaleName = language,
                                             .GetNumberSubstitution = digits};
    IDWriteTextAnalysisSinkVtbl reporting = {.SetLineBreakpoints = take_breaks};
    memcpy(&reading, &common, sizeof common);
    memcpy(&reporting, &common, sizeof common);
    Text text = {{&reading}, units, count};
    Breaks breaks = {.sink = {&reporting}};
    breaks.after_unit = after_unit;
    IDWriteFactory *factory = direct_write_open();
    IDWriteTextAnalyzer *analyser = NULL;
    bool done = factory && SUCCEEDED(IDWriteFactory_CreateTextAnalyzer(factory, &analyser)) &&
                SUCCEEDED(IDWriteTextAnalyzer_AnalyzeLineBreakpoints(analyser, &text.source, 0,
                                                                     count, &breaks.sink));
    RELEASE(analyser);
    RELEASE(factory);
    return done;
}

void line_breaks_find(const uint32_t *characters, size_t count, bool *may_break_after) {
    enum { PLANE = 0x10000 }; // beyond the first, a character takes two units of UTF-16
    wchar_t *units = os_allocate(2 * count, sizeof *units);
    bool *after_unit = os_allocate(2 * count, sizeof *after_unit);
    UINT32 length = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t c = characters[i];
        if (c >= PLANE) units[length++] = (wchar_t)(0xD800 + ((c - PLANE) >> 10));
        units[length++] = (wchar_t)(c >= PLANE ? 0xDC00 + (c & 0x3FF) : c);
    }
    bool known = analyse(units, length, after_unit);
    for (size_t i = 0, end = 0; i < count; i++) {
        end += characters[i] >= PLANE ? 2 : 1;
        may_break_after[i] = known ? after_unit[end - 1] : characters[i] == ' ';
    }
    free(units);
    free(after_unit);
}
