#include "case/queue/tg-queue-item.h"

#include "core/tg-json-writer.h"

const TgColumn tg_finding_keys[TG_N_FINDING_KEYS] = {
  TG_COLUMN_STUDY,        TG_COLUMN_SITE, TG_COLUMN_SUBJECT,     TG_COLUMN_VISIT,
  TG_COLUMN_VISIT_REPEAT, TG_COLUMN_FORM, TG_COLUMN_FORM_REPEAT, TG_COLUMN_GROUP,
  TG_COLUMN_GROUP_REPEAT, TG_COLUMN_ITEM, TG_COLUMN_USER,        TG_COLUMN_DEVICE
};

const char *
tg_queue_item_get_label (const TgQueueItem *self, const TgTrail *trail, TgColumn column)
{
  return tg_finding_get_label (self->finding, trail, column);
}

gboolean
tg_queue_item_is_waiting (const TgQueueItem *self)
{
  return self->status == TG_FINDING_OPEN || self->status == TG_FINDING_CHANGED
         || self->status == TG_FINDING_CONFLICT;
}

char *
tg_finding_describe_keys (const TgFinding *finding, const TgTrail *trail)
{
  GString *keys = g_string_new ("{");

  for (guint i = 0; i < TG_N_FINDING_KEYS; i++)
    tg_json_add_string (keys, tg_column_get_name (tg_finding_keys[i]),
                        tg_finding_get_text (finding, trail, tg_finding_keys[i]));
  return g_string_free (g_string_append_c (keys, '}'), FALSE);
}
