/* A subject's profile. Each lane holds facts at the dates that the data gives, and below them the
 * scope's audit events that wrote those facts, so that late entry and later change stand out. */
#include "analysis/timeline/tg-timeline-private.h"
#include "core/tg-i18n.h"

#define DEFAULT_MEASUREMENTS 2

typedef struct
{
  TgTimeline *timeline;
  const TgStudy *study;
  const TgSubject *subject;
  TgRows scope;

  /* The lane in the making. */
  TgLane *lane;
  GArray *rows;
  guint n_undated;
} Profile;

static void
begin_lane (Profile *self, const char *title)
{
  self->lane = tg_lane_new (title, NULL);
  self->n_undated = 0;
  g_array_set_size (self->rows, 0);
}

static void
add_row (Profile *self, TgRow row)
{
  if (tg_rows_contain (self->scope, row))
    g_array_append_val (self->rows, row);
}

static void
add_fields (Profile *self, guint first, guint end)
{
  TG_FOR_EACH_ROW (row, tg_study_get_span (self->study, first, end))
    add_row (self, row);
}

/* @note stands if the lane has nothing else to explain. */
static void
end_lane (Profile *self, const char *note, const char *why_empty)
{
  const TgRow *rows = &g_array_index (self->rows, TgRow, 0);

  g_array_sort (self->rows, tg_rows_compare);
  tg_timeline_fill_lane (self->timeline, self->lane, (TgRows){ rows, rows + self->rows->len });
  if (self->n_undated > 0)
    self->lane->note = g_strdup_printf (
        ngettext ("%u with no readable date", "%u with no readable date", self->n_undated),
        self->n_undated);
  else
    self->lane->note = g_strdup (self->lane->facts != NULL ? note : why_empty);
  g_ptr_array_add (self->timeline->lanes, self->lane);
}

/* NULL if the first day is not known. An unknown last day is the first. */
static TgFact *
add_days (Profile *self, TgFactKind kind, TgPeriod days, const char *label, TgRow row)
{
  g_autoptr (GString) dates = g_string_new (NULL);

  if (days.first == TG_DAY_NONE)
    {
      self->n_undated++;
      return NULL;
    }
  days.last = days.last != TG_DAY_NONE ? MAX (days.first, days.last) : days.first;
  tg_time_range_append (
      dates, (TgTimeRange){ days.first * G_TIME_SPAN_DAY, (days.last + 1) * G_TIME_SPAN_DAY });
  return tg_lane_add_fact (self->lane, kind,
                           tg_timeline_place_days (self->timeline, self->subject->site, days),
                           label, dates->str, row);
}

static void
add_milestone (Profile *self, TgFactKind kind, const TgMilestone *milestone, const char *label)
{
  if (milestone->day != TG_DAY_NONE)
    add_days (self, kind, (TgPeriod){ milestone->day, milestone->day }, label, milestone->row);
}

static void
add_visits (Profile *self)
{
  const TgStudy *study = self->study;

  begin_lane (self, _ ("Visits"));
  TG_FOR_EACH (const TgVisit, visit, self->subject->visits)
    {
      g_autofree char *label =
          visit->key_row != TG_ROW_NONE
              ? tg_trail_dup_cell (study->trail, visit->key_row, TG_COLUMN_VISIT_LABEL)
              : g_strdup (visit->key);

      add_milestone (self, TG_FACT_VISIT, &visit->date, label);
      self->n_undated += visit->has_date && visit->date.day == TG_DAY_NONE;
    }
  for (guint field = self->subject->first_field; field < self->subject->end_field; field++)
    if ((tg_study_get_item (study, field)->traits & TG_TRAIT_VISIT_DATE) != 0)
      add_fields (self, field, field + 1);
  end_lane (self, NULL,
            (study->traits & TG_TRAIT_VISIT_DATE) != 0
                ? _ ("No dates recorded")
                : _ ("Not known: the plan matches no item to the visit date"));
}

static void
add_consent (Profile *self)
{
  const TgSubject *subject = self->subject;

  begin_lane (self, _ ("Consent and status"));
  add_milestone (self, TG_FACT_CONSENT, &subject->consent, _ ("Consented"));
  add_milestone (self, TG_FACT_END, &subject->completion, _ ("Completed"));
  add_milestone (self, TG_FACT_END, &subject->withdrawal, _ ("Withdrew"));
  TG_FOR_EACH_ROW (row, tg_study_get_span (self->study, subject->first_field, subject->end_field))
    {
      const char *category =
          tg_event_type_get_category (tg_events_get_type (self->study->events, row));

      if (g_str_equal (category, "CONSENT") || g_str_equal (category, "SUBJECT"))
        add_row (self, row);
    }
  end_lane (self, subject->consent.day == TG_DAY_NONE ? _ ("No consent found") : NULL,
            _ ("No consent found"));
}

