#include "report/tables/tg-check-tables.h"

#include "analysis/checks/tg-use-case.h"
#include "core/tg-i18n.h"

TgTone
tg_check_status_get_tone (TgCheckStatus status)
{
  static const TgTone tones[] = { [TG_CHECK_FINDINGS] = TG_TONE_ALARM,
                                  [TG_CHECK_CLEAR] = TG_TONE_GOOD,
                                  [TG_CHECK_NOT_ASSESSABLE] = TG_TONE_CAUTION,
                                  [TG_CHECK_OFF] = TG_TONE_DIM };

  return tones[status];
}

static void
add_status (TgTable *table, TgCheckStatus status)
{
  tg_table_add_labelled (table, tg_check_status_get_name (status),
                         tg_check_status_get_label (status), tg_check_status_get_tone (status));
}

/* By check, how many standing episodes have a finding of it. */
static GHashTable *
count_episodes (const TgQueue *queue)
{
  GHashTable *counts = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < tg_queue_get_n_episodes (queue); i++)
    {
      g_autoptr (GArray) checks = tg_episode_list_checks (tg_queue_get_episodes (queue)->pdata[i]);

      TG_FOR_EACH (const TgEpisodeCheck, one, checks)
        g_hash_table_insert (
            counts, (gpointer) one->check,
            GUINT_TO_POINTER (GPOINTER_TO_UINT (g_hash_table_lookup (counts, one->check)) + 1));
    }
  return counts;
}

TgTable *
tg_checks_table_new (const TgQueue *queue)
{
  static const TgTableColumn columns[] = {
    { .name = "check", .title = N_ ("Check"), .flags = TG_TABLE_STRONG, .meaning = "The check." },
    { .name = "use_case" },
    { .name = "status",
      .title = N_ ("Result"),
      .meaning = "findings, clear, not-assessable or off, for the whole case." },
    { .name = "findings",
      .type = TG_TABLE_COUNT,
      .meaning = "How many it raised in the whole case." },
    { .name = "why",
      .title = N_ ("Why"),
      .meaning = "What it lacks or could not judge, or why it is off." },
    { .name = "title", .flags = TG_TABLE_DETAIL },
    { .name = "severity", .flags = TG_TABLE_DETAIL },
    { .name = "principle", .flags = TG_TABLE_DETAIL },
    { .name = "version", .type = TG_TABLE_COUNT, .flags = TG_TABLE_DETAIL },
    { .name = "settings", .flags = TG_TABLE_DETAIL },
    { .name = "episodes",
      .type = TG_TABLE_COUNT,
      .flags = TG_TABLE_DETAIL,
      .meaning = "How many episodes its findings are in." },
    { 0 },
  };
  g_autoptr (GHashTable) n_episodes = count_episodes (queue);
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, "checks");
  for (guint i = 0; i < tg_queue_get_n_checks (queue); i++)
    {
      const TgCheckResult *result = tg_queue_get_check (queue, i);
      const TgCheck *check = result->check;

      tg_table_add_labelled (table, check->id, tg_queue_get_title (check), TG_TONE_PLAIN);
      tg_table_add (table, check->use_case);
      add_status (table, result->status);
      tg_table_add_count (table, result->n_findings);
      tg_table_add (table, tg_message_get_text (result->why));
      tg_table_add (table, check->title);
      tg_table_add (table, tg_severity_get_name (check->severity));
      tg_table_add (table,
                    check->use_case != NULL ? tg_principle_get_name (check->principle) : NULL);
      tg_table_add_count (table, check->version);
      tg_table_add (table, result->settings);
      tg_table_add_count (table, GPOINTER_TO_UINT (g_hash_table_lookup (n_episodes, check)));
    }
  return table;
}

static char *
dup_check_ids (const TgUseCase *use_case)
{
  GString *ids = g_string_new (NULL);

  for (guint i = 0; i < tg_checks_get_count (); i++)
    if (g_str_equal (tg_checks_get (i)->use_case, use_case->id))
      g_string_append_printf (ids, "%s%s", ids->len > 0 ? ", " : "", tg_checks_get (i)->id);
  return g_string_free (ids, FALSE);
}

static void
add_use_case (TgTable *table, const TgUseCase *use_case, const TgCoverage *coverage)
{
  g_autofree char *found = g_strdup_printf ("%u", coverage->n_findings);
  g_autofree char *assessed = g_strdup_printf ("%u", coverage->n_assessed);
  g_autofree char *share =
      g_strdup_printf (_ ("%u of %u"), coverage->n_assessed, coverage->n_checks);

  tg_table_add (table, use_case->id);
  tg_table_add_labelled (table, use_case->title, _ (use_case->title), TG_TONE_PLAIN);
  add_status (table, coverage->status);
  tg_table_add_labelled (table, found, coverage->n_assessed > 0 ? found : "–", TG_TONE_PLAIN);
  tg_table_add_labelled (table, assessed, share, TG_TONE_PLAIN);
  tg_table_add_count (table, coverage->n_checks - coverage->n_assessed);
  tg_table_take (table, dup_check_ids (use_case));
  tg_table_add (table, coverage->supply);
}

TgTable *
tg_coverage_table_new (const TgResults *results, guint n_use_cases)
{
  static const TgTableColumn columns[] = {
    { .name = "use_case", .title = N_ ("Use case"), .flags = TG_TABLE_STRONG },
    { .name = "title", .title = N_ ("Concern") },
    { .name = "status", .title = N_ ("Result") },
    { .name = "findings",
      .title = N_ ("Findings"),
      .type = TG_TABLE_COUNT,
      .flags = TG_TABLE_NUMBER },
    { .name = "assessed",
      .title = N_ ("Checks made"),
      .type = TG_TABLE_COUNT,
      .flags = TG_TABLE_NUMBER },
    { .name = "unassessed", .type = TG_TABLE_COUNT },
    { .name = "checks" },
    { .name = "supply" },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, "coverage");
  for (guint i = 0; i < n_use_cases; i++)
    {
      g_autoptr (TgCoverage) coverage = tg_coverage_new (results, tg_use_cases_get (i));

      add_use_case (table, tg_use_cases_get (i), coverage);
    }
  return table;
}
