/* Times opening and signing as the window does them, where no passphrase is in the way.
 *
 * Usage: time-log CASE fill ENTRIES DECISIONS    Lengthens the case's log.
 *        time-log CASE open | sign | sign-all
 *
 * The identity is "monitor", with the passphrase on standard input. */
#include "case/accounts/tg-case-access.h"
#include "case/review/tg-case-workflow.h"
#include "case/tg-case-private.h"
#include "log/tg-log-batch.h"

#include <stdio.h>
#include <sys/resource.h>
#include <time.h>

static GError *error;

static void
check (gboolean has_succeeded)
{
  if (!has_succeeded)
    g_error ("%s", error->message);
}

static void
decide (TgCase *opened, const TgIdentity *signer, guint n_findings)
{
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);
  const guint count = MIN (n_findings, tg_queue_get_count (tg_snapshot_get_queue (shown)));
  g_autofree const char **ids = g_new0 (const char *, count + 1);

  for (guint i = 0; i < count; i++)
    ids[i] = tg_queue_get (tg_snapshot_get_queue (shown), i)->finding->id;
  check (tg_case_decide (opened, shown, ids, signer, TG_VERDICT_EXPLAINED,
                         "Matches the source notes", &error));
}

/* The body of the log's last entry, a decision on the first finding, but on the one at @position.
 */
static char *
vary_decision (const TgSnapshot *shown, guint position)
{
  const TgLogEntry *model =
      tg_snapshot_get_entries (shown)->pdata[tg_snapshot_get_entries (shown)->len - 1];
  const TgFinding *findings[] = { tg_queue_get (tg_snapshot_get_queue (shown), 0)->finding,
                                  tg_queue_get (tg_snapshot_get_queue (shown), position)->finding };
  g_autofree char *old_digest = tg_finding_dup_digest (findings[0], tg_snapshot_get_trail (shown));
  g_autofree char *new_digest = tg_finding_dup_digest (findings[1], tg_snapshot_get_trail (shown));
  GString *body = g_string_new_len (model->body_text.data, (gssize) model->body_text.length);

  g_string_replace (body, findings[0]->id, findings[1]->id, 1);
  g_string_replace (body, old_digest, new_digest, 1);
  return g_string_free (body, FALSE);
}

/* In one write, since flushing each entry would take many minutes. */
static void
fill (TgCase *opened, const TgIdentity *signer, guint n_entries, guint n_decisions)
{
  static const TgUnwrittenEntry notes[] = {
    { .type = TG_ENTRY_OPENED,
      .body = "{\"program\":\"trailglass-cli\",\"command\":\"findings\"}" },
    { .type = TG_ENTRY_SIGNED_IN, .body = "{\"account\":\"monitor\",\"with\":\"id, passphrase\"}" },
    { .type = TG_ENTRY_VIEWED, .body = "{\"page\":\"timeline\",\"subject\":\"S00042\"}" },
  };
  g_autofree char *folder = tg_case_dup_path (opened, TG_LOG_FOLDER);
  g_autoptr (TgSnapshot) shown = NULL;
  g_autoptr (TgLogReport) log = NULL;
  g_auto (TgLogBatch) batch = { .case_id = tg_log_get_case_id (opened->log) };

  decide (opened, signer, 1);
  shown = tg_case_dup_snapshot (opened);
  batch.log = log = tg_log_verify (folder);
  check (tg_log_batch_begin (&batch, folder, &error));
  for (guint i = log->entries->len, n_decided = 1; i < n_entries; i++)
    {
      const gboolean decides = n_decided < (guint64) (i + 1) * n_decisions / n_entries;
      g_autofree char *body = decides ? vary_decision (shown, n_decided++) : NULL;
      const TgUnwrittenEntry decision = {
        .type = TG_ENTRY_DECISION, .body = body, .signer = signer, .meaning = TG_MEANING_REVIEWED
      };

      check (
          tg_log_batch_add (&batch, decides ? decision : notes[i % G_N_ELEMENTS (notes)], &error));
    }
  check (tg_log_batch_write (&batch, folder, &error));
}

static TgCase *
open_as_reader (const char *folder)
{
  TgCase *opened = tg_case_open (folder, NULL, &error);

  check (opened != NULL);
  tg_case_note (opened, TG_ENTRY_OPENED, "program", "trailglass", NULL);
  return opened;
}

static TgIdentity *
unlock (void)
{
  char passphrase[100] = "";
  TgIdentity *signer = tg_identity_unlock (
      "monitor", fgets (passphrase, sizeof passphrase, stdin) ? g_strchomp (passphrase) : "",
      &error);

  check (signer != NULL);
  return signer;
}

int
main (int argc, char **argv)
{
  const gboolean only_opens = argc == 3 && g_str_equal (argv[2], "open");
  g_autoptr (TgIdentity) signer = argc >= 3 && !only_opens ? unlock () : NULL;
  g_autoptr (TgCase) opened = signer != NULL ? open_as_reader (argv[1]) : NULL;
  const gint64 start = g_get_monotonic_time ();
  const clock_t start_ticks = clock ();
  struct rusage usage;

  if (argc == 5)
    fill (opened, signer, (guint) g_ascii_strtoull (argv[3], NULL, 10),
          (guint) g_ascii_strtoull (argv[4], NULL, 10));
  else if (only_opens)
    opened = open_as_reader (argv[1]);
  else if (argc == 3)
    decide (opened, signer, g_str_equal (argv[2], "sign-all") ? G_MAXUINT : 1);
  else
    return 2;

  getrusage (RUSAGE_SELF, &usage);
  printf ("%6.0f ms, %6.0f ms of processor time, peak %4ld MB\n",
          (double) (g_get_monotonic_time () - start) / 1000,
          (double) (clock () - start_ticks) * 1000 / CLOCKS_PER_SEC, usage.ru_maxrss / 1024);
  return 0;
}
