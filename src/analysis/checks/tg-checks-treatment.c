/* Checks on what subjects were given and what else they took. */
#include "analysis/checks/tg-check-run.h"
#include "study/tg-subject-records.h"

typedef enum
{
  NOT_COMPARED,
  DIFFERS,
  AGREES,
} Agreement;

static gboolean
are_at_one_visit (TgRecord a, TgRecord b)
{
  return tg_record_get (a, "visit") == NULL || tg_record_get (b, "visit") == NULL
         || tg_values_agree (tg_record_get (a, "visit"), tg_record_get (b, "visit"),
                             TG_DATE_ORDER_UNKNOWN);
}

static Agreement
compare_dispensing (const TgSubjectRecords *assigned, const TgRecord *first, TgRecord given,
                    const char *assigned_column, const char *given_column)
{
  const char *value = tg_record_get (given, given_column);
  Agreement agreement = NOT_COMPARED;

  for (const TgRecord *record = first; value != NULL && record != NULL;
       record = tg_subject_records_next (assigned, record))
    if (tg_record_get (*record, assigned_column) != NULL && are_at_one_visit (*record, given))
      {
        if (tg_values_agree (value, tg_record_get (*record, assigned_column),
                             TG_DATE_ORDER_UNKNOWN))
          return AGREES;
        agreement = DIFFERS;
      }
  return agreement;
}

static void
judge_dispensing (TgCheckRun *run, const TgSubject *subject, const TgSubjectRecords *assigned,
                  const TgRecord *assignment, const TgSubjectRecords *given, const TgRecord *first)
{
  const gboolean names_treatments = g_str_equal (
      tg_plan_get_or_default (run->study->plan, run->result->check->id, "blinded"), "no");
  const TgRecord *wrong = NULL;
  guint n_wrong = 0, n_given = 0;

  for (const TgRecord *record = first; record != NULL;
       record = tg_subject_records_next (given, record))
    {
      const Agreement treatment = compare_dispensing (assigned, assignment, *record,
                                                      "assigned_treatment", "dispensed_treatment");
      const Agreement kit =
          compare_dispensing (assigned, assignment, *record, "assigned_kit", "dispensed_kit");

      n_given++;
      if (assignment != NULL && treatment == NOT_COMPARED && kit == NOT_COMPARED)
        tg_check_skip (run, N_ ("A dispensing has no treatment or kit that the randomisation table "
                                "also gives. Ask for either in both."));
      else if (assignment == NULL || treatment == DIFFERS || kit == DIFFERS)
        {
          wrong = wrong != NULL || treatment != DIFFERS ? wrong : record;
          n_wrong++;
          if (names_treatments)
            tg_check_cite (run, *record);
        }
    }
  if (n_wrong == 0)
    return;

  if (assignment == NULL)
    tg_check_report_key (run, (TgKey){ .subject = subject },
                         N_ ("was given treatment, but is not in the randomisation table."));
  else if (names_treatments && wrong != NULL)
    tg_check_report_key (run, (TgKey){ .subject = subject },
                         N_ ("was randomised to %s but given %s; wrong dispensings: %u of %u."),
                         tg_say_quoted (run, tg_record_get (*assignment, "assigned_treatment")),
                         tg_say_quoted (run, tg_record_get (*wrong, "dispensed_treatment")),
                         n_wrong, n_given);
  else
    tg_check_report_key (
        run, (TgKey){ .subject = subject },
        NN_ ("was given another treatment or kit than randomised at %u of %u dispensing.",
             "was given another treatment or kit than randomised at %u of %u dispensings.",
             n_given),
        n_wrong, n_given);
}

static void
find_treatment_mismatches (TgCheckRun *run)
{
  g_auto (TgSubjectRecords) assigned =
      tg_study_collect_by_subject (run->study, tg_check_get_assignments_role (run->study));
  g_auto (TgSubjectRecords) given = tg_study_collect_by_subject (run->study, "dispensing");

  for (guint32 i = 0; i < run->study->subjects->len; i++)
    judge_dispensing (run, tg_study_get_subject (run->study, i), &assigned,
                      tg_subject_records_first (&assigned, i), &given,
                      tg_subject_records_first (&given, i));
  for (const TgRecord *record = tg_subject_records_first (&given, TG_INDEX_NONE); record != NULL;
       record = tg_subject_records_next (&given, record))
    tg_check_skip (run, N_ ("A dispensing is for a subject that neither the trail nor SDTM has. "
                            "Ask for the same subject ids in all."));
}

/* One name of a prohibited drug. */
typedef struct
{
  char *drug;
  char *words;
} Name;

static void
clear_name (gpointer name)
{
  g_free (((Name *) name)->drug);
  g_free (((Name *) name)->words);
}

static void
add_name (GArray *names, const char *drug, const char *text)
{
  g_autofree char *words = tg_value_fold_words (text);

  TG_FOR_EACH (const Name, name, names)
    if (g_str_equal (name->words, words))
      return;
  if (!tg_string_is_blank (words))
    g_array_append_val (names, ((Name){ g_strdup (drug), g_strdup (words) }));
}

