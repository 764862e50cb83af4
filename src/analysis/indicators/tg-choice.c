#include "analysis/indicators/tg-choice.h"

#include "study/tg-census.h"

static gboolean
chooses_rows (const TgFilterTerm *term)
{
  return term->enabled
         && (tg_column_get_key (term->column) == TG_COLUMN_SITE
             || tg_column_get_key (term->column) == TG_COLUMN_USER);
}

gboolean
tg_filter_chooses_rows (const TgFilter *self)
{
  for (guint i = 0; i < self->terms->len; i++)
    if (chooses_rows (self->terms->pdata[i]))
      return TRUE;
  return FALSE;
}

TgFilter *
tg_filter_widen (const TgFilter *self)
{
  TgFilter *wide = tg_filter_copy (self);

  for (guint i = wide->terms->len; i-- > 0;)
    if (chooses_rows (wide->terms->pdata[i]))
      g_ptr_array_remove_index (wide->terms, i);
  return wide;
}

TgSelection *
tg_selection_widen (TgSelection *self)
{
  g_autoptr (TgFilter) wide = tg_filter_widen (self->filter);

  return wide->terms->len == self->filter->terms->len
             ? tg_selection_ref (self)
             : tg_selection_new (self->measures, wide, NULL);
}

/* By key, since a site may have subjects in the datasets and no event. */
static void
choose_by_key (const TgFilter *filter, const TgMeasures *measures, TgSplit by, guint8 *is_chosen)
{
  const TgSplit keyed = by == TG_SPLIT_COUNTRY ? TG_SPLIT_SITE : by;

  for (guint group = 1; group < tg_split_count_groups (keyed, measures); group++)
    if (tg_study_admits (measures->study, filter, tg_split_get_column (by),
                         tg_split_get_key (keyed, measures, group)))
      is_chosen[by == TG_SPLIT_COUNTRY ? measures->study->site_countries[group] : group] = TRUE;
}

static void
choose_by_event (const TgFilter *filter, const TgMeasures *measures, TgSplit by, guint8 *is_chosen)
{
  g_autoptr (GArray) rows = tg_trail_select (measures->study->trail, filter, NULL);
  g_autofree guint32 *groups = g_new (guint32, rows->len + 1);

  tg_split_read_rows (by, measures, (gconstpointer) rows->data, rows->len, groups);
  for (guint i = 0; i < rows->len; i++)
    is_chosen[groups[i]] = TRUE;
}

GHashTable *
tg_filter_dup_chosen (const TgFilter *filter, const TgMeasures *measures, TgSplit by)
{
  const guint n_groups = tg_split_count_groups (by, measures);
  g_autofree guint8 *is_chosen = g_new0 (guint8, n_groups + 1);
  guint n_choosing = 0, n_own = 0;
  GHashTable *keys;

  for (guint i = 0; i < filter->terms->len; i++)
    {
      const TgFilterTerm *term = filter->terms->pdata[i];

      n_choosing += chooses_rows (term);
      n_own += term->enabled && term->column == tg_split_get_column (by);
    }
  if (n_choosing == 0)
    return NULL;
  (n_own == n_choosing ? choose_by_key : choose_by_event) (filter, measures, by, is_chosen);
  keys = g_hash_table_new (g_str_hash, g_str_equal);
  for (guint group = 1; group < n_groups; group++)
    if (is_chosen[group])
      g_hash_table_add (keys, (gpointer) tg_split_get_key (by, measures, group));
  return keys;
}

TgScorecard *
tg_scorecard_choose (TgScorecard *whole, const TgMeasures *measures, const TgFilter *filter)
{
  g_autoptr (GHashTable) keys = tg_filter_dup_chosen (filter, measures, whole->by);
  TgScorecard *self;

  if (keys == NULL)
    return tg_scorecard_ref (whole);
  self = g_atomic_rc_box_dup (sizeof *whole, whole);
  self->whole = tg_scorecard_ref (whole);
  self->groups = g_array_new (FALSE, FALSE, sizeof (TgScoredGroup));
  TG_FOR_EACH (const TgScoredGroup, group, whole->groups)
    if (g_hash_table_contains (keys, group->key))
      g_array_append_val (self->groups, *group);
  return self;
}
