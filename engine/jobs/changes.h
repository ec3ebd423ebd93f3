/* Works out what convert wants of each value. */
#ifndef BL_JOBS_CHANGES_H
#define BL_JOBS_CHANGES_H

#include "engine/formats/rewrite.h"
#include "engine/jobs/scan/scan.h"

/* Fills in all but the change's action, unless that can only be to leave it. */
void bl_plan_change(const bl_rewrite *rewrite, const bl_parcel *parcel, const bl_value *value,
                    bl_change *change);

#endif
