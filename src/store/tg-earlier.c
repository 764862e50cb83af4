/* An event belongs to the first source that brought it. */
#include "store/tg-earlier.h"

#include "store/tg-store-private.h"

static void
copy_events (TgEvents *all, guint n_sources, TgEvents *kept)
{
  g_autofree TgRow *rows = g_new (TgRow, all->n_rows + 1);

  for (TgRow row = 0; row < all->n_rows; row++)
    if (tg_vector_get (&all->sources, row) < n_sources)
      rows[kept->n_rows++] = row;
  kept->times = g_new (TgTime, kept->n_rows);
  kept->ids = g_new (TgEventId, kept->n_rows);
  for (guint i = 0; i < kept->n_rows; i++)
    {
      kept->times[i] = all->times[rows[i]];
      kept->ids[i] = all->ids[rows[i]];
    }
  for (guint i = 0; i < TG_N_VECTORS; i++)
    tg_vector_gather (tg_events_get_vector (all, i), rows, kept->n_rows,
                      tg_events_get_vector (kept, i));
}

TgTrail *
tg_trail_new_earlier (const TgTrail *self, guint n_sources)
{
  TgContents *all = self->contents;
  TgContents *kept = tg_contents_new ();

  copy_events (&all->events, n_sources, &kept->events);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (all->dictionaries[column] != NULL)
      kept->dictionaries[column] = tg_dictionary_copy (all->dictionaries[column]);
  tg_design_free (kept->design);
  kept->design = tg_design_copy (all->design);
  for (guint i = 0; i < n_sources; i++)
    g_ptr_array_add (kept->sources, tg_source_ref (all->sources->pdata[i]));
  for (guint i = 0; i < all->datasets->len; i++)
    if (((const TgDataset *) all->datasets->pdata[i])->source < n_sources)
      g_ptr_array_add (kept->datasets, tg_dataset_ref (all->datasets->pdata[i]));
  return tg_trail_new (kept);
}
