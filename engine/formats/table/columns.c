/* Chooses the columns of a surveyed table. */
#include "engine/formats/table/columns.h"

#include "engine/formats/names.h"

#include <stdlib.h>

enum { LISTED_NAME_SIZE = 30, LIST_SIZE = 600 };

/* Puts the header into the survey's row, and returns how many names it has. */
static uint32_t split_header(const bl_survey *survey) {
    if (!survey->has_header || !bl_survey_split(survey, survey->header))
        return 0;
    return BL_MIN(survey->row->count, (uint32_t)BL_MAX_COLUMNS);
}

/* After split_header, which gave `names`. */
static bl_text name_of(const bl_survey *survey, uint32_t names, uint32_t column) {
    if (column >= names)
        return bl_text_of("", 0);
    bl_text name = bl_cell_text(survey->sample.data, survey->row->cells[column]);
    while (name.span.start < name.span.end && (uint8_t)name.data[name.span.start] <= ' ')
        name.span.start++;
    while (name.span.start < name.span.end && (uint8_t)name.data[name.span.end - 1] <= ' ')
        name.span.end--;
    return name;
}

bool bl_fail_listing_columns(const bl_survey *survey, const char *cause, bl_failure *failure) {
    bl_buffer list = {0};
    uint32_t names = split_header(survey), column = 0;
    for (; column < names && list.size < LIST_SIZE; column++) {
        bl_text name = name_of(survey, names, column);
        name.span.end = BL_MIN(name.span.end, name.span.start + LISTED_NAME_SIZE);
        bl_buffer_printf(&list, "%s%u ", column ? ", " : "its columns are ", column + 1);
        bl_text_append(&name, &list);
    }
    if (names == 0)
        bl_buffer_printf(&list, "it has no header, and columns 1 to %u", survey->dialect.cells);
    bl_fail(failure, BL_ERROR_CONTENT, "%s; %s%s. Choose with --isbn-field NAME or NUMBER", cause,
            bl_buffer_string(&list), column < names ? "..." : "");
    bl_buffer_free(&list);
    return false;
}

/* Without a name to vouch for a column, zeros are restored only where its values do. */
static bl_field_kind kind_by_values(const bl_column_census *census) {
    const uint32_t *cells = census->cells;
    uint32_t filled = bl_census_filled(census);
    bool mixed = cells[BL_CELL_OTHER_ID] * 4 > filled;
    bool chance = cells[BL_CELL_SHORT] > cells[BL_CELL_PADDED] && cells[BL_CELL_SHORT] * 4 > filled;
    return mixed || chance ? BL_FIELD_SHARED : BL_FIELD_ISBN;
}

static bool name_column(const bl_survey *survey, uint32_t names, bl_isbn_column *column) {
    bl_text name = name_of(survey, names, column->index);
    bl_name_meaning meaning = bl_name_meaning_of(&name);
    bl_column_census census = bl_survey_column(survey, column->index);
    bl_buffer text = {0};
    bl_text_append(&name, &text);
    if (text.size == 0)
        bl_buffer_printf(&text, "%u", column->index + 1);
    column->digits = meaning.digits;
    column->is_bar_code = meaning.bar_code;
    column->field = (bl_field){
        .name = text.data,
        .name_size = (uint8_t)BL_MIN(text.size, (size_t)UINT8_MAX),
        .role = (uint8_t)(meaning.verdict || !survey->typed_names->count ? meaning.role : 0),
        .kind = (uint8_t)(meaning.verdict ? meaning.kind : kind_by_values(&census))};
    return !text.failed;
}

static void find_details(const bl_survey *survey, uint32_t names, bl_table_plan *plan) {
    uint32_t count = BL_MIN(BL_MAX(names, survey->dialect.cells), (uint32_t)BL_MAX_COLUMNS);
    for (uint32_t column = 0; column < count; column++) {
        bl_text name = name_of(survey, names, column);
        bl_offer_detail_column(&plan->details, survey->map, column, &name);
    }
}

static bool add_column(bl_table_plan *plan, uint32_t index, bl_failure *failure) {
    size_t at = plan->columns.count;
    while (at > 0 && plan->columns.items[at - 1].index > index)
        at--;
    if (at > 0 && plan->columns.items[at - 1].index == index)
        return true;
    if (!BL_RESERVE(plan->columns, 1))
        return bl_fail_memory(failure);
    bl_isbn_column *place = plan->columns.items + at;
    memmove(place + 1, place, (plan->columns.count++ - at) * sizeof *place);
    *place = (bl_isbn_column){.index = index};
    return true;
}

