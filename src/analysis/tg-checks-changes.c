/* Checks on changed values: each reports one finding for a field. */
#include "analysis/tg-check-run.h"
#include "core/tg-i18n.h"

#define DEFAULT_LATE_DAYS "90"

static gboolean
is_change (const TgCheckRun *run, TgRow row)
{
  return tg_event_type_is_change (tg_events_get_type (run->events, row));
}

/* Reports the gathered changes, if any, by the last of them. @remark ends the sentence. */
static void
report_changes (TgCheckRun *run, const char *remark)
{
  const guint count = run->gathered->len;
  g_autofree char *write = NULL;
  TgRow last;

  if (count == 0)
    return;
  last = g_array_index (run->gathered, TgRow, count - 1);
  write = tg_check_describe_write (run, last);
  if (count == 1)
    tg_check_report (run, last, TG_LEVEL_ITEM, _ ("%s, %s."), write, remark);
  else
    tg_check_report (run, last, TG_LEVEL_ITEM, _ ("%s, %s (the last of %u such changes)."), write,
                     remark, count);
}

/* Names the patterns that match no item of the trail, which are likely to be misspelt. */
static char *
dup_unmatched (const TgCheckRun *run, GStrv patterns, guint *n_unmatched)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  g_autoptr (GArray) examples = g_array_new (FALSE, FALSE, sizeof (TgRow));
  GString *names = g_string_new (NULL);

  for (TgRow row = 0; row < run->events->n_rows; row++)
    {
      const guint64 pair =
          tg_events_get_code (run->events, row, TG_COLUMN_FORM) * G_GUINT64_CONSTANT (0x100010001)
          + tg_events_get_code (run->events, row, TG_COLUMN_ITEM);

      if (!g_hash_table_contains (seen, &pair)
          && g_hash_table_add (seen, g_memdup2 (&pair, sizeof pair)))
        g_array_append_val (examples, row);
    }

  for (GStrv pattern = patterns; *pattern != NULL; pattern++)
    {
      guint i = 0;

      while (i < examples->len
             && !tg_check_item_matches (run, g_array_index (examples, TgRow, i),
                                        (char *const[]){ *pattern, NULL }))
        i++;
      if (i == examples->len)
        g_string_append_printf (names, "%s%s", (*n_unmatched)++ > 0 ? ", " : "", *pattern);
    }
  return g_string_free (names, FALSE);
}

void
tg_check_critical_change (TgCheckRun *run)
{
  g_auto (GStrv) patterns = tg_plan_dup_list (run->plan, "items", "critical");
  g_autofree char *listed = g_strjoinv (";", patterns);
  g_autofree char *unmatched = NULL;
  guint n_unmatched = 0;

  run->result->settings = g_strconcat ("critical=", listed, NULL);
  if (patterns[0] == NULL)
    {
      tg_check_give_up (
          run,
          _ ("No items are marked as critical. Import a plan.ini that lists them under [items]."));
      return;
    }
  if (!tg_check_require_values (run))
    return;

  for (guint field = 0; field < run->fields->n_fields; field++)
    {
      const TgHistory history = tg_check_get_history (run, field);

      for (const TgRow *row = history.begin; row < history.end; row++)
        if (is_change (run, *row) && tg_check_item_matches (run, *row, patterns))
          tg_check_gather (run, *row);
      if (run->gathered->len > 0)
        report_changes (run, _ ("and the item is critical"));
    }

  unmatched = dup_unmatched (run, patterns, &n_unmatched);
  if (n_unmatched == g_strv_length (patterns))
    tg_check_give_up (run, _ ("None of the plan's critical items occurs in the trail. Check their "
                              "names in plan.ini."));
  else if (n_unmatched > 0)
    run->result->why =
        g_strdup_printf (_ ("These critical items do not occur in the trail: %s."), unmatched);
}

void
tg_check_missing_reason (TgCheckRun *run)
{
  const char *remark = _ ("with no reason given");

  if (!tg_check_require_values (run))
    return;

  for (guint field = 0; field < run->fields->n_fields; field++)
    {
      const TgHistory history = tg_check_get_history (run, field);

      for (const TgRow *row = history.begin; row < history.end; row++)
        {
          if (tg_events_get_type (run->events, *row) != TG_EVENT_ITEM_VALUE_MODIFIED
              || tg_check_has_reason (run, *row) || !tg_check_is_staff (run, *row))
            continue;
          if ((tg_events_get_flags (run->events, *row) & TG_FLAG_NO_REASON_FIELD) != 0)
            run->n_unjudged++;
          else
            tg_check_gather (run, *row);
        }
      report_changes (run, remark);
    }
  tg_check_admit_unjudged (run, _ ("Ask for an export that includes the reason for change."));
}

static TgDay
get_site_day (const TgCheckRun *run, TgRow row)
{
  return tg_time_get_day (tg_trail_get_local_time (run->trail, row));
}

static void
find_late_changes (TgCheckRun *run, TgHistory history, int limit_days)
{
  TgRow first = TG_ROW_NONE;
  int latest_days = 0;

  for (const TgRow *row = history.begin; row < history.end; row++)
    {
      gboolean is_dated;

      if (first == TG_ROW_NONE && tg_event_type_is_value (tg_events_get_type (run->events, *row)))
        first = *row;
      if (!is_change (run, *row))
        continue;

      /* Where the entry is not in the trail, the first change still bounds it. */
      is_dated =
          run->events->times[*row] != TG_TIME_NONE && run->events->times[first] != TG_TIME_NONE;
      if (is_dated && get_site_day (run, *row) - get_site_day (run, first) > limit_days)
        {
          latest_days = get_site_day (run, *row) - get_site_day (run, first);
          tg_check_gather (run, *row);
        }
      else if (!is_dated || is_change (run, first))
        run->n_unjudged++;
    }

  if (run->gathered->len > 0)
    {
      g_autofree char *remark = g_strdup_printf (
          ngettext ("%d day after the field's first recorded value",
                    "%d days after the field's first recorded value", (gulong) latest_days),
          latest_days);

      report_changes (run, remark);
    }
}

void
tg_check_late_change (TgCheckRun *run)
{
  const char *setting = tg_plan_get (run->plan, "late-change", "days");
  const int limit_days =
      (int) g_ascii_strtoll (setting != NULL ? setting : DEFAULT_LATE_DAYS, NULL, 10);

  run->result->settings = g_strdup_printf ("days=%d", limit_days);
  if (!tg_check_require_values (run))
    return;
  for (guint field = 0; field < run->fields->n_fields; field++)
    find_late_changes (run, tg_check_get_history (run, field), limit_days);
  tg_check_admit_unjudged (
      run, _ ("A change or its first entry is undated or missing. Ask for the complete trail."));
}
