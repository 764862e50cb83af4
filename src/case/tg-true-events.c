/* Turns what the reader chose back into true events, as far as they may have them. */
#include "case/tg-case-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "store/tg-query.h"

GStrv
tg_case_dup_true_event_ids (const TgCase *self, const char *const *ids, GError **error)
{
  g_autoptr (GArray) rows = tg_trail_find_events (tg_snapshot_get_trail (self->view), ids);
  g_autoptr (GHashTable) true_ids = g_hash_table_new (g_str_hash, g_str_equal);
  g_auto (GStrv) found = g_new0 (char *, rows->len + 1);
  const TgRestriction *restriction = tg_snapshot_get_restriction (self->view);
  GHashTableIter iter;
  gpointer id, stand_in;

  if (restriction != NULL)
    for (g_hash_table_iter_init (&iter, restriction->stand_ins);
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

  return !tg_viewer_is_restricted (tg_snapshot_get_viewer (view))
         || (trail == tg_snapshot_get_trail (view)
             && !tg_event_id_is_stand_in (&tg_trail_get_events (trail)->ids[row]))
         || tg_fail (error, TG_ERROR_DENIED,
                     _ ("The original record is withheld from you, since it may hold a blinded "
                        "value or another site’s data."));
}
