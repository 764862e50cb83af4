/* What is kept is used, only where it holds, and cannot be edited unnoticed. */
#include "case/accounts/access-fixture.h"
#include "case/cache/tg-kept-findings.h"
#include "case/cache/tg-kept-restriction.h"
#include "case/cache/tg-kept-scores.h"
#include "case/cache/tg-program.h"
#include "case/deliveries/tg-case-deliveries.h"
#include "case/deliveries/tg-case-import.h"
#include "case/handover/tg-case-verify.h"
#include "case/ranking/tg-ranking.h"
#include "case/review/tg-case-plan.h"
#include "case/review/tg-case-workflow.h"
#include "case/snapshot/tg-analysis-private.h"
#include "case/snapshot/tg-snapshot-audit.h"
#include "case/snapshot/tg-snapshot-private.h"
#include "plan/tg-plan-text.h"
#include "report/charts/tg-overview.h"
#include "report/kinds/tg-sealed-review.h"
#include "sample/tg-sample.h"
#include "store/tg-blocks.h"

#include <glib/gstdio.h>
#include <sqlite3.h>

#define CHECK "missing-reason"
#define CACHE "case/" TG_CACHE_FILE

/* @id may be NULL. */
static TgCase *
open_as (const char *id)
{
  g_autofree char *folder = tg_test_scratch_path ("case");
  TgCase *opened = tg_case_open_log (folder, NULL);

  g_assert_nonnull (opened);
  if (id != NULL)
    study_sign_in (opened, id);
  g_assert_true (tg_case_load (opened, NULL, NULL));
  return opened;
}

/* Asks for the findings and for all else that is kept. */
static TgSnapshot *
look_as (const char *id)
{
  g_autoptr (TgCase) opened = open_as (id);
  g_autoptr (TgFilter) everything = tg_filter_new ();
  TgSnapshot *snapshot = tg_case_dup_snapshot (opened);

  tg_ranking_free (tg_ranking_new (snapshot, everything, TG_SPLIT_SITE));
  tg_ranking_free (tg_ranking_new (snapshot, everything, TG_SPLIT_USER));
  tg_totals_free (tg_snapshot_dup_totals (snapshot, everything, NULL));
  g_array_unref (tg_snapshot_score_deliveries (snapshot, 2, &(TgProgress){ 0 }, NULL));
  return snapshot;
}

static guint
count_run (const TgSnapshot *snapshot)
{
  guint count = 0;

  tg_snapshot_get_results (snapshot);
  for (guint i = 0; i < tg_checks_get_count (); i++)
    count += !tg_analysis_has_recalled (tg_snapshot_get_analysis (snapshot), tg_checks_get (i));
  return count;
}

static guint
count_run_as (const char *id)
{
  g_autoptr (TgSnapshot) snapshot = look_as (id);

  return count_run (snapshot);
}

static guint
count_findings (const TgSnapshot *snapshot)
{
  return tg_results_get_check (tg_snapshot_get_results (snapshot), tg_checks_find (CHECK))
      ->n_findings;
}

static void
import_reviewed (const char *site)
{
  tg_case_unref (study_import_reviewed (site));
}

/* The first problem, or NULL. */
static char *
verify (void)
{
  g_autofree char *folder = tg_test_scratch_path ("case");
  g_autoptr (TgCaseReport) report = tg_case_verify (folder, NULL, NULL);
  g_autoptr (GError) error = NULL;

  return tg_case_report_check (report, &error) ? NULL : g_strdup (error->message);
}

static void
assert_caught (const char *name)
{
  g_autofree char *path = tg_test_scratch_path (CACHE);
  g_autofree char *problem = verify ();

  g_assert_nonnull (problem);
  tg_assert_contains (problem, "differ from those that the evidence gives");
  tg_assert_contains (problem, name);
  tg_assert_contains (problem, "Delete this file");
  g_assert_no_errno (g_remove (path));
  g_assert_null (verify ());
}

