#include "case/handover/handover-support.h"

#include "case/deliveries/tg-case-import.h"
#include "case/review/tg-case-workflow.h"

static const TgIdentity *
ensure_identity (TgIdentity **identity, const char *id, const char *name)
{
  if (*identity == NULL)
    *identity = tg_test_create_identity (id, name, "seven lamps on a quay");
  return *identity;
}

const TgIdentity *
monitor (void)
{
  static TgIdentity *identity;

  return ensure_identity (&identity, "monitor", "Site Monitor");
}

const TgIdentity *
manager (void)
{
  static TgIdentity *identity;

  return ensure_identity (&identity, "manager", "Data Manager");
}

const char *
scratch (const char *name)
{
  g_autofree char *path = tg_test_scratch_path (name);

  return g_intern_string (path);
}

TgCase *
make_case (const char *name, const char *package)
{
  g_autoptr (GError) error = NULL;
  TgCase *opened;

  g_free (tg_test_write ("package/audit.csv", TRAIL, -1));
  opened = tg_case_import_into (scratch (name), (const char *[]){ scratch (package), NULL }, NULL,
                                NULL, NULL, &error);
  g_assert_no_error (error);
  return opened;
}

TgCase *
open_case (const char *name)
{
  g_autoptr (GError) error = NULL;
  TgCase *opened = tg_case_open (scratch (name), NULL, &error);

  g_assert_no_error (error);
  return opened;
}

gboolean
run_script (const char *script)
{
  int status = 1;

  g_assert_true (g_spawn_sync (
      scratch ("."), (char **) (const char *[]){ "sh", "-ec", script, NULL }, NULL,
      G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL, NULL, &status, NULL));
  return status == 0;
}

TgCase *
copy_case (const char *from, const char *to)
{
  g_autofree char *script = g_strdup_printf ("cp -r %s %s", from, to);

  g_assert_true (run_script (script));
  return open_case (to);
}

const TgSnapshot *
now (TgCase *opened)
{
  g_autoptr (TgSnapshot) snapshot = tg_case_dup_snapshot (opened);

  return snapshot;
}

const TgQueueItem *
item_at (TgCase *opened, guint position)
{
  g_assert_cmpuint (position, <, tg_queue_get_count (tg_snapshot_get_queue (now (opened))));
  return tg_queue_get (tg_snapshot_get_queue (now (opened)), position);
}

const char *const *
finding (TgCase *opened, guint position)
{
  static const char *ids[2];

  ids[0] = g_intern_string (item_at (opened, position)->finding->id);
  return ids;
}

void
decide (TgCase *opened, guint position, const TgIdentity *signer, TgVerdict verdict)
{
  g_autoptr (GError) error = NULL;

  tg_case_decide (opened, now (opened), finding (opened, position), signer, verdict,
                  "Seen in the source", &error);
  g_assert_no_error (error);
}

TgIntake
hand_over (TgCase *from, TgCase *to)
{
  g_autoptr (GError) error = NULL;
  TgIntake intake = { 0 };

  if (tg_case_export_log (from, scratch ("visit.tglog"), &error))
    tg_case_merge (to, scratch ("visit.tglog"), NULL, &intake, &error);
  g_assert_no_error (error);
  return intake;
}

const char *
list_problems (const char *name)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgCaseReport) report = tg_case_verify (scratch (name), NULL, &error);
  g_autoptr (GString) text = g_string_new (error != NULL ? error->message : NULL);

  for (guint i = 0; report != NULL && i < report->problems->len; i++)
    g_string_append_printf (text, "%s\n", ((GError *) report->problems->pdata[i])->message);
  return g_intern_string (text->str);
}

void
assert_refused (gboolean succeeded, GError **error, const char *words)
{
  g_assert_false (succeeded);
  tg_assert_contains ((*error)->message, words);
  g_clear_error (error);
}
