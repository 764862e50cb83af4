#include "analysis/patterns/tg-sighting.h"

#include "analysis/patterns/tg-pattern-run.h"

GArray *
tg_sightings_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (TgSighting));
}

GArray *
tg_sightings_dup_rows (const GArray *sightings)
{
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (TgRow));

  TG_FOR_EACH (const TgSighting, sighting, sightings)
    if (sighting->row != TG_ROW_NONE)
      g_array_append_val (rows, sighting->row);
  return rows;
}

static TgSighting
observe_reading (const TgPanel *panel, const TgPatternColumn *column, const TgItemValues *item,
                 TgReadings own, const TgReading *reading)
{
  return (TgSighting){
    .unit = reading->unit,
    .row = item->is_in_dataset ? TG_ROW_NONE : reading->origin,
    .record = item->is_in_dataset ? g_array_index (panel->records, TgRecord, reading->origin)
                                  : (TgRecord){ 0 },
    .item = item,
    .value = reading->value,
    .position = reading->visit,
    .is_hit = column->shows != NULL && tg_readings_count (own) >= column->fewest_visits
              && column->shows (item, own, reading),
  };
}

static void
add_readings (GArray *sightings, const TgPanel *panel, const TgPatternColumn *column,
              const TgItemValues *item, TgReadings own)
{
  for (const TgReading *reading = own.begin; reading < own.end; reading++)
    {
      const TgSighting sighting = observe_reading (panel, column, item, own, reading);

      g_array_append_val (sightings, sighting);
    }
}

GPtrArray *
tg_patterns_dup_sightings (const TgPatterns *self, const TgPatternColumn *column, guint group)
{
  const TgPanel *panel = tg_patterns_get_panel (self);
  const GArray *columns = tg_patterns_get_columns (self, tg_pattern_test_get_index (column->test));
  const guint32 *pair = column->cells[group].pair;
  GPtrArray *sightings = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);

  while (sightings->len < panel->cohort->groups->len)
    g_ptr_array_add (sightings, tg_sightings_new ());
  if (column->form == NULL)
    tg_pattern_columns_free (
        tg_pattern_run_observed (column->test, panel,
                                 (guint) (column - &g_array_index (columns, TgPatternColumn, 0)),
                                 sightings),
        panel->cohort->groups->len);
  for (guint i = 0; i < panel->items->len; i++)
    {
      const TgItemValues *item = tg_panel_get_item (panel, i);

      if (column->test == &tg_twins_test && g_str_equal (item->form, column->form))
        for (guint k = 0; k < 2; k++)
          add_readings (sightings->pdata[group], panel, column, item,
                        tg_item_values_find (item, pair[k]));
    }
  return sightings;
}

GArray *
tg_patterns_dup_item_sightings (const TgPatterns *self, const TgPatternColumn *column, guint group)
{
  const TgPanel *panel = tg_patterns_get_panel (self);
  g_autoptr (GPtrArray) items = g_ptr_array_new ();
  GArray *sightings = tg_sightings_new ();

  for (guint i = 0; i < panel->items->len; i++)
    if (panel->items->pdata[i] == column->item || panel->items->pdata[i] == column->second_item)
      g_ptr_array_add (items, panel->items->pdata[i]);
  TG_FOR_EACH (const guint32, unit, tg_cohort_get_group (panel->cohort, group)->units)
    for (guint i = 0; i < items->len; i++)
      add_readings (sightings, panel, column, items->pdata[i],
                    tg_item_values_find (items->pdata[i], *unit));
  return sightings;
}
