#include "app/pages/findings/tg-finding-events.h"

#include "store/tg-filter-text.h"

static TgFilter *
new_filter_for_events (const TgTrail *trail, const GPtrArray *selected)
{
  g_autoptr (GHashTable) listed = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) all = g_array_new (FALSE, FALSE, sizeof (TgRow));

  for (guint i = 0; i < selected->len; i++)
    {
      const GArray *rows = ((const TgQueueItem *) selected->pdata[i])->finding->rows;

      for (guint j = 0; j < rows->len; j++)
        if (g_hash_table_add (listed,
                              &tg_trail_get_events (trail)->ids[g_array_index (rows, TgRow, j)]))
          g_array_append_val (all, g_array_index (rows, TgRow, j));
    }
  return all->len > 0 ? tg_filter_new_for_rows (trail, all) : NULL;
}

static TgFilter *
new_filter_for_place (const TgTrail *trail, const TgFinding *finding)
{
  static const TgColumn of_subject[] = { TG_COLUMN_SUBJECT, TG_COLUMN_VISIT, TG_COLUMN_FORM,
                                         TG_COLUMN_ITEM };
  static const TgColumn otherwise[] = { TG_COLUMN_USER, TG_COLUMN_DEVICE, TG_COLUMN_SITE };
  TgFilter *filter = tg_filter_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (of_subject); i++)
    if (tg_finding_get_text (finding, trail, of_subject[i]) != NULL)
      tg_filter_add (filter, of_subject[i], tg_finding_get_text (finding, trail, of_subject[i]),
                     FALSE);
  for (gsize i = 0; i < G_N_ELEMENTS (otherwise) && tg_filter_is_empty (filter); i++)
    if (tg_finding_get_text (finding, trail, otherwise[i]) != NULL)
      tg_filter_add (filter, otherwise[i], tg_finding_get_text (finding, trail, otherwise[i]),
                     FALSE);
  return filter;
}

TgFilter *
tg_filter_new_for_findings (const TgTrail *trail, const GPtrArray *items)
{
  TgFilter *filter = new_filter_for_events (trail, items);

  return filter != NULL
             ? filter
             : new_filter_for_place (trail, ((const TgQueueItem *) items->pdata[0])->finding);
}
