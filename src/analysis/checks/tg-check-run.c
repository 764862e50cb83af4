/* Runs one check: tests its needs, holds what it gathers, and gives its status. */
#include "analysis/checks/tg-check-run.h"

#include "analysis/checks/tg-systems.h"
#include "core/tg-language.h"
#include "study/tg-logging.h"

static const char unknown_zone[] =
    N_ ("The local time is not known. Ask for times of day with their zone, and "
        "give each site's zone in the sites table or the plan.");

typedef struct
{
  const char *why;
  guint count;
} Skip;

double
tg_check_get_number (const TgCheckRun *run, const char *setting)
{
  return tg_plan_get_number (run->study->plan, run->result->check->id, setting);
}

int
tg_check_get_integer (const TgCheckRun *run, const char *setting)
{
  return (int) tg_check_get_number (run, setting);
}

void
tg_check_gather (TgCheckRun *run, TgRow row)
{
  if (row != TG_ROW_NONE)
    g_array_append_val (run->gathered, row);
}

void
tg_check_cite (TgCheckRun *run, TgRecord record)
{
  if (record.dataset != NULL)
    g_array_append_val (run->cited, record);
}

void
tg_check_gather_milestone (TgCheckRun *run, TgMilestone milestone)
{
  tg_check_gather (run, milestone.row);
  tg_check_cite (run, milestone.record);
}

void
tg_check_gather_type (TgCheckRun *run, TgEventType type)
{
  const TgRows rows = tg_study_get_rows (run->study, type);

  g_array_append_vals (run->gathered, rows.begin, tg_rows_count (rows));
}

void
tg_check_drop (TgCheckRun *run)
{
  run->gathered->len = 0;
  run->cited->len = 0;
  tg_arena_reset (run->rooms);
  if (run->phrases->len > 0)
    g_ptr_array_set_size (run->phrases, 0);
}

TgRow
tg_check_get_first (const TgCheckRun *run)
{
  TgRow first = TG_ROW_NONE;

  TG_FOR_EACH_ROW (row, tg_check_get_gathered (run))
    first = MIN (first, row);
  return first;
}

TgRow
tg_check_get_last (const TgCheckRun *run)
{
  TgRow last = 0;

  TG_FOR_EACH_ROW (row, tg_check_get_gathered (run))
    last = MAX (last, row);
  return last;
}

/* A counting sort, so ties keep their order. */
static void
sort_into (const TgStudy *study, const GArray *rows, TgColumn column, GArray *sorted)
{
  const guint n_codes = tg_dictionary_get_size (tg_trail_get_dictionary (study->trail, column));
  g_autofree guint *starts = g_new0 (guint, n_codes + 1);

  TG_FOR_EACH (const TgRow, row, rows)
    starts[tg_study_get_code (study, *row, column) + 1]++;
  for (guint code = 0; code < n_codes; code++)
    starts[code + 1] += starts[code];
  g_array_set_size (sorted, rows->len);
  TG_FOR_EACH (const TgRow, row, rows)
    g_array_index (sorted, TgRow, starts[tg_study_get_code (study, *row, column)]++) = *row;
}

void
tg_check_group_by (TgCheckRun *run, TgColumn outer, TgColumn inner)
{
  g_autoptr (GArray) by_inner = g_array_new (FALSE, FALSE, sizeof (TgRow));

  if (inner != TG_NO_COLUMN)
    sort_into (run->study, run->gathered, inner, by_inner);
  sort_into (run->study, inner != TG_NO_COLUMN ? by_inner : run->gathered, outer, run->grouped);
  run->group_columns[0] = outer;
  run->group_columns[1] = inner != TG_NO_COLUMN ? inner : outer;
  run->next_grouped = 0;
}

static gboolean
share_group (const TgCheckRun *run, TgRow a, TgRow b)
{
  for (gsize i = 0; i < G_N_ELEMENTS (run->group_columns); i++)
    if (tg_study_get_code (run->study, a, run->group_columns[i])
        != tg_study_get_code (run->study, b, run->group_columns[i]))
      return FALSE;
  return TRUE;
}

