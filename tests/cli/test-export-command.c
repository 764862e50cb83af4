/* The export command, and what reaches a terminal. The first argument is trailglass-cli. */
#include "support/tg-test-cli.h"
#include "support/tg-test.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* Clears the screen, rings, and reverses the text after it. */
#define CONTROLS "\033[2J\a\xc2\x9b\xe2\x80\xae"

#define TRAIL                                                                                      \
  "timestamp,site,subject,form,item,type,old_value,new_value,reason,user\n"                        \
  "2024-01-01T10:00:00Z,1,001,VS,HR,ITEM_VALUE_ENTERED,,-70,,crc\n"                                \
  "2024-01-02T10:00:00Z,1,001,VS,HR,ITEM_VALUE_MODIFIED,-70,=7+1,,crc\n"                           \
  "2024-01-03T10:00:00Z,2" CONTROLS ",002,VS,HR,ITEM_VALUE_MODIFIED,8,9" CONTROLS ",,pi" CONTROLS  \
  "\n"

static GString *screen;

/* Runs in the scratch folder on a terminal of its own, and leaves what that was sent in screen. */
static int
run (const char *arguments)
{
  g_auto (Outcome) outcome = { 0 };
  const int terminal = posix_openpt (O_RDWR | O_NOCTTY | O_CLOEXEC);
  char block[4096];
  gssize length;

  g_assert_true (terminal >= 0 && grantpt (terminal) == 0 && unlockpt (terminal) == 0);
  tg_test_begin_cli (arguments, (Surroundings){ .terminal = ptsname (terminal) });
  g_string_truncate (screen, 0);
  while ((length = read (terminal, block, sizeof block)) > 0)
    g_string_append_len (screen, block, length);
  close (terminal);
  outcome = tg_test_end_cli ();
  return outcome.status;
}

/* NULL if there is no such scratch file. Valid until the next call. */
static const char *
read_file (const char *name)
{
  static char *text;
  g_autofree char *path = tg_test_scratch_path (name);

  g_clear_pointer (&text, g_free);
  g_file_get_contents (path, &text, NULL, NULL);
  return text;
}

/* Blank lines keep the share of control characters below that of a binary file. */
static void
write_padded (const char *name, const char *rows)
{
  g_autofree char *padding = g_strnfill (1000, '\n');
  g_autofree char *text = g_strconcat (rows, padding, NULL);

  g_free (tg_test_write (name, text, -1));
}

static void
import_trail (void)
{
  write_padded ("in/trail" CONTROLS ".csv", TRAIL);
  write_padded ("in/labs.csv", "subject,test" CONTROLS "\n001,K" CONTROLS "\n");
  g_assert_cmpint (run ("import case in"), ==, 0);
}

static void
test_formats (void)
{
  static const char *const expected[][3] = {
    { "export case --output a.csv", "a.csv", ",-70,'=7+1," },
    { "export case --raw --output a.csv", "a.csv", ",-70,=7+1," },
    { "export case --output a.json", "a.json", "\"new_value\": \"=7+1\"" },
    { "export case --output a.XLSX", "a.XLSX", "PK" },
    { "export case --output a.sqlite", "a.sqlite", "SQLite format 3" },
    { "export case --format odm --output a", "a", "ODMVersion=\"1.3.2\"" },
    { "export case --at 2024-01-01 --site 1 --output a.csv", "a.csv", ",HR,-70," },
    { "findings case --output b.xlsx", "b.xlsx", "PK" },
    { "info case --format xlsx --output b", "b", "PK" },
  };

  import_trail ();
  for (gsize i = 0; i < G_N_ELEMENTS (expected); i++)
    {
      g_assert_cmpint (run (expected[i][0]), ==, 0);
      tg_assert_contains (read_file (expected[i][1]), expected[i][2]);
    }
  g_assert_cmpint (run ("export case --subject 002 --output a.csv"), ==, 0);
  tg_assert_contains (screen->str, "Events exported: 1.");
  g_assert_null (strstr (read_file ("a.csv"), "crc"));
}

