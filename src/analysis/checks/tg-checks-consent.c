/* Checks that data was collected only while the subject had consented. */
#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-late-start.h"

static TgRows
get_subject_rows (const TgStudy *study, const TgSubject *subject)
{
  return tg_study_get_span (study, subject->first_field, subject->end_field);
}

/* The consent form itself is filled in before it is signed, in a record that must have a name. */
static gboolean
needs_consent (const TgCheckRun *run, TgRow row, TgRow consent)
{
  const TgCode form = tg_study_get_code (run->study, row, TG_COLUMN_FORM);

  if (form == TG_CODE_NULL)
    return g_strcmp0 (tg_check_get_text (run, row, TG_COLUMN_NEW_VALUE),
                      tg_check_get_text (run, row, TG_COLUMN_SUBJECT))
           != 0;
  return consent == TG_ROW_NONE || tg_check_get_type (run, consent) != TG_EVENT_CONSENT_SIGNED
         || form != tg_study_get_code (run->study, consent, TG_COLUMN_FORM);
}

/* Whether the form that asks for the day of consent was begun. */
static gboolean
has_consent_form (const TgStudy *study, const TgSubject *subject)
{
  TG_FOR_EACH (const TgItem, item, study->items)
    for (guint32 i = subject->first_form;
         (item->traits & TG_TRAIT_CONSENT_DATE) != 0 && i < subject->end_form; i++)
      {
        const TgForm *form = &g_array_index (study->forms, TgForm, i);

        if (form->first_value != TG_ROW_NONE && !form->is_deleted && item->form != TG_CODE_NULL
            && tg_study_get_item (study, form->first_field)->form == item->form)
          return TRUE;
      }
  return FALSE;
}

/* Whether a record that would hold the subject's consent is there, and blank. Else skips it. */
static gboolean
lacks_consent (TgCheckRun *run, const TgSubject *subject)
{
  if (tg_study_has (run->study, TG_EVENT_CONSENT_SIGNED) || has_consent_form (run->study, subject)
      || (subject->demographics.dataset != NULL
          && tg_record_get (subject->demographics, "RFICDTC") == NULL))
    return TRUE;
  tg_check_skip (run,
                 (run->study->traits & TG_TRAIT_CONSENT_DATE) != 0
                     ? N_ ("A subject's form with the date of consent was not begun. Ask for it.")
                     : N_ ("A subject has no exact date of consent in SDTM. Ask for it."));
  return FALSE;
}

/* Without the site's zone, the eve of the day of consent may be that day. */
static gboolean
precedes_consent (TgCheckRun *run, TgRow row, TgMilestone consent)
{
  return tg_check_compare_with (run, row, consent) < 0
         && (consent.row == TG_ROW_NONE
             || !tg_event_type_is_value (tg_check_get_type (run, consent.row))
             || tg_check_exceeds_days (run, row, consent.day - tg_study_get_day (run->study, row),
                                       0));
}

static void
judge_first_consent (TgCheckRun *run, const TgSubject *subject)
{
  const TgMilestone consent = subject->consent;
  const gboolean has_consent = consent.row != TG_ROW_NONE || consent.day != TG_DAY_NONE;
  const char *values;

  if ((has_consent && !precedes_consent (run, subject->first_value, consent))
      || (consent.record.dataset == NULL && tg_check_starts_late (run, subject->first_value))
      || (!has_consent && !lacks_consent (run, subject)))
    return;
  TG_FOR_EACH_ROW (row, get_subject_rows (run->study, subject))
    if (tg_event_type_is_value (tg_check_get_type (run, row))
        && (!has_consent || tg_check_compare_with (run, row, consent) < 0)
        && needs_consent (run, row, consent.row))
      tg_check_gather (run, row);
  if (run->gathered->len == 0)
    return;

  values = tg_say_values (run);
  tg_check_gather_milestone (run, consent);
  if (has_consent)
    tg_check_report_key (run, (TgKey){ .subject = subject },
                         N_ ("has %s, before consent was signed on %s."), values,
                         tg_say_day (run, consent.day));
  else
    tg_check_report_key (run, (TgKey){ .subject = subject },
                         N_ ("has %s, and no consent on record."), values);
}

