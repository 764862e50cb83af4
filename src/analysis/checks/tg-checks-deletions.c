/* Checks on deleted values and records, and on changes in bulk. */
#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-spread.h"
#include "store/tg-field-cursor.h"

#define FEWEST_PEERS 2

static gboolean
encloses (const TgStudy *study, TgRow record, TgRow row)
{
  const TgLevel level = tg_events_get_level (study->events, record);

  for (TgColumn column = TG_COLUMN_SUBJECT; column <= TG_COLUMN_GROUP_REPEAT; column++)
    if (tg_study_get_code (study, record, column) != TG_CODE_NULL
        && tg_study_get_code (study, record, column) != tg_study_get_code (study, row, column))
      return FALSE;
  return level > TG_LEVEL_STUDY && level < tg_events_get_level (study->events, row);
}

/* Whether the event only follows from deleting a record around it, which is the one deed. */
static gboolean
goes_with_record (const TgStudy *study, TgRow row)
{
  const TgTime *times = study->events->times;
  TgRows records = tg_study_get_rows (study, TG_EVENT_RECORD_DELETED);

  if (times[row] == TG_TIME_NONE)
    return FALSE;
  for (const TgRow *high = records.end; records.begin < high;)
    {
      const TgRow *middle = records.begin + (high - records.begin) / 2;

      if (times[*middle] < times[row] - TG_SAME_ACTION)
        records.begin = middle + 1;
      else
        high = middle;
    }
  for (; records.begin < records.end && times[*records.begin] <= times[row] + TG_SAME_ACTION;
       records.begin++)
    if (encloses (study, *records.begin, row))
      return TRUE;
  return FALSE;
}

static gboolean
was_cleared (const TgStudy *study, guint field)
{
  TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
    if (tg_events_get_transition (study->events, row)->effect == TG_EFFECT_CLEAR)
      return TRUE;
  return FALSE;
}

static void
find_unexplained (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (study->trail);

  if (!tg_study_has (study, TG_EVENT_ITEM_VALUE_DELETED))
    return;
  TG_FOR_EACH_FIELD (field, study, study->changed_fields)
    {
      if ((tg_study_get_item (study, *field)->traits & TG_TRAIT_DERIVED) != 0
          || !was_cleared (study, *field))
        continue;
      for (tg_field_cursor_seek_values (cursor, *field); tg_field_cursor_step (cursor);)
        if (cursor->transition->effect == TG_EFFECT_CLEAR && cursor->n_open_queries == 0
            && !goes_with_record (study, cursor->row) && tg_check_lacks_reason (run, cursor->row))
          tg_check_gather (run, cursor->row);
      if (run->gathered->len > 0)
        tg_check_report_changes (run, N_ ("with no reason and no open query"));
    }
}

static gboolean
is_adverse_event (const TgCheckRun *run, TgRow row)
{
  const TgCode form = tg_study_get_code (run->study, row, TG_COLUMN_FORM);
  g_autofree char *names =
      g_strjoin (" ", tg_check_get_text (run, row, TG_COLUMN_FORM),
                 tg_trail_get_label (run->study->trail, TG_COLUMN_FORM, form), NULL);

  if (form == TG_CODE_NULL)
    return FALSE;
  TG_FOR_EACH (const TgItem, item, run->study->items)
    if (item->form == form && (item->traits & (TG_TRAIT_SAE_FLAG | TG_TRAIT_AE_TERM)) != 0)
      return TRUE;
  return g_regex_match_simple ("(?<![a-z])s?ae(?![a-z])|adverse", names, G_REGEX_CASELESS, 0);
}