gboolean
tg_check_next_group (TgCheckRun *run)
{
  const TgRow *rows = (gpointer) run->grouped->data;
  const guint first = run->next_grouped;

  tg_check_drop (run);
  if (first == run->grouped->len)
    return FALSE;
  while (run->next_grouped < run->grouped->len
         && share_group (run, rows[first], rows[run->next_grouped]))
    run->next_grouped++;
  g_array_append_vals (run->gathered, rows + first, run->next_grouped - first);
  return TRUE;
}

guint
tg_check_keep_bursts (TgCheckRun *run, guint count, GTimeSpan span)
{
  g_autoptr (GArray) all = g_array_copy (run->gathered);
  const TgRow *rows = (gpointer) all->data;
  const TgTime *times = run->study->events->times;
  guint most = 0;

  run->gathered->len = 0;
  for (guint start = 0, end = 0, kept = 0; end < all->len; end++)
    {
      while (times[rows[end]] - times[rows[start]] > span)
        start++;
      most = MAX (most, end + 1 - start);
      if (end + 1 - start < count)
        continue;
      for (kept = MAX (kept, start); kept <= end; kept++)
        tg_check_gather (run, rows[kept]);
    }
  return most;
}

void
tg_check_skip (TgCheckRun *run, const char *why)
{
  const Skip first = { why, 1 };

  TG_FOR_EACH (Skip, skip, run->skips)
    if (skip->why == why)
      {
        skip->count++;
        return;
      }
  g_array_append_val (run->skips, first);
}

void
tg_check_give_up (TgCheckRun *run, const char *why)
{
  g_array_append_val (run->skips, ((Skip){ why, 0 }));
}

gboolean
tg_check_is_dated (TgCheckRun *run, TgRow row)
{
  if (row < run->study->n_dated)
    return TRUE;
  tg_check_skip (run, N_ ("An event has no readable time. Ask for a corrected export."));
  return FALSE;
}

int
tg_check_compare_with (TgCheckRun *run, TgRow row, TgMilestone milestone)
{
  const TgTime *times = run->study->events->times;
  const gboolean is_stated = milestone.row == TG_ROW_NONE
                             || tg_event_type_is_value (tg_check_get_type (run, milestone.row));

  if (is_stated && milestone.row != TG_ROW_NONE && milestone.day == TG_DAY_NONE)
    tg_check_skip (run, N_ ("A date of consent or of the end of study is partial or unreadable. "
                            "Ask for it, or give the order of day and month in the plan."));
  if ((!is_stated && !tg_check_is_dated (run, milestone.row)) || milestone.day == TG_DAY_NONE
      || !tg_check_is_dated (run, row))
    return 0;
  if (is_stated || tg_check_has_flag (run, row, TG_FLAG_DATE_ONLY)
      || tg_check_has_flag (run, milestone.row, TG_FLAG_DATE_ONLY))
    return tg_study_get_day (run->study, row) - milestone.day;
  return (times[row] > times[milestone.row]) - (times[row] < times[milestone.row]);
}

gboolean
tg_check_knows_role (TgCheckRun *run, TgRow row)
{
  if (run->study->classes[row] != TG_ROLE_UNKNOWN
      || (run->plan_has_roles
          && tg_study_get_code (run->study, row, TG_COLUMN_ROLE) != TG_CODE_NULL))
    return TRUE;
  tg_check_skip (run, N_ ("Some users' roles are not known. Ask for the users table with roles, or "
                          "class the roles or users in the plan."));
  return FALSE;
}

void
tg_check_skip_zone (TgCheckRun *run)
{
  tg_check_skip (run, unknown_zone);
}

gboolean
tg_check_exceeds_days (TgCheckRun *run, TgRow row, int days, int limit)
{
  if ((days != limit && days != limit + 1) || tg_study_knows_zone (run->study, row))
    return days > limit;
  tg_check_skip_zone (run);
  return FALSE;
}

