/* How often a habit shows, out of how often it could, and whether that is changing. */
#include "analysis/episodes/tg-outline-private.h"

#include <math.h>

/* A trend needs this long, and this many occasions in each half of the time. */
#define FEWEST_DAYS 28
#define FEWEST_OCCASIONS 5

#define SIGNIFICANCE 0.05

/* A later share from this part of the earlier one, up to its inverse, is no change that matters. */
#define SAME_SHARE 0.8

/* The occasions of one kind, by user or by site. */
typedef struct
{
  const TgStudy *study;
  TgColumn by;
  GHashTable *days; /* An owner's key, or "", to a GArray of TgDay. */
  GArray **by_code; /* The same, while it counts. */
  guint total;

  /* Rows lie far apart in memory, so their owners are read a block at a time. */
  TgRow *waiting;
  guint n_waiting;
} Count;

struct _TgOccasionCounter
{
  const TgStudy *study;
  Count by_user[TG_N_OCCASIONS], by_site[TG_N_OCCASIONS];
};

static GArray *
take_days (Count *self, const char *owner)
{
  const char *key = owner != NULL ? owner : "";
  GArray *days = g_hash_table_lookup (self->days, key);

  if (days == NULL)
    g_hash_table_insert (self->days, (gpointer) key,
                         days = g_array_new (FALSE, FALSE, sizeof (TgDay)));
  return days;
}

static void
add_day (Count *self, GArray *days, TgDay day)
{
  g_array_append_val (days, day);
  self->total++;
}

static void
add_waiting (Count *self)
{
  const TgDictionary *owners = tg_trail_get_dictionary (self->study->trail, self->by);
  TgCode codes[TG_BLOCK_ROWS];

  tg_vector_read (&self->study->events->codes[self->by], self->waiting, self->n_waiting, codes);
  for (guint i = 0; i < self->n_waiting; i++)
    {
      if (self->by_code[codes[i]] == NULL)
        self->by_code[codes[i]] = take_days (self, tg_dictionary_get (owners, codes[i]));
      add_day (self, self->by_code[codes[i]], tg_study_get_day (self->study, self->waiting[i]));
    }
  self->n_waiting = 0;
}

static void
add_row (Count *self, TgRow row)
{
  if (row != TG_ROW_NONE)
    self->waiting[self->n_waiting++] = row;
  if (self->n_waiting == TG_BLOCK_ROWS)
    add_waiting (self);
}

static void
add_for_subject (Count *self, const TgSubject *subject, TgRow row, TgDay otherwise)
{
  if (self->by == TG_COLUMN_SITE)
    add_day (self, take_days (self, subject->site_key),
             row != TG_ROW_NONE ? tg_study_get_day (self->study, row) : otherwise);
  else
    add_row (self, row);
}

static void
count_visits (Count *self)
{
  TG_FOR_EACH (const TgSubject, subject, self->study->subjects)
    TG_FOR_EACH (const TgVisit, visit, subject->visits)
      if (visit->has_date)
        add_for_subject (self, subject, visit->first_staff_entry, visit->date.day);
}

static void
count_subjects (Count *self)
{
  TG_FOR_EACH (const TgSubject, subject, self->study->subjects)
    add_for_subject (self, subject, subject->first_value, subject->first_day);
}

static void
count_forms (Count *self)
{
  TG_FOR_EACH_FORM (form, self->study)
    add_row (self, form->last_value);
}

/* Younger forms cannot have a finding yet, and would pass for an improvement. */
static void
count_forms_to_sign (Count *self)
{
  const TgStudy *study = self->study;
  const TgDay latest = tg_study_get_today (study, TG_CODE_NULL)
                       - (int) tg_plan_get_number (study->plan, "missing-signature", "days");

  TG_FOR_EACH_FORM (form, study)
    if (!form->is_deleted && tg_study_get_day (study, form->first_staff_entry) < latest)
      add_row (self, form->first_staff_entry);
}

static void
count_patient_forms (Count *self)
{
  TG_FOR_EACH_FORM (form, self->study)
    add_row (self, form->first_patient_value);
}

/* A field counts at the last of each run of changes by one owner. */
static void
count_changed_fields (Count *self)
{
  const TgStudy *study = self->study;

  TG_FOR_EACH_FIELD (field, study, study->changed_fields)
    {
      TgRow last = TG_ROW_NONE;

      TG_FOR_EACH_ROW (row, tg_study_get_history (study, *field))
        if (tg_event_type_is_change (tg_events_get_type (study->events, row)))
          {
            if (last != TG_ROW_NONE
                && tg_study_get_code (study, last, self->by)
                       != tg_study_get_code (study, row, self->by))
              add_row (self, last);
            last = row;
          }
      add_row (self, last);
    }
}

static void
count_fields_with (Count *self, TgTraits trait)
{
  g_autoptr (TgList) fields = tg_study_dup_fields (self->study, trait);

  TG_FOR_EACH (const guint32, field, fields)
    add_row (self, self->study->latest_values[*field]);
}

static void
count_critical_fields (Count *self)
{
  count_fields_with (self, TG_TRAIT_CRITICAL);
}

static void
count_eligibility_fields (Count *self)
{
  count_fields_with (self, TG_TRAIT_ELIGIBILITY);
}

static void
count_assessments (Count *self)
{
  TG_FOR_EACH (const TgAssessment, assessment, self->study->assessments)
    add_row (self, assessment->completed);
}

