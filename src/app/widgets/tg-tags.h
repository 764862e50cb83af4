/* Small rounded labels for severity and status. Each says in words what its colour does. */
#pragma once

#include "case/queue/tg-queue-episode.h"

#include <gtk/gtk.h>

/* A NULL @text hides it. @style is a class of .tag. */
void tg_tag_set (GtkLabel *tag, const char *text, const char *style);
GtkLabel *tg_box_add_tag (GtkBox *box, const char *text, const char *style);

/* The decision in force, or why it no longer is; hidden for an open finding. */
void tg_tag_set_standing (GtkLabel *tag, const TgQueueItem *item);

/* The same for the finding that says most of where an episode stands. */
void tg_tag_set_episode_standing (GtkLabel *tag, const TgEpisode *episode);