/* Adds @row to the finding for an enclosing record that the same action deleted. */
static gboolean
join_enclosing (const TgCheckRun *run, const GPtrArray *enclosing, TgRow row)
{
  for (guint i = 0; i < enclosing->len; i++)
    {
      TgFinding *finding = enclosing->pdata[i];
      guint at = finding->rows->len;

      if (!tg_events_are_one_action (run->study->events, finding->key_row, row))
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

/* Whether the record that @field heads holds an adverse event. */
static gboolean
encloses_adverse_event (const TgStudy *study, guint field, TgLevel level)
{
  for (field++; field < study->fields->n_fields && study->fields->breaks[field] > level; field++)
    if ((tg_study_get_item (study, field)->traits & (TG_TRAIT_SAE_FLAG | TG_TRAIT_AE_TERM)) != 0)
      return TRUE;
  return FALSE;
}

static TgFinding *
report_record (TgCheckRun *run, guint field, gboolean is_restored)
{
  static const char *const records[] = { N_ ("a record"), N_ ("the subject"), N_ ("the visit"),
                                         N_ ("the form"), N_ ("a row"),       N_ ("the item") };
  const TgRow last = g_array_index (run->gathered, TgRow, run->gathered->len - 1);
  const TgLevel level = tg_events_get_level (run->study->events, last);
  const char *reason = tg_check_get_text (run, last, TG_COLUMN_REASON);
  const TgRow first = g_array_index (run->gathered, TgRow, 0);
  const char *why = tg_string_is_blank (reason)
                        ? tg_say (run, N_ ("with no reason recorded"))
                        : tg_say (run, N_ ("giving the reason %s"), tg_say_quoted (run, reason));
  TgFinding *finding = NULL;

  if (first != last)
    why = tg_say (run, N_ ("%s (the last of %u deletions, the first by %s on %s)"), why,
                  run->gathered->len, tg_say_label (run, first, TG_COLUMN_USER),
                  tg_say_date (run, first));
  finding =
      tg_check_report (run, last, level,
                       is_restored ? N_ ("%s was deleted by %s on %s, %s, and later restored.")
                                   : N_ ("%s was deleted by %s on %s, %s."),
                       TG_WORDS (records[level]), tg_say_label (run, last, TG_COLUMN_USER),
                       tg_say_date (run, last), why);
  if (is_adverse_event (run, last)
      || (level > TG_LEVEL_STUDY && encloses_adverse_event (run->study, field, level)))
    finding->severity = TG_SEVERITY_HIGH;
  return finding;
}

static void
find_deleted_records (TgCheckRun *run)
{
  const TgFields *fields = run->study->fields;
  g_autofree guint8 *has_deletion = g_new0 (guint8, fields->n_fields);
  g_autoptr (GPtrArray) enclosing = g_ptr_array_new ();
  g_autoptr (TgFieldCursor) cursor = tg_field_cursor_new (run->study->trail);

  if (!tg_study_has (run->study, TG_EVENT_RECORD_DELETED))
    return;
  TG_FOR_EACH_ROW (row, tg_study_get_rows (run->study, TG_EVENT_RECORD_DELETED))
    has_deletion[tg_trail_find_field (run->study->trail, row)] = TRUE;
  for (guint field = 0; field < fields->n_fields; field++)
    {
      gboolean is_restored = FALSE;
      guint level = 0; /* As a bit, once it is deleted. */

      while (enclosing->len > 0
             && ((const TgFinding *) enclosing->pdata[enclosing->len - 1])->level
                    >= fields->breaks[field])
        g_ptr_array_remove_index (enclosing, enclosing->len - 1);
      if (enclosing->len == 0 && !has_deletion[field])
        continue;

      for (tg_field_cursor_seek_values (cursor, field); tg_field_cursor_step (cursor);)
        {
          const TgEffect effect = cursor->transition->effect;

          if (effect == TG_EFFECT_CLEAR)
            join_enclosing (run, enclosing, cursor->row);
          if (effect == TG_EFFECT_DELETE && cursor->is_own)
            {
              level = 1u << tg_events_get_level (cursor->events, cursor->row);
              is_restored = FALSE;
              if (!join_enclosing (run, enclosing, cursor->row))
                tg_check_gather (run, cursor->row);
            }
          is_restored |= effect == TG_EFFECT_RESTORE && (cursor->deleted_levels & level) == 0;
        }
      if (run->gathered->len > 0)
        g_ptr_array_add (enclosing, report_record (run, field, is_restored));
    }
}

static void
find_mass_changes (TgCheckRun *run)
{
  const int count = tg_check_get_integer (run, "count");
  const int minutes = tg_check_get_integer (run, "minutes");

  TG_FOR_EACH_ROW (row, run->study->changes)
    if (tg_study_is_staff (run->study, row)
        && tg_study_get_code (run->study, row, TG_COLUMN_USER) != TG_CODE_NULL
        && tg_check_is_dated (run, row))
      tg_check_gather (run, row);
  for (tg_check_group_by (run, TG_COLUMN_USER, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const guint most = tg_check_keep_bursts (run, count, minutes * G_TIME_SPAN_MINUTE);
      const TgRow first = tg_check_get_first (run);

      if (first != TG_ROW_NONE && tg_check_has_flag (run, first, TG_FLAG_DATE_ONLY))
        tg_check_skip_zone (run);
      else if (first != TG_ROW_NONE)
        tg_check_report_key (run, (TgKey){ .user = tg_check_get_text (run, first, TG_COLUMN_USER) },
                             N_ ("%s made %u changes within %d min, %s."),
                             tg_say_label (run, first, TG_COLUMN_USER), most, minutes,
                             tg_say_period (run));
    }
}

static gboolean
counts_for (const TgStudy *study, TgRow row, TgColumn column)
{
  return tg_study_get_code (study, row, column) != TG_CODE_NULL
         && (column == TG_COLUMN_USER ? tg_study_is_staff (study, row)
                                      : study->classes[row] != TG_ROLE_SYSTEM);
}

/* Whether the record was deleted already, and nothing restored it or wrote in it since. */
static gboolean
deletes_again (const TgStudy *study, TgRow deletion)
{
  const guint head = tg_trail_find_field (study->trail, deletion);
  const TgLevel level = tg_events_get_level (study->events, deletion);
  TgRow earlier = TG_ROW_NONE;
  guint end = head + 1;

  TG_FOR_EACH_ROW (row, tg_study_get_history (study, head))
    if (row < deletion && tg_events_get_transition (study->events, row)->effect == TG_EFFECT_DELETE)
      earlier = row;
  if (earlier == TG_ROW_NONE)
    return FALSE;
  while (end < study->fields->n_fields && study->fields->breaks[end] > level)
    end++;
  TG_FOR_EACH_ROW (row, tg_study_get_span (study, head, end))
    {
      const TgEffect effect = tg_events_get_transition (study->events, row)->effect;

      if (row > earlier && row < deletion
          && (effect == TG_EFFECT_WRITE || effect == TG_EFFECT_RESTORE))
        return FALSE;
    }
  return TRUE;
}

/* Gathers the deletions, and returns how they spread over all who have a value event or one. */
static TgSpread
gather_deletions (TgCheckRun *run, TgColumn column)
{
  static const TgEventType types[] = { TG_EVENT_ITEM_VALUE_DELETED, TG_EVENT_RECORD_DELETED };
  const TgStudy *study = run->study;
  const guint n_codes = tg_study_count_codes (study, column);
  g_autofree guint *counts = g_new0 (guint, n_codes);
  g_autofree guint8 *is_peer = g_new0 (guint8, n_codes);
  g_autoptr (TgList) deletions = tg_study_dup_rows (study, types, G_N_ELEMENTS (types));
  TgSpread spread = { 0 };

  TG_FOR_EACH (const TgRow, row, deletions)
    if (counts_for (study, *row, column)
        && (tg_check_get_type (run, *row) != TG_EVENT_RECORD_DELETED
            || !deletes_again (study, *row))
        && !goes_with_record (study, *row))
      {
        is_peer[tg_study_get_code (study, *row, column)] = TRUE;
        counts[tg_study_get_code (study, *row, column)]++;
        tg_check_gather (run, *row);
      }
  if (run->gathered->len == 0)
    return spread;
  TG_FOR_EACH_ROW (row, study->values)
    is_peer[tg_study_get_code (study, row, column)] |= counts_for (study, row, column);
  for (guint code = 0; code < n_codes; code++)
    if (is_peer[code])
      tg_spread_add (&spread, counts[code]);
  return spread;
}

static void
find_frequent_deleters (TgCheckRun *run, TgColumn column)
{
  const TgSpread all = gather_deletions (run, column);
  const guint fewest = tg_check_get_integer (run, "count");
  const double limit = tg_check_get_number (run, "sd");

  for (tg_check_group_by (run, column, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const guint count = run->gathered->len;
      const TgSpread peers = tg_spread_without (all, count);
      const TgRow row = tg_check_get_first (run);

      if (count >= fewest && peers.count < FEWEST_PEERS)
        tg_check_skip (run, N_ ("There are too few users or subjects to compare. Ask for the whole "
                                "study's trail."));
      else if (count < fewest || !tg_spread_is_above (peers, count, limit))
        continue;
      else if (column == TG_COLUMN_USER)
        tg_check_report_key (
            run, (TgKey){ .user = tg_check_get_text (run, row, column) },
            N_ ("%s made %u deletions, against a mean of %.1f (SD %.1f) for other users."),
            tg_say_label (run, row, column), count, tg_spread_get_mean (peers),
            tg_spread_get_sd (peers));
      else
        tg_check_report (run, row, TG_LEVEL_SUBJECT,
                         N_ ("%u deletions, against a mean of %.1f (SD %.1f) for other subjects."),
                         count, tg_spread_get_mean (peers), tg_spread_get_sd (peers));
    }
}

static void
find_frequent_deletions (TgCheckRun *run)
{
  find_frequent_deleters (run, TG_COLUMN_USER);
  find_frequent_deleters (run, TG_COLUMN_SUBJECT);
}

const TgCheck tg_deletion_checks[] = {
  { "unexplained-deletion",
    N_ ("Unexplained deletion"),
    "2.1",
    TG_PRINCIPLE_COMPLETE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A value deleted with no reason and no open query on its field."),
    N_ ("field"),
    { TG_NEED_VALUES },
    find_unexplained,
    NULL },
  { "record-deleted",
    N_ ("Record deleted"),
    "2.1",
    TG_PRINCIPLE_COMPLETE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A subject, visit, form, row or item deleted or inactivated, even if later restored. "
        "Adverse events rank high."),
    N_ ("record"),
    { TG_NEED_VALUES },
    find_deleted_records,
    NULL },
  { "mass-change",
    N_ ("Mass change"),
    "2.1",
    TG_PRINCIPLE_ORIGINAL,
    TG_SEVERITY_HIGH,
    1,
    N_ ("Many changes by one member of staff in a short time."),
    N_ ("user"),
    { TG_NEED_VALUES, TG_NEED_ORIGINATORS },
    find_mass_changes,
    TG_SETTINGS (TG_COUNT_SETTING (N_ ("Fewest changes"), 50),
                 TG_MINUTES_SETTING (N_ ("Within"), 10)) },
  { "frequent-deletion",
    N_ ("Frequent deletion"),
    "2.1",
    TG_PRINCIPLE_COMPLETE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A member of staff or a subject with far more deleted values and records than the others."),
    N_ ("user or subject"),
    { TG_NEED_VALUES },
    find_frequent_deletions,
    TG_SETTINGS (TG_COUNT_SETTING (N_ ("Fewest deletions"), 5),
                 TG_SD_SETTING (N_ ("Allowed above the others' mean"))) },
  { 0 },
};
