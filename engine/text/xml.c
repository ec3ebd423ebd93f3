/* Decodes XML's character data in place. No declared entity is ever expanded. */
#include "engine/text/xml.h"

#include "engine/base/array.h"
#include "engine/text/surrogates.h"

enum { LONGEST_REFERENCE = 16, CDATA_SIGHT = 512, FIRST_LATIN = 0xA0 };

/* XML's own five, and those of XHTML that ONIX 2.1 feeds use. */
static const struct {
    char name[8];
    uint16_t code;
} entities[] = {{"amp", 0x26},      {"lt", 0x3C},       {"gt", 0x3E},       {"quot", 0x22},
                {"ndash", 0x2013},  {"mdash", 0x2014},  {"lsquo", 0x2018},  {"rsquo", 0x2019},
                {"sbquo", 0x201A},  {"ldquo", 0x201C},  {"rdquo", 0x201D},  {"bdquo", 0x201E},
                {"lsaquo", 0x2039}, {"rsaquo", 0x203A}, {"hellip", 0x2026}, {"bull", 0x2022},
                {"dagger", 0x2020}, {"Dagger", 0x2021}, {"permil", 0x2030}, {"prime", 0x2032},
                {"trade", 0x2122},  {"euro", 0x20AC},   {"minus", 0x2212},  {"ensp", 0x2002},
                {"emsp", 0x2003},   {"thinsp", 0x2009}, {"zwnj", 0x200C},   {"zwj", 0x200D},
                {"lrm", 0x200E},    {"rlm", 0x200F},    {"OElig", 0x152},   {"oelig", 0x153},
                {"Scaron", 0x160},  {"scaron", 0x161},  {"Yuml", 0x178},    {"apos", 0x27},
                {"hyphen", 0x2010}, {"dash", 0x2010}};
static const char latin_entities[][8] = {
    "nbsp",   "iexcl",  "cent",   "pound",  "curren", "yen",    "brvbar", "sect",   "uml",
    "copy",   "ordf",   "laquo",  "not",    "shy",    "reg",    "macr",   "deg",    "plusmn",
    "sup2",   "sup3",   "acute",  "micro",  "para",   "middot", "cedil",  "sup1",   "ordm",
    "raquo",  "frac14", "frac12", "frac34", "iquest", "Agrave", "Aacute", "Acirc",  "Atilde",
    "Auml",   "Aring",  "AElig",  "Ccedil", "Egrave", "Eacute", "Ecirc",  "Euml",   "Igrave",
    "Iacute", "Icirc",  "Iuml",   "ETH",    "Ntilde", "Ograve", "Oacute", "Ocirc",  "Otilde",
    "Ouml",   "times",  "Oslash", "Ugrave", "Uacute", "Ucirc",  "Uuml",   "Yacute", "THORN",
    "szlig",  "agrave", "aacute", "acirc",  "atilde", "auml",   "aring",  "aelig",  "ccedil",
    "egrave", "eacute", "ecirc",  "euml",   "igrave", "iacute", "icirc",  "iuml",   "eth",
    "ntilde", "ograve", "oacute", "ocirc",  "otilde", "ouml",   "divide", "oslash", "ugrave",
    "uacute", "ucirc",  "uuml",   "yacute", "thorn",  "yuml"};

static uint32_t named_code(const char *name) {
    for (size_t i = 0; i < BL_COUNT(entities); i++)
        if (strcmp(entities[i].name, name) == 0)
            return entities[i].code;
    for (uint32_t i = 0; i < BL_COUNT(latin_entities); i++)
        if (strcmp(latin_entities[i], name) == 0)
            return FIRST_LATIN + i;
    return 0;
}

static uint32_t numbered_code(const char *digits) {
    static const char values[] = "0123456789abcdef";
    uint32_t base = (*digits | 0x20) == 'x' ? 16 : 10, code = 0;
    for (digits += base == 16; *digits; digits++) {
        const char *value = *digits < '0' ? NULL : memchr(values, *digits | 0x20, base);
        if (!value || (code = code * base + (uint32_t)(value - values)) > 0x10FFFF)
            return 0;
    }
    return bl_is_scalar_value(code) ? code : 0;
}

static bool decode_reference(const bl_text *text, uint32_t at, bl_char *decoded) {
    const char *start = text->data + at + 1;
    const char *end = memchr(start, ';', BL_MIN(text->span.end - at - 1, LONGEST_REFERENCE));
    if (!end)
        return false;
    char name[LONGEST_REFERENCE + 1] = {0};
    memcpy(name, start, (size_t)(end - start));
    *decoded = (bl_char){name[0] == '#' ? numbered_code(name + 1) : named_code(name),
                         (uint32_t)(end + 1 - text->data)};
    return decoded->code != 0;
}

static bool has_at(const bl_text *text, uint32_t at, const char *mark) {
    return text->data[at] == *mark && text->span.end - at >= strlen(mark) &&
           memcmp(text->data + at, mark, strlen(mark)) == 0;
}

/* Looks back only so far, to keep the time linear. A text that is one section has no escaping. */
static bool in_cdata(const bl_text *text, uint32_t at) {
    for (uint32_t left = BL_MIN(at - text->span.start, CDATA_SIGHT); left > 0; left--) {
        if (has_at(text, --at, "]]>"))
            return false;
        if (has_at(text, at, "<![CDATA["))
            return true;
    }
    return false;
}

static bool pass_markup(const bl_text *text, uint32_t at, const char *opening, const char *closing,
                        bl_char *decoded) {
    if (!has_at(text, at, opening))
        return false;
    at += (uint32_t)strlen(opening);
    const char *end = memmem(text->data + at, text->span.end - at, closing, strlen(closing));
    *decoded = (bl_char){BL_NO_CHAR,
                         end ? (uint32_t)(end + strlen(closing) - text->data) : text->span.end};
    return true;
}

bool bl_xml_decode(const bl_text *text, uint32_t at, bl_char *decoded) {
    switch (text->data[at]) {
    case '&': return decode_reference(text, at, decoded) && !in_cdata(text, at);
    case '<':
        return !in_cdata(text, at) && (pass_markup(text, at, "<![CDATA[", "", decoded) ||
                                       pass_markup(text, at, "<!--", "-->", decoded) ||
                                       pass_markup(text, at, "<?", "?>", decoded));
    default: return pass_markup(text, at, "]]>", "", decoded);
    }
}
