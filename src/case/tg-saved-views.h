/* Saved views and bookmarks. They are no part of the review's record, so they are not in the log.
 * They can quote the study's data, so they stay in the case's folder, and a reader is given only
 * their own and those of no one signed in. Safe on any thread; each function waits for the disk. */
#pragma once

#include "case/tg-case.h"
#include "store/tg-filter.h"

#define TG_SAVED_VIEWS_FILE "views.json"

typedef struct
{
  char *name;
  char *page;
  char *tab; /* May be NULL. */
  TgFilter *filter;
  gboolean site_time;
} TgSavedView;

TgSavedView *tg_saved_view_new (const char *name, const char *page, const char *tab,
                                const TgFilter *filter, gboolean site_time);
void tg_saved_view_free (TgSavedView *self);

typedef struct
{
  GPtrArray *views;   /* TgSavedView, oldest first. */
  GArray *bookmarked; /* TgRow, ascending. */
  guint n_absent;     /* Bookmarks of events that the snapshot does not have. */
} TgSavedViews;

void tg_saved_views_free (TgSavedViews *self);

/* @shown is the reader's snapshot. A file that is damaged or of a later version fails each of
 * these, and is left as it is. */
TgSavedViews *tg_case_read_saved_views (const TgCase *self, const TgSnapshot *shown,
                                        GError **error);

/* Replaces the view of the same name. */
gboolean tg_case_save_view (const TgCase *self, const TgSnapshot *shown, const TgSavedView *view,
                            GError **error);
gboolean tg_case_delete_view (const TgCase *self, const TgSnapshot *shown, const char *name,
                              GError **error);
gboolean tg_case_toggle_bookmark (const TgCase *self, const TgSnapshot *shown, TgRow row,
                                  GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSavedView, tg_saved_view_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSavedViews, tg_saved_views_free)
