/* The periods signed off and the checks that found nothing, with the buttons that sign them. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

#include <gtk/gtk.h>

/* The buttons activate "decisions.sign". */
void tg_box_fill_with_sign_offs (GtkBox *box, const TgSnapshot *snapshot);

/* @subject is a finding's id or a sign-off's hash, or "" for none. */
void tg_box_add_sign_button (GtkBox *box, const char *label, guint kind, const char *subject);
