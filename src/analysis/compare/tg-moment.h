/* A moment in a case: which events had happened, or had been delivered. It holds row numbers, so
 * it belongs to one trail. */
#pragma once

#include "study/tg-study.h"

typedef enum
{
  TG_MOMENT_FIXED,
  /* Each of these differs from field to field. Where it never comes, it is the end. */
  TG_MOMENT_OWN_ENTRY,
  TG_MOMENT_OWN_SIGNATURE,
  TG_MOMENT_OWN_LOCK,
} TgMomentKind;

typedef struct
{
  TgMomentKind kind;
  TgRow end_row;   /* Events from this row on have yet to happen. */
  guint n_sources; /* Later sources have yet to arrive. */
} TgMoment;

#define TG_MOMENT_START ((TgMoment){ TG_MOMENT_FIXED, 0, G_MAXUINT })
#define TG_MOMENT_END ((TgMoment){ TG_MOMENT_FIXED, TG_ROW_NONE, G_MAXUINT })

static inline TgMoment
tg_moment_after_row (TgRow row)
{
  return (TgMoment){ TG_MOMENT_FIXED, row + 1, G_MAXUINT };
}

static inline gboolean
tg_moment_includes (const TgMoment *self, const TgEvents *events, TgRow row)
{
  return row < self->end_row
         && (self->n_sources == G_MAXUINT
             || tg_vector_get (&events->sources, row) < self->n_sources);
}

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
char *tg_moments_describe_undated (const TgTrail *trail);
