/* Turns what the reader chose back into true events, as far as they may have them. */
#include "case/tg-case-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "store/tg-query.h"
#include "store/tg-redaction.h"

GStrv
tg_case_dup_true_event_ids (const TgCase *self, const char *const *ids, GError **error)
{
  const TgTrail *trail = tg_snapshot_get_trail (self->view);
  g_autoptr (GArray) rows = tg_trail_find_events (trail, ids);
  g_autoptr (GHashTable) true_ids = g_hash_table_new (tg_event_id_hash, tg_event_id_equal);
  g_auto (GStrv) found = g_new0 (char *, rows->len + 1);
  guint n_stand_ins;
  const TgStandIn *stand_ins = tg_trail_get_stand_ins (trail, &n_stand_ins);

  for (guint i = 0; i < n_stand_ins; i++)
    g_hash_table_insert (true_ids, (gpointer) &stand_ins[i].shown_id,
                         (gpointer) &stand_ins[i].true_id);
  for (guint i = 0; i < rows->len; i++)
    {
      const TgRow row = g_array_index (rows, TgRow, i);
      const TgEventId *id;
      GString *text;

      if (row == TG_ROW_NONE)
        {
          tg_fail (error, TG_ERROR_NOT_FOUND,
                   _ ("This case has no event “%s”. Take the id from its list of events."), ids[i]);
          return NULL;
        }
      id = g_hash_table_lookup (true_ids, &tg_trail_get_events (trail)->ids[row]);
      text = g_string_new (id != NULL ? NULL : ids[i]);
      if (id != NULL)
        tg_event_id_append (text, id);
      found[i] = g_string_free (text, FALSE);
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