gboolean
tg_check_lacks_reason (TgCheckRun *run, TgRow row)
{
  if (!tg_string_is_blank (tg_check_get_text (run, row, TG_COLUMN_REASON)))
    return FALSE;
  if (!tg_check_has_flag (run, row, TG_FLAG_NO_REASON_FIELD))
    return TRUE;
  tg_check_skip (run, N_ ("Ask for an export that includes the reason for change."));
  return FALSE;
}

static void
append_setting (GString *out, const char *name, const char *value)
{
  if (value != NULL)
    g_string_append_printf (out, "%s%s=%s", out->len > 0 ? ", " : "", name, value);
}

static void
append_plan_keys (GString *out, const TgPlan *plan, const char *name)
{
  g_auto (GStrv) parts = g_strsplit (name, ".", 2);
  g_auto (GStrv) keys = tg_plan_dup_keys (plan, parts[0]);

  for (GStrv key = keys; *key != NULL; key++)
    if (*parts[1] == '\0' || g_str_equal (*key, parts[1]))
      append_setting (out, *key, tg_plan_get (plan, parts[0], *key));
}

static char *
describe_settings (const TgCheck *check, const TgPlan *plan)
{
  GString *out = g_string_new (NULL);

  for (const TgPlanKey *key = check->settings; key != NULL && key->key != NULL; key++)
    append_setting (out, key->key, tg_plan_get_or_default (plan, check->id, key->key));
  for (const TgNeed *need = check->needs; *need != TG_NEED_NOTHING; need++)
    {
      g_auto (GStrv) names = tg_plan_split_list (tg_need_get_plan_keys (*need));

      for (GStrv name = names; *name != NULL; name++)
        append_plan_keys (out, plan, *name);
    }
  return g_string_free (out, FALSE);
}

/* A pattern that matches no item of the trail is likely to be misspelt. */
static void
name_unmatched (TgMessages *why, const TgStudy *study, const char *key)
{
  g_auto (GStrv) patterns = tg_plan_dup_list (study->plan, "items", key);

  for (GStrv pattern = patterns; *pattern != NULL; pattern++)
    {
      gboolean matches = FALSE;

      TG_FOR_EACH (const TgItem, item, study->items)
        matches = matches || tg_study_item_matches (study, item, (char *const[]){ *pattern, NULL });
      if (!matches)
        tg_messages_add (why, N_ ("The plan's “%s” matches no item of the trail."), *pattern);
    }
}

/* A trail with no locks or signatures meets the need if it proves that there were none. */
static gboolean
is_met_by_absence (TgNeed need, const TgStudy *study, TgMessages *why)
{
  const gboolean of_locks = need == TG_NEED_LOCKS;
  const char *system = NULL;
  const TgAbsence absence =
      of_locks || need == TG_NEED_SIGNATURES ? tg_study_judge_absence (
          study, of_locks ? TG_EVENT_DATA_LOCKED : TG_EVENT_DATA_SIGNED, &system)
                                             : TG_ABSENCE_UNKNOWN;

  if (absence == TG_ABSENCE_PROVEN)
    {
      tg_messages_add (why,
                       of_locks ? N_ ("Nothing was locked: %s logs locks, and this export follows "
                                      "each subject from its start and shows none. If the database "
                                      "was locked as a whole, give that date in the plan.")
                                : N_ ("Nothing was signed: %s logs signatures, and this export "
                                      "follows each subject from its start and shows none."),
                       system);
      return TRUE;
    }
  tg_messages_add (why, "%s", tg_need_get_request (need));
  if (absence == TG_ABSENCE_STARTS_LATE)
    tg_messages_add (why, N_ ("%s logs them, but the export lacks part of some subjects' history."),
                     system);
  else if (absence == TG_ABSENCE_MAY_BE_CUT)
    tg_messages_add (why, N_ ("%s logs them, but nothing shows that the export is unfiltered."),
                     system);
  else if (absence == TG_ABSENCE_MAY_BE_UNREAD)
    tg_messages_add (
        why, N_ ("%s logs them, but a rejected record or an action of another type may be one."),
        system);
  return FALSE;
}

