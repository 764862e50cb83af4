/* A list of episodes or findings of any length, with one or many selected. Emits "chosen" when the
 * selection changes, and activates "queue.enter" for a row. */
#pragma once

#include "case/queue/tg-queue.h"

#include <adwaita.h>

#define TG_TYPE_FINDING_LIST (tg_finding_list_get_type ())
G_DECLARE_FINAL_TYPE (TgFindingList, tg_finding_list, TG, FINDING_LIST, AdwBin)

/* @items holds TgEpisode or else TgQueueItem, which must last until the next call. Selects the one
 * at @position. */
void tg_finding_list_set_items (TgFindingList *self, GPtrArray *items, gboolean are_episodes,
                                guint position);

/* Selects one alone, and scrolls to it. */
void tg_finding_list_select (TgFindingList *self, guint position);
void tg_finding_list_select_all (TgFindingList *self);

/* The selected positions. */
GtkBitset *tg_finding_list_dup_selection (TgFindingList *self);
