/* An indicator's sums, parted by subject: what a verdict compares, since the fields and days of one
 * subject are not independent. Logins have no subject, and are parted by four weeks. */
#pragma once

#include "analysis/indicators/tg-sums.h"

/* What one subject adds to one group. */
typedef struct
{
  guint32 group;
  guint32 unit;
  TgRatio ratio;
} TgPart;

/* Fills @parts with an array of TgPart for each indicator, or NULL where something is lacking.
 * @by is one of the scored splits. */
void tg_selection_dup_parts (const TgSelection *self, TgSplit by, GArray *parts[TG_N_INDICATORS]);

/* Its steps, which append in any order and may repeat a group's unit. */
void tg_selection_part_fields (const TgSelection *self, TgSplit by, GArray *const *parts);
void tg_selection_part_observations (const TgSelection *self, TgIndicatorId id, TgSplit by,
                                     GArray *parts);
void tg_parts_add (GArray *parts, TgPart part);