static const Count *
get_count (TgOccasionCounter *self, TgOccasions occasions, TgColumn by)
{
  static void (*const counters[TG_N_OCCASIONS]) (Count *) = {
    [TG_OCCASIONS_VISITS] = count_visits,
    [TG_OCCASIONS_FORMS] = count_forms,
    [TG_OCCASIONS_FORMS_TO_SIGN] = count_forms_to_sign,
    [TG_OCCASIONS_PATIENT_FORMS] = count_patient_forms,
    [TG_OCCASIONS_CHANGED_FIELDS] = count_changed_fields,
    [TG_OCCASIONS_CRITICAL_FIELDS] = count_critical_fields,
    [TG_OCCASIONS_ELIGIBILITY_FIELDS] = count_eligibility_fields,
    [TG_OCCASIONS_ASSESSMENTS] = count_assessments,
    [TG_OCCASIONS_SUBJECTS] = count_subjects,
  };
  Count *count = by == TG_COLUMN_USER ? &self->by_user[occasions] : &self->by_site[occasions];

  if (count->days == NULL)
    {
      g_autofree GArray **by_code = g_new0 (GArray *, tg_study_count_codes (self->study, by));
      g_autofree TgRow *waiting = g_new (TgRow, TG_BLOCK_ROWS);

      *count = (Count){ .study = self->study,
                        .by = by,
                        .days = g_hash_table_new_full (g_str_hash, g_str_equal, NULL,
                                                       (GDestroyNotify) g_array_unref),
                        .by_code = by_code,
                        .waiting = waiting };
      counters[occasions](count);
      add_waiting (count);
      count->by_code = NULL;
      count->waiting = NULL;
      tg_arrays_release ();
    }
  return count;
}

TgOccasionCounter *
tg_occasion_counter_new (const TgStudy *study)
{
  TgOccasionCounter *self = g_new0 (TgOccasionCounter, 1);

  self->study = study;
  return self;
}

void
tg_occasion_counter_free (TgOccasionCounter *self)
{
  for (guint i = 0; i < TG_N_OCCASIONS; i++)
    {
      g_clear_pointer (&self->by_user[i].days, g_hash_table_unref);
      g_clear_pointer (&self->by_site[i].days, g_hash_table_unref);
    }
  g_free (self);
}

guint
tg_occasion_counter_count (TgOccasionCounter *self, TgOccasions occasions, TgColumn by,
                           const char *owner)
{
  const GArray *days = occasions != TG_OCCASIONS_NONE
                           ? g_hash_table_lookup (get_count (self, occasions, by)->days, owner)
                           : NULL;

  return days != NULL ? days->len : 0;
}

static TgPeriod
get_span (const GArray *days)
{
  TgPeriod span = { TG_DAY_NONE, G_MININT32 };

  TG_FOR_EACH (const TgDay, day, days)
    if (*day != TG_DAY_NONE)
      span = (TgPeriod){ MIN (span.first, *day), MAX (span.last, *day) };
  return span.first != TG_DAY_NONE ? span : TG_PERIOD_NONE;
}

static double
count_within (const GArray *days, TgDay first, TgDay last)
{
  guint count = 0;

  TG_FOR_EACH (const TgDay, day, days)
    count += *day >= first && *day <= last;
  return count;
}

static TgRatio
get_share (const GArray *findings, const GArray *occasions, TgDay first, TgDay last)
{
  const double y = count_within (findings, first, last);

  return (TgRatio){ y, fmax (y, count_within (occasions, first, last)) };
}

/* Compares the two halves of the time from the first finding to the owner's last occasion. */
static TgTrend
find_trend (TgPeriod period, const GArray *findings, const GArray *occasions)
{
  const TgDay last = MAX (period.last, get_span (occasions).last);
  TgRatio early, late;
  TgDay middle;
  double change;

  if (last == TG_DAY_NONE || last - period.first < FEWEST_DAYS)
    return TG_TREND_UNKNOWN;
  middle = period.first + (last - period.first) / 2;
  early = get_share (findings, occasions, period.first, middle);
  late = get_share (findings, occasions, middle + 1, last);
  if (early.n < FEWEST_OCCASIONS || late.n < FEWEST_OCCASIONS)
    return TG_TREND_UNKNOWN;
  change = (late.y / late.n) / (early.y / early.n);
  if (tg_test_fisher (late, early) > log (SIGNIFICANCE))
    return change >= SAME_SHARE ? TG_TREND_STEADY : TG_TREND_UNKNOWN;
  if (late.y == 0)
    return TG_TREND_STOPPED;
  if (change < SAME_SHARE)
    return TG_TREND_IMPROVING;
  return change > 1 / SAME_SHARE ? TG_TREND_WORSENING : TG_TREND_STEADY;
}

void
tg_habit_measure (TgHabit *habit, TgOccasionCounter *counter, const GArray *days, guint n_in_study)
{
  const Count *count = habit->occasions != TG_OCCASIONS_NONE
                           ? get_count (counter, habit->occasions, habit->by)
                           : NULL;
  const GArray *own =
      count != NULL ? g_hash_table_lookup (count->days, habit->owner != NULL ? habit->owner : "")
                    : NULL;

  habit->period = get_span (days);

  /* With more findings than occasions, these are not what the findings are a share of. */
  if (own == NULL || own->len < habit->n_findings)
    return;
  habit->n_occasions = own->len;
  habit->elsewhere = (TgRatio){ n_in_study - habit->n_findings, count->total - own->len };
  if (days->len > 0)
    habit->trend = find_trend (habit->period, days, own);
}
