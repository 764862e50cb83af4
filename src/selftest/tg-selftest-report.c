/* The verdict, the system and the places to sign come first, then any failures, then every case. */
#include "selftest/tg-selftest-report.h"

#include "core/tg-i18n.h"
#include "core/tg-system.h"
#include "report/kinds/tg-report.h"
#include "selftest/tg-known-cases.h"

static TgTable *
new_results_table (void)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("No.") },
    { .title = N_ ("Tests"), .flags = TG_TABLE_STRONG | TG_TABLE_OPTIONAL },
    { .title = N_ ("Test case") },
    { .title = N_ ("Given"), .flags = TG_TABLE_CODE | TG_TABLE_OPTIONAL },
    { .title = N_ ("Expected") },
    { .title = N_ ("Actual") },
    { .title = N_ ("Result"), .flags = TG_TABLE_STRONG },
    { 0 },
  };

  return tg_table_new (columns);
}

static void
add_outcome (TgTable *table, gboolean passed)
{
  tg_table_add_toned (table, passed ? _ ("Pass") : _ ("FAIL"),
                      passed ? TG_TONE_GOOD : TG_TONE_ALARM);
}

static void
add_result (TgTable *table, const TgSelftestResult *result, gboolean names_subject)
{
  tg_table_add (table, result->number);
  tg_table_add (table, names_subject ? result->subject : NULL);
  tg_table_add (table, result->name);
  if (names_subject && result->preamble != NULL)
    tg_table_take (table, g_strstrip (g_strjoin ("\n", result->preamble, result->given, NULL)));
  else
    tg_table_add (table, result->given);
  tg_table_add (table, result->expected);
  tg_table_add (table, result->actual);
  add_outcome (table, result->passed);
}

static void
write_summary (const TgSelftest *self, TgDocument *document)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("Part"), .flags = TG_TABLE_STRONG },
    { .title = N_ ("Items tested"), .flags = TG_TABLE_NUMBER },
    { .title = N_ ("Test cases"), .flags = TG_TABLE_NUMBER },
    { .title = N_ ("Failures"), .flags = TG_TABLE_NUMBER },
    { .title = N_ ("Result"), .flags = TG_TABLE_STRONG },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  for (TgSelftestPart part = 0; part < TG_N_SELFTEST_PARTS; part++)
    {
      g_autoptr (GHashTable) subjects = g_hash_table_new (g_str_hash, g_str_equal);
      const GPtrArray *results = self->results[part];

      for (guint i = 0; i < results->len; i++)
        if (((const TgSelftestResult *) results->pdata[i])->subject != NULL)
          g_hash_table_add (subjects, ((const TgSelftestResult *) results->pdata[i])->subject);
      tg_table_take (table,
                     g_strdup_printf ("%u. %s", part + 1, tg_selftest_part_get_title (part)));
      if (g_hash_table_size (subjects) > 0)
        tg_table_add_count (table, g_hash_table_size (subjects));
      else
        tg_table_add (table, NULL);
      tg_table_add_count (table, results->len);
      tg_table_add_count (table, tg_selftest_count_failures (self, part));
      add_outcome (table, tg_selftest_count_failures (self, part) == 0);
    }
  tg_document_add_table (document, table, NULL);
}

static void
write_approval (const TgSelftest *self, TgDocument *document)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("Meaning of the signature") },
    { .title = N_ ("Printed name and function") },
    { .title = N_ ("Handwritten signature") },
    { .title = N_ ("Date") },
    { 0 },
  };
  const char *const meanings[] = {
    _ ("I ran this test on the computer named above."),
    self->n_failed == 0 ? _ ("I reviewed the results, and release this installation for use.")
                        : _ ("I reviewed the failures, and have recorded them as deviations."),
  };
  TgTable *table = tg_table_new (columns);

  for (gsize i = 0; i < G_N_ELEMENTS (meanings); i++)
    {
      tg_table_take (table, g_strconcat ("\n", meanings[i], NULL));
      tg_table_add_toned (table, "\n\n______________________________________\n", TG_TONE_DIM);
      tg_table_add_toned (table, "\n\n______________________________________\n", TG_TONE_DIM);
      tg_table_add_toned (table, "\n\n__________________\n", TG_TONE_DIM);
    }
  tg_document_add (document, TG_BLOCK_HEADING, _ ("Approval"));
  tg_document_add_table (document, table, NULL);
}

static void
write_scope (const TgSelftest *self, TgDocument *document)
{
  tg_document_add (document, TG_BLOCK_HEADING, _ ("What this report shows"));
  tg_document_add (
      document, TG_BLOCK_TEXT,
      _ ("The program file named above was run against built-in cases whose answers were written "
         "down beforehand, computed by another tool or published. It passes only if every case "
         "does. This is evidence for the installation and operational qualification of that file, "
         "with those libraries, on that computer. Run it again when any of them changes."));
  tg_document_add (
      document, TG_BLOCK_TEXT,
      _ ("It does not test the window, reports, exports, accounts or blinding, nor your own files, "
         "review plan and procedures. The manual’s page on validation says what does."));
  if (self->compares_wording)
    tg_document_add (document, TG_BLOCK_TEXT,
                     _ ("An outcome must be exactly as expected. Words between ellipses must also "
                        "occur in what the program said."));
  else
    tg_document_add (document, TG_BLOCK_TEXT,
                     _ ("The cases are written in English. In this locale, every outcome and count "
                        "is compared, but the wording of findings and messages is not."));
}