static void
test_refusals (void)
{
  import_trail ();
  g_assert_cmpint (run ("export case"), ==, 2);
  g_assert_cmpint (run ("events case --format xlsx"), ==, 2);
  g_assert_cmpint (run ("export case --output a"), ==, 2);
  g_assert_cmpint (run ("export case --format pdf --output a"), ==, 2);
  g_assert_cmpint (run ("export case --format odm --at end --output a"), ==, 2);
  g_assert_cmpint (run ("export case --format csv --at soon --output a"), ==, 2);
  g_assert_cmpint (run ("export case --format csv --at end --user pi --output a"), ==, 2);
  g_assert_null (read_file ("a"));

  g_assert_cmpint (run ("export case --output missing/a.csv"), ==, 1);
  tg_assert_contains (screen->str, "missing/a.csv");
  g_assert_cmpint (run ("export case --output case/log/a.csv"), ==, 1);
  g_assert_null (read_file ("case/log/a.csv"));
}

static void
test_blinded_and_logged (void)
{
  g_free (tg_test_write ("in/plan.ini", "[items]\nblinded = VS.HR\n", -1));
  import_trail ();
  for (const char *const *name = (const char *const[]){ "a.csv", "a.json", "a.xml", NULL };
       *name != NULL; name++)
    {
      g_autofree char *line = g_strconcat ("export case --output ", *name, NULL);

      g_assert_cmpint (run (line), ==, 0);
      tg_assert_contains (screen->str, "Blinded items are masked");
      tg_assert_contains (read_file (*name), "ITEM_VALUE_MODIFIED");
      g_assert_null (strstr (read_file (*name), "=7+1"));
    }
  g_assert_cmpint (run ("log case"), ==, 0);
  tg_assert_contains (screen->str, "opened");
  tg_assert_contains (screen->str, "exported");
}

static void
assert_screen_is_safe (void)
{
  /* The program itself clears its line of progress. */
  g_string_replace (screen, "\033[K", "", 0);
  g_assert_cmpstr (strpbrk (screen->str, "\033\a"), ==, NULL);
  g_assert_cmpstr (strstr (screen->str, "\xc2\x9b"), ==, NULL);
  g_assert_cmpstr (strstr (screen->str, "\xe2\x80\xae"), ==, NULL);
}

static void
test_terminal (void)
{
  static const char *const showing_imported_text[] = {
    "info case",
    "events case",
    "events case --format csv",
    "events case --format csv --raw",
    "dataset case labs --format csv",
    "state case",
    "history case",
    "findings case --format csv",
    "scorecard case --format csv",
    "diff case --from start",
    ("events case --sort " CONTROLS),
  };
  static const char *const commands[] = {
#define TG_COMMAND(name) #name,
#include "cli/tg-commands.def"
#undef TG_COMMAND
  };
  static const char *const endings[] = { "", " --format csv", " --format json" };

  import_trail ();
  assert_screen_is_safe ();
  for (gsize i = 0; i < G_N_ELEMENTS (showing_imported_text); i++)
    {
      run (showing_imported_text[i]);
      tg_assert_contains (screen->str, "␛[2J");
      assert_screen_is_safe ();
    }
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    for (gsize j = 0; j < G_N_ELEMENTS (endings); j++)
      {
        g_autofree char *name = g_strdelimit (g_strdup (commands[i]), "_", '-');
        g_autofree char *line = g_strconcat (name, " case", endings[j], NULL);

        run (line);
        assert_screen_is_safe ();
      }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  screen = g_string_new (NULL);
  g_test_add_func ("/export-command/formats", test_formats);
  g_test_add_func ("/export-command/refusals", test_refusals);
  g_test_add_func ("/export-command/blinded-and-logged", test_blinded_and_logged);
  g_test_add_func ("/export-command/terminal", test_terminal);
  return g_test_run ();
}
