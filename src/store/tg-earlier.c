/* An event belongs to the first source that brought it. */
#include "store/tg-earlier.h"

#include "store/tg-store-private.h"

static void
copy_events (TgEvents *all, guint n_sources, TgEvents *kept)
{
  g_autofree TgRow *rows = g_new (TgRow, all->n_rows + 1);
  guint n_rows = 0;

  for (TgRow row = 0; row < all->n_rows; row++)
    if (tg_vector_get (&all->sources, row) < n_sources)
      rows[n_rows++] = row;
  tg_events_gather (all, rows, n_rows, kept);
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
