/* Runs the cases of the *.cases files. Their lines are those of scenario.h, under headings:
 *
 *   == late-change                     A check. The lines that follow are shared by its cases.
 *   -- fires: 1 | 91 days after        A case: its kind, what it gives, and words that it says.
 *
 * A case gives a number of findings, "clear", "not-assessable" or "off". Every check must have the
 * kinds "fires", "threshold" and "quiet". */
#include "scenario.h"
#include "support/tg-test.h"

typedef struct
{
  char *check, *outcome, *words, *lines;
} Case;

static GHashTable *kinds_seen;

static void
free_case (gpointer data)
{
  Case *self = data;

  g_free (self->check);
  g_free (self->outcome);
  g_free (self->words);
  g_free (self->lines);
  g_free (self);
}

static void
run_case (gconstpointer data)
{
  const Case *self = data;
  g_autoptr (TgResults) results = scenario_run (self->lines);
  const TgCheckResult *result = tg_results_get_check (results, tg_checks_find (self->check));
  g_autoptr (GString) said = g_string_new (result->why);
  g_autofree char *count = g_strdup_printf ("%u", result->n_findings);
  const char *outcome = result->n_findings > 0 ? count : tg_check_status_get_name (result->status);

  for (guint i = 0; i < results->findings->len; i++)
    {
      const TgFinding *finding = results->findings->pdata[i];

      if (finding->check == result->check)
        g_string_append_printf (said, " %s (%s, %u events)", finding->summary,
                                tg_severity_get_name (finding->severity), finding->rows->len);
    }
  if (!g_str_equal (outcome, self->outcome)
      || (self->words != NULL && strstr (said->str, self->words) == NULL))
    g_test_fail_printf ("It gave %s: %s", outcome, said->str);
  if (result->status == TG_CHECK_NOT_ASSESSABLE)
    g_assert_nonnull (result->why);
}

static void
add_case (const char *check, const char *shared, const char *text, guint number)
{
  g_auto (GStrv) parts = g_strsplit (text, "\n", 2);
  g_auto (GStrv) heading = g_strsplit (parts[0], ": ", 2);
  g_auto (GStrv) expected = g_strsplit (heading[1], " | ", 2);
  g_autofree char *path = g_strdup_printf ("/checks/%s/%u-%s", check, number, heading[0]);
  const Case self = { g_strdup (check), g_strdup (expected[0]), g_strdup (expected[1]),
                      g_strconcat (shared, "\n", parts[1], NULL) };

  g_hash_table_add (kinds_seen, g_strconcat (check, " ", heading[0], NULL));
  g_test_add_data_func_full (path, g_memdup2 (&self, sizeof self), run_case, free_case);
}

static void
add_cases (const char *path)
{
  g_autofree char *text = NULL;
  g_auto (GStrv) checks = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  checks = g_strsplit (text, "\n== ", -1);
  for (GStrv check = checks + 1; *check != NULL; check++)
    {
      g_auto (GStrv) cases = g_strsplit (*check, "\n-- ", -1);
      g_auto (GStrv) head = g_strsplit (cases[0], "\n", 2);

      g_assert_nonnull (tg_checks_find (head[0]));
      for (guint i = 1; cases[i] != NULL; i++)
        add_case (head[0], head[1] != NULL ? head[1] : "", cases[i], i);
    }
}

static void
test_every_check_has_cases (void)
{
  static const char *const kinds[] = { "fires", "threshold", "quiet" };

  g_assert_cmpuint (tg_checks_get_count (), ==, 60);
  for (guint i = 0; i < tg_checks_get_count (); i++)
    for (gsize kind = 0; kind < G_N_ELEMENTS (kinds); kind++)
      {
        g_autofree char *name = g_strconcat (tg_checks_get (i)->id, " ", kinds[kind], NULL);

        g_assert_cmpstr (g_hash_table_lookup (kinds_seen, name), ==, name);
      }
}

int
main (int argc, char **argv)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *folder = NULL;
  g_autoptr (GDir) files = NULL;

  tg_test_init (&argc, &argv);
  kinds_seen = seen;
  folder = g_test_build_filename (G_TEST_DIST, "analysis", "checks", NULL);
  files = g_dir_open (folder, 0, NULL);
  for (const char *name; (name = g_dir_read_name (files)) != NULL;)
    if (g_str_has_suffix (name, ".cases"))
      {
        g_autofree char *path = g_build_filename (folder, name, NULL);

        add_cases (path);
      }
  g_test_add_func ("/checks/every-check-has-cases", test_every_check_has_cases);
  return g_test_run ();
}
