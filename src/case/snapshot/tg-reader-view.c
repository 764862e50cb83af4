/* Turns the whole snapshot into the reader's. */
#include "case/snapshot/tg-snapshot-private.h"

/* With nothing yet from the log. */
static TgSnapshot *
restrict_analysis (const TgSnapshot *whole, const TgRestriction *restriction)
{
  TgSnapshot *view = g_atomic_rc_box_new0 (TgSnapshot);

  view->name = g_strdup (whole->name);
  view->plan = tg_plan_ref (whole->plan);
  view->plan_text = g_strdup (whole->plan_text);
  view->trail = tg_trail_ref (restriction != NULL ? restriction->trail : whole->trail);
  if (tg_snapshot_is_checked (whole))
    view->results = tg_results_ref (restriction != NULL ? restriction->results : whole->results);
  view->warnings = g_strdupv (restriction != NULL ? restriction->warnings : whole->warnings);
  return view;
}

TgSnapshot *
tg_snapshot_restrict_analysis (TgSnapshot *whole, const TgViewer *viewer)
{
  g_autoptr (TgRestriction) restriction =
      tg_viewer_is_restricted (viewer)
          ? tg_restriction_new (whole->trail, whole->plan, whole->results, viewer, NULL)
          : NULL;
  TgSnapshot *view = restrict_analysis (whole, restriction);

  view->whole = tg_snapshot_ref (whole);
  return view;
}

TgSnapshot *
tg_snapshot_make_view (TgSnapshot *whole, const char *id, const char *key,
                       TgRestriction **restriction, GError **error)
{
  g_autoptr (TgViewer) viewer = tg_viewer_new (id, key, whole->entries, whole->plan_versions);
  g_autoptr (TgRestriction) earlier = g_steal_pointer (restriction);
  g_autoptr (TgSnapshot) analysed = NULL;
  g_autoptr (GPtrArray) entries = NULL;
  TgSnapshot *view;

  if (tg_viewer_is_restricted (viewer))
    *restriction = tg_restriction_new (whole->trail, whole->plan, whole->results, viewer, earlier);
  else if (tg_viewer_may (viewer, TG_ACTION_READ_TRAIL, NULL))
    {
      whole->viewer = g_steal_pointer (&viewer);
      return tg_snapshot_ref (whole);
    }

  analysed = restrict_analysis (whole, *restriction);
  entries = tg_restriction_mask_log (*restriction, whole, viewer, error);
  view = entries != NULL ? tg_snapshot_with_entries (analysed, entries, error) : NULL;
  if (view != NULL)
    {
      view->viewer = g_steal_pointer (&viewer);
      view->whole = tg_snapshot_ref (whole);
    }
  return view;
}