static void
write_failures (const TgSelftest *self, TgDocument *document)
{
  TgTable *table = new_results_table ();

  for (TgSelftestPart part = 0; part < TG_N_SELFTEST_PARTS; part++)
    for (guint i = 0; i < self->results[part]->len; i++)
      if (!((const TgSelftestResult *) self->results[part]->pdata[i])->passed)
        add_result (table, self->results[part]->pdata[i], TRUE);
  if (self->n_failed > 0)
    tg_document_add (document, TG_BLOCK_CHAPTER, _ ("Failures"));
  tg_document_add_table (document, table, NULL);
}

static void
introduce_check (TgDocument *document, const TgSelftestResult *first)
{
  const TgCheck *check = tg_checks_find (first->subject);

  if (check == NULL)
    {
      tg_document_add (document, TG_BLOCK_HEADING, first->subject);
      return;
    }
  tg_document_addf (document, TG_BLOCK_HEADING, _ ("%s (%s, version %u, use case %s)"),
                    _ (check->title), check->id, check->version, check->use_case);
  tg_document_add (document, TG_BLOCK_NOTE, _ (check->description));
  if (first->preamble != NULL && *first->preamble != '\0')
    tg_document_addf (document, TG_BLOCK_NOTE, _ ("Given in every case:\n%s"), first->preamble);
}

static gboolean
starts_subject (const GPtrArray *results, guint index)
{
  return index == 0
         || g_strcmp0 (((const TgSelftestResult *) results->pdata[index - 1])->subject,
                       ((const TgSelftestResult *) results->pdata[index])->subject)
                != 0;
}

static void
write_study (TgDocument *document)
{
  static const TgTableColumn columns[] = { { .title = N_ ("File"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Given"), .flags = TG_TABLE_CODE },
                                           { 0 } };
  TgTable *table = tg_table_new (columns);

  for (const char *const *name = tg_known_study_files; *name != NULL; name++)
    {
      g_autofree char *path = g_strconcat (TG_KNOWN_STUDY, *name, NULL);

      tg_table_add (table, *name);
      tg_table_take (table, g_strchomp (tg_known_text_load (path)));
    }
  tg_document_add_table (document, table, NULL);
}

/* Each check has a table of its own. */
static void
write_part (const TgSelftest *self, TgSelftestPart part, TgDocument *document)
{
  const GPtrArray *results = self->results[part];
  TgTable *table = new_results_table ();

  tg_document_addf (document, TG_BLOCK_CHAPTER, "%u. %s", part + 1,
                    tg_selftest_part_get_title (part));
  tg_document_add (document, TG_BLOCK_TEXT, tg_selftest_part_get_method (part));
  if (part == TG_SELFTEST_INDICATORS)
    write_study (document);
  for (guint i = 0; i < results->len; i++)
    {
      if (part == TG_SELFTEST_CHECKS && starts_subject (results, i))
        {
          tg_document_add_table (document, table, NULL);
          table = new_results_table ();
          introduce_check (document, results->pdata[i]);
        }
      add_result (table, results->pdata[i], part != TG_SELFTEST_CHECKS);
    }
  tg_document_add_table (document, table, NULL);
}

static void
write_front (const TgSelftest *self, const TgSelftestOrigin *origin, TgDocument *document)
{
  char **stamps = document->stamps;
  g_autoptr (GString) time = g_string_new (NULL);
  g_autofree char *verdict = tg_selftest_dup_verdict (self);
  g_autofree char *run = NULL;

  tg_time_append_display (time, self->started - self->started % G_TIME_SPAN_SECOND, NULL);
  stamps[TG_STAMP_STUDY] = g_strdup (g_get_host_name ());
  stamps[TG_STAMP_SCOPE] = g_strdup (_ ("built-in cases with known answers"));
  stamps[TG_STAMP_ZONE] = g_strdup ("UTC");
  stamps[TG_STAMP_AUTHOR] = origin->author != NULL ? g_strdup (origin->author)
                                                   : g_strdup_printf (_ ("%s (not signed in)"),
                                                                      tg_system_get_user_name ());
  stamps[TG_STAMP_TIME] = g_strconcat (time->str, " UTC", NULL);
  stamps[TG_STAMP_PROGRAM] = g_strdup ("Trailglass " TG_VERSION);
  run = g_strjoin (", ", stamps[TG_STAMP_AUTHOR], stamps[TG_STAMP_TIME], NULL);

  tg_document_add (document, self->n_failed == 0 ? TG_BLOCK_ANSWER : TG_BLOCK_CAUTION, verdict);
  tg_selftest_describe_system (document, origin);
  tg_document_add_fact (document, _ ("Run by"), run);
}

gboolean
tg_selftest_write_pdf (const TgSelftest *self, const TgSelftestOrigin *origin,
                       GOutputStream *stream, const TgProgress *progress, GError **error)
{
  g_autoptr (TgDocument) document =
      tg_document_new (self->n_failed == 0 ? _ ("Self-test: passed") : _ ("Self-test: FAILED"));
  g_autoptr (TgPages) pages = NULL;
  guint end_of_front;

  document->is_landscape = TRUE;
  write_front (self, origin, document);
  write_summary (self, document);
  write_approval (self, document);
  tg_document_add_break (document);
  write_scope (self, document);
  end_of_front = document->blocks->len;
  write_failures (self, document);
  for (TgSelftestPart part = 0; part < TG_N_SELFTEST_PARTS; part++)
    write_part (self, part, document);
  tg_document_insert_contents (document, end_of_front);

  pages = tg_pages_new (document, tg_paper_get_default (), G_MAXUINT, progress, error);
  return pages != NULL && tg_pages_write_pdf (pages, stream, progress, error);
}
