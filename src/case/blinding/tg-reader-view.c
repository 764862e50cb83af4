/* Turns the whole snapshot into the reader's, and what the reader chose back into true ids. */
#include "case/blinding/tg-restriction.h"
#include "case/tg-case-checks.h"
#include "case/tg-case-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "store/tg-query.h"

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
      tg_viewer_is_restricted (viewer) ? tg_restriction_new (whole, viewer, NULL) : NULL;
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
    *restriction = tg_restriction_new (whole, viewer, earlier);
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

GStrv
tg_case_dup_true_event_ids (const TgCase *self, const char *const *ids, GError **error)
{
  g_autoptr (GArray) rows = tg_trail_find_events (self->view->trail, ids);
  g_autoptr (GHashTable) true_ids = g_hash_table_new (g_str_hash, g_str_equal);
  g_auto (GStrv) found = g_new0 (char *, rows->len + 1);
  GHashTableIter iter;
  gpointer id, stand_in;

  if (self->restriction != NULL)
    for (g_hash_table_iter_init (&iter, self->restriction->stand_ins);
         g_hash_table_iter_next (&iter, &id, &stand_in);)
      g_hash_table_insert (true_ids, stand_in, id);
  for (guint i = 0; i < rows->len; i++)
    {
      if (g_array_index (rows, TgRow, i) == TG_ROW_NONE)
        {
          tg_fail (error, TG_ERROR_NOT_FOUND,
                   _ ("This case has no event “%s”. Take the id from its list of events."), ids[i]);
          return NULL;
        }
      id = g_hash_table_lookup (true_ids, ids[i]);
      found[i] = g_strdup (id != NULL ? id : ids[i]);
    }
  return g_steal_pointer (&found);
}

gboolean
tg_case_check_quotable (TgCase *self, const TgTrail *trail, TgRow row, GError **error)
{
  g_autoptr (TgSnapshot) view = tg_case_dup_snapshot (self);

  return !tg_viewer_is_restricted (view->viewer)
         || (trail == view->trail
             && !tg_event_id_is_stand_in (&tg_trail_get_events (trail)->ids[row]))
         || tg_fail (error, TG_ERROR_DENIED,
                     _ ("The original record is withheld from you, since it may hold a blinded "
                        "value or another site’s data."));
}
