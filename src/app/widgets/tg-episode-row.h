/* One episode, or one of its findings, in a list. All rows are one height, whatever they say. */
#pragma once

#include "case/queue/tg-queue.h"

#include <gtk/gtk.h>

#define TG_TYPE_EPISODE_ROW (tg_episode_row_get_type ())
G_DECLARE_FINAL_TYPE (TgEpisodeRow, tg_episode_row, TG, EPISODE_ROW, GtkBox)

/* It keeps nothing of what it shows. */
void tg_episode_row_show (TgEpisodeRow *self, const TgEpisode *episode);
void tg_episode_row_show_finding (TgEpisodeRow *self, const TgQueueItem *item);

/* For other pages: a flat button around such a row, which opens the episode in the queue. */
GtkWidget *tg_episode_link_new (const TgEpisode *episode);
