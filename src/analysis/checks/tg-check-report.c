/* Turns what a check gathered into a finding, with an id that only its check and key decide. */
#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-finding-words.h"
#include "core/tg-digest.h"

#define ID_PREFIX "f1"
#define ID_BYTES 8

/* The study that was imported first stays out of ids, so that they do not change when a delivery
 * names it for the first time, or brings a second. */
static void
digest_place (TgDigest *digest, const TgFinding *finding)
{
  const TgTrail *trail = finding->trail;
  const char *study = tg_finding_get_text (finding, trail, TG_COLUMN_STUDY);
  const gboolean is_first_study =
      study == NULL
      || tg_dictionary_find (tg_trail_get_dictionary (trail, TG_COLUMN_STUDY), study)
             <= TG_CODE_EMPTY + 1;

  tg_digest_add_string (digest, finding->check->id);
  tg_digest_add_string (digest, is_first_study ? NULL : study);
  for (TgColumn column = TG_COLUMN_SUBJECT; column <= TG_COLUMN_ITEM; column++)
    tg_digest_add_string (digest, tg_finding_get_text (finding, trail, column));
}

/* @taken may be NULL. */
static char *
make_id (const TgFinding *finding, const TgKey *key, GHashTable *taken)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();
  GString *id = g_string_new (NULL);
  guint8 hash[TG_DIGEST_BYTES];

  digest_place (digest, finding);
  if (key != NULL)
    {
      const char *const more[] = { key->site, key->user, key->device, key->others[0],
                                   key->others[1] };

      for (gsize i = 0; i < G_N_ELEMENTS (more); i++)
        {
          g_assert (!tg_is_phrase (more[i]));
          tg_digest_add_string (digest, more[i]);
        }
    }

  /* Two findings share a key only where some events name no study and others name several. */
  do
    {
      tg_digest_finish (digest, hash);
      tg_append_hex (g_string_assign (id, ID_PREFIX), hash, ID_BYTES);
      tg_digest_update (digest, hash, sizeof hash);
    }
  while (taken != NULL && g_hash_table_contains (taken, id->str));
  return g_string_free (id, FALSE);
}

char *
tg_check_dup_finding_id (const TgCheck *check, const char *site, const char *user)
{
  char *no_place[TG_N_TEXT_COLUMNS] = { NULL };

  return make_id (&(TgFinding){ .check = check, .texts = no_place },
                  &(TgKey){ .site = site, .user = user }, NULL);
}

static GArray *
copy_rows_in_order (GArray *rows)
{
  GArray *copy = g_array_sized_new (FALSE, FALSE, sizeof (TgRow), rows->len);
  const TgRow *given = (gpointer) rows->data;
  guint in_order = 1;

  while (in_order < rows->len && given[in_order - 1] <= given[in_order])
    in_order++;
  if (in_order < rows->len)
    g_array_sort (rows, tg_row_compare);
  for (guint i = 0; i < rows->len; i++)
    if (i == 0 || given[i] != given[i - 1])
      g_array_append_val (copy, given[i]);
  return copy;
}

static TgFinding *add_finding (TgCheckRun *run, TgFinding place, const TgKey *key,
                               const char *format, va_list args) G_GNUC_PRINTF (4, 0);

static TgFinding *
add_finding (TgCheckRun *run, TgFinding place, const TgKey *key, const char *format, va_list args)
{
  TgFinding *finding = g_memdup2 (&place, sizeof place);
  g_autoptr (TgMessage) sentence = tg_message_new_valist (format, args);

  finding->check = run->result->check;
  finding->severity = finding->check->severity;
  finding->settings = run->result->settings;
  finding->rows = copy_rows_in_order (run->gathered);
  finding->records = run->cited->len > 0 ? g_array_copy (run->cited) : NULL;
  finding->trail = run->study->trail;
  finding->id = make_id (finding, key, run->ids);
  finding->message =
      tg_message_new ("%s%s", tg_finding_refer (&(TgPhrase){ 0 }, TG_FINDING_PLACE, TG_ROW_NONE, 0),
                      tg_message_as_phrase (sentence));

  g_ptr_array_add (run->findings, finding);
  g_hash_table_add (run->ids, finding->id);
  run->result->n_findings++;
  tg_check_drop (run);
  return finding;
}

