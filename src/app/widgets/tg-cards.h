/* The pieces of a page that sums up: tiles, cards, flags and the reasons of a ranking. */
#pragma once

#include "app/models/tg-session.h"
#include "case/ranking/tg-ranking.h"

/* Appends a tile, a GtkButton or a GtkMenuButton. @detail may be NULL. */
GtkWidget *tg_box_add_tile (GtkBox *box, GType button_type, const char *figure, const char *title,
                            const char *detail);

/* Appends a card, and returns the box under its heading. @header, unless NULL, gets the line of the
 * heading, for the caller to end. */
GtkBox *tg_box_add_card (GtkBox *box, const char *title, GtkBox **header);

/* A shape as well as a colour, and the flag's name for a screen reader. */
void tg_box_add_flag (GtkBox *box, TgFlag flag);

/* Appends the @most first reasons of @group, each of which opens its evidence. */
void tg_box_add_reasons (GtkBox *box, TgSession *session, const TgRanking *ranking,
                         const TgRankedGroup *group, guint most);
