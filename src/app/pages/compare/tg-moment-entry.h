/* An entry for a time, with a menu of the case's named moments. Signal: "chosen". */
#pragma once

#include "analysis/compare/tg-moment.h"

#include <adwaita.h>

#define TG_TYPE_MOMENT_ENTRY (tg_moment_entry_get_type ())
G_DECLARE_FINAL_TYPE (TgMomentEntry, tg_moment_entry, TG, MOMENT_ENTRY, GtkBox)

/* @name is what a screen reader calls the entry. */
void tg_moment_entry_fill (TgMomentEntry *self, const TgStudy *study, const char *name);

/* Text for tg_moment_parse(). Setting it emits nothing. */
const char *tg_moment_entry_get_when (TgMomentEntry *self);
void tg_moment_entry_set_when (TgMomentEntry *self, const char *when);
