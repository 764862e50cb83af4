/* docs/traceability.md is written from the registry of checks and from requirements.txt, and names
 * only tests that exist. TG_UPDATE_MANUAL=1 rewrites it. */
#include "analysis/checks/tg-signal-findings.h"
#include "analysis/checks/tg-use-case.h"
#include "selftest/tg-known-cases.h"
#include "support/tg-test.h"

static const struct
{
  const char *name, *label, *meaning;
  gboolean needs_test;
} statuses[] = {
  { "met", "Met", "Trailglass does this for its own records.", TRUE },
  { "partly", "Partly met", "It does, within the limit that the note gives.", TRUE },
  { "not-met", "**Not met**", "It does not.", FALSE },
  { "organisation", "Organisation", "It falls to your procedures.", FALSE },
  { "source", "Source system", "It falls to the system that captured the trial's data.", FALSE },
  { "not-applicable", "Not applicable", "It concerns something that Trailglass lacks.", FALSE },
};

static char *
read_file (const char *path)
{
  char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static GPtrArray *
read_assertions (void)
{
  g_autofree char *text =
      read_file (g_test_get_filename (G_TEST_DIST, "validation", "requirements.txt", NULL));

  return tg_known_cases_parse (text);
}

static char *
dup_id (const TgKnownCase *assertion)
{
  return g_strdup_printf ("%.*s-%s", (int) strcspn (assertion->subject, " "), assertion->subject,
                          assertion->name);
}

static char *
dup_note (const TgKnownCase *assertion)
{
  return g_strndup (assertion->lines,
                    *assertion->lines == '/' ? 0 : strcspn (assertion->lines, "\n"));
}

static GStrv
dup_tests (const TgKnownCase *assertion)
{
  g_autofree char *note = dup_note (assertion);
  const char *rest = assertion->lines + strlen (note);

  return g_strsplit_set (rest + (*rest == '\n'), " \n", -1);
}

static gsize
find_status (const TgKnownCase *assertion)
{
  for (gsize i = 0; i < G_N_ELEMENTS (statuses); i++)
    if (g_str_equal (statuses[i].name, assertion->answer))
      return i;
  g_error ("“%s” is no status", assertion->answer);
}

static void
append_use_cases (GString *out)
{
  g_string_append (out, "\n## Use cases\n\n| Use case | Concern | Tests |\n|---|---|---|\n");
  for (guint i = 0; i < tg_use_cases_get_count (); i++)
    {
      const TgUseCase *use_case = tg_use_cases_get (i);
      guint n_checks = 0;

      g_string_append_printf (out, "| %s | %s |", use_case->id, use_case->title);
      for (guint k = 0; k < tg_checks_get_count (); k++)
        if (g_str_equal (tg_checks_get (k)->use_case, use_case->id))
          g_string_append_printf (out, "%s `/checks/%s`", n_checks++ > 0 ? "," : "",
                                  tg_checks_get (k)->id);
      g_string_append (out, " |\n");
      g_assert_cmpuint (n_checks, >, 0);
    }
}

static void
append_patterns (GString *out)
{
  g_string_append (out, "\n## Patterns\n\n| Test | Looks for | Tests |\n|---|---|---|\n");
  for (guint i = 0; i < tg_pattern_tests_get_count (); i++)
    {
      const TgPatternTest *test = tg_pattern_tests_get (i);

      g_string_append_printf (out, "| %s | %s | `/checks/%s` |\n", test->title, test->description,
                              tg_pattern_test_get_check (test)->id);
    }
}

static void
append_statuses (GString *out, const GPtrArray *assertions)
{
  g_string_append (out, "\n## Part 11\n\n| Status | Assertions | Meaning |\n|---|--:|---|\n");
  for (gsize i = 0; i < G_N_ELEMENTS (statuses); i++)
    {
      guint count = 0;

      for (guint k = 0; k < assertions->len; k++)
        count += find_status (assertions->pdata[k]) == i;
      g_string_append_printf (out, "| %s | %u | %s |\n", statuses[i].label, count,
                              statuses[i].meaning);
    }
}

static void
append_assertion (GString *out, const TgKnownCase *assertion)
{
  g_autofree char *id = dup_id (assertion), *note = dup_note (assertion);
  g_auto (GStrv) tests = dup_tests (assertion);

  if (g_str_equal (assertion->name, "A"))
    g_string_append_printf (
        out, "\n### %s\n\n| Id | Assertion | Status | Note | Tests |\n|---|---|---|---|---|\n",
        assertion->subject);
  g_string_append_printf (out, "| %s | %s | %s | %s |", id, assertion->remark,
                          statuses[find_status (assertion)].label, note);
  for (GStrv test = tests; *test != NULL; test++)
    g_string_append_printf (out, "%s `%s`", test > tests ? "," : "", *test);
  g_string_append (out, " |\n");
}

static void
test_page_is_current (void)
{
  g_autoptr (GPtrArray) assertions = read_assertions ();
  g_autoptr (GString) page = g_string_new (
      "# Traceability\n\n"
      "This page ties each use case of audit trail review, each test of patterns, and each "
      "assertion about 21 CFR Part "
      "11, "
      "to the\ntests that show it. It is generated: [Validation](validation.md#traceability) says "
      "how, and how to\nread it.\n");

  append_use_cases (page);
  append_patterns (page);
  append_statuses (page, assertions);
  for (guint i = 0; i < assertions->len; i++)
    append_assertion (page, assertions->pdata[i]);
  tg_test_assert_page_is_current ("traceability.md", page->str);
}

/* Adds the first group of each match to the set @found. */
static void
add_matches (GHashTable *found, const char *pattern, const char *text)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  for (g_regex_match (regex, text, 0, &match); g_match_info_matches (match);
       g_match_info_next (match, NULL))
    g_hash_table_add (found, g_match_info_fetch (match, 1));
}