/* The treatment is left out, since it could unblind. */
static void
add_exposure_table (Profile *self)
{
  const TgStudy *study = self->study;
  g_auto (TgRecords) table = tg_records_collect (study->trail, "EX", "USUBJID", study->date_order);

  for (const TgRecord *record = table.begin; record < table.end; record++)
    {
      const char *name = tg_record_get (*record, "USUBJID");

      if (name != NULL
          && tg_study_get_subject (study, tg_study_find_subject (study, name)) == self->subject)
        add_days (self, TG_FACT_DOSE,
                  (TgPeriod){ tg_records_get_date (&table, *record, "EXSTDTC").first,
                              tg_records_get_date (&table, *record, "EXENDTC").last },
                  NULL, TG_ROW_NONE);
    }
}

static void
add_dosing (Profile *self)
{
  const TgStudy *study = self->study;

  begin_lane (self, _ ("Dosing"));
  for (guint field = self->subject->first_field; field < self->subject->end_field; field++)
    if ((tg_study_get_item (study, field)->traits & TG_TRAIT_DOSE_DATE) != 0)
      {
        const TgRow latest = study->latest_values[field];

        add_fields (self, field, field + 1);
        if (study->latest_codes[field] != TG_CODE_NULL
            && tg_study_get_value (study, latest) != NULL)
          add_days (self, TG_FACT_DOSE, tg_study_get_date (study, latest), NULL, latest);
      }
  if (self->lane->facts == NULL)
    add_exposure_table (self);
  end_lane (self, NULL,
            (study->traits & TG_TRAIT_DOSE_DATE) != 0
                ? _ ("None recorded")
                : _ ("Not known: the plan matches no item to the day of a dose"));
}

/* Its row of a log, or all of a form that has no rows. */
static void
add_entry_rows (Profile *self, const TgOccurrence *occurrence)
{
  const TgStudy *study = self->study;
  const TgForm *form = &g_array_index (study->forms, TgForm, occurrence->form);
  const TgCode repeat =
      occurrence->term_row != TG_ROW_NONE
          ? tg_study_get_code (study, occurrence->term_row, TG_COLUMN_GROUP_REPEAT)
          : TG_CODE_NULL;

  TG_FOR_EACH_ROW (row, tg_study_get_span (study, form->first_field, form->end_field))
    {
      const TgCode own = tg_study_get_code (study, row, TG_COLUMN_GROUP_REPEAT);

      if (own == repeat || own == TG_CODE_NULL || repeat == TG_CODE_NULL)
        add_row (self, row);
    }
}

static void
add_occurrences (Profile *self, const GArray *occurrences, TgFactKind usual, const char *title,
                 TgTraits term)
{
  const guint n_before = self->timeline->lanes->len;

  TG_FOR_EACH (const TgOccurrence, occurrence, occurrences)
    if (tg_study_get_subject (self->study, occurrence->subject) == self->subject)
      {
        const TgFactKind kind = occurrence->is_serious ? TG_FACT_SERIOUS_EVENT : usual;
        const TgPeriod days = { occurrence->start.first, occurrence->end.last != TG_DAY_NONE
                                                             ? occurrence->end.last
                                                             : occurrence->start.last };
        const char *label = occurrence->term != NULL ? occurrence->term : _ ("No term given");

        begin_lane (self, label);
        add_days (self, kind, days, label, occurrence->term_row);
        if (occurrence->form != TG_INDEX_NONE)
          add_entry_rows (self, occurrence);
        end_lane (self, NULL, NULL);
        g_free (self->lane->note);
        self->lane->note = g_strdup_printf (self->n_undated > 0 ? _ ("%s, undated") : "%s",
                                            tg_fact_kind_get_label (kind));
      }
  if (self->timeline->lanes->len == n_before)
    {
      begin_lane (self, title);
      end_lane (self, NULL,
                (self->study->traits & term) != 0 || occurrences->len > 0
                    ? _ ("None recorded")
                    : _ ("Not known: the plan matches no item to their names"));
    }
}

/* The number as written: a coded answer is drawn at its code. */
static gboolean
read_number (const TgStudy *study, TgRow row, double *number)
{
  return tg_study_get_value (study, row) != NULL
         && tg_value_read_number (tg_trail_get_text (study->trail, row, TG_COLUMN_NEW_VALUE),
                                  number);
}

