/* One row for each entry, oldest first. */
#include "report/export/tg-own-trail-listing.h"

gboolean
tg_own_trail_write (const GPtrArray *trail, GOutputStream *stream, TgListingFormat format,
                    GError **error)
{
  g_autoptr (TgListing) listing = tg_listing_new (stream, format, tg_own_trail_columns);

  for (guint i = 0; i < trail->len; i++)
    for (TgOwnTrailColumn column = 0; column < TG_N_OWN_TRAIL_COLUMNS; column++)
      {
        g_autofree char *cell = tg_own_trail_dup_cell (trail->pdata[i], column);

        tg_listing_add_text (listing, cell);
      }
  return tg_listing_finish (listing, error);
}
