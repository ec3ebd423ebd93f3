/* Adds what a JSON record holds to the batch. */
#ifndef BL_FORMATS_JSON_FIELDS_H
#define BL_FORMATS_JSON_FIELDS_H

#include "engine/formats/json/plan.h"

/* Adds the value at `at`, whose key says ISBN or was chosen. Returns its end. */
uint32_t bl_json_add_named(const bl_json_reader *reader, bl_span name, bl_json_key key, uint32_t at,
                           bl_role outer);

/* Whether the string, under that key, is a type that says ISBN. Narrows it to the telling part. */
bool bl_json_is_isbn_type(const bl_json *json, bl_span key, bl_span *type);

/* Adds the value of the object at `object`, which has that type. */
void bl_json_add_typed(const bl_json_reader *reader, bl_span type, uint32_t object, bl_role outer);

/* Adds the fields that --isbn-field names in a record, whose nesting is within the limit. */
void bl_json_add_chosen(const bl_json_reader *reader, const bl_json_item *record);

/* Adds a record that is a bare string or number. */
void bl_json_add_bare(const bl_json_reader *reader, uint32_t at);

/* Adds the key that a record is filed under, if that is surely an ISBN. */
void bl_json_add_filing_key(const bl_json_reader *reader, bl_span key);

#endif
