/* Creating, storing and unlocking identities. */
#include "identity/tg-signature.h"
#include "log/tg-log-fixture.h"

#include <glib/gstdio.h>

static char *
dup_identity_path (void)
{
  return g_build_filename (g_get_user_data_dir (), "trailglass/identities/dm1.identity", NULL);
}

static void
assert_unlock_fails (const char *id, const char *passphrase, TgError code)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (tg_identity_unlock (id, passphrase, &error));
  g_assert_error (error, TG_ERROR, (int) code);
}

static void
test_round_trip (void)
{
  g_autoptr (TgIdentity) made = tg_identity_create ("DM1", "Médecin", "caf\u00e9 au lait", NULL);
  g_autoptr (TgIdentity) unlocked = tg_identity_unlock ("dm1", "cafe\u0301 au lait", NULL);
  g_autofree char *signature = tg_identity_sign (unlocked, "message", 7);
  g_autofree char *name = tg_identity_read_name ("dm1", NULL);
  g_autofree char *path = dup_identity_path ();
  g_auto (GStrv) ids = tg_identity_list ();
  GStatBuf status;

  g_assert_cmpstr (tg_identity_get_id (unlocked), ==, "DM1");
  g_assert_cmpstr (name, ==, "Médecin");
  g_assert_cmpstrv (ids, ((const char *[]){ "dm1", NULL }));
  g_assert_true (tg_signature_verify (signature, tg_identity_get_public_key (made), "message", 7));
  g_assert_false (tg_signature_verify (signature, tg_identity_get_public_key (made), "massage", 7));
  g_assert_no_errno (g_stat (path, &status));
  g_assert_cmpuint (status.st_mode & 0777, ==, 0600);

  assert_unlock_fails ("dm1", "cafe au lait", TG_ERROR_DENIED);
  assert_unlock_fails ("dm1", "caf\xe9 au lait", TG_ERROR_DENIED);
  assert_unlock_fails ("dm2", "caf\u00e9 au lait", TG_ERROR_NOT_FOUND);
  g_assert_null (tg_identity_create ("dm1", "Another", PASSPHRASE, NULL));
}

static void
test_refused (void)
{
  static const char *const requests[][3] = {
    { "", "Name", PASSPHRASE },  { "../dm", "Name", PASSPHRASE },    { "d m", "Name", PASSPHRASE },
    { "dm", " ", PASSPHRASE },   { "dm", "Two\nlines", PASSPHRASE }, { "dm", "\xff", PASSPHRASE },
    { "dm", "Name", "ééééééé" },
  };
  g_auto (GStrv) ids = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (requests); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (tg_identity_create (requests[i][0], requests[i][1], requests[i][2], &error));
      g_assert_error (error, TG_ERROR, TG_ERROR_INVALID);
    }
  ids = tg_identity_list ();
  g_assert_null (ids[0]);
}

static void
test_edited_file (void)
{
  static const struct
  {
    const char *from, *to;
    TgError code;
  } edits[] = {
    { "Data Manager", "Inspector", TG_ERROR_DENIED },
    { "\"format\":1", "\"format\":2", TG_ERROR_NEWER },
    { "\"passes\":3", "\"passes\":3000000", TG_ERROR_DAMAGED },
    { "268435456", "268435456000", TG_ERROR_DAMAGED },
    { "\"dm1\"", "\"dm2\"", TG_ERROR_DAMAGED },
    { "}", "", TG_ERROR_DAMAGED },
  };
  g_autoptr (TgIdentity) made = tg_identity_create ("dm1", "Data Manager", PASSPHRASE, NULL);
  g_autofree char *path = dup_identity_path ();
  g_autofree char *original = fixture_read (path);

  g_assert_nonnull (made);
  for (gsize i = 0; i < G_N_ELEMENTS (edits); i++)
    {
      g_autoptr (GString) text = g_string_new (original);

      g_assert_cmpuint (g_string_replace (text, edits[i].from, edits[i].to, 0), ==, 1);
      fixture_write (path, text->str, -1);
      assert_unlock_fails ("dm1", PASSPHRASE, edits[i].code);
    }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/review/identity/round-trip", test_round_trip);
  g_test_add_func ("/review/identity/refused", test_refused);
  g_test_add_func ("/review/identity/edited-file", test_edited_file);
  return g_test_run ();
}
