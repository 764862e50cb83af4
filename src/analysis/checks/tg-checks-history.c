/* Checks that what the trail says of the past is unbroken and unrewritten. */
#include "analysis/checks/tg-check-run.h"

/* An export that repeats this share of an earlier one is taken to start where that did. */
#define WHOLE_REPEAT 0.9

static gboolean
is_value (const TgCheckRun *run, TgRow row)
{
  return tg_event_type_is_value (tg_check_get_type (run, row));
}

static TgCode
get_written (const TgCheckRun *run, TgRow row, TgColumn column)
{
  const gboolean is_deleted =
      column == TG_COLUMN_NEW_VALUE && tg_check_get_type (run, row) == TG_EVENT_ITEM_VALUE_DELETED;

  return is_deleted ? TG_CODE_EMPTY
                    : MAX (tg_study_get_code (run->study, row, column), TG_CODE_EMPTY);
}

/* A first entry leaves its old value blank whatever came before. */
static gboolean
states_old_value (const TgCheckRun *run, TgRow row)
{
  const TgCode old_value = tg_study_get_code (run->study, row, TG_COLUMN_OLD_VALUE);

  return old_value != TG_CODE_NULL && !tg_check_has_flag (run, row, TG_FLAG_DERIVE_OLD_VALUE)
         && (old_value != TG_CODE_EMPTY
             || tg_check_get_type (run, row) != TG_EVENT_ITEM_VALUE_ENTERED);
}

/* Events of one instant may be listed in any order, so those that follow on are taken first. */
static void
order_tie (const TgCheckRun *run, TgRow *rows, guint length, TgCode value)
{
  const TgTime *times = run->study->events->times;
  const TgRow first = rows[0];

  for (guint i = 0; i < length && times[rows[i]] == times[first]; i++)
    if (get_written (run, rows[i], TG_COLUMN_OLD_VALUE) == value)
      {
        rows[0] = rows[i];
        rows[i] = first;
        return;
      }
}

static void
judge_chain (TgCheckRun *run, TgRow *rows, guint length)
{
  TgRow broken = TG_ROW_NONE, before = TG_ROW_NONE;

  for (guint i = 0; i < length; i++)
    {
      const TgCode value =
          i > 0 ? get_written (run, rows[i - 1], TG_COLUMN_NEW_VALUE) : TG_CODE_EMPTY;

      order_tie (run, rows + i, length - i, value);
      if (!states_old_value (run, rows[i])
          || get_written (run, rows[i], TG_COLUMN_OLD_VALUE) == value
          || !tg_check_is_dated (run, rows[length - 1]))
        continue;
      if (i == 0)
        {
          tg_check_skip (
              run, N_ ("A changed field's first entry is missing. Ask for the complete trail."));
          continue;
        }
      tg_check_gather (run, before = rows[i - 1]);
      tg_check_gather (run, broken = rows[i]);
    }
  if (broken != TG_ROW_NONE)
    tg_check_report (
        run, broken, TG_LEVEL_ITEM,
        _ ("the change of %s gives the old value as %s, but the value before it was %s."),
        tg_say_date (run, broken), tg_say_value (run, broken, TG_COLUMN_OLD_VALUE),
        tg_say_value (run, before, TG_COLUMN_NEW_VALUE));
}

static void
find_broken_histories (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_autoptr (GArray) writes = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (GHashTable) judged = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) fields = g_array_copy (study->changed_fields);

  /* An entry that states an old value makes a field worth reading too. */
  TG_FOR_EACH_ROW (row, study->values)
    if (tg_check_get_type (run, row) == TG_EVENT_ITEM_VALUE_ENTERED && states_old_value (run, row))
      g_array_append_val (fields, ((guint32){ tg_trail_find_field (study->trail, row) }));

  TG_FOR_EACH (const guint32, field, fields)
    {
      if (!g_hash_table_add (judged, GUINT_TO_POINTER (*field)))
        continue;
      writes->len = 0;
      TG_FOR_EACH_ROW (row, tg_study_get_history (study, *field))
        if (is_value (run, row))
          g_array_append_val (writes, row);
      judge_chain (run, (gpointer) writes->data, writes->len);
    }
}

static guint
get_source_index (const TgStudy *study, TgRow row)
{
  return (guint) tg_vector_get (&study->events->sources, row);
}

/* An export may be split over the files of one folder, and differently each time. */
static gboolean
are_one_export (const TgSource *a, const TgSource *b)
{
  g_autofree char *first = g_path_get_dirname (a->path);
  g_autofree char *second = g_path_get_dirname (b->path);

  return a == b
         || (a->import != NULL && g_strcmp0 (a->import, b->import) == 0
             && g_str_equal (first, second));
}

