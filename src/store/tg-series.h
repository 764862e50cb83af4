/* Numbers that mostly follow a line, as a file's offsets and line numbers do. Each frame keeps its
 * own line and only what departs from it, in as few bits as that needs: often none. */
#pragma once

#include <glib.h>

#define TG_SERIES_FRAME 256

typedef struct _TgSeries TgSeries;

TgSeries *tg_series_new (void);
TgSeries *tg_series_copy (const TgSeries *self);
void tg_series_free (TgSeries *self);

void tg_series_append (TgSeries *self, const guint64 *numbers, guint length);
guint tg_series_get_length (const TgSeries *self);
guint64 tg_series_get (const TgSeries *self, guint index);

/* Every bit that any of the numbers has. */
guint64 tg_series_get_bits (const TgSeries *self);

/* The stored form, in this machine's byte order. */
GBytes *tg_series_to_bytes (const TgSeries *self);

/* NULL unless @bytes hold exactly @length numbers. */
TgSeries *tg_series_new_from_bytes (GBytes *bytes, guint length);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSeries, tg_series_free)
