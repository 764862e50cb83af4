/* Checks that what the trail says of the past is unbroken and unrewritten. */
#include "analysis/checks/tg-check-run.h"
#include "store/tg-scan.h"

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
        N_ ("the change of %s gives the old value as %s, but the value before it was %s."),
        tg_say_date (run, broken), tg_say_value (run, broken, TG_COLUMN_OLD_VALUE),
        tg_say_value (run, before, TG_COLUMN_NEW_VALUE));
}

static void
judge_history (TgCheckRun *run, guint field, GArray *writes)
{
  writes->len = 0;
  TG_FOR_EACH_ROW (row, tg_study_get_history (run->study, field))
    if (is_value (run, row))
      g_array_append_val (writes, row);
  judge_chain (run, (gpointer) writes->data, writes->len);
}

static void
find_broken_histories (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_autoptr (GArray) writes = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autofree guint8 *is_judged = g_new0 (guint8, study->fields->n_fields / 8 + 1);

  TG_FOR_EACH_FIELD (field, study, study->changed_fields)
    {
      is_judged[*field / 8] |= 1U << *field % 8;
      judge_history (run, *field, writes);
    }

  /* An entry that states an old value makes a field worth reading too. */
  TG_FOR_EACH_MATCH (row, &study->events->codes[TG_COLUMN_OLD_VALUE], NULL)
    if (tg_check_get_type (run, row) == TG_EVENT_ITEM_VALUE_ENTERED && states_old_value (run, row))
      {
        const guint field = tg_trail_find_field (study->trail, row);

        if ((is_judged[field / 8] & 1U << field % 8) == 0)
          judge_history (run, field, writes);
        is_judged[field / 8] |= 1U << field % 8;
      }
}

/* Looked up once, so that judging an export costs no more than its own size. */
typedef struct
{
  TgCheckRun *run;
  GPtrArray *rows_by_source; /* A GArray of TgRow each, oldest first. */
  GHashTable *rows_by_id;    /* Of the events that some source repeats. */
  guint8 *is_repeated;       /* By row; clear between exports. */
} Exports;

static guint
get_source_index (const TgStudy *study, TgRow row)
{
  return (guint) tg_vector_get (&study->events->sources, row);
}

/* An export may be split over the files of one folder, and differently each time. Gives for each
 * the indexes of those of its files that repeat an event. */
static GPtrArray *
list_exports (const TgTrail *trail)
{
  g_autoptr (GHashTable) by_folder = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  GPtrArray *exports = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);
      g_autofree char *folder = g_path_get_dirname (source->path);
      g_autofree char *key = g_strjoin ("/", folder, source->import, NULL);
      GArray *files = source->import != NULL ? g_hash_table_lookup (by_folder, key) : NULL;

      if (source->duplicate_ids->len == 0)
        continue;
      if (files == NULL)
        {
          files = g_array_new (FALSE, FALSE, sizeof (guint));
          g_ptr_array_add (exports, files);
          g_hash_table_insert (by_folder, g_steal_pointer (&key), files);
        }
      g_array_append_val (files, i);
    }
  return exports;
}

static void
index_rows (Exports *self)
{
  const TgStudy *study = self->run->study;

  for (guint i = 0; i < tg_trail_get_n_sources (study->trail); i++)
    {
      const TgSource *source = tg_trail_get_source (study->trail, i);

      g_ptr_array_add (self->rows_by_source,
                       g_array_sized_new (FALSE, FALSE, sizeof (TgRow), source->events));
      TG_FOR_EACH (TgEventId, id, source->duplicate_ids)
        g_hash_table_insert (self->rows_by_id, id, GUINT_TO_POINTER (TG_ROW_NONE));
    }
  for (TgRow row = 0; row < study->n_dated; row++)
    {
      g_array_append_val (self->rows_by_source->pdata[get_source_index (study, row)], row);
      if (g_hash_table_contains (self->rows_by_id, &study->events->ids[row]))
        g_hash_table_insert (self->rows_by_id, &study->events->ids[row], GUINT_TO_POINTER (row));
    }
}

/* Marks and gives the dated rows of earlier sources that @files repeat. */
static GArray *
mark_repeats (const Exports *self, const GArray *files)
{
  const TgStudy *study = self->run->study;
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (TgRow));

  TG_FOR_EACH (const guint, file, files)
    TG_FOR_EACH (const TgEventId, id, tg_trail_get_source (study->trail, *file)->duplicate_ids)
      {
        const TgRow row = GPOINTER_TO_UINT (g_hash_table_lookup (self->rows_by_id, id));

        if (row == TG_ROW_NONE || self->is_repeated[row]
            || get_source_index (study, row) >= g_array_index (files, guint, 0))
          continue;
        self->is_repeated[row] = TRUE;
        g_array_append_val (rows, row);
      }
  return rows;
}