/* For each row, whether the export that begins with the source at @index has it. */
static guint8 *
mark_repeats (const TgStudy *study, guint index, TgTime *first, TgTime *last)
{
  const TgSource *later = tg_trail_get_source (study->trail, index);
  g_autoptr (GHashTable) repeated = g_hash_table_new (tg_event_id_hash, tg_event_id_equal);
  guint8 *marks = g_new0 (guint8, study->events->n_rows);

  for (guint i = index; i < tg_trail_get_n_sources (study->trail); i++)
    {
      const TgSource *source = tg_trail_get_source (study->trail, i);

      if (are_one_export (later, source))
        TG_FOR_EACH (TgEventId, id, source->duplicate_ids)
          g_hash_table_add (repeated, id);
    }
  for (TgRow row = 0; row < study->events->n_rows; row++)
    {
      marks[row] = get_source_index (study, row) >= index
                       ? get_source_index (study, row) == index
                       : g_hash_table_contains (repeated, &study->events->ids[row]);
      if (marks[row] && study->days[row] != TG_DAY_NONE)
        {
          *first = MIN (*first, study->events->times[row]);
          *last = study->events->times[row];
        }
    }
  return marks;
}

static void
judge_export (TgCheckRun *run, guint index, double least_share)
{
  const TgStudy *study = run->study;
  const TgSource *later = tg_trail_get_source (study->trail, index);
  TgTime first = TG_TIME_NONE, last = G_MININT64;
  g_autofree guint8 *marks = mark_repeats (study, index, &first, &last);
  g_autofree guint *n_kept = g_new0 (guint, index);
  g_autofree guint *n_due = g_new0 (guint, index);
  gboolean is_cumulative = FALSE;

  for (TgRow row = 0; row < study->events->n_rows && study->events->times[row] <= last; row++)
    if (get_source_index (study, row) < index)
      {
        n_due[get_source_index (study, row)]++;
        n_kept[get_source_index (study, row)] += marks[row];
      }
  for (TgRow row = 0; row < study->events->n_rows && study->events->times[row] <= last; row++)
    {
      const guint source = get_source_index (study, row);

      if (source >= index || n_kept[source] < least_share * n_due[source])
        continue;
      is_cumulative = TRUE;
      if (!marks[row]
          && (study->events->times[row] >= first || n_kept[source] >= WHOLE_REPEAT * n_due[source]))
        tg_check_gather (run, row);
    }
  if (!is_cumulative)
    tg_check_skip (run, N_ ("An export repeats too little of an earlier one to be cumulative. Ask "
                            "for a full export."));

  for (tg_check_group_by (run, TG_COLUMN_SUBJECT, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const TgRow row = tg_check_get_first (run);
      const TgKey key = { .subject =
                              tg_study_get_subject (study, tg_study_get_row_subject (study, row)),
                          .others = { later->sha256 } };

      tg_check_report_key (run, key, _ ("%s lacks or alters %s that %s had."), later->path,
                           tg_say_events (run), tg_trail_get_row_source (study->trail, row)->path);
    }
}

static void
find_rewritten (TgCheckRun *run)
{
  const TgTrail *trail = run->study->trail;
  const TgSource *judged = NULL;

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);

      if (source->duplicate_ids->len == 0 || (judged != NULL && are_one_export (judged, source)))
        continue;
      judged = source;
      judge_export (run, i, tg_check_get_number (run, "share") / 100);
    }
}

const TgCheck tg_history_checks[] = {
  { "broken-history",
    N_ ("Broken history"),
    "4.2",
    TG_PRINCIPLE_COMPLETE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A stated old value that is not the field's previous new value."),
    N_ ("field"),
    { TG_NEED_VALUES, TG_NEED_OLD_VALUES },
    find_broken_histories,
    NULL },
  { "history-rewritten",
    N_ ("History rewritten"),
    "4.2",
    TG_PRINCIPLE_ENDURING,
    TG_SEVERITY_HIGH,
    1,
    N_ ("An event of an earlier cumulative export that is missing or different in a later one."),
    N_ ("export and subject"),
    { TG_NEED_DELIVERIES },
    find_rewritten,
    TG_SETTINGS (TG_SETTING ("share", N_ ("Least share that a cumulative export repeats"), INTEGER,
                             50, N_ ("percent"), 1, 100)) },
  { 0 },
};
