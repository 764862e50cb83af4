/* The registry of the self-test's parts, running them, and judging each case. */
#include "core/tg-error.h"
#include "core/tg-user-folders.h"
#include "selftest/tg-selftest-private.h"

#include <locale.h>

static const struct
{
  const char *title;
  const char *method;
  void (*run) (TgSelftestRun *run);
} parts[TG_N_SELFTEST_PARTS] = {
  [TG_SELFTEST_READERS] = { N_ ("Readers"),
                            N_ ("Each file is imported into a new case. Its format, and the named "
                                "columns of its events or rows, must be as written down. “-” is a "
                                "value that is absent. A damaged or ambiguous file must be "
                                "refused."),
                            tg_selftest_try_readers },
  [TG_SELFTEST_CHECKS] = { N_ ("Checks"),
                           N_ ("Each check meets a fault that it must find (fires), cases at its "
                               "limit (threshold), and data that it must pass over (quiet). An "
                               "event is given as its day in 2024, its type, its form and item, "
                               "and other columns. Unless it says otherwise, it is by the "
                               "coordinator crc at 10:00 UTC, at visit V1 of subject S1 at site A. "
                               "Site B is in Tokyo. “times” repeats an event, and “#” is its "
                               "number. A pattern’s test meets a study in which site A has its "
                               "habit (fires), one "
                               "in which no site has (quiet), and one that is too small to judge "
                               "(lacks). There “for” "
                               "repeats the events for each site, subject and visit. In a sum in "
                               "braces, n and k are the "
                               "numbers of the subject and the visit, and any other letter is a "
                               "fixed draw from 0 to 1."),
                           tg_selftest_try_checks },
  [TG_SELFTEST_EPISODES] = { N_ ("Episodes"),
                             N_ ("Events are given as for the checks. Their findings must fall "
                                 "into the episodes that the manual’s rules give, each stated "
                                 "as its severity, its kind and its number of findings."),
                             tg_selftest_try_episodes },
  [TG_SELFTEST_INDICATORS] = { N_ ("Indicators"),
                               N_ ("A study of two subjects at sites A and B is imported. Each "
                                   "site’s numerator and denominator must be those worked out "
                                   "from the indicator’s definition."),
                               tg_selftest_try_indicators },
  [TG_SELFTEST_STATISTICS] = { N_ ("Statistics"),
                               N_ ("Each line is a group: its numerator and denominator, or its "
                                   "values. Two-sided p-values, standard deviations and funnel "
                                   "scores must agree with R 4.2.2 to seven digits. Flags are each "
                                   "group’s SD flag and relative flag."),
                               tg_selftest_try_statistics },
  [TG_SELFTEST_SIGNATURES] = { N_ ("Signatures"),
                               N_ ("Hashes, signatures and one-time codes must match published "
                                   "test vectors. OpenSSL must accept what Trailglass signs, and "
                                   "Trailglass what OpenSSL signed."),
                               tg_selftest_try_signatures },
  [TG_SELFTEST_TAMPERING] = { N_ ("Tamper detection"),
                              N_ ("A study is imported, a decision is signed, and the case is "
                                  "sealed. One change at a time is then made to its files, "
                                  "verified, and undone."),
                              tg_selftest_try_tampering },
};

const char *
tg_selftest_part_get_title (TgSelftestPart part)
{
  return _ (parts[part].title);
}

const char *
tg_selftest_part_get_method (TgSelftestPart part)
{
  return _ (parts[part].method);
}

static void
free_result (gpointer data)
{
  TgSelftestResult *self = data;

  g_free (self->number);
  g_free (self->subject);
  g_free (self->preamble);
  g_free (self->name);
  g_free (self->given);
  g_free (self->expected);
  g_free (self->actual);
  g_free (self);
}

/* The temporary folder's name would make no two reports alike. */
static char *
dup_actual (const TgSelftestRun *run, const TgObserved *observed)
{
  g_autofree char *prefix = g_strconcat (run->folder, G_DIR_SEPARATOR_S, NULL);
  GString *text = g_string_new (NULL);

  if (observed->error != NULL)
    g_string_printf (text, _ ("Could not be carried out: %s"), observed->error->message);
  else
    g_string_append (text, observed->actual);
  if (observed->said != NULL && *observed->said != '\0')
    g_string_append_printf (text, "\n%s", observed->said);
  g_string_replace (text, prefix, "", 0);
  return g_string_free (text, FALSE);
}

void
tg_selftest_record (TgSelftestRun *run, const TgObserved *observed)
{
  GPtrArray *results = run->test->results[run->part];
  const char *words = run->test->compares_wording ? observed->words : NULL;
  const TgSelftestResult result = {
    .number = g_strdup_printf ("%u.%u", run->part + 1, results->len + 1),
    .subject = g_strdup (observed->subject),
    .preamble = g_strdup (observed->preamble),
    .name = g_strdup (observed->name),
    .given = g_strdup (observed->given),
    .expected = words != NULL ? g_strdup_printf ("%s\n… %s …", observed->expected, words)
                              : g_strdup (observed->expected),
    .actual = dup_actual (run, observed),
    .passed =
        observed->error == NULL && g_strcmp0 (observed->expected, observed->actual) == 0
        && (words == NULL || (observed->said != NULL && strstr (observed->said, words) != NULL)),
  };

  g_ptr_array_add (results, g_memdup2 (&result, sizeof result));
  run->test->n_cases++;
  run->test->n_failed += !result.passed;
}

