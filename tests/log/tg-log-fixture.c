/* Logs and signers for the review tests. */
#include "log/tg-log-fixture.h"

#include <glib/gstdio.h>

/* The file is removed, so that the id is free for a namesake. */
static const TgIdentity *
ensure_identity (TgIdentity **identity, const char *id, const char *name)
{
  g_autofree char *lower = g_ascii_strdown (id, -1);
  g_autofree char *path =
      g_strdup_printf ("%s/trailglass/identities/%s.identity", g_get_user_data_dir (), lower);
  g_autoptr (GError) error = NULL;

  if (*identity == NULL)
    {
      *identity = tg_identity_create (id, name, PASSPHRASE, &error);
      g_assert_no_error (error);
      g_assert_no_errno (g_remove (path));
    }
  return *identity;
}

const TgIdentity *
fixture_monitor (void)
{
  static TgIdentity *identity;

  return ensure_identity (&identity, "monitor", "Site Monitor");
}

const TgIdentity *
fixture_manager (void)
{
  static TgIdentity *identity;

  return ensure_identity (&identity, "manager", "Data Manager");
}

const TgIdentity *
fixture_namesake (void)
{
  static TgIdentity *identity;

  return ensure_identity (&identity, "Monitor", "Site Monitor");
}

TgLog *
fixture_create (const char *name)
{
  g_autofree char *folder = tg_test_scratch_path (name);
  g_autoptr (GError) error = NULL;
  TgLog *log = tg_log_create (folder, &error);

  g_assert_no_error (error);
  return log;
}

TgLog *
fixture_open_log (const char *name)
{
  g_autofree char *folder = tg_test_scratch_path (name);
  g_autoptr (GError) error = NULL;
  TgLog *log = tg_log_open (folder, &error);

  g_assert_no_error (error);
  return log;
}

TgLogReport *
fixture_verify (const char *name)
{
  g_autofree char *folder = tg_test_scratch_path (name);

  return tg_log_verify (folder);
}

char *
fixture_read (const char *path)
{
  char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

void
fixture_write (const char *path, const char *text, gssize length)
{
  /* Without flags, GLib 2.74 skips the slow flush but does not truncate. */
  g_remove (path);
  g_assert_true (
      g_file_set_contents_full (path, text, length, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
}

void
fixture_copy (const char *from, const char *to)
{
  g_autofree char *folder = tg_test_scratch_path (from);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const char *name;

  while ((name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *source = g_build_filename (folder, name, NULL);
      g_autofree char *relative = g_build_filename (to, name, NULL);
      g_autofree char *target = tg_test_scratch_path (relative);
      g_autofree char *text = fixture_read (source);
      GStatBuf existing;

      if (g_stat (target, &existing) != 0 || (gsize) existing.st_size < strlen (text))
        fixture_write (target, text, -1);
    }
}

char *
fixture_chain_path (TgLog *log, const char *name, guint position)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (log);
  const TgLogEntry *entry = g_ptr_array_index (entries, position);
  g_autofree char *relative = g_strdup_printf ("%s/%s.log", name, entry->chain);

  return tg_test_scratch_path (relative);
}

void
fixture_forget (void)
{
  g_autofree char *state = g_build_filename (g_get_user_state_dir (), "trailglass", NULL);
  g_autofree char *unique = g_uuid_string_random ();
  g_autofree char *aside = g_strconcat (state, unique, NULL);

  g_assert_no_errno (g_rename (state, aside));
}

void
fixture_note (TgLog *log, const char *text)
{
  g_autoptr (JsonObject) body = json_object_new ();
  g_autoptr (GError) error = NULL;

  json_object_set_string_member (body, "text", text);
  tg_log_append (log, "note", body, &error);
  g_assert_no_error (error);
}

TgDecisionTarget
fixture_target (const char *finding_id)
{
  return (TgDecisionTarget){ finding_id, "digest",       "late-change", 2,
                             "days=30",  "Changed late", NULL,          NULL };
}

void
fixture_decide (TgLog *log, const TgIdentity *signer, const char *finding_id, TgVerdict verdict)
{
  const TgDecisionTarget target = fixture_target (finding_id);
  g_autoptr (GError) error = NULL;

  tg_ruling_sign (&(TgRuling){ verdict, .comment = "Matches the “source” \\ notes" }, log, signer,
                  &target, 1, NULL, &error);
  g_assert_no_error (error);
}

void
fixture_assert_damaged (const char *name, const char *place, const char *words)
{
  g_autofree char *folder = tg_test_scratch_path (name);
  g_autoptr (TgLogReport) report = tg_log_verify (folder);
  g_autoptr (GError) error = NULL;
  const GError *problem;

  g_assert_cmpuint (report->problems->len, >, 0);
  problem = g_ptr_array_index (report->problems, 0);
  tg_assert_contains (problem->message, place);
  tg_assert_contains (problem->message, words);

  g_assert_null (tg_log_open (folder, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_DAMAGED);
}

void
fixture_assert_sound (const char *name, guint n_entries)
{
  g_autoptr (TgLogReport) report = fixture_verify (name);

  for (guint i = 0; i < report->problems->len; i++)
    g_assert_no_error ((GError *) g_ptr_array_index (report->problems, i));
  g_assert_cmpuint (report->entries->len, ==, n_entries);
}

TgDecisions *
fixture_read_decisions (TgLog *log)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (log);

  return tg_decisions_new (entries, NULL);
}