static void
find_data_before_consent (TgCheckRun *run)
{
  TG_FOR_EACH (const TgSubject, subject, run->study->subjects)
    if (subject->first_value != TG_ROW_NONE)
      judge_first_consent (run, subject);
}

/* A time without valid consent: from a withdrawal or a call to consent again, to the next consent.
 */
typedef struct
{
  TgMilestone from;
  TgRow until;
} Lapse;

static gboolean
concerns (const TgStudy *study, TgRow row, const TgSubject *subject)
{
  const TgCode site = tg_study_get_code (study, row, TG_COLUMN_SITE);

  return tg_study_get_code (study, row, TG_COLUMN_SUBJECT) == TG_CODE_NULL
         && (site == TG_CODE_NULL || site == subject->site) && subject->consent.row < row;
}

static void
add_lapse (const TgCheckRun *run, TgRows own, TgRow start, GArray *lapses)
{
  Lapse lapse = { { tg_study_get_day (run->study, start), start, { NULL, 0 } }, TG_ROW_NONE };

  TG_FOR_EACH_ROW (row, own)
    if (tg_check_get_type (run, row) == TG_EVENT_CONSENT_SIGNED
        && (tg_check_get_type (run, start) == TG_EVENT_CONSENT_WITHDRAWN
                ? row > start
                : run->study->events->times[row] >= run->study->events->times[start]))
      lapse.until = MIN (lapse.until, row);
  g_array_append_val (lapses, lapse);
}

/* A form may say that a subject left, and not why. */
static gboolean
left_for_unknown_reason (const TgCheckRun *run, const TgSubject *subject)
{
  return subject->withdrawal.row != TG_ROW_NONE && subject->withdrawal_reason == NULL
         && tg_event_type_is_value (tg_check_get_type (run, subject->withdrawal.row));
}

/* By a status, an item or a dataset, where no consent event says so. */
static gboolean
may_have_withdrawn_consent (const TgCheckRun *run, const TgSubject *subject)
{
  const TgRow row = subject->withdrawal.row;

  return subject->withdrawal.day != TG_DAY_NONE
         && (row == TG_ROW_NONE || tg_check_get_type (run, row) != TG_EVENT_CONSENT_WITHDRAWN)
         && (tg_disposition_ends_consent (subject->withdrawal_reason)
             || left_for_unknown_reason (run, subject));
}

/* @own holds the subject's consent events. */
static void
list_lapses (const TgCheckRun *run, const TgSubject *subject, TgRows own, const GArray *calls,
             GArray *lapses)
{
  lapses->len = 0;
  TG_FOR_EACH_ROW (row, own)
    if (tg_check_get_type (run, row) != TG_EVENT_CONSENT_SIGNED)
      add_lapse (run, own, row, lapses);
  TG_FOR_EACH (const TgRow, row, calls)
    if (concerns (run->study, *row, subject))
      add_lapse (run, own, *row, lapses);
  if (may_have_withdrawn_consent (run, subject))
    g_array_append_val (lapses, ((Lapse){ subject->withdrawal, TG_ROW_NONE }));
}

/* Staff transcribe later what was collected at the visit, so its date is what counts for them. */
static gboolean
is_in_lapse (TgCheckRun *run, const TgForm *form, TgRow row, const Lapse *lapse)
{
  const TgVisit *visit = tg_study_get_form_visit (run->study, form);

  if (tg_study_is_staff (run->study, row) && visit != NULL && visit->date.day != TG_DAY_NONE)
    return visit->date.day > lapse->from.day
           && visit->date.day < tg_study_get_day (run->study, lapse->until);
  return tg_check_compare_with (run, row, lapse->from) > 0
         && run->study->events->times[row] < tg_study_get_time (run->study, lapse->until);
}

