// Works out a file's encoding, and turns it into UTF-8.
#include <stdint.h>
#include <string.h>
#include <utf8proc.h>

#include "base/buffer.h"
#include "base/text.h"

enum { BYTE_ORDER_MARK = 0xFEFF, END_OF_DOS_FILE = 0x1A };

typedef struct {
    enum { UTF_8, WINDOWS_1252, UTF_16, UTF_32 } form;
    bool big_endian;
} TextEncoding;

typedef struct {
    const uint8_t *at, *end;
} Bytes;

static bool starts_with(Bytes bytes, const char *mark, size_t size) {
    return (size_t)(bytes.end - bytes.at) >= size && memcmp(bytes.at, mark, size) == 0;
}

static const char *document_kind(Bytes bytes) {
    if (starts_with(bytes, "PK\3\4", 4) || starts_with(bytes, "\xD0\xCF\x11\xE0", 4))
        return "a workbook, a word processor's document or an archive";
    if (starts_with(bytes, "{\\rtf", 5)) return "rich text (RTF)";
    if (starts_with(bytes, "%PDF", 4)) return "a PDF";
    if (starts_with(bytes, "\x1F\x8B", 2)) return "compressed";
    return NULL;
}

// Each take_ function returns the next character, or -1 for bytes that are none.
static int32_t take_utf8(Bytes *bytes) {
    if (*bytes->at < 0x80) return *bytes->at++;
    int32_t character;
    utf8proc_ssize_t size = utf8proc_iterate(bytes->at, bytes->end - bytes->at, &character);
    bytes->at += size > 0 ? size : 1;
    return size > 0 ? character : -1;
}

static int32_t take_windows_1252(Bytes *bytes) {
    // It differs from Latin-1 only from 0x80 to 0x9F.
    static const int32_t FROM_0X80[] = {
        0x20AC, -1,     0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, -1,     0x017D, -1,     -1,     0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, -1,     0x017E, 0x0178};
    uint8_t byte = *bytes->at++;
    return byte >= 0x80 && byte < 0xA0 ? FROM_0X80[byte - 0x80] : byte;
}

static int32_t take_unit(Bytes *bytes, int size, bool big_endian) {
    if (bytes->end - bytes->at < size) return -1;
    uint32_t unit = 0;
    for (int i = 0; i < size; i++) unit = unit << 8 | bytes->at[big_endian ? i : size - 1 - i];
    bytes->at += size;
    return unit > 0x10FFFF ? -1 : (int32_t)unit;
}

static int32_t take_character(Bytes *bytes, TextEncoding encoding) {
    if (encoding.form == UTF_8) return take_utf8(bytes);
    if (encoding.form == WINDOWS_1252) return take_windows_1252(bytes);
    int32_t unit = take_unit(bytes, encoding.form == UTF_16 ? 2 : 4, encoding.big_endian);
    if (encoding.form == UTF_16 && unit >= 0xD800 && unit < 0xDC00) {
        int32_t low = take_unit(bytes, 2, encoding.big_endian);
        if (low < 0xDC00 || low > 0xDFFF) return -1;
        return 0x10000 + (unit - 0xD800) * 0x400 + (low - 0xDC00);
    }
    return utf8proc_codepoint_valid(unit) ? unit : -1;
}

// Text that is not UTF-8 is taken for Windows-1252 only if it looks Western: other scripts show as
// runs of high bytes, and a file with some UTF-8 in it has been edited in two encodings.
static bool looks_like_windows_1252(Bytes bytes) {
    size_t sequences = 0, strays = 0;
    int run = 0;
    while (bytes.at < bytes.end) {
        uint8_t byte = *bytes.at;
        int32_t character = take_utf8(&bytes);
        sequences += character >= 0x80;
        strays += character < 0;
        run = byte >= 0xC0 ? run + 1 : 0;
        if (run == 4) return false;
    }
    return strays > 0 && sequences == 0;
}

static TextEncoding detect_encoding(Bytes bytes) {
    if (starts_with(bytes, "\xFF\xFE\0\0", 4)) return (TextEncoding){UTF_32, false};
    if (starts_with(bytes, "\0\0\xFE\xFF", 4)) return (TextEncoding){UTF_32, true};
    if (starts_with(bytes, "\xFF\xFE", 2)) return (TextEncoding){UTF_16, false};
    if (starts_with(bytes, "\xFE\xFF", 2)) return (TextEncoding){UTF_16, true};
    // Without a mark, UTF-16 shows by the zero in every other byte of its ASCII characters.
    size_t zeros[2] = {0}, size = 0;
    for (; size < 256 && bytes.at + size < bytes.end; size++) zeros[size % 2] += !bytes.at[size];
    if (zeros[1] > size / 4 && zeros[0] <= size / 32) return (TextEncoding){UTF_16, false};
    if (zeros[0] > size / 4 && zeros[1] <= size / 32) return (TextEncoding){UTF_16, true};
    return (TextEncoding){looks_like_windows_1252(bytes) ? WINDOWS_1252 : UTF_8, false};
}

static bool only_padding_is_left(Bytes bytes) {
    while (bytes.at < bytes.end && (*bytes.at == 0 || *bytes.at == END_OF_DOS_FILE)) bytes.at++;
    return bytes.at == bytes.end;
}

static bool convert(Buffer *out, Bytes bytes, const char *path, Error *error) {
    TextEncoding encoding = detect_encoding(bytes);
    int line = 1;
    for (int32_t previous = 0, character; bytes.at < bytes.end; previous = character) {
        character = take_character(&bytes, encoding);
        if (character < 0)
            return FAIL_AT(error, path, line,
                           "this text is not UTF-8, UTF-16 or Windows-1252, or it mixes them. Save "
                           "the file as UTF-8.");
        if (character == 0 || character == END_OF_DOS_FILE)
            return only_padding_is_left(bytes) ||
                   FAIL_AT(error, path, line, "this is binary data. Save the file as plain text.");
        if (character == BYTE_ORDER_MARK || (previous == '\r' && character == '\n')) continue;
        uint8_t encoded[4];
        utf8proc_ssize_t size = utf8proc_encode_char(character == '\r' ? '\n' : character, encoded);
        buffer_add_bytes(out, encoded, (size_t)size);
        line += encoded[0] == '\n';
    }
    return true;
}

const char *text_decode(Arena *arena, const SourceFile *file, Error *error) {
    Bytes bytes = {(const uint8_t *)file->bytes, (const uint8_t *)file->bytes + file->size};
    const char *kind = document_kind(bytes);
    if (kind) {
        error_format_at(error, file->path, 0,
                        "this file is %s. Save it as plain text, or as CSV if it is a table.",
                        kind);
        return NULL;
    }
    Buffer utf8 = {0};
    bool converted = convert(&utf8, bytes, file->path, error);
    const char *text = converted ? arena_text(arena, buffer_text(&utf8)) : NULL;
    buffer_release(&utf8);
    return text;
}

bool text_is_utf8(const char *text) {
    Bytes bytes = {(const uint8_t *)text, (const uint8_t *)text + strlen(text)};
    while (bytes.at < bytes.end)
        if (take_utf8(&bytes) < 0) return false;
    return true;
}
