/* Finds events by id, without writing out the id of every row. */
#include "store/tg-query.h"

static gboolean
parse_event_id (const char *text, TgEventId *id)
{
  if (!g_str_has_prefix (text, TG_EVENT_ID_PREFIX)
      || strlen (text) != strlen (TG_EVENT_ID_PREFIX) + 2 * sizeof id->bytes)
    return FALSE;
  text += strlen (TG_EVENT_ID_PREFIX);
  for (gsize i = 0; i < sizeof id->bytes; i++, text += 2)
    {
      if (!g_ascii_isxdigit (text[0]) || !g_ascii_isxdigit (text[1]))
        return FALSE;
      id->bytes[i] =
          (guint8) (g_ascii_xdigit_value (text[0]) * 16 + g_ascii_xdigit_value (text[1]));
    }
  return TRUE;
}

GArray *
tg_trail_find_events (const TgTrail *trail, const char *const *ids)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const guint n_ids = g_strv_length ((GStrv) ids);
  g_autofree TgEventId *wanted = g_new (TgEventId, n_ids);
  g_autoptr (GHashTable) places = g_hash_table_new (tg_event_id_hash, tg_event_id_equal);
  g_autofree guint8 *may_be_wanted = g_new0 (guint8, G_MAXUINT16 + 1);
  GArray *rows = g_array_set_size (g_array_new (FALSE, FALSE, sizeof (TgRow)), n_ids);
  g_autofree TgRow **slots = g_new (TgRow *, n_ids); /* An id named twice shares its first's. */

  for (guint i = 0; i < n_ids; i++)
    {
      slots[i] = &g_array_index (rows, TgRow, i);
      *slots[i] = TG_ROW_NONE;
      if (!parse_event_id (ids[i], &wanted[i]))
        continue;
      may_be_wanted[tg_event_id_hash (&wanted[i]) & G_MAXUINT16] = TRUE;
      if (g_hash_table_contains (places, &wanted[i]))
        slots[i] = g_hash_table_lookup (places, &wanted[i]);
      else
        g_hash_table_insert (places, &wanted[i], slots[i]);
    }
  for (TgRow row = 0; n_ids > 0 && row < events->n_rows; row++)
    {
      TgRow *slot = may_be_wanted[tg_event_id_hash (&events->ids[row]) & G_MAXUINT16]
                        ? g_hash_table_lookup (places, &events->ids[row])
                        : NULL;

      if (slot != NULL)
        *slot = row;
    }
  for (guint i = 0; i < n_ids; i++)
    g_array_index (rows, TgRow, i) = *slots[i];
  return rows;
}