/* Adds to @lost what an export that spans @first to @last lacks of the earlier @rows, of which it
 * repeats @n_kept. FALSE if that is too few for it to be cumulative. */
static gboolean
list_lost (const Exports *self, const GArray *rows, guint n_kept, TgTime first, TgTime last,
           GArray *lost)
{
  const TgTime *times = self->run->study->events->times;
  const double least_share = tg_check_get_number (self->run, "share") / 100;
  guint n_due = 0;

  while (n_due < rows->len && times[g_array_index (rows, TgRow, n_due)] <= last)
    if (n_kept < least_share * ++n_due)
      return FALSE;
  for (guint i = 0; i < n_due; i++)
    {
      const TgRow row = g_array_index (rows, TgRow, i);

      if (!self->is_repeated[row] && (times[row] >= first || n_kept >= WHOLE_REPEAT * n_due))
        g_array_append_val (lost, row);
    }
  return TRUE;
}

/* Our own ODM has no place for an event that concerns neither a subject nor a value. */
static gboolean
could_hold (const TgCheckRun *run, const TgSource *export, TgRow row)
{
  return !tg_source_is_own_odm (export)
         || tg_study_get_code (run->study, row, TG_COLUMN_SUBJECT) != TG_CODE_NULL
         || is_value (run, row);
}

/* FALSE if the export is cumulative to no earlier source. */
static gboolean
gather_lost (const Exports *self, const GArray *files)
{
  const TgStudy *study = self->run->study;
  g_autoptr (GArray) repeats = mark_repeats (self, files);
  const GArray *const held[] = { repeats,
                                 self->rows_by_source->pdata[g_array_index (files, guint, 0)] };
  g_autoptr (GHashTable) n_kept = g_hash_table_new (NULL, NULL); /* By an earlier source's rows. */
  g_autoptr (GArray) lost = g_array_new (FALSE, FALSE, sizeof (TgRow));
  TgTime first = TG_TIME_NONE, last = G_MININT64;
  gboolean is_cumulative = FALSE;
  GHashTableIter iter;
  gpointer rows, count;

  for (gsize i = 0; i < G_N_ELEMENTS (held); i++)
    TG_FOR_EACH (const TgRow, row, held[i])
      {
        first = MIN (first, study->events->times[*row]);
        last = MAX (last, study->events->times[*row]);
      }
  TG_FOR_EACH (const TgRow, row, repeats)
    {
      rows = self->rows_by_source->pdata[get_source_index (study, *row)];
      g_hash_table_insert (
          n_kept, rows,
          GUINT_TO_POINTER (GPOINTER_TO_UINT (g_hash_table_lookup (n_kept, rows)) + 1));
    }
  for (g_hash_table_iter_init (&iter, n_kept); g_hash_table_iter_next (&iter, &rows, &count);)
    is_cumulative |= list_lost (self, rows, GPOINTER_TO_UINT (count), first, last, lost);

  TG_FOR_EACH (const TgRow, row, repeats)
    self->is_repeated[*row] = FALSE;
  g_array_sort (lost, tg_row_compare);
  TG_FOR_EACH (const TgRow, row, lost)
    if (could_hold (self->run, tg_trail_get_source (study->trail, g_array_index (files, guint, 0)),
                    *row))
      tg_check_gather (self->run, *row);
  return is_cumulative;
}

static void
judge_export (const Exports *self, const GArray *files)
{
  TgCheckRun *run = self->run;
  const TgStudy *study = run->study;
  const TgSource *later = tg_trail_get_source (study->trail, g_array_index (files, guint, 0));

  if (!gather_lost (self, files))
    tg_check_skip (run, N_ ("An export repeats too little of an earlier one to be cumulative. Ask "
                            "for a full export."));

  for (tg_check_group_by (run, TG_COLUMN_SUBJECT, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const TgRow row = tg_check_get_first (run);
      const TgKey key = { .subject =
                              tg_study_get_subject (study, tg_study_get_row_subject (study, row)),
                          .others = { later->sha256 } };

      tg_check_report_key (run, key, N_ ("%s lacks or alters %s that %s had."), later->path,
                           tg_say_events (run), tg_trail_get_row_source (study->trail, row)->path);
    }
}

static void
find_rewritten (TgCheckRun *run)
{
  g_autoptr (GPtrArray) exports = list_exports (run->study->trail);
  g_autoptr (GPtrArray) rows_by_source =
      g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autoptr (GHashTable) rows_by_id = g_hash_table_new (tg_event_id_hash, tg_event_id_equal);
  g_autofree guint8 *is_repeated = g_new0 (guint8, run->study->events->n_rows);
  Exports self = { run, rows_by_source, rows_by_id, is_repeated };

  if (exports->len > 0)
    index_rows (&self);
  for (guint i = 0; i < exports->len; i++)
    judge_export (&self, exports->pdata[i]);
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