static void
test_reopening (void)
{
  g_autoptr (TgSnapshot) again = NULL;

  import_reviewed ("1");
  g_assert_cmpuint (count_run_as ("admin"), ==, 0);
  again = look_as ("admin");
  g_assert_cmpuint (count_findings (again), >, 0);
  g_assert_null (tg_analysis_peek_study (tg_snapshot_get_analysis (again)));
  g_assert_null (verify ());
}

static void
test_readers (void)
{
  g_autoptr (TgSnapshot) limited = NULL, whole = NULL;

  import_reviewed ("1");
  g_assert_cmpuint (count_run_as ("monitor"), ==, tg_checks_get_count ());
  limited = look_as ("monitor");
  whole = look_as ("admin");
  g_assert_cmpuint (count_run (limited) + count_run (whole), ==, 0);
  g_assert_null (tg_analysis_peek_study (tg_snapshot_get_analysis (limited)));
  g_assert_null (
      tg_analysis_peek_study (tg_snapshot_get_analysis (tg_snapshot_get_whole (limited))));
  g_assert_cmpuint (count_findings (limited), <, count_findings (whole));
  for (guint i = 0; i < tg_snapshot_get_results (limited)->findings->len; i++)
    {
      const char *summary =
          tg_finding_get_summary (tg_snapshot_get_results (limited)->findings->pdata[i]);

      study_assert_hidden (summary, SECRET, "A kept finding");
      study_assert_hidden (summary, OTHER_SITE, "A kept finding");
    }
  g_assert_null (verify ());
}

static void
test_scopes (void)
{
  char *const one[] = { (char *) "1", NULL }, *const two[] = { (char *) "2", NULL };
  char *const *const lists[] = { NULL, one + 1, one, two };
  g_autoptr (GHashTable) scopes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (lists); i++)
    for (gsize k = 0; k < G_N_ELEMENTS (lists); k++)
      g_assert_true (g_hash_table_add (scopes, tg_cache_dup_scope (lists[i], lists[k])));
}

/* An earlier cache is put back after each change, as a restored backup might. */
static void
test_evidence_and_options (void)
{
  g_autofree char *path = tg_test_scratch_path (CACHE);
  g_autofree char *more = tg_test_write ("more.csv",
                                         "timestamp,subject,item,type,old_value,new_value,user\n"
                                         "2024-02-01 10:00,9,HR,ITEM_VALUE_MODIFIED,1,2,crc\n",
                                         -1);

  import_reviewed (NULL);
  for (int rereads = FALSE; rereads <= TRUE; rereads++)
    {
      g_autoptr (TgCase) opened = open_as ("admin");
      g_autofree char *earlier = NULL;
      gsize length;

      g_assert_cmpuint (count_run_as ("admin"), ==, 0);
      g_assert_true (g_file_get_contents (path, &earlier, &length, NULL));
      g_assert_true (
          rereads
              ? tg_case_reread (opened, (const char *[]){ "more.csv", NULL },
                                &(TgImportOptions){ .timezone = (char *) "Japan" }, NULL, NULL)
              : tg_case_import (opened, (const char *[]){ more, NULL }, NULL, NULL, NULL, NULL));
      g_assert_cmpuint (count_run_as ("admin"), ==, 0);
      g_assert_true (g_file_set_contents (path, earlier, (gssize) length, NULL));
      g_assert_cmpuint (count_run_as ("admin"), ==, tg_checks_get_count ());
    }
}

static void
test_other_program (void)
{
  g_autofree char *path = tg_test_scratch_path (CACHE);
  g_autofree char *stamp = NULL;
  g_autoptr (GBytes) bytes = NULL;
  TgBlocks *blocks;

  import_reviewed (NULL);
  blocks = tg_blocks_open (path, TG_BLOCKS_READ);
  bytes = tg_blocks_get (blocks, "stamp");
  tg_blocks_free (blocks);
  stamp = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  g_assert_true (g_str_has_prefix (stamp, tg_program_get_id ()));
  stamp[0] ^= 1;
  blocks = tg_blocks_open (path, TG_BLOCKS_ADD);
  tg_blocks_put (blocks, "stamp", stamp, strlen (stamp));
  g_assert_true (tg_blocks_finish (blocks, NULL));
  tg_blocks_free (blocks);
  g_assert_cmpuint (count_run_as ("admin"), ==, tg_checks_get_count ());
  g_assert_cmpuint (count_run_as ("admin"), ==, 0);
}

