/* Checks on deleted values and records. */
#include "analysis/tg-check-run.h"
#include "core/tg-i18n.h"

/* Deleting a record logs each thing inside it, a moment apart. */
#define SAME_ACTION (G_TIME_SPAN_MINUTE)

/* @open holds the reference code of each open query; those with no reference share one. */
static void
follow_query (const TgCheckRun *run, TgRow row, GArray *open)
{
  const TgEventType type = tg_events_get_type (run->events, row);
  TgCode reference;
  guint at = 0;

  if (type != TG_EVENT_QUERY_CREATED && type != TG_EVENT_QUERY_REOPENED
      && type != TG_EVENT_QUERY_CLOSED)
    return;
  reference = tg_events_get_code (run->events, row, TG_COLUMN_REFERENCE);
  while (at < open->len && g_array_index (open, TgCode, at) != reference)
    at++;

  if (type == TG_EVENT_QUERY_CLOSED && at < open->len)
    g_array_remove_index (open, at);
  else if (type != TG_EVENT_QUERY_CLOSED
           && (at == open->len || (reference == TG_CODE_NULL && type == TG_EVENT_QUERY_CREATED)))
    g_array_append_val (open, reference);
}

static void
find_unexplained (TgCheckRun *run, TgHistory history, GArray *open_queries)
{
  for (const TgRow *row = history.begin; row < history.end; row++)
    {
      follow_query (run, *row, open_queries);
      if (tg_events_get_type (run->events, *row) != TG_EVENT_ITEM_VALUE_DELETED
          || open_queries->len > 0 || tg_check_has_reason (run, *row))
        continue;
      if ((tg_events_get_flags (run->events, *row) & TG_FLAG_NO_REASON_FIELD) != 0)
        run->n_unjudged++;
      else
        tg_check_gather (run, *row);
    }

  if (run->gathered->len > 0)
    {
      const TgRow last = g_array_index (run->gathered, TgRow, run->gathered->len - 1);
      g_autofree char *write = tg_check_describe_write (run, last);

      tg_check_report (run, last, TG_LEVEL_ITEM, _ ("%s, with no reason and no open query."),
                       write);
    }
  if (open_queries->len > 0)
    g_array_set_size (open_queries, 0);
}

void
tg_check_unexplained_deletion (TgCheckRun *run)
{
  g_autoptr (GArray) open_queries = g_array_new (FALSE, FALSE, sizeof (TgCode));

  if (!tg_check_require_values (run))
    return;
  for (guint field = 0;
       run->by_type[TG_EVENT_ITEM_VALUE_DELETED] > 0 && field < run->fields->n_fields; field++)
    find_unexplained (run, tg_check_get_history (run, field), open_queries);
  tg_check_admit_unjudged (run, _ ("Ask for an export that includes the reason for change."));
}

static gboolean
is_adverse_event (const TgCheckRun *run, TgRow row)
{
  const TgCode form = tg_events_get_code (run->events, row, TG_COLUMN_FORM);
  const char *key = tg_trail_get_text (run->trail, row, TG_COLUMN_FORM);
  const char *sae_flag = tg_plan_get (run->plan, "items", "sae_flag");
  g_autofree char *prefix = g_strconcat (key, ".", NULL);
  g_autofree char *names =
      g_strjoin (" ", key, tg_trail_get_label (run->trail, TG_COLUMN_FORM, form), NULL);

  return key != NULL
         && ((sae_flag != NULL && g_str_has_prefix (sae_flag, prefix))
             || g_regex_match_simple ("(?<![a-z])s?ae(?![a-z])|adverse", names, G_REGEX_CASELESS,
                                      0));
}

/* Adds @row to the finding for an enclosing record that the same action deleted. */
static gboolean
join_enclosing (const TgCheckRun *run, const GPtrArray *enclosing, TgRow row)
{
  for (guint i = 0; i < enclosing->len; i++)
    {
      TgFinding *finding = enclosing->pdata[i];
      const TgTime time = run->events->times[finding->key_row];
      guint at = finding->rows->len;

      if (time == TG_TIME_NONE || run->events->times[row] == TG_TIME_NONE
          || ABS (run->events->times[row] - time) > SAME_ACTION)
        continue;
      while (at > 0 && g_array_index (finding->rows, TgRow, at - 1) > row)
        at--;
      g_array_insert_val (finding->rows, at, row);
      if (is_adverse_event (run, row))
        finding->severity = TG_SEVERITY_HIGH;
      return TRUE;
    }
  return FALSE;
}

static TgFinding *
report_record (TgCheckRun *run, gboolean is_restored)
{
  static const char *const records[] = { N_ ("a record"), N_ ("the subject"), N_ ("the visit"),
                                         N_ ("the form"), N_ ("a row"),       N_ ("the item") };
  const TgRow last = g_array_index (run->gathered, TgRow, run->gathered->len - 1);
  const TgLevel level = tg_events_get_level (run->events, last);
  const char *reason = tg_trail_get_text (run->trail, last, TG_COLUMN_REASON);
  g_autofree char *why = tg_check_has_reason (run, last)
                             ? g_strdup_printf (_ ("giving the reason “%s”"), reason)
                             : g_strdup (_ ("with no reason recorded"));
  TgFinding *finding =
      tg_check_report (run, last, level,
                       is_restored ? _ ("%s was deleted by %s, %s, and later restored.")
                                   : _ ("%s was deleted by %s, %s."),
                       _ (records[level]), tg_check_get_who (run, last), why);

  if (is_adverse_event (run, last))
    finding->severity = TG_SEVERITY_HIGH;
  return finding;
}

void
tg_check_record_deleted (TgCheckRun *run)
{
  g_autoptr (GPtrArray) enclosing = g_ptr_array_new ();

  if (run->by_type[TG_EVENT_RECORD_DELETED] == 0)
    {
      tg_check_require_values (run);
      return;
    }

  for (guint field = 0; field < run->fields->n_fields; field++)
    {
      const TgHistory history = tg_check_get_history (run, field);
      gboolean is_restored = FALSE;

      while (enclosing->len > 0
             && ((const TgFinding *) enclosing->pdata[enclosing->len - 1])->level
                    >= run->fields->breaks[field])
        g_ptr_array_remove_index (enclosing, enclosing->len - 1);

      for (const TgRow *row = history.begin; row < history.end; row++)
        {
          const TgEventType type = tg_events_get_type (run->events, *row);

          if (type == TG_EVENT_RECORD_DELETED && !join_enclosing (run, enclosing, *row))
            tg_check_gather (run, *row);
          if (type == TG_EVENT_RECORD_DELETED || type == TG_EVENT_RECORD_RESTORED)
            is_restored = type == TG_EVENT_RECORD_RESTORED;
        }
      if (run->gathered->len > 0)
        g_ptr_array_add (enclosing, report_record (run, is_restored));
    }
}
