/* Checks for what the trail lacks: files, stretches of time, originators and times. */
#include "analysis/checks/tg-check-run.h"

#define FEWEST_ACTIVE_DAYS 10
#define USUAL_GAP_PERCENTILE 90

static void
find_missing_files (TgCheckRun *run)
{
  const TgTrail *trail = run->study->trail;
  g_autoptr (GHashTable) known = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const char *own = tg_source_get_property (tg_trail_get_source (trail, i), "file-oid");

      if (own != NULL)
        g_hash_table_add (known, (gpointer) own);
    }
  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);
      const char *prior = tg_source_get_property (source, "prior-file-oid");

      if (!tg_string_is_blank (prior) && g_hash_table_add (known, (gpointer) prior))
        tg_check_report_key (run, (TgKey){ .others = { prior } },
                             N_ ("%s follows the file %s, which was not delivered."), source->path,
                             tg_say_quoted (run, prior));
    }
}

static int
count_days_before (const TgStudy *study, TgRow row)
{
  return tg_days_get (&study->utc_days, row) - tg_days_get (&study->utc_days, row - 1);
}

static int
compare_gaps (gconstpointer a, gconstpointer b, gpointer study)
{
  return count_days_before (study, *(const TgRow *) a)
         - count_days_before (study, *(const TgRow *) b);
}

static void
find_silences (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_autoptr (GArray) resumptions = g_array_new (FALSE, FALSE, sizeof (TgRow));
  int usual;

  for (guint i = 1; i < study->utc_days.n_dated_runs; i++)
    g_array_append_val (resumptions, study->utc_days.runs[i - 1].end);
  if (resumptions->len + 1 < FEWEST_ACTIVE_DAYS)
    {
      tg_check_give_up (
          run, N_ ("The trail covers too few days to have a rhythm. Ask for the complete trail."));
      return;
    }
  g_array_sort_with_data (resumptions, compare_gaps, (gpointer) study);
  usual = count_days_before (
      study,
      g_array_index (resumptions, TgRow, (resumptions->len - 1) * USUAL_GAP_PERCENTILE / 100));

  TG_FOR_EACH (const TgRow, row, resumptions)
    {
      const int gap = count_days_before (study, *row);
      g_autofree char *since = NULL;

      if (gap <= tg_check_get_integer (run, "days")
          || gap <= tg_check_get_number (run, "factor") * usual)
        continue;
      since = tg_time_to_string (study->events->times[*row - 1]);
      tg_check_gather (run, *row - 1);
      tg_check_gather (run, *row);
      tg_check_report_key (
          run, (TgKey){ .others = { NULL, since } },
          N_ ("Nothing was recorded in the study for %s, %s; nine in ten pauses last %s or less."),
          tg_say_days (run, gap), tg_say_period (run), tg_say_days (run, usual));
    }
}

static void
find_gaps (TgCheckRun *run)
{
  find_missing_files (run);
  find_silences (run);
}

static gboolean
is_unnamed (const TgStudy *study, TgRow row)
{
  return tg_study_get_code (study, row, TG_COLUMN_USER) == TG_CODE_NULL
         && study->classes[row] != TG_ROLE_SYSTEM
         && (study->classes[row] != TG_ROLE_PATIENT
             || tg_study_get_code (study, row, TG_COLUMN_SUBJECT) == TG_CODE_NULL);
}

static void
find_unattributed (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  const guint n_sources = tg_trail_get_n_sources (study->trail);
  g_autofree GArray **by_source = g_new0 (GArray *, n_sources);

  for (TgRow row = 0; row < study->events->n_rows; row++)
    if (row >= study->n_dated || is_unnamed (study, row))
      {
        GArray **rows = &by_source[tg_vector_get (&study->events->sources, row)];

        *rows = *rows != NULL ? *rows : g_array_new (FALSE, FALSE, sizeof (TgRow));
        g_array_append_val (*rows, row);
      }

  for (guint i = 0; i < n_sources; i++)
    {
      const TgSource *source = tg_trail_get_source (study->trail, i);
      g_autoptr (GArray) rows = by_source[i];
      guint n_unnamed = 0, n_undated = 0;

      if (rows == NULL)
        continue;
      TG_FOR_EACH (const TgRow, row, rows)
        {
          n_unnamed += is_unnamed (study, *row);
          n_undated += *row >= study->n_dated;
          tg_check_gather (run, *row);
        }
      tg_check_report_key (run, (TgKey){ .others = { source->sha256 } },
                           NN_ ("In %s, %u event cannot be attributed: %u with no originator, "
                                "%u with no readable time.",
                                "In %s, %u events cannot be attributed: %u with no "
                                "originator, %u with no readable time.",
                                rows->len),
                           source->path, rows->len, n_unnamed, n_undated);
    }
}

const TgCheck tg_gap_checks[] = {
  { "trail-gap",
    N_ ("Gap in the trail"),
    "4.2",
    TG_PRINCIPLE_COMPLETE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A file missing from a PriorFileOID chain, or a silence of the whole study far beyond its "
        "usual pauses."),
    N_ ("gap"),
    { TG_NEED_EVENTS },
    find_gaps,
    TG_SETTINGS (TG_DAYS_SETTING ("days", N_ ("Silence always allowed"), 14),
                 TG_SETTING ("factor", N_ ("Allowed beyond the usual pause"), DECIMAL, 10,
                             N_ ("times"), 1, 1000)) },
  { "unattributed",
    N_ ("Unattributed events"),
    "ALCOA",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("Events with no originator, or with no readable time."),
    N_ ("source"),
    { TG_NEED_EVENTS },
    find_unattributed,
    NULL },
  { 0 },
};
