/* A sign-off's entry lists its files and its open items, so no clock is needed to tell what it had
 * seen. The whole log is read, but only the reader's own events and findings are returned. */
#include "case/review/tg-since-sign-off.h"

#include "case/review/tg-review-state-private.h"
#include "core/tg-json.h"
#include "core/tg-time-parse.h"
#include "log/tg-authority.h"

GHashTable *
tg_sign_off_read_list (const TgSignOff *sign_off, const char *list, const char *key,
                       const char *value)
{
  JsonArray *objects = tg_json_get_array (tg_log_entry_get_body (sign_off->entry), list);
  GHashTable *table = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; objects != NULL && i < json_array_get_length (objects); i++)
    {
      JsonObject *object = tg_json_get_object_at (objects, i);

      if (tg_json_get_string (object, key) != NULL)
        g_hash_table_insert (table, (gpointer) tg_json_get_string (object, key),
                             (gpointer) tg_json_get_string (object, value));
    }
  return table;
}

TgTime
tg_sign_off_read_bound (const char *text, TgTime open)
{
  TgTime time = open;

  return text != NULL && tg_time_parse_bound (text, FALSE, &time, NULL) ? time : open;
}

static void
drop_covered_rows (GArray *rows, const TgTrail *trail, const TgSignOff *sign_off)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgTime from = tg_sign_off_read_bound (sign_off->from, G_MININT64);
  const TgTime to = tg_sign_off_read_bound (sign_off->to, TG_TIME_NONE);
  g_autoptr (GHashTable) files = tg_sign_off_read_list (sign_off, "evidence", "sha256", "path");
  g_autofree gboolean *is_listed = g_new (gboolean, tg_trail_get_n_sources (trail) + 1);
  guint n_kept = 0;

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    is_listed[i] = g_hash_table_contains (files, tg_trail_get_source (trail, i)->sha256);
  TG_FOR_EACH (const TgRow, row, rows)
    {
      const TgTime time = events->times[*row];

      if (!is_listed[tg_vector_get (&events->sources, *row)]
          || (time != TG_TIME_NONE && (time < from || time > to)))
        g_array_index (rows, TgRow, n_kept++) = *row;
    }
  g_array_set_size (rows, n_kept);
}

static gboolean
saw_decision (TgAuthority *authority, const TgSignOff *sign_off, const GPtrArray *history)
{
  for (guint i = 0; history != NULL && i < history->len; i++)
    {
      const TgDecision *decision = history->pdata[i];

      if (tg_authority_had_seen (authority, sign_off->entry,
                                 decision->cited_by != NULL ? decision->cited_by : decision->entry))
        return TRUE;
    }
  return FALSE;
}

static void
drop_covered_findings (GPtrArray *findings, const TgDecisions *decisions, TgAuthority *authority,
                       const TgSignOff *sign_off)
{
  g_autoptr (GHashTable) listed = tg_sign_off_read_list (sign_off, "open_items", "id", "status");
  guint n_kept = 0;

  for (guint i = 0; i < findings->len; i++)
    {
      const TgQueueItem *item = findings->pdata[i];
      const char *status = g_hash_table_lookup (listed, item->finding->id);
      const gboolean was_waiting = status != NULL && !g_str_equal (status, TG_OPEN_ITEM_ACTIONS);
      const gboolean was_decided =
          !tg_queue_item_is_waiting (item)
          && saw_decision (authority, sign_off,
                           tg_decisions_get_history (decisions, item->finding->id));

      if (item->status != TG_FINDING_LAPSED && !was_waiting && !was_decided)
        findings->pdata[n_kept++] = (gpointer) item;
    }
  g_ptr_array_set_size (findings, (int) n_kept);
}

TgSinceSignOff
tg_snapshot_find_since_sign_off (const TgSnapshot *snapshot, const GArray *rows,
                                 const GPtrArray *findings)
{
  const TgSinceSignOff self = { tg_snapshot_find_sign_off (snapshot, NULL),
                                g_array_new (FALSE, FALSE, sizeof (TgRow)), g_ptr_array_new () };

  if (self.sign_off == NULL)
    return self;

  const TgSnapshot *whole = tg_snapshot_get_whole (snapshot);
  const TgDecisions *decisions = tg_snapshot_get_decisions (whole);
  g_autoptr (TgAuthority) authority = tg_authority_new (tg_snapshot_get_entries (whole));

  g_array_append_vals (self.rows, rows->data, rows->len);
  g_ptr_array_extend (self.findings, (GPtrArray *) findings, NULL, NULL);
  TG_FOR_EACH (const TgSignOff, sign_off, tg_decisions_get_sign_offs (decisions))
    {
      drop_covered_rows (self.rows, tg_snapshot_get_trail (snapshot), sign_off);
      drop_covered_findings (self.findings, decisions, authority, sign_off);
    }
  return self;
}

void
tg_since_sign_off_clear (TgSinceSignOff *self)
{
  g_array_unref (self->rows);
  g_ptr_array_unref (self->findings);
}
