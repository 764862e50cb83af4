/* Foresees, while a file is read, that the case will outgrow the computer. */
#pragma once

#include "store/tg-trail-builder.h"

/* In bytes: what was free as an import began. */
typedef struct
{
  guint64 memory, disk;
} TgCapacity;

/* Fails with TG_ERROR_LIMIT if a case of @n_events cannot be made and checked. @path is the file
 * that would make it so large. */
gboolean tg_capacity_check (const TgCapacity *self, guint64 n_events, const char *path,
                            GError **error);

/* A builder has no limit at first but TG_MAX_EVENTS, so that a case is never refused on opening. */
void tg_trail_builder_set_capacity (TgTrailBuilder *self, const TgCapacity *capacity);

/* Checks for the events that are to be expected, when @fraction of the present source is read. */
gboolean tg_trail_builder_check_capacity (TgTrailBuilder *self, double fraction, GError **error);
