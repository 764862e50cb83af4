#include "analysis/patterns/tg-carried-forms.h"

#define FEWEST_ITEMS 3
#define FEWEST_PAIRS 2
#define LEAST_EQUAL_SHARE 0.8
#define LEAST_SPREAD 0.02

/* A value that stays at the foot of its scale, as a count of 0 does, tells nothing. */
static void
count_item (const TgItemValues *item, TgReadings own, TgRatio *visits)
{
  for (const TgReading *reading = own.begin + 1; reading < own.end; reading++)
    if (reading->value != reading[-1].value || reading->value > item->low)
      {
        visits[reading->visit].y += reading->value == reading[-1].value;
        visits[reading->visit].n++;
      }
}

/* Of the unit's visits, those that repeat the one before. It leaves @visits empty again. */
static TgRatio
count_forms (TgRatio *visits, guint first, guint end)
{
  TgRatio forms = { 0, 0 };

  for (TgRatio *visit = visits + first; visit < visits + end; visit++)
    {
      if (visit->n >= FEWEST_ITEMS)
        forms = (TgRatio){ forms.y + (visit->y >= LEAST_EQUAL_SHARE * visit->n), forms.n + 1 };
      *visit = (TgRatio){ 0, 0 };
    }
  return forms;
}

void
tg_compare_carried_forms (TgPatternRun *run, guint first, guint end, guint aspect)
{
  const guint n_items = end - first, n_units = run->cohort->units->len;
  const TgItemValues *const *items = (gconstpointer) &run->panel->items->pdata[first];
  g_autofree TgReadings *cursors = g_new0 (TgReadings, n_items);
  g_autofree TgRatio *ratios = g_new0 (TgRatio, n_units + 1);
  g_autofree TgRatio *visits = NULL;
  guint n_visits = 0;

  if (n_items < FEWEST_ITEMS)
    return;
  for (guint i = 0; i < n_items; i++)
    {
      tg_item_values_next (items[i], &cursors[i]);
      n_visits = MAX (n_visits, items[i]->n_visits);
    }
  visits = g_new0 (TgRatio, n_visits);
  for (guint32 unit = 0; unit < n_units; unit++)
    {
      guint first_visit = n_visits, end_visit = 0;

      for (guint i = 0; i < n_items; i++)
        if (cursors[i].begin->unit == unit)
          {
            count_item (items[i], cursors[i], visits);
            first_visit = MIN (first_visit, cursors[i].begin->visit);
            end_visit = MAX (end_visit, cursors[i].end[-1].visit + 1);
            tg_item_values_next (items[i], &cursors[i]);
          }
      ratios[unit] = count_forms (visits, first_visit, end_visit);
    }
  tg_pattern_open_column (run, (TgPatternColumn){ .aspect = aspect,
                                                  .form = items[0]->form,
                                                  .label = items[0]->form_label,
                                                  .is_pooled = TRUE,
                                                  .worry = TG_WORRY_HIGH,
                                                  .least_spread = LEAST_SPREAD });
  tg_pattern_take_ratios (run, ratios, FEWEST_PAIRS, 0);
  tg_pattern_close_column (run);
}
