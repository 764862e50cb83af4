/* Numbers that mostly follow a line, as a file's offsets and line numbers do. Each frame keeps its
 * own line and only what departs from it, in as few bits as that needs: often none. */
#pragma once

#include <glib.h>

#define TG_SERIES_FRAME 256

/* Open so that the index can store it. A copy shares the arrays until it gains a frame. */
typedef struct
{
  guint length;
  guint64 all_bits;
  guint64 *words;                /* An array of core/tg-array.h, as is the next. */
  guint64 *starts;               /* The first word of each frame, and then the end. */
  guint64 tail[TG_SERIES_FRAME]; /* Those that fill no frame yet. */
} TgSeries;

TgSeries *tg_series_new (void);
TgSeries *tg_series_copy (const TgSeries *self);
void tg_series_free (TgSeries *self);

void tg_series_append (TgSeries *self, const guint64 *numbers, guint length);
guint tg_series_get_length (const TgSeries *self);
guint64 tg_series_get (const TgSeries *self, guint index);

/* Every bit that any of the numbers has. */
guint64 tg_series_get_bits (const TgSeries *self);

/* Whether stored starts are those of some frames. */
gboolean tg_series_has_sound_starts (const TgSeries *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSeries, tg_series_free)
