/* Finds moments by time, by delivery and by name. */
#pragma once

#include "core/tg-message.h"
#include "store/tg-field-state.h"
#include "study/tg-study.h"

/* Includes the events at @time itself, and no undated one. */
TgMoment tg_moment_at_time (const TgTrail *trail, TgTime time);

/* The delivery that brought the source, and all before it. */
TgMoment tg_moment_at_delivery (const TgTrail *trail, guint source);

/* Reads a delivery's name; start, end, entry, signature, lock or database-lock; or a time. A bare
 * date is the end of that day with @is_end, else the moment before it begins. Fails with
 * TG_ERROR_INVALID for other text, and TG_ERROR_NOT_FOUND for a moment that the case lacks. */
gboolean tg_moment_parse (const TgStudy *study, const char *text, gboolean is_end, TgMoment *moment,
                          GError **error);

/* Text for tg_moment_parse(), and how people would say it. */
typedef struct
{
  const char *text;
  const char *label; /* NULL for a delivery. */
} TgNamedMoment;

/* TgNamedMoment for each that the case has, the deliveries last. It borrows from the trail. */
GArray *tg_moments_list (const TgStudy *study);

typedef struct
{
  const char *label;
  const char *from, *to;
  const char *why_not; /* NULL if the case allows it. */
} TgPreset;

/* TgPreset for each usual pair of moments, the most telling first. It borrows from the trail. */
GArray *tg_presets_list (const TgStudy *study);

/* A sentence on the undated events, which no time can place; NULL if there are none. */
TgMessage *tg_moments_dup_undated_note (const TgTrail *trail);
char *tg_moments_describe_undated (const TgTrail *trail);