static void
judge_lapses (TgCheckRun *run, const TgSubject *subject, const GArray *lapses)
{
  const Lapse *breached = NULL;
  const char *values;

  for (guint i = subject->first_form; lapses->len > 0 && i < subject->end_form; i++)
    {
      const TgForm *form = &g_array_index (run->study->forms, TgForm, i);

      TG_FOR_EACH_ROW (row, tg_study_get_span (run->study, form->first_field, form->end_field))
        TG_FOR_EACH (const Lapse, lapse, lapses)
          if (tg_check_get_type (run, row) == TG_EVENT_ITEM_VALUE_ENTERED
              && run->study->classes[row] <= TG_ROLE_PATIENT && is_in_lapse (run, form, row, lapse))
            {
              breached = breached != NULL ? breached : lapse;
              tg_check_gather (run, row);
              break;
            }
    }
  if (breached == NULL)
    return;
  if (breached->from.row == subject->withdrawal.row && left_for_unknown_reason (run, subject))
    {
      tg_check_drop (run);
      tg_check_skip (run, N_ ("A subject has data from after it left the study, and no item says "
                              "whether it withdrew consent. Ask why it left."));
      return;
    }
  values = tg_say_values (run);
  tg_check_gather_milestone (run, breached->from);
  tg_check_report_key (
      run, (TgKey){ .subject = subject },
      breached->from.row != TG_ROW_NONE
              && tg_check_get_type (run, breached->from.row) == TG_EVENT_RECONSENT_TRIGGERED
          ? N_ ("has %s, collected while the new consent called for on %s was pending.")
          : N_ ("has %s, collected after consent was withdrawn on %s."),
      values, tg_say_day (run, breached->from.day));
}

/* A date of consent on the CRF does not show that a withdrawal would be on record too. */
static gboolean
knows_withdrawals (const TgStudy *study)
{
  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    if (MIN (subject->completion.day, subject->withdrawal.day) != TG_DAY_NONE)
      return TRUE;
  return (study->traits & TG_TRAIT_CONSENT_DATE) == 0
         || tg_study_has (study, TG_EVENT_CONSENT_SIGNED);
}

static void
find_data_without_consent (TgCheckRun *run)
{
  static const TgEventType types[] = { TG_EVENT_CONSENT_SIGNED, TG_EVENT_CONSENT_WITHDRAWN,
                                       TG_EVENT_RECONSENT_TRIGGERED };
  const TgStudy *study = run->study;
  g_autofree GArray **by_subject = g_new0 (GArray *, study->subjects->len);
  g_autoptr (GArray) calls = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (GArray) lapses = g_array_new (FALSE, FALSE, sizeof (Lapse));

  if (!knows_withdrawals (study))
    tg_check_give_up (run, N_ ("Nothing says who withdrew. Name the withdrawal date or disposition "
                               "item in the plan, or ask for SDTM DS."));
  for (guint i = 0; i < study->subjects->len; i++)
    by_subject[i] = g_array_sized_new (FALSE, FALSE, sizeof (TgRow), 1);
  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    TG_FOR_EACH_ROW (row, tg_study_get_rows (study, types[i]))
      {
        const guint32 subject = tg_study_get_row_subject (study, row);

        if (subject != TG_INDEX_NONE || types[i] == TG_EVENT_RECONSENT_TRIGGERED)
          g_array_append_val (subject != TG_INDEX_NONE ? by_subject[subject] : calls, row);
      }

  for (guint i = 0; i < study->subjects->len; i++)
    {
      g_autoptr (GArray) own = by_subject[i];
      const TgRow *rows = (gpointer) own->data;

      list_lapses (run, tg_study_get_subject (study, i), (TgRows){ rows, rows + own->len }, calls,
                   lapses);
      judge_lapses (run, tg_study_get_subject (study, i), lapses);
    }
}

const TgCheck tg_consent_checks[] = {
  { "data-before-consent",
    N_ ("Data before consent"),
    "Consent",
    TG_PRINCIPLE_CONSISTENT,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A value written before the subject first signed consent, or for a subject with none."),
    N_ ("subject"),
    { TG_NEED_VALUES, TG_NEED_CONSENTS },
    find_data_before_consent,
    NULL },
  { "data-without-valid-consent",
    N_ ("Data without valid consent"),
    "Consent",
    TG_PRINCIPLE_CONSISTENT,
    TG_SEVERITY_HIGH,
    1,
    N_ ("Data collected after consent was withdrawn, or while a new consent was pending."),
    N_ ("subject"),
    { TG_NEED_VALUES, TG_NEED_CONSENTS },
    find_data_without_consent,
    NULL },
  { 0 },
};