TgFinding *
tg_check_report (TgCheckRun *run, TgRow key_row, TgLevel level, const char *format, ...)
{
  TgFinding *finding;
  va_list args;

  va_start (args, format);
  finding =
      add_finding (run, (TgFinding){ .key_row = key_row, .level = level }, NULL, format, args);
  va_end (args);
  return finding;
}

/* The text that every gathered event has in @column, those with none aside. */
static const char *
get_shared_text (const TgCheckRun *run, TgColumn column)
{
  TgCode shared = TG_CODE_NULL;

  TG_FOR_EACH_ROW (row, tg_check_get_gathered (run))
    {
      const TgCode code = tg_study_get_code (run->study, row, column);

      if (code != TG_CODE_NULL && shared != TG_CODE_NULL && code != shared)
        return NULL;
      shared = MAX (shared, code);
    }
  return tg_dictionary_get (tg_trail_get_dictionary (run->study->trail, column), shared);
}

static char **
make_texts (const TgCheckRun *run, const TgKey *key)
{
  const char *texts[TG_N_TEXT_COLUMNS] = {
    [TG_COLUMN_SITE] = key->site != NULL ? key->site : key->shown_site,
    [TG_COLUMN_FORM] = key->form,
    [TG_COLUMN_ITEM] = key->item,
    [TG_COLUMN_USER] = key->user,
    [TG_COLUMN_DEVICE] = key->device,
  };
  char **copies = g_new (char *, TG_N_TEXT_COLUMNS);

  if (key->subject != NULL)
    {
      texts[TG_COLUMN_STUDY] = tg_check_get_text (run, key->subject->key_row, TG_COLUMN_STUDY);
      texts[TG_COLUMN_SUBJECT] = key->subject->key;
      texts[TG_COLUMN_SITE] = key->subject->site_key;
    }
  if (key->visit != NULL)
    {
      texts[TG_COLUMN_VISIT] = key->visit->key;
      texts[TG_COLUMN_VISIT_REPEAT] =
          tg_check_get_text (run, key->visit->key_row, TG_COLUMN_VISIT_REPEAT);
    }
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    copies[column] =
        g_strdup (texts[column] == NULL && (column == TG_COLUMN_SITE || column == TG_COLUMN_USER)
                      ? get_shared_text (run, column)
                      : texts[column]);
  return copies;
}

TgFinding *
tg_check_report_key (TgCheckRun *run, TgKey key, const char *format, ...)
{
  const TgFinding place = { .key_row =
                                run->gathered->len > 0 ? tg_check_get_last (run) : TG_ROW_NONE,
                            .level = key.visit != NULL     ? TG_LEVEL_VISIT
                                     : key.subject != NULL ? TG_LEVEL_SUBJECT
                                                           : TG_LEVEL_STUDY,
                            .texts = make_texts (run, &key) };
  TgFinding *finding;
  va_list args;

  va_start (args, format);
  finding = add_finding (run, place, &key, format, args);
  va_end (args);
  return finding;
}

void
tg_check_report_changes (TgCheckRun *run, const char *remark)
{
  const guint count = run->gathered->len;
  TgRow last;

  if (count == 0)
    return;
  last = g_array_index (run->gathered, TgRow, count - 1);
  if (count == 1)
    tg_check_report (run, last, TG_LEVEL_ITEM, N_ ("%s, %s."), tg_say_write (run, last),
                     TG_WORDS (remark));
  else
    tg_check_report (run, last, TG_LEVEL_ITEM, N_ ("%s, %s (the last of %u such changes)."),
                     tg_say_write (run, last), TG_WORDS (remark), count);
}
