#include "analysis/checks/tg-finding.h"

#include "analysis/checks/tg-extent.h"
#include "core/tg-digest.h"
#include "core/tg-i18n.h"
#include "store/tg-labels.h"

static const struct
{
  const char *name;
  const char *label;
} severities[] = { { "high", N_ ("High") }, { "medium", N_ ("Medium") }, { "low", N_ ("Low") } };

const char *
tg_severity_get_name (TgSeverity severity)
{
  return severities[severity].name;
}

const char *
tg_severity_get_label (TgSeverity severity)
{
  return _ (severities[severity].label);
}

const char *
tg_finding_get_text (const TgFinding *self, const TgTrail *trail, TgColumn column)
{
  static const TgColumn last_key[] = { TG_COLUMN_SITE,         TG_COLUMN_SUBJECT,
                                       TG_COLUMN_VISIT_REPEAT, TG_COLUMN_FORM_REPEAT,
                                       TG_COLUMN_GROUP_REPEAT, TG_COLUMN_ITEM };

  if (self->texts != NULL)
    return self->texts[column];
  if (column > last_key[self->level] && column <= TG_COLUMN_ITEM)
    return NULL;
  return tg_trail_get_text (trail, self->key_row, column);
}

const char *
tg_finding_get_label (const TgFinding *self, const TgTrail *trail, TgColumn column)
{
  const TgDesignScope scope = { tg_finding_get_text (self, trail, TG_COLUMN_STUDY),
                                tg_finding_get_text (self, trail, TG_COLUMN_METADATA_VERSION) };

  return tg_trail_get_label_in (trail, scope, column, tg_finding_get_text (self, trail, column));
}

void
tg_finding_free (TgFinding *self)
{
  for (TgColumn column = 0; self->texts != NULL && column < TG_N_TEXT_COLUMNS; column++)
    g_free (self->texts[column]);
  g_free (self->texts);
  g_free (self->id);
  g_free (self->extent);
  tg_message_free (self->message);
  g_array_unref (self->rows);
  g_clear_pointer (&self->records, g_array_unref);
  g_free (self);
}

static TgEventId
identify_record (TgRecord record)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();
  guint8 hash[TG_DIGEST_BYTES];
  TgEventId id;

  for (guint i = 0; i < tg_dataset_get_n_columns (record.dataset); i++)
    tg_digest_add_string (digest, tg_dataset_get_cell (record.dataset, record.row, (int) i));
  tg_digest_finish (digest, hash);
  memcpy (id.bytes, hash, sizeof id.bytes);
  return id;
}

static int
compare_ids (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (TgEventId));
}

char *
tg_finding_dup_digest (const TgFinding *self, const TgTrail *trail)
{
  g_autoptr (GArray) ids = g_array_new (FALSE, FALSE, sizeof (TgEventId));

  if (self->extent != NULL)
    return g_strdup (self->extent);
  for (guint i = 0; i < self->rows->len; i++)
    g_array_append_val (ids,
                        tg_trail_get_events (trail)->ids[g_array_index (self->rows, TgRow, i)]);
  for (guint i = 0; self->records != NULL && i < self->records->len; i++)
    {
      const TgEventId id = identify_record (g_array_index (self->records, TgRecord, i));

      g_array_append_val (ids, id);
    }
  g_array_sort (ids, compare_ids);
  return tg_digest_hex_of (ids->data, ids->len * sizeof (TgEventId));
}

char *
tg_finding_dup_digest_since (const TgFinding *self, const TgTrail *trail, const char *signed_digest)
{
  return self->extent != NULL && tg_extent_is_within (self->extent, signed_digest)
             ? g_strdup (signed_digest)
             : tg_finding_dup_digest (self, trail);
}
