/* The check of delivered datasets against the trail, and of files against their manifest. */
#include "analysis/checks/tg-check-run.h"
#include "analysis/compare/tg-transfer.h"

static const char *
say_delivered (TgCheckRun *run, const TgLine *line)
{
  const TgCode code = tg_study_find_key (run->study, TG_COLUMN_ITEM, line->variable);

  if (line->new_value == NULL)
    return tg_say (run, N_ ("nothing"));
  TG_FOR_EACH (const TgItem, item, run->study->items)
    if (item->item == code && (item->traits & TG_TRAIT_BLINDED) != 0)
      return tg_say (run, N_ ("a blinded value"));
  return tg_say_quoted (run, line->new_value);
}

static void
report_variable (TgCheckRun *run, const TgDataset *dataset, const GPtrArray *lines)
{
  const TgLine *first = lines->pdata[0];
  const guint count = lines->len;
  const char *name = tg_dataset_get_name (dataset);

  for (guint i = 0; i < count; i++)
    {
      const TgLine *line = lines->pdata[i];

      tg_check_gather (run, line->event);
      tg_check_cite (run, line->records[1]);
    }
  tg_check_report_key (
      run, (TgKey){ .item = first->variable, .others = { name } },
      NN_ ("In %s, %s differs from the trail in %u value (subject %s has %s, the trail %s).",
           "In %s, %s differs from the trail in %u values (the first: subject %s has %s, the "
           "trail %s).",
           count),
      name, first->variable, count,
      first->field != TG_ROW_NONE ? tg_say_label (run, first->field, TG_COLUMN_SUBJECT)
      : first->subject != NULL    ? first->subject
                                  : tg_say (run, N_ ("(unnamed)")),
      say_delivered (run, first),
      first->old_value != NULL ? tg_say_value (run, first->field, TG_COLUMN_NEW_VALUE)
                               : tg_say (run, N_ ("nothing")));
}

/* FALSE if the dataset holds none of the trail's items. */
static gboolean
compare_dataset (TgCheckRun *run, const TgDataset *dataset)
{
  g_autoptr (TgSheet) sheet = tg_transfer_compare (
      run->study, dataset, tg_transfer_get_moment (run->study->trail, dataset), NULL);
  g_autoptr (GHashTable) by_variable = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) groups =
      g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);

  if (sheet == NULL)
    return FALSE;
  TG_FOR_EACH (TgLine, line, sheet->lines)
    {
      GPtrArray *lines = g_hash_table_lookup (by_variable, line->variable);

      if (lines == NULL)
        {
          lines = g_ptr_array_new ();
          g_ptr_array_add (groups, lines);
          g_hash_table_insert (by_variable, (gpointer) line->variable, lines);
        }
      g_ptr_array_add (lines, line);
    }
  for (guint i = 0; i < groups->len; i++)
    report_variable (run, dataset, groups->pdata[i]);
  return TRUE;
}

/* A file's values that have no audit record are no transfer of the trail in that same file. */
static gboolean
is_transfer (const TgTrail *trail, const TgDataset *dataset)
{
  return tg_dataset_get_role (dataset) == NULL
         && tg_trail_get_source (trail, tg_dataset_get_source (dataset))->events == 0;
}

/* Of the files with that name, the one in the manifest's own delivery, else the latest. */
static const TgSource *
find_file (const TgTrail *trail, TgRecord record, const char *name)
{
  const TgSource *manifest = tg_trail_get_source (trail, tg_dataset_get_source (record.dataset));
  g_autofree char *ending = g_strconcat ("/", name + (g_str_has_prefix (name, "./") ? 2 : 0), NULL);
  const TgSource *found = NULL;

  g_strdelimit (ending, "\\", '/');
  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);

      if ((g_str_equal (source->path, ending + 1) || g_str_has_suffix (source->path, ending))
          && (found == NULL || g_strcmp0 (found->import, manifest->import) != 0))
        found = source;
    }
  return found;
}

static void
judge_manifest_row (TgCheckRun *run, TgRecord record, const char *name)
{
  const TgSource *source = find_file (run->study->trail, record, name);
  const char *checksum = tg_record_get (record, "sha256");
  const char *count = tg_record_get (record, "records");
  const TgKey key = { .others = { name, "manifest" } };
  double stated = 0;

  tg_check_cite (run, record);
  if (source == NULL)
    tg_check_report_key (run, key, N_ ("%s is in the manifest but was not delivered."), name);
  else if (tg_value_read_number (count, &stated) && stated != (double) source->records)
    tg_check_report_key (run, key, N_ ("%s has %s records, but the manifest says %s."), name,
                         tg_say (run, "%" G_GUINT64_FORMAT, source->records), count);
  else if (checksum != NULL && strlen (checksum) == strlen (source->sha256)
           && g_ascii_strcasecmp (checksum, source->sha256) != 0)
    tg_check_report_key (run, key, N_ ("%s has the SHA-256 %.12s…, but the manifest says %.12s…."),
                         name, source->sha256, checksum);
  else if ((checksum != NULL && strlen (checksum) != strlen (source->sha256))
           || (count != NULL && !tg_value_read_number (count, &stated)))
    tg_check_skip (
        run,
        N_ ("A manifest's count is not a number, or its checksum is not SHA-256. Ask for those."));
  tg_check_drop (run);
}

static void
find_mismatches (TgCheckRun *run)
{
  const TgTrail *trail = run->study->trail;
  g_auto (TgRecords) manifest = tg_records_collect (trail, "manifest", NULL, TG_DATE_ORDER_UNKNOWN);
  gboolean compared = manifest.is_present;

  for (const TgRecord *record = manifest.begin; record < manifest.end; record++)
    if (tg_record_get (*record, "file") != NULL)
      judge_manifest_row (run, *record, tg_record_get (*record, "file"));
  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    if (is_transfer (trail, tg_trail_get_dataset (trail, i)))
      compared |= compare_dataset (run, tg_trail_get_dataset (trail, i));
  if (!compared)
    tg_check_give_up (run,
                      N_ ("No dataset has the trail's subjects, forms and items. Ask for the raw "
                          "datasets as exported, or a manifest."));
}

const TgCheck tg_transfer_checks[] = {
  { "transfer-mismatch",
    N_ ("Transfer differs from the trail"),
    "4.2",
    TG_PRINCIPLE_CONSISTENT,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A delivered dataset that differs from the trail replayed to its date, or a file whose "
        "count or checksum differs from the manifest."),
    N_ ("dataset and variable"),
    { TG_NEED_TRANSFER },
    find_mismatches,
    NULL },
  { 0 },
};