static gboolean
meets_needs (const TgCheck *check, const TgStudy *study, TgMessages *why)
{
  gboolean meets_all = TRUE;

  for (const TgNeed *need = check->needs; *need != TG_NEED_NOTHING; need++)
    {
      g_auto (GStrv) names = tg_plan_split_list (tg_need_get_plan_keys (*need));

      if (!tg_need_is_met (*need, study) && !is_met_by_absence (*need, study, why))
        meets_all = FALSE;
      for (GStrv name = names; *name != NULL; name++)
        if (g_str_has_prefix (*name, "items."))
          name_unmatched (why, study, *name + strlen ("items."));
    }
  return meets_all;
}

static TgCheckStatus
assess (TgCheckResult *result, const TgStudy *study, GPtrArray *findings, TgMessages *why)
{
  g_autoptr (GHashTable) ids = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GArray) gathered = g_array_sized_new (FALSE, FALSE, sizeof (TgRow), 1);
  g_autoptr (GArray) grouped = g_array_sized_new (FALSE, FALSE, sizeof (TgRow), 1);
  g_autoptr (GArray) cited = g_array_new (FALSE, FALSE, sizeof (TgRecord));
  g_autoptr (GArray) skips = g_array_new (FALSE, FALSE, sizeof (Skip));
  g_autoptr (GPtrArray) phrases = g_ptr_array_new_with_free_func (g_free);
  g_auto (GStrv) classed = tg_plan_dup_keys (study->plan, "roles");
  TgArena rooms = { 0 };
  TgCheckRun run = { .study = study,
                     .findings = findings,
                     .ids = ids,
                     .result = result,
                     .gathered = gathered,
                     .cited = cited,
                     .grouped = grouped,
                     .phrases = phrases,
                     .rooms = &rooms,
                     .skips = skips,
                     .plan_has_roles = classed[0] != NULL };

  if (!meets_needs (result->check, study, why))
    return TG_CHECK_NOT_ASSESSABLE;
  result->check->run (&run);
  tg_arena_clear (&rooms);
  TG_FOR_EACH (const Skip, skip, skips)
    if (skip->count == 0)
      tg_messages_add (why, "%s", skip->why);
    else
      tg_messages_add (
          why,
          NN_ ("%u case could not be judged. %s", "%u cases could not be judged. %s", skip->count),
          skip->count, TG_WORDS (skip->why));
  if (result->n_findings > 0)
    return TG_CHECK_FINDINGS;
  result->lacks_only_zone = skips->len == 1 && g_array_index (skips, Skip, 0).why == unknown_zone;
  return skips->len > 0 ? TG_CHECK_NOT_ASSESSABLE : TG_CHECK_CLEAR;
}

GPtrArray *
tg_check_run (TgCheckResult *result, const TgStudy *study)
{
  /* So that the label of a need or a type of event comes as its id. */
  TG_IN_ENGLISH (NULL);
  GPtrArray *findings = g_ptr_array_new ();
  const char *why_off = tg_plan_get (study->plan, result->check->id, "off");
  const TgSystem *unused = tg_check_find_unused_system (result->check, study);
  TgMessages *why = tg_messages_new ();

  result->settings = describe_settings (result->check, study->plan);
  result->status =
      why_off != NULL || unused != NULL ? TG_CHECK_OFF : assess (result, study, findings, why);
  if (why_off != NULL && *why_off != '\0')
    tg_messages_take (why, tg_message_new_text (why_off));
  else if (unused != NULL)
    tg_messages_add (why, "%s", unused->why_off);
  result->why_lines = why;
  result->why = why->len > 0 ? tg_messages_join (why, " ") : NULL;
  return findings;
}