/* The paths that main() adds, in each program that its folder's meson.build names. */
static void
find_tests (const char *folder, GHashTable *found)
{
  g_autofree char *build_path = g_build_filename (folder, "meson.build", NULL);
  g_autofree char *build = NULL;
  g_autoptr (GDir) dir = NULL;

  if (!g_file_get_contents (build_path, &build, NULL, NULL))
    return;
  dir = g_dir_open (folder, 0, NULL);
  for (const char *name; (name = g_dir_read_name (dir)) != NULL;)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);
      g_autofree char *text =
          g_pattern_match_simple ("test-*.c", name) && strstr (build, name) != NULL
              ? read_file (path)
              : NULL;

      if (text != NULL)
        add_matches (found, "^ +(?:g_test_)?add\\w* \\(\\s*\"(/[^\"]+)\"", text);
      find_tests (path, found);
    }
}

static void
test_named_tests_exist (void)
{
  g_autoptr (GPtrArray) assertions = read_assertions ();
  g_autoptr (GHashTable) found = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  find_tests (g_test_get_dir (G_TEST_DIST), found);

  /* test-checks.c adds one for each row of the registry. */
  for (guint i = 0; i < tg_checks_get_count (); i++)
    g_hash_table_add (found, g_strconcat ("/checks/", tg_checks_get (i)->id, NULL));
  for (guint i = 0; i < assertions->len; i++)
    {
      const TgKnownCase *assertion = assertions->pdata[i];
      g_autofree char *id = dup_id (assertion), *note = dup_note (assertion);
      g_auto (GStrv) tests = dup_tests (assertion);

      if (*tests == NULL && statuses[find_status (assertion)].needs_test)
        g_test_fail_printf ("%s claims what no test shows.", id);
      if (*note == '\0' && !g_str_equal (assertion->answer, "met"))
        g_test_fail_printf ("%s needs a note.", id);
      for (GStrv test = tests; *test != NULL; test++)
        if (!g_hash_table_contains (found, *test))
          g_test_fail_printf ("%s names %s, which is no test.", id, *test);
    }
}

static void
test_every_assertion (void)
{
  g_autofree char *path = tg_test_shared_path ("reference/part11-requirements.txt");
  g_autofree char *text = path != NULL ? read_file (path) : NULL;
  g_autoptr (GPtrArray) assertions = read_assertions ();
  g_autoptr (GString) theirs = g_string_new (NULL), ours = g_string_new (NULL);
  g_auto (GStrv) lines = NULL;
  const char *requirement = "";

  if (text == NULL)
    return;
  lines = g_strsplit (text, "\n", -1);
  for (GStrv line = lines; *line != NULL; line++)
    if (g_str_has_prefix (*line, "# REQ-"))
      requirement = *line + strlen ("# REQ-");
    else if (g_regex_match_simple ("^[A-Z]\\. ", *line, 0, 0))
      g_string_append_printf (theirs, "%.*s-%c ", (int) strcspn (requirement, ":"), requirement,
                              **line);
  for (guint i = 0; i < assertions->len; i++)
    {
      g_autofree char *id = dup_id (assertions->pdata[i]);

      g_string_append_printf (ours, "%s ", id);
    }
  g_assert_cmpstr (ours->str, ==, theirs->str);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/traceability/page-is-current", test_page_is_current);
  g_test_add_func ("/traceability/named-tests-exist", test_named_tests_exist);
  g_test_add_func ("/traceability/every-assertion", test_every_assertion);
  return g_test_run ();
}