static gboolean
step (const TgSelftestRun *run, double fraction, GError **error)
{
  return tg_progress_step (run->progress, tg_selftest_part_get_title (run->part),
                           (run->part + fraction) / TG_N_SELFTEST_PARTS, error);
}

static void
record_gap (TgSelftestRun *run, const char *subject, const char *gap)
{
  tg_selftest_record (run, &(TgObserved){ .subject = subject,
                                          .name = _ ("Coverage"),
                                          .expected = _ ("It is in the program, and has a case."),
                                          .actual = gap });
}

void
tg_selftest_try_cases (TgSelftestRun *run, const char *path,
                       const char *(*get_subject) (guint index),
                       void (*try_case) (TgSelftestRun *run, const TgKnownCase *known))
{
  g_autoptr (GPtrArray) untried = tg_known_cases_load (path);
  const double n_cases = untried->len;
  const char *subject;

  for (guint i = 0; (subject = get_subject (i)) != NULL; i++)
    {
      const guint n_before = untried->len;

      for (guint k = 0; k < untried->len;)
        if (!g_str_equal (((const TgKnownCase *) untried->pdata[k])->subject, subject))
          k++;
        else if (step (run, 1 - untried->len / n_cases, NULL))
          {
            try_case (run, untried->pdata[k]);
            g_ptr_array_remove_index (untried, k);
          }
        else
          return;
      if (untried->len == n_before)
        record_gap (run, subject, _ ("It has no case."));
    }
  for (guint k = 0; k < untried->len; k++)
    record_gap (run, ((const TgKnownCase *) untried->pdata[k])->subject,
                _ ("It is not in the program."));
}

static TgSelftest *
run_parts (TgSelftestPart first, TgSelftestPart last, const TgProgress *progress, GError **error)
{
  g_autoptr (TgSelftest) self = g_new0 (TgSelftest, 1);
  g_autoptr (GError) problem = NULL;
  g_autofree char *folder = g_dir_make_tmp ("trailglass-selftest-XXXXXX", &problem);
  TgSelftestRun run = { self, first, progress, folder };
  const char *const header_id = ""; /* Only a translation has a text for it. */
  gboolean goes_on = TRUE;

  for (TgSelftestPart part = 0; part < TG_N_SELFTEST_PARTS; part++)
    self->results[part] = g_ptr_array_new_with_free_func (free_result);
  if (folder == NULL)
    {
      tg_fail (error, TG_ERROR_STORAGE,
               _ ("The self-test has nowhere to work: %s. Set TMPDIR to a folder that you can "
                  "write to."),
               problem->message);
      return NULL;
    }
  self->started = g_get_real_time ();

  self->compares_wording = *dgettext (GETTEXT_PACKAGE, header_id) == '\0'
                           && g_str_equal (localeconv ()->decimal_point, ".");

  tg_user_folders_divert (folder);
  for (; goes_on && run.part <= last; run.part++)
    {
      if (step (&run, 0, NULL))
        parts[run.part].run (&run);
      goes_on = step (&run, 1, error);
    }
  tg_user_folders_divert (NULL);
  tg_selftest_remove_folder (folder);
  return goes_on ? g_steal_pointer (&self) : NULL;
}

TgSelftest *
tg_selftest_run (const TgProgress *progress, GError **error)
{
  return run_parts (0, TG_N_SELFTEST_PARTS - 1, progress, error);
}

TgSelftest *
tg_selftest_run_part (TgSelftestPart part, GError **error)
{
  return run_parts (part, part, NULL, error);
}

void
tg_selftest_free (TgSelftest *self)
{
  for (TgSelftestPart part = 0; part < TG_N_SELFTEST_PARTS; part++)
    g_ptr_array_unref (self->results[part]);
  g_free (self);
}

guint
tg_selftest_count_failures (const TgSelftest *self, TgSelftestPart part)
{
  guint count = 0;

  for (guint i = 0; i < self->results[part]->len; i++)
    count += !((const TgSelftestResult *) self->results[part]->pdata[i])->passed;
  return count;
}

char *
tg_selftest_dup_verdict (const TgSelftest *self)
{
  if (self->n_failed == 0)
    return g_strdup_printf (ngettext ("PASSED: %u case gave its known answer.",
                                      "PASSED: all %u cases gave their known answers.",
                                      self->n_cases),
                            self->n_cases);
  return g_strdup_printf (ngettext ("FAILED: %u of %u cases did not give its known answer.",
                                    "FAILED: %u of %u cases did not give their known answers.",
                                    self->n_failed),
                          self->n_failed, self->n_cases);
}
