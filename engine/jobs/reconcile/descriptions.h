/* What a parcel's records say of themselves: their counted ISBNs, title and other details. Threads
 * work this out at once, so that little is left for the step that goes in order. */
#ifndef BL_JOBS_RECONCILE_DESCRIPTIONS_H
#define BL_JOBS_RECONCILE_DESCRIPTIONS_H

#include "engine/jobs/scan/scan.h"
#include "engine/titles/title.h"

/* A counted ISBN of a record, once however often it stands there. */
typedef struct bl_claim {
    bl_key key;
    bl_role role;
    const char *form; /* as its qualifier names it, if forms are wanted; else NULL */
} bl_claim;

typedef struct bl_description {
    bl_title_print title;
    uint32_t first_claim, claims;
    uint32_t own_claims;
    uint32_t
        texts[BL_DETAIL_COUNT + 1]; /* where each detail starts in `text`; the last ends them */
} bl_description;

typedef struct bl_descriptions {
    BL_ARRAY(bl_description) records; /* one for each of the batch's */
    BL_ARRAY(bl_claim) claims;
    bl_buffer text;
} bl_descriptions;

typedef struct bl_description_wishes {
    unsigned roles; /* a bit for each role that counts */
    unsigned texts; /* a bit for each bl_detail_kind that is wanted as text */
    bool titles;    /* prints, which all stay empty otherwise */
} bl_description_wishes;

/* Leaves the descriptions in the parcel's `notes`. False without memory. */
bool bl_describe_parcel(bl_parcel *parcel, const bl_description_wishes *wishes);

static inline bl_text bl_description_text(const bl_descriptions *all, const bl_description *record,
                                          bl_detail_kind kind) {
    return (bl_text){
        all->text.data, {record->texts[kind], record->texts[kind + 1]}, BL_ESCAPING_NONE};
}

#endif