static void
add_values (Profile *self, const TgForm *form, guint field)
{
  const TgStudy *study = self->study;
  const TgVisit *visit = tg_study_get_form_visit (study, form);
  const TgDay day =
      visit != NULL && visit->date.day != TG_DAY_NONE && (form->traits & TG_TRAIT_DIARY) == 0
          ? visit->date.day
          : tg_study_get_day (study, form->first_value);
  double number;

  add_fields (self, field, field + 1);
  TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
    if (tg_event_type_is_value (tg_events_get_type (study->events, row))
        && read_number (study, row, &number))
      {
        const gboolean stands =
            row == study->latest_values[field] && study->latest_codes[field] != TG_CODE_NULL;
        TgFact *fact = add_days (self, stands ? TG_FACT_VALUE : TG_FACT_EARLIER_VALUE,
                                 (TgPeriod){ day, day }, tg_study_get_value (study, row), row);

        if (fact != NULL)
          fact->value = number;
      }
}

static void
add_measurement (Profile *self, TgCode item)
{
  const TgStudy *study = self->study;

  begin_lane (self, tg_trail_get_label (study->trail, TG_COLUMN_ITEM, item));
  for (guint i = self->subject->first_form; i < self->subject->end_form; i++)
    {
      const TgForm *form = &g_array_index (study->forms, TgForm, i);

      for (guint field = form->first_field; field < form->end_field; field++)
        if (tg_study_get_item (study, field)->item == item
            && (tg_study_get_item (study, field)->traits & TG_TRAIT_BLINDED) == 0)
          add_values (self, form, field);
    }
  end_lane (self, _ ("Measurement"), NULL);
}

/* The numeric items that are not blinded: critical ones, then measurements, then the rest. */
static void
list_measurable (Profile *self)
{
  static const TgTraits ranks[] = { TG_TRAIT_CRITICAL, TG_TRAIT_MEASUREMENT, 0 };
  const TgStudy *study = self->study;
  const TgDictionary *keys = tg_trail_get_dictionary (study->trail, TG_COLUMN_ITEM);
  g_autofree guint8 *is_listed = g_new0 (guint8, tg_dictionary_get_size (keys));
  double number;

  is_listed[TG_CODE_NULL] = TRUE;
  for (gsize rank = 0; rank < G_N_ELEMENTS (ranks); rank++)
    for (guint field = self->subject->first_field; field < self->subject->end_field; field++)
      {
        const TgItem *item = tg_study_get_item (study, field);
        const TgRow latest = study->latest_values[field];

        if (!is_listed[item->item]
            && (item->traits & (ranks[rank] | TG_TRAIT_BLINDED)) == ranks[rank]
            && tg_value_read_number (tg_study_get_value (study, latest), &number))
          {
            is_listed[item->item] = TRUE;
            g_ptr_array_add (self->timeline->measurable,
                             (gpointer) tg_dictionary_get (keys, item->item));
          }
      }
}

/* A number given once is more often a code or an identifier than a measurement. */
static gboolean
is_worth_drawing (const Profile *self, TgCode item)
{
  guint n_fields = 0;

  for (guint field = self->subject->first_field; field < self->subject->end_field; field++)
    if (tg_study_get_item (self->study, field)->item == item
        && (++n_fields > 1
            || (tg_study_get_item (self->study, field)->traits & TG_TRAIT_MEASUREMENT) != 0))
      return TRUE;
  return FALSE;
}

static gboolean
is_chosen (const Profile *self, TgCode item, GStrv measurements)
{
  for (GStrv name = measurements; *name != NULL; name++)
    if (tg_study_find_key (self->study, TG_COLUMN_ITEM, *name) == item)
      return TRUE;
  return FALSE;
}

void
tg_timeline_add_subject (TgTimeline *self, const TgSubject *subject, TgRows rows,
                         GStrv measurements)
{
  const TgStudy *study = self->study;
  g_autoptr (GArray) lane_rows = g_array_sized_new (FALSE, FALSE, sizeof (TgRow), 1);
  Profile profile = { self, study, subject, rows, .rows = lane_rows };

  add_visits (&profile);
  add_consent (&profile);
  add_dosing (&profile);
  add_occurrences (&profile, study->adverse_events, TG_FACT_ADVERSE_EVENT, _ ("Adverse events"),
                   TG_TRAIT_AE_TERM);
  add_occurrences (&profile, study->medications, TG_FACT_MEDICATION, _ ("Medications"),
                   TG_TRAIT_MEDICATION);
  list_measurable (&profile);
  for (guint i = 0; i < self->measurable->len; i++)
    {
      const TgCode item = tg_dictionary_find (
          tg_trail_get_dictionary (study->trail, TG_COLUMN_ITEM), self->measurable->pdata[i]);

      if (measurements != NULL
              ? is_chosen (&profile, item, measurements)
              : self->measured->len < DEFAULT_MEASUREMENTS && is_worth_drawing (&profile, item))
        {
          g_ptr_array_add (self->measured, self->measurable->pdata[i]);
          add_measurement (&profile, item);
        }
    }
}