static void
test_damage (void)
{
  static const char *const damages[] = {
    "DELETE FROM blocks WHERE name = 'whole/" CHECK "'",
    "UPDATE blocks SET data = substr (data, 2) WHERE name = 'whole/" CHECK "'",
    "UPDATE blocks SET (size, seal, data) = (SELECT size, seal, data FROM blocks"
    " WHERE name = 'whole/late-change') WHERE name = 'whole/" CHECK "'",
    "DROP TABLE blocks",
    NULL,
  };
  g_autofree char *path = tg_test_scratch_path (CACHE);
  g_autoptr (TgSnapshot) sound = NULL;

  import_reviewed (NULL);
  sound = look_as ("admin");
  for (gsize i = 0; i < G_N_ELEMENTS (damages); i++)
    {
      g_autoptr (TgSnapshot) snapshot = NULL;
      sqlite3 *database;

      g_assert_cmpint (sqlite3_open (path, &database), ==, SQLITE_OK);
      g_assert_cmpint (sqlite3_exec (database, damages[i], NULL, NULL, NULL), ==, SQLITE_OK);
      sqlite3_close (database);
      if (damages[i] == NULL)
        g_free (tg_test_write (CACHE, "not a database", -1));
      g_assert_null (verify ());
      snapshot = look_as ("admin");
      g_assert_cmpuint (count_run (snapshot), >, 0);
      g_assert_cmpuint (count_findings (snapshot), ==, count_findings (sound));
      g_assert_cmpuint (count_run_as ("admin"), ==, 0);
    }
}

/* Keeps the reader's results with sound checksums, but without one of the findings, or one of its
 * events. */
static void
forge_findings (const char *id, gboolean hides_finding)
{
  g_autoptr (TgSnapshot) snapshot = look_as (id);
  TgAnalysis *analysis = tg_snapshot_get_analysis (snapshot);
  const TgCacheKey key = tg_analysis_make_key (analysis, NULL, NULL);
  g_autoptr (TgResults) results = tg_results_new_empty (analysis->trail, analysis->plan);
  g_autofree GStrv *reads = g_new0 (GStrv, tg_checks_get_count ());
  char *nothing = NULL;
  guint index = 0;

  g_assert_cmpuint (tg_cache_recall_checks (analysis->cache, key, results), ==,
                    tg_checks_get_count ());
  while (((TgFinding *) results->findings->pdata[index])->check != tg_checks_find (CHECK))
    index++;
  if (hides_finding)
    g_ptr_array_remove_index (results->findings, index);
  else
    g_array_remove_index (((TgFinding *) results->findings->pdata[index])->rows, 0);
  reads[tg_checks_find (CHECK) - tg_checks_get (0)] = &nothing;
  tg_cache_keep_checks (analysis->cache, key, results, reads);
  tg_cache_save (analysis->cache);
}

static void
test_hidden_finding (gconstpointer id)
{
  g_autoptr (TgSnapshot) sound = NULL, forged = NULL, mended = NULL;

  import_reviewed ("1");
  sound = look_as (id);
  forge_findings (id, TRUE);
  forged = look_as (id);
  g_assert_cmpuint (count_findings (forged), ==, count_findings (sound) - 1);
  assert_caught (CHECK);
  mended = look_as (id);
  g_assert_cmpuint (count_findings (mended), ==, count_findings (sound));
}

