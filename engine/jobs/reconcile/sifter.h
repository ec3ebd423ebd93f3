/* Copies a file without some of its records, and without the separators that only they needed. */
#ifndef BL_JOBS_RECONCILE_SIFTER_H
#define BL_JOBS_RECONCILE_SIFTER_H

#include "engine/jobs/scan/scan.h"

/* For one origin, whose parcels come in order. Start it zeroed. */
typedef struct bl_sifter {
    const bl_parcel *parcel;
    bl_buffer *out;
    uint32_t copied;      /* the parcel's bytes before this have been dealt with */
    bool after_dropped;   /* nothing but separators has come since a record that was dropped */
    bl_buffer separators; /* held back until it is known what follows them */
    bl_buffer before_dropped;
} bl_sifter;

void bl_sifter_start_parcel(bl_sifter *sifter, const bl_parcel *parcel, bl_buffer *out);
void bl_sifter_record(bl_sifter *sifter, uint32_t record, bool keep);
void bl_sifter_end_parcel(bl_sifter *sifter);
void bl_sifter_free(bl_sifter *sifter);

#endif
