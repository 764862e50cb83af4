/* Text in which what changed is marked: what was removed struck through, what was added
 * underlined and bold, and both tinted. A value that changes as a whole has no lines. */
#pragma once

#include "analysis/compare/tg-value-diff.h"

#include <adwaita.h>

/* The label's text holds @before at byte @before_at, or @after at @after_at, or both. Either
 * position may be -1. Nothing is marked unless both have text. */
void tg_label_mark_difference (GtkWidget *label, const TgValueDiff *diff, const char *before,
                               gssize before_at, const char *after, gssize after_at);

/* Appends "Difference: +20", if there is an amount. */
void tg_box_add_difference (GtkBox *box, const TgValueDiff *diff);