/* The reader's trail is kept before their checks have run, and is lost afterwards. */
static void
test_trail_of_reader (gconstpointer site)
{
  g_autoptr (TgSnapshot) first = NULL, second = NULL;
  g_autofree char *path = NULL;
  TgAnalysis *analysis;

  import_reviewed (site);
  tg_case_unref (open_as ("monitor"));
  first = look_as ("monitor");
  analysis = tg_snapshot_get_analysis (first);
  g_assert_true (analysis->has_recalled_restriction);
  g_assert_null (verify ());

  path = tg_cache_dup_path (analysis->cache, analysis->scope);
  g_assert_true (g_file_set_contents (path, "not a database", -1, NULL));
  g_assert_null (verify ());
  second = look_as ("monitor");
  g_assert_false (tg_snapshot_get_analysis (second)->has_recalled_restriction);
  g_assert_cmpuint (count_findings (second), ==, count_findings (first));
}

/* Another reader's events are put in place of theirs. */
static void
test_forged_trail (void)
{
  g_autoptr (TgSnapshot) snapshot = NULL;
  g_autoptr (TgAnalysis) other = NULL;
  TgAnalysis *own;

  import_reviewed ("1");
  snapshot = look_as ("monitor");
  own = tg_snapshot_get_analysis (snapshot);
  other = tg_analysis_restrict_afresh (own->whole, own->restriction->blinded,
                                       (char *[]){ (char *) "2", NULL });
  tg_cache_keep_restriction (own->cache, tg_analysis_make_key (own, NULL, NULL), own->whole->trail,
                             other->restriction);
  tg_snapshot_unref (look_as ("monitor"));
  assert_caught ("events");
}

static void
forge (const TgCacheKind *kind, const char *name, void (*edit) (gpointer value))
{
  g_autoptr (TgSnapshot) snapshot = look_as ("admin");
  TgAnalysis *analysis = tg_snapshot_get_analysis (snapshot);
  const TgCacheKey key = tg_analysis_make_key (analysis, kind, name);
  gpointer value = tg_cache_recall (analysis->cache, &key);

  g_assert_nonnull (value);
  edit (value);
  tg_cache_keep (analysis->cache, &key, value, (char *[]){ NULL });
  tg_cache_save (analysis->cache);
  kind->free (value);
}

static void
halve_score (gpointer card)
{
  g_array_index (((TgScorecard *) card)->groups, TgScoredGroup, 0)
      .scores[TG_INDICATOR_CHANGE_RATE]
      .sum.ratio.n /= 2;
}

static void
blur_score (gpointer card)
{
  g_array_index (((TgScorecard *) card)->groups, TgScoredGroup, 0)
      .scores[TG_INDICATOR_CHANGE_RATE]
      .sum.ratio.n += 1e-14;
}

static void
drop_group (gpointer summaries)
{
  g_array_remove_index (summaries, 0);
}

static void
rename_site (gpointer sites)
{
  ((GStrv) sites)[0][0] = 'X';
}

static void
add_open_query (gpointer totals)
{
  ((TgTotals *) totals)->n_open_queries++;
}

static char *
describe_overview (const TgOverview *overview)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%u %u %u", overview->summary.subjects, overview->summary.sites,
                   overview->summary.users);
  for (TgOverviewChart i = 0; i < TG_N_OVERVIEW_CHARTS; i++)
    {
      g_autoptr (GPtrArray) cells = g_ptr_array_new_with_free_func (g_free);

      overview->charts[i]->class->tabulate (overview->charts[i], cells);
      for (guint k = 0; k < cells->len; k++)
        g_string_append_printf (text, ",%s", (const char *) cells->pdata[k]);
    }
  return g_string_free (text, FALSE);
}

