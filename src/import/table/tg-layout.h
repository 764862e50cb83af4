/* Recognises a table by its header, following data/layouts/tables.ini. */
#pragma once

#include "core/tg-text.h"

typedef struct _TgLayout TgLayout;

TgLayout *tg_layout_new (const TgText *header, guint n_columns);
void tg_layout_free (TgLayout *self);

/* "events", "sites", "users" or "training"; NULL for any other table. */
const char *tg_layout_get_kind (const TgLayout *self);

/* Where the column that Trailglass calls @name is, or -1. */
int tg_layout_find (const TgLayout *self, const char *name);

/* What Trailglass calls the column, or NULL. */
const char *tg_layout_get_name (const TgLayout *self, guint column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgLayout, tg_layout_free)
