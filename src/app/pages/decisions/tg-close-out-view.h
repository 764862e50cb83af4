/* The steps that end a review, each with its state, and one button that stands out: the next. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

#include <gtk/gtk.h>

/* The buttons activate "decisions.take-step" with a TgCloseOutStep. */
void tg_box_fill_with_close_out (GtkBox *box, const TgSnapshot *snapshot);