/* Each reader's is their own, and is what the study would give. */
static void
test_overview (void)
{
  static const char *const readers[] = { "admin", "monitor" };
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autofree char *of_admin = NULL;

  import_reviewed ("1");
  for (gsize i = 0; i < G_N_ELEMENTS (readers); i++)
    {
      g_autoptr (TgSnapshot) first = look_as (readers[i]), again = look_as (readers[i]);
      const TgTrail *trail = tg_snapshot_get_trail (again);
      g_autoptr (GArray) rows = tg_trail_select (trail, everything, NULL);
      g_autoptr (TgOverview) kept = tg_overview_new_for_totals (
          tg_snapshot_dup_totals (again, everything, rows), trail, rows, G_MAXUINT);
      g_autoptr (TgSelection) selection =
          tg_selection_new (tg_snapshot_get_measures (first), everything, NULL);
      g_autoptr (TgOverview) fresh = tg_overview_new (selection);
      g_autofree char *shown = describe_overview (kept), *expected = describe_overview (fresh);

      g_assert_null (tg_analysis_peek_study (tg_snapshot_get_analysis (again)));
      g_assert_cmpstr (shown, ==, expected);
      g_assert_cmpstr (shown, !=, of_admin);
      if (of_admin == NULL)
        of_admin = g_steal_pointer (&shown);
      else
        study_assert_hidden (shown, OTHER_SITE, "The kept overview");
    }
}

static void
test_forged_scores (void)
{
  import_reviewed (NULL);
  forge (&tg_scorecard_kind, "scores-by-site", halve_score);
  assert_caught ("scores-by-site");
  forge (&tg_pattern_summaries_kind, "patterns-by-site", drop_group);
  assert_caught ("patterns-by-site");
  forge (&tg_strings_kind, "sites", rename_site);
  assert_caught ("sites");
  forge (&tg_totals_kind, "totals", add_open_query);
  assert_caught ("totals");

  /* As another processor might have it. */
  forge (&tg_scorecard_kind, "scores-by-site", blur_score);
  g_assert_null (verify ());
}

static gboolean
sign (guint what, TgCase *opened, const TgIdentity *signer, GError **error)
{
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);
  const GPtrArray *findings = tg_snapshot_get_results (shown)->findings;
  g_autofree char *path = tg_test_scratch_path ("case.zip");
  guint index = 0;

  while (((TgFinding *) findings->pdata[index])->check != tg_checks_find (CHECK))
    index++;
  switch (what)
    {
    case 0:
      return tg_case_decide (opened, shown,
                             (const char *[]){ ((TgFinding *) findings->pdata[index])->id, NULL },
                             signer, TG_VERDICT_FOLLOW_UP, "Asked", error);
    case 1:
      return tg_case_review_checks (opened, shown, (const char *[]){ NULL }, signer, "Seen", error);
    case 2:
      return tg_case_sign_off (opened, shown, TG_TIME_NONE, TG_TIME_NONE, signer, "Done", error);
    default:
      return tg_case_seal (opened, signer, path, TG_SEAL_WITH_EVIDENCE, tg_sealed_review_render,
                           NULL, error);
    }
}

static void
test_signatures (void)
{
  g_autofree char *cache = tg_test_scratch_path (CACHE);
  g_autoptr (TgIdentity) signer = NULL;

  import_reviewed (NULL);
  signer = tg_identity_unlock ("admin", PASSPHRASE, NULL);
  for (guint what = 0; what < 4; what++)
    {
      g_autoptr (TgCase) opened = NULL;
      g_autoptr (GError) error = NULL;

      forge_findings ("admin", what > 0);
      opened = open_as ("admin");
      g_assert_false (sign (what, opened, signer, &error));
      g_assert_error (error, TG_ERROR, TG_ERROR_DAMAGED);
      tg_assert_contains (error->message, CHECK);
      g_clear_error (&error);

      /* A seal only verifies, which removes nothing. */
      if (what == 3)
        g_assert_no_errno (g_remove (cache));
      sign (what, opened, signer, &error);
      g_assert_no_error (error);
    }
}

/* What was shown is judged, though the file has been put right since. */
static void
test_covered_tracks (void)
{
  g_autofree char *path = tg_test_scratch_path (CACHE);
  g_autoptr (TgIdentity) signer = NULL;
  g_autoptr (TgCase) opened = NULL;

  import_reviewed (NULL);
  signer = tg_identity_unlock ("admin", PASSPHRASE, NULL);
  forge_findings ("admin", TRUE);
  opened = open_as ("admin");
  g_remove (path);
  g_assert_false (sign (2, opened, signer, NULL));
}

