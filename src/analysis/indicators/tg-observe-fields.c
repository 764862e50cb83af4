/* Marks each row with what it adds to the indicators that count fields and values. */
#include "analysis/indicators/tg-observe.h"
#include "core/tg-i18n.h"
#include "store/tg-week.h"

static void
mark_field (TgMeasures *self, guint field)
{
  const TgStudy *study = self->study;
  const guint first = self->rewritten->len;
  const TgRow end = TG_ROW_NONE;
  const guint critical =
      (tg_study_get_item (study, field)->traits & TG_TRAIT_CRITICAL) != 0 ? TG_ROW_CRITICAL : 0;

  TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
    {
      const TgEventType type = tg_events_get_type (study->events, row);

      if (!tg_event_type_is_value (type))
        continue;
      self->bits[row] = (guint8) (critical | (tg_event_type_is_change (type) ? TG_ROW_CHANGE : 0)
                                  | (type == TG_EVENT_ITEM_VALUE_DELETED ? TG_ROW_DELETION : 0));
      if (row == study->latest_values[field] && self->rewritten->len == first)
        self->bits[row] |= TG_ROW_SOLE;
      else
        g_array_append_val (self->rewritten, row);
    }
  if (self->rewritten->len > first)
    g_array_append_val (self->rewritten, end);
}

/* The night is that of the odd-hours check. */
static void
mark_nights (TgMeasures *self)
{
  const TgStudy *study = self->study;
  const TgVector *hours = tg_trail_get_week_hours (study->trail);
  const double from = tg_plan_get_number (study->plan, "odd-hours", "from");
  const double until = tg_plan_get_number (study->plan, "odd-hours", "until");
  guint *n_skipped = &self->measures[TG_INDICATOR_ODD_HOURS_RATE].n_skipped;
  guint n_by_site_staff = 0;

  TG_FOR_EACH_ROW (row, study->values)
    if (study->classes[row] == TG_ROLE_INVESTIGATOR || study->classes[row] == TG_ROLE_COORDINATOR)
      {
        const guint slot = (guint) tg_vector_get (hours, row);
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

  self->bits = g_new0 (guint8, study->events->n_rows + 1);
  self->rewritten = g_array_new (FALSE, FALSE, sizeof (TgRow));
  for (guint field = 0; field < study->fields->n_fields; field++)
    if (study->latest_values[field] != TG_ROW_NONE)
      mark_field (self, field);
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
}