static bool choose_one_typed(const bl_survey *survey, const char *typed, bl_table_plan *plan,
                             bl_failure *failure) {
    bool found = false;
    for (uint32_t column = 0, names = split_header(survey); column < names; column++) {
        bl_text name = name_of(survey, names, column);
        if (!bl_name_equals(&name, typed))
            continue;
        found = true;
        if (!add_column(plan, column, failure))
            return false;
    }
    if (found)
        return true;
    char *end;
    unsigned long number = strtoul(typed, &end, 10);
    if (!*end && number >= 1 && number <= BL_MAX(survey->columns.count, survey->header_cells) &&
        number <= BL_MAX_COLUMNS)
        return add_column(plan, (uint32_t)number - 1, failure);
    bl_failure cause;
    bl_fail(&cause, BL_ERROR_CONTENT, "there is no column \"%.100s\"", typed);
    return bl_fail_listing_columns(survey, cause.message, failure);
}

static bool choose_typed(bl_survey *survey, bl_table_plan *plan, bl_failure *failure) {
    const bl_strings *typed = survey->typed_names;
    if (!survey->has_header) {
        unsigned long number = strtoul(typed->items[0], NULL, 10);
        bl_survey_find_unnamed_header(survey, number ? (uint32_t)number - 1 : 0);
    }
    for (size_t i = 0; i < typed->count; i++)
        if (!choose_one_typed(survey, typed->items[i], plan, failure))
            return false;
    return true;
}

static bool name_decides(const bl_text *name, const bl_column_census *census) {
    bl_name_meaning meaning = bl_name_meaning_of(name);
    if (name->span.start == name->span.end) {
        /* Beside a merged cell, the name stands in the second header row. */
        bl_column_census below = *census;
        below.cells[BL_CELL_WORDS] -= below.cells[BL_CELL_WORDS] > 0;
        return bl_census_mostly_isbns(&below);
    }
    if (meaning.verdict == BL_NAME_ABOUT_ISBNS)
        return bl_census_mostly_isbns(census);
    /* Above a column of words, a cell that says ISBN is a title or a sentence. */
    bool wordy = census->cells[BL_CELL_WORDS] * 2 > bl_census_filled(census);
    return meaning.verdict == BL_NAME_ISBN &&
           (meaning.bare || !wordy ||
            census->cells[BL_CELL_ISBN] * 4 > census->cells[BL_CELL_WORDS]);
}

static bool choose_by_names(const bl_survey *survey, bl_table_plan *plan, bl_failure *failure) {
    for (uint32_t column = 0, names = split_header(survey); column < names; column++) {
        bl_text name = name_of(survey, names, column);
        bl_column_census census = bl_survey_column(survey, column);
        if (name_decides(&name, &census) && !add_column(plan, column, failure))
            return false;
    }
    return true;
}

/* A list of bad ISBNs is still a list, but one of a workbook's sheets may list any numbers. */
static bool is_list_of_numbers(const bl_survey *survey, const bl_column_census *census) {
    return survey->dialect.cells == 1 && !survey->among_sheets &&
           (census->cells[BL_CELL_WORDS] + census->cells[BL_CELL_CODE]) * 2 <
               bl_census_filled(census);
}

static bool choose_by_values(bl_survey *survey, bl_table_plan *plan, bl_failure *failure) {
    survey->has_header = false;
    survey->body = survey->sample.at;
    if (!bl_survey_widen(survey))
        return bl_fail_memory(failure);
    for (uint32_t column = 0; column < survey->columns.count; column++) {
        const bl_column_census *census = &survey->columns.items[column];
        if ((bl_census_mostly_isbns(census) || is_list_of_numbers(survey, census)) &&
            !add_column(plan, column, failure))
            return false;
    }
    bl_survey_find_unnamed_header(survey, plan->columns.count ? plan->columns.items[0].index : 0);
    return true;
}

bool bl_choose_columns(bl_survey *survey, bl_table_plan *plan, bool *by_values,
                       bl_failure *failure) {
    bool typed = survey->typed_names->count > 0;
    if (!(typed ? choose_typed(survey, plan, failure) : choose_by_names(survey, plan, failure)))
        return false;
    *by_values = plan->columns.count == 0;
    if (*by_values && !choose_by_values(survey, plan, failure))
        return false;
    plan->dialect = survey->dialect;
    uint32_t names = split_header(survey);
    plan->header = survey->header;
    plan->header_cells = names;
    find_details(survey, names, plan);
    for (size_t i = 0; i < plan->columns.count; i++)
        if (!name_column(survey, names, &plan->columns.items[i]))
            return bl_fail_memory(failure);
    return true;
}

void bl_free_columns(bl_table_plan *plan) {
    for (size_t i = 0; i < plan->columns.count; i++)
        free((char *)plan->columns.items[i].field.name);
    free(plan->columns.items);
    *plan = (bl_table_plan){0};
}