/* Every entry, cut short or with any one byte changed, is refused or can be shown. */
static void
test_senseless_bytes (void)
{
  g_autoptr (TgSnapshot) snapshot = NULL;
  g_autofree char *path = tg_test_scratch_path (CACHE);
  g_autofree char *folder = tg_test_scratch_path ("case");
  g_autoptr (GBytes) sound = NULL;
  TgAnalysis *analysis;
  TgBlocks *blocks;
  guint n_refused = 0;

  import_reviewed (NULL);
  snapshot = look_as ("admin");
  analysis = tg_snapshot_get_analysis (snapshot);
  blocks = tg_blocks_open (path, TG_BLOCKS_READ);
  sound = tg_blocks_get (blocks, "whole/" CHECK);
  tg_blocks_free (blocks);
  for (gsize size = g_bytes_get_size (sound), back = 1; back < 260; back += 3)
    {
      g_autofree guint8 *bytes = g_memdup2 (g_bytes_get_data (sound, NULL), size);
      g_autoptr (TgCache) cache = tg_cache_new (folder, analysis->trail);
      g_autoptr (TgResults) results = tg_results_new_empty (analysis->trail, analysis->plan);

      bytes[size - back] ^= 0x46;
      blocks = tg_blocks_open (path, TG_BLOCKS_ADD);
      tg_blocks_put (blocks, "whole/" CHECK, bytes, size);
      g_assert_true (tg_blocks_finish (blocks, NULL));
      tg_blocks_free (blocks);
      n_refused +=
          tg_checks_get_count ()
          - tg_cache_recall_checks (cache, tg_analysis_make_key (analysis, NULL, NULL), results);
      for (guint i = 0; i < results->findings->len; i++)
        g_assert_nonnull (tg_finding_get_summary (results->findings->pdata[i]));
    }
  g_assert_cmpuint (n_refused, >, 0);
}

/* A valid value other than @now. */
static char *
perturb (const TgPlanKey *key, const char *now)
{
  static const char *const values[] = {
    "1", "2", "50", "0.5", "yes", "no", "2024-01-03", "Asia/Tokyo", "1;2", "HR >= 71", "crc", "*",
  };
  g_auto (GStrv) choices = tg_plan_split_list (key->choices);

  if (key->type == TG_PLAN_ITEMS || key->type == TG_PLAN_FORMS)
    return g_strdup ("V*");
  for (GStrv choice = choices; *choice != NULL; choice++)
    if (g_strcmp0 (*choice, now) != 0)
      return g_strdup (*choice);
  if (key->type == TG_PLAN_USERS && key->validate == NULL)
    return g_strdup ("crc");
  for (gsize i = 0; i < G_N_ELEMENTS (values); i++)
    if (g_strcmp0 (values[i], now) != 0 && tg_plan_key_validate (key, values[i], NULL))
      return g_strdup (values[i]);
  g_error ("No value suits “%s”", key->key);
}

/* Tries the case's plan with one key changed, holds all that is recalled to a fresh run, and
 * returns how many checks had to run. */
static guint
try_key (TgCase *opened, const char *section, const char *key, const char *value)
{
  g_autoptr (TgSnapshot) before = tg_case_dup_snapshot (opened);
  g_autoptr (TgPlanText) text = tg_plan_text_new (tg_snapshot_get_plan_text (before));
  g_autoptr (GError) error = NULL;
  g_autofree char *changed = NULL;
  g_autoptr (TgPlanTrial) trial = NULL;
  g_autoptr (TgSnapshot) after = NULL;

  g_test_message ("[%s] %s = %s", section, key, value);
  tg_plan_text_set (text, section, key, value);
  changed = tg_plan_text_to_string (text);
  trial = tg_case_try_plan (opened, changed, NULL, NULL, &error);
  g_assert_no_error (error);
  after = tg_snapshot_with_entries (tg_snapshot_get_whole (trial->after),
                                    tg_snapshot_get_entries (tg_snapshot_get_whole (before)), NULL);
  if (count_run (after) < tg_checks_get_count ())
    tg_snapshot_audit (after, NULL, tg_case_get_folder (opened), NULL, NULL, &error);
  g_assert_no_error (error);
  return count_run (after);
}

