#include "store/tg-trail-differences.h"

#include <string.h>

static gboolean
is_same_event (const TgTrail *first, const TgTrail *second, TgRow row)
{
  const TgEvents *a = tg_trail_get_events (first), *b = tg_trail_get_events (second);

  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (g_strcmp0 (tg_trail_get_text (first, row, column), tg_trail_get_text (second, row, column))
        != 0)
      return FALSE;
  for (TgOriginPart part = 0; part < TG_N_ORIGIN_PARTS; part++)
    if (tg_events_get_origin (a, row, part) != tg_events_get_origin (b, row, part))
      return FALSE;
  return a->times[row] == b->times[row]
         && memcmp (&a->ids[row], &b->ids[row], sizeof (TgEventId)) == 0
         && tg_events_get_type (a, row) == tg_events_get_type (b, row)
         && tg_events_get_flags (a, row) == tg_events_get_flags (b, row)
         && tg_vector_get (&a->sources, row) == tg_vector_get (&b->sources, row);
}

static gboolean
is_same_dataset (const TgTrail *first, const TgTrail *second, guint index)
{
  const TgDataset *a = tg_trail_get_dataset (first, index);
  const TgDataset *b = tg_trail_get_dataset (second, index);

  if (!g_str_equal (tg_dataset_get_name (a), tg_dataset_get_name (b))
      || g_strcmp0 (tg_dataset_get_role (a), tg_dataset_get_role (b)) != 0
      || tg_dataset_get_n_rows (a) != tg_dataset_get_n_rows (b)
      || tg_dataset_get_n_columns (a) != tg_dataset_get_n_columns (b))
    return FALSE;
  for (guint column = 0; column < tg_dataset_get_n_columns (a); column++)
    {
      if (!g_str_equal (tg_dataset_get_column (a, column)->name,
                        tg_dataset_get_column (b, column)->name))
        return FALSE;
      for (guint row = 0; row < tg_dataset_get_n_rows (a); row++)
        if (g_strcmp0 (tg_dataset_get_cell (a, row, (int) column),
                       tg_dataset_get_cell (b, row, (int) column))
            != 0)
          return FALSE;
    }
  return TRUE;
}

static gboolean
is_same_source (const TgTrail *first, const TgTrail *second, guint index)
{
  const TgSource *a = tg_trail_get_source (first, index), *b = tg_trail_get_source (second, index);

  return g_str_equal (a->path, b->path) && g_str_equal (a->sha256, b->sha256)
         && g_str_equal (a->format, b->format) && a->records == b->records && a->events == b->events
         && a->rejected == b->rejected && a->rejections->len == b->rejections->len
         && g_strcmp0 (tg_source_get_property (a, "plan"), tg_source_get_property (b, "plan")) == 0;
}

static guint
count_design_entries (const TgTrail *trail)
{
  return tg_design_get_n_entries (tg_trail_get_design (trail));
}

static gboolean
is_same_design_entry (const TgTrail *first, const TgTrail *second, guint index)
{
  const TgDesignEntry *a = tg_design_get_entry (tg_trail_get_design (first), index);
  const TgDesignEntry *b = tg_design_get_entry (tg_trail_get_design (second), index);

  return a->kind == b->kind && g_str_equal (a->key, b->key) && g_strcmp0 (a->label, b->label) == 0
         && g_strcmp0 (a->name, b->name) == 0 && g_strcmp0 (a->parent, b->parent) == 0
         && g_strcmp0 (a->code_list, b->code_list) == 0 && g_strcmp0 (a->unit, b->unit) == 0;
}

static guint
count_differing (const TgTrail *truth, const TgTrail *other, guint (*count) (const TgTrail *),
                 gboolean (*is_same) (const TgTrail *, const TgTrail *, guint))
{
  const guint n_true = count (truth), n_other = count (other);
  guint n_same = 0;

  for (guint i = 0; i < MIN (n_true, n_other); i++)
    n_same += is_same (truth, other, i);
  return MAX (n_true, n_other) - n_same;
}

TgTrailDifferences
tg_trail_count_differences (const TgTrail *truth, const TgTrail *other)
{
  const guint n_true = tg_trail_get_n_rows (truth), n_other = tg_trail_get_n_rows (other);

  return (TgTrailDifferences){
    n_true - MIN (n_true, n_other),
    n_other - MIN (n_true, n_other),
    n_true == n_other ? count_differing (truth, other, tg_trail_get_n_rows, is_same_event) : 0,
    count_differing (truth, other, tg_trail_get_n_datasets, is_same_dataset),
    count_differing (truth, other, tg_trail_get_n_sources, is_same_source),
    count_differing (truth, other, count_design_entries, is_same_design_entry),
  };
}
