/* Text in which the characters that changed are marked: removed ones struck through, added ones
 * underlined and bold, and both tinted. */
#pragma once

#include <adwaita.h>

/* The label's text holds @before at byte @before_at, or @after at @after_at, or both. Either
 * position may be -1. Nothing is marked unless both have text. */
void tg_label_mark_difference (GtkWidget *label, const char *before, gssize before_at,
                               const char *after, gssize after_at);