static GArray *
list_names (const TgStudy *study)
{
  g_auto (TgRecords) table =
      tg_records_collect (study->trail, "prohibited-medications", NULL, TG_DATE_ORDER_UNKNOWN);
  g_auto (GStrv) listed = tg_plan_dup_list (study->plan, "medications", "prohibited");
  GArray *names = g_array_new (FALSE, FALSE, sizeof (Name));

  g_array_set_clear_func (names, clear_name);
  for (const TgRecord *record = table.begin; record < table.end; record++)
    {
      const char *drug = tg_record_get (*record, "prohibited_medication");
      const char *others = tg_record_get (*record, "synonyms");
      g_auto (GStrv) synonyms =
          g_strsplit_set (drug != NULL && others != NULL ? others : "", ";,|\n", -1);

      add_name (names, drug, drug);
      for (GStrv synonym = synonyms; *synonym != NULL; synonym++)
        add_name (names, drug, *synonym);
    }
  for (GStrv drug = listed; *drug != NULL; drug++)
    add_name (names, *drug, *drug);
  return names;
}

/* With no dates to say otherwise, a medication is taken to overlap the study. */
static gboolean
is_on_study (const TgStudy *study, const TgOccurrence *medication)
{
  const TgSubject *subject = tg_study_get_subject (study, medication->subject);

  return (subject->first_day == TG_DAY_NONE || medication->end.last >= subject->first_day)
         && (medication->start.first == TG_DAY_NONE
             || medication->start.first <= tg_subject_get_last_day (subject));
}

typedef struct
{
  const char *drug;
  const TgOccurrence *medication;
} Use;

static int
compare_uses (gconstpointer a, gconstpointer b)
{
  const Use *first = a, *second = b;

  if (first->medication->subject != second->medication->subject)
    return first->medication->subject < second->medication->subject ? -1 : 1;
  return strcmp (first->drug, second->drug);
}

static GArray *
list_uses (const TgStudy *study, const GArray *names)
{
  GArray *uses = g_array_new (FALSE, FALSE, sizeof (Use));

  TG_FOR_EACH (const TgOccurrence, medication, study->medications)
    {
      g_autofree char *both = g_strjoin (" ", medication->term != NULL ? medication->term : "",
                                         tg_record_get (medication->record, "CMDECOD"), NULL);
      g_autofree char *words = tg_value_fold_words (both);

      TG_FOR_EACH (const Name, name, names)
        if (strstr (words, name->words) != NULL && is_on_study (study, medication))
          g_array_append_val (uses, ((Use){ name->drug, medication }));
    }
  g_array_sort (uses, compare_uses);
  return uses;
}

static void
find_prohibited (TgCheckRun *run)
{
  g_autoptr (GArray) names = list_names (run->study);
  g_autoptr (GArray) uses = list_uses (run->study, names);

  for (guint i = 0; i < uses->len; i++)
    {
      const Use *use = &g_array_index (uses, Use, i);
      const TgOccurrence *medication = use->medication;
      const TgDay start = tg_period_get_day (medication->start);
      g_autofree char *words = tg_value_fold_words (use->drug);

      tg_check_gather (run, medication->term_row);
      if (i == 0 || use[-1].medication != medication || compare_uses (use - 1, use) != 0)
        tg_check_cite (run, medication->record);
      if (i + 1 < uses->len && compare_uses (use, use + 1) == 0)
        continue;
      tg_check_report_key (
          run,
          (TgKey){ .subject = tg_study_get_subject (run->study, medication->subject),
                   .others = { words } },
          N_ ("took %s%s, and %s is prohibited on study."), tg_say_quoted (run, medication->term),
          start != TG_DAY_NONE ? tg_say (run, N_ (" from %s"), tg_say_day (run, start)) : "",
          use->drug);
    }
}

const TgCheck tg_treatment_checks[] = {
  { "treatment-mismatch",
    N_ ("Wrong treatment dispensed"),
    "Protocol",
    TG_PRINCIPLE_CONSISTENT,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A treatment or kit dispensed that differs from the one randomised."),
    N_ ("subject"),
    { TG_NEED_RANDOMIZATION, TG_NEED_DISPENSING },
    find_treatment_mismatches,
    TG_SETTINGS ({ .key = "blinded",
                   .label = N_ ("Keep treatments out of findings"),
                   .type = TG_PLAN_CHOICE,
                   .fallback = "yes",
                   .choices = "yes;no" }) },
  { "prohibited-medication",
    N_ ("Prohibited medication"),
    "Protocol",
    TG_PRINCIPLE_ACCURATE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A prohibited medication, by any of its names, unless its dates put it outside the "
        "subject's time on study."),
    N_ ("subject and drug"),
    { TG_NEED_MEDICATIONS, TG_NEED_PROHIBITED },
    find_prohibited,
    NULL },
  { 0 },
};