static void
try_every_key (TgCase *opened)
{
  g_autoptr (GPtrArray) sections = tg_plan_list_section_names ();
  g_autoptr (TgSnapshot) snapshot = tg_case_dup_snapshot (opened);
  g_autoptr (TgFilter) everything = tg_filter_new ();

  tg_totals_free (tg_snapshot_dup_totals (snapshot, everything, NULL));
  for (guint i = 0; i < sections->len; i++)
    {
      const char *section = sections->pdata[i];
      g_autoptr (GPtrArray) keys = tg_plan_list_keys (section);

      for (guint k = 0; k < keys->len; k++)
        {
          const TgPlanKey *key = keys->pdata[k];
          const char *name = *key->key != '\0' ? key->key : "1";
          g_autofree char *value = perturb (
              key, tg_plan_get_or_default (tg_snapshot_get_plan (snapshot), section, name));

          /* All checks have these, and test_changed_plan() shows that none reads them. */
          if (!g_str_equal (name, "reviewer") && !g_str_equal (name, "frequency"))
            try_key (opened, section, name, value);
        }
    }
}

static void
test_every_key (void)
{
  g_autoptr (TgCase) opened = study_import_reviewed (NULL);

  tg_snapshot_unref (look_as ("admin"));
  try_every_key (opened);
}

/* With -m slow, every key is tried on the sample too. */
static void
test_changed_plan (void)
{
  g_autofree char *package = tg_test_scratch_path ("package");
  g_autofree char *folder = tg_test_scratch_path ("case");
  g_autoptr (TgCase) opened = NULL;

  g_assert_true (tg_sample_write (package, 0, NULL, NULL));
  opened = tg_case_import_into (folder, (const char *[]){ package, NULL }, NULL, NULL, NULL, NULL);
  g_assert_cmpuint (try_key (opened, "late-change", "reviewer", "Ann"), ==, 0);
  g_assert_cmpuint (try_key (opened, "late-change", "days", "1"), ==, 1);
  g_assert_cmpuint (try_key (opened, "pattern-one-way-changes", "off", "Not now"), ==,
                    tg_pattern_tests_get_count ());
  g_assert_cmpuint (try_key (opened, "zones", "*", "Asia/Tokyo"), ==, tg_checks_get_count ());
  if (g_test_slow ())
    try_every_key (opened);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/cache/reopening", test_reopening);
  g_test_add_func ("/cache/key/readers", test_readers);
  g_test_add_func ("/cache/key/scopes", test_scopes);
  g_test_add_func ("/cache/key/evidence-and-options", test_evidence_and_options);
  g_test_add_func ("/cache/key/program", test_other_program);
  g_test_add_func ("/cache/key/changed-plan", test_changed_plan);
  g_test_add_func ("/cache/key/every-key", test_every_key);
  g_test_add_func ("/cache/damage", test_damage);
  g_test_add_func ("/cache/senseless-bytes", test_senseless_bytes);
  g_test_add_data_func ("/cache/forged/finding", "admin", test_hidden_finding);
  g_test_add_data_func ("/cache/forged/finding-of-reader", "monitor", test_hidden_finding);
  g_test_add_data_func ("/cache/trail/blinded", NULL, test_trail_of_reader);
  g_test_add_data_func ("/cache/trail/limited", "1", test_trail_of_reader);
  g_test_add_func ("/cache/forged/trail", test_forged_trail);
  g_test_add_func ("/cache/forged/scores", test_forged_scores);
  g_test_add_func ("/cache/overview", test_overview);
  g_test_add_func ("/cache/forged/signatures", test_signatures);
  g_test_add_func ("/cache/forged/covered-tracks", test_covered_tracks);
  return g_test_run ();
}
