/* The choices of zone, date order and encoding, as rows of a preferences group. */
#pragma once

#include "core/tg-time-parse.h"

#include <adwaita.h>

/* Appends a row with a searchable list of @choices, and returns the list. All text is plain. */
GtkDropDown *tg_group_add_choice (AdwPreferencesGroup *group, const char *title,
                                  const char *subtitle, GListModel *choices);

/* @zone may be NULL, as it is while none is chosen. */
GtkDropDown *tg_group_add_zones (AdwPreferencesGroup *group, const char *zone);
const char *tg_zones_get_chosen (GtkDropDown *zones);

/* Its position is the TgDateOrder. */
GtkDropDown *tg_group_add_date_orders (AdwPreferencesGroup *group, TgDateOrder order);

/* @unchosen is the first entry's text. */
GtkDropDown *tg_encodings_new (const char *unchosen);
const char *tg_encodings_get_chosen (GtkDropDown *list);
