/* One scan of the rows for each result. */
#include "app/overview/tg-tally.h"

TgColumn
tg_tally_group_get_column (TgTallyGroup group)
{
  static const TgColumn columns[TG_N_TALLY_GROUPS] = { TG_COLUMN_TYPE, TG_COLUMN_SITE,
                                                       TG_COLUMN_USER, TG_COLUMN_SUBJECT };

  return columns[group];
}

TgTally *
tg_tally_new (TgTrail *trail, GArray *rows)
{
  TgTally *self = g_new0 (TgTally, 1);

  self->trail = tg_trail_ref (trail);
  self->rows = g_array_ref (rows);
  return self;
}

void
tg_tally_free (gpointer self)
{
  TgTally *tally = self;

  for (TgTallyGroup group = 0; group < TG_N_TALLY_GROUPS; group++)
    g_clear_pointer (&tally->counts[group], g_array_unref);
  g_clear_pointer (&tally->chart, tg_chart_unref);
  g_array_unref (tally->rows);
  tg_trail_unref (tally->trail);
  g_free (tally);
}

gboolean
tg_tally_run (gpointer self, const TgProgress *progress, GError **error)
{
  TgTally *tally = self;

  for (TgTallyGroup group = 0; group < TG_N_TALLY_GROUPS; group++)
    {
      const TgColumn column = tg_tally_group_get_column (group);

      if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
        return FALSE;
      tally->counts[group] = tg_trail_count_by (tally->trail, tally->rows, &column, 1);
    }
  tg_trail_summarize (tally->trail, tally->rows, &tally->summary);
  tally->chart = tg_activity_chart_new (tally->trail, tally->rows);
  return TRUE;
}
