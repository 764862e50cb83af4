/* A list and the detail of what is chosen in it: side by side where both fit, and otherwise folded,
 * one at a time, with a button and Escape to go back.
 *
 *   "list", "detail"   the panes. While the detail is not visible, the list has all the room;
 *   "list-width"       the least that the list needs beside the detail, for ordinary text;
 *   "detail-width"     likewise;
 *   "detail-share"     the part of a wide view that the detail takes, until the user drags it;
 *   "stack-below"      where the list would be narrower than this, the detail goes under it;
 *   "folded"           read only.
 *
 * Within it, the action "split.show-detail" is tg_split_view_show_detail(). */
#pragma once

#include <adwaita.h>

#define TG_TYPE_SPLIT_VIEW (tg_split_view_get_type ())
G_DECLARE_FINAL_TYPE (TgSplitView, tg_split_view, TG, SPLIT_VIEW, GtkWidget)

/* Which pane is shown while folded. Call the first when a row is clicked or activated, but not as
 * the arrow keys pass over it. The focus follows if it was in the other pane. */
void tg_split_view_show_detail (TgSplitView *self);
void tg_split_view_show_list (TgSplitView *self);

gboolean tg_split_view_get_folded (TgSplitView *self);

/* Whether @widget is in the list, with a detail folded away behind it. */
gboolean tg_split_view_hides_detail_of (TgSplitView *self, GtkWidget *widget);
