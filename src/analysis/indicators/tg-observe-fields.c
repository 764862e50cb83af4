/* Marks each row with what it adds to the indicators that count fields and values. */
#include "analysis/indicators/tg-observe.h"
#include "core/tg-i18n.h"
#include "store/tg-scan.h"
#include "store/tg-week.h"

/* As if each were the only value event of its field. */
static void
mark_values (TgMeasures *self)
{
  const TgStudy *study = self->study;
  g_autofree guint8 *may_be_critical =
      g_new0 (guint8, tg_study_count_codes (study, TG_COLUMN_ITEM));

  TG_FOR_EACH_ROW (row, study->values)
    self->bits[row] = TG_ROW_SOLE;
  TG_FOR_EACH_ROW (row, study->changes)
    self->bits[row] |= TG_ROW_CHANGE;
  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, TG_EVENT_ITEM_VALUE_DELETED))
    self->bits[row] |= TG_ROW_DELETION;
  TG_FOR_EACH (const TgItem, item, study->items)
    may_be_critical[item->item] |= (item->traits & TG_TRAIT_CRITICAL) != 0;
  TG_FOR_EACH_MATCH (row, &study->events->codes[TG_COLUMN_ITEM], may_be_critical)
    if (self->bits[row] != 0 && (tg_study_get_traits (study, row) & TG_TRAIT_CRITICAL) != 0)
      self->bits[row] |= TG_ROW_CRITICAL;
}

static void
list_rewritten (TgMeasures *self)
{
  const TgStudy *study = self->study;

  self->rewritten = tg_list_new ();
  TG_FOR_EACH (const guint32, field, study->rewritten_fields)
    {
      TG_FOR_EACH_ROW (row, tg_study_get_history (study, *field))
        if (self->bits[row] != 0)
          {
            self->bits[row] &= (guint8) ~TG_ROW_SOLE;
            tg_list_add (self->rewritten, TgRow, row);
          }
      tg_list_add (self->rewritten, TgRow, TG_ROW_NONE);
    }
}

/* The night is that of the odd-hours check. */
static void
mark_nights (TgMeasures *self)
{
  const TgStudy *study = self->study;
  const TgVector *hours =
      tg_study_has_zones (study) ? tg_trail_get_week_hours (study->trail) : NULL;
  const double from = tg_plan_get_number (study->plan, "odd-hours", "from");
  const double until = tg_plan_get_number (study->plan, "odd-hours", "until");
  guint *n_skipped = &self->measures[TG_INDICATOR_ODD_HOURS_RATE].n_skipped;
  guint n_by_site_staff = 0;

  TG_FOR_EACH_ROW (row, study->values)
    if (study->classes[row] == TG_ROLE_INVESTIGATOR || study->classes[row] == TG_ROLE_COORDINATOR)
      {
        const guint slot = hours != NULL ? (guint) tg_vector_get (hours, row) : TG_HOURS_PER_WEEK;
        const guint hour = slot % 24;

        n_by_site_staff++;
        if (slot == TG_HOURS_PER_WEEK
            || tg_trail_get_site_zone (study->trail, tg_study_get_code (study, row, TG_COLUMN_SITE))
                   == NULL)
          (*n_skipped)++;
        else if (from <= until ? hour >= from && hour < until : hour >= from || hour < until)
          self->bits[row] |= TG_ROW_TIMED | TG_ROW_NIGHT;
        else
          self->bits[row] |= TG_ROW_TIMED;
      }
  tg_measures_require (self, TG_INDICATOR_ODD_HOURS_RATE, n_by_site_staff > 0,
                       _ ("No value is known to be an investigator's or a coordinator's. Ask for "
                          "the users table with roles, or class the roles or users in the plan."));
  tg_measures_require (
      self, TG_INDICATOR_ODD_HOURS_RATE, n_by_site_staff > *n_skipped,
      _ ("No value has a known hour at its site. Give the sites' time zones in the "
         "plan, and the trail's zone when importing."));
}

void
tg_observe_fields (TgMeasures *self)
{
  const TgStudy *study = self->study;
  static const TgIndicatorId counted[] = {
    TG_INDICATOR_CHANGE_RATE,   TG_INDICATOR_CRITICAL_CHANGE_RATE,
    TG_INDICATOR_DELETION_RATE, TG_INDICATOR_QUERY_RATE,
    TG_INDICATOR_SDV_RATE,      TG_INDICATOR_ODD_HOURS_RATE
  };

  self->bits = tg_array_new (guint8, study->events->n_rows + 1);
  mark_values (self);
  tg_arrays_release ();
  list_rewritten (self);
  tg_arrays_release ();
  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, TG_EVENT_QUERY_CREATED))
    self->bits[row] = TG_ROW_QUERY;

  for (gsize i = 0; i < G_N_ELEMENTS (counted); i++)
    tg_measures_require (self, counted[i], tg_rows_count (study->values) > 0,
                         tg_need_get_request (TG_NEED_VALUES));
  tg_measures_require (self, TG_INDICATOR_CRITICAL_CHANGE_RATE,
                       (study->traits & TG_TRAIT_CRITICAL) != 0,
                       tg_need_get_request (TG_NEED_CRITICAL));
  tg_measures_require (self, TG_INDICATOR_QUERY_RATE, tg_study_has (study, TG_EVENT_QUERY_CREATED),
                       _ ("The trail records no queries. Ask for the query history."));
  tg_measures_require (
      self, TG_INDICATOR_SDV_RATE, tg_study_has (study, TG_EVENT_DATA_VERIFIED),
      _ ("The trail records no verification. Ask for the source data verification history."));
  mark_nights (self);
  tg_array_spill_if_huge (self->bits);
  tg_arrays_release ();
}
