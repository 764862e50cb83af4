/* The secret is put in every place where a file or a reviewer could put it. */
#include "case/accounts/access-fixture.h"

#include "case/deliveries/tg-case-import.h"
#include "case/review/tg-case-review.h"
#include "case/review/tg-case-workflow.h"
#include "store/tg-query.h"

static const char trail[] =
    "timestamp,site,subject,visit,form,item,type,old_value,new_value,reason,user,note\n"
    "2024-01-01T10:00:00Z,1,002,V1,RAND,ARM,ITEM_VALUE_ENTERED,," SECRET "-active,,irt," SECRET "\n"
    "2024-01-01T10:00:00Z,1,001,V1,RAND,ARM,ITEM_VALUE_ENTERED,," SECRET "-placebo,,irt,\n"
    "2024-01-02T10:00:00Z,1,001,V1,VS,HR,ITEM_VALUE_ENTERED,,70,,crc,\n"
    "2024-01-03T10:00:00Z,1,001,V1,VS,HR,ITEM_VALUE_MODIFIED,70,72,,crc,\n"
    "2024-01-04T10:00:00Z,1,001,V1,RAND,ARM,ITEM_VALUE_MODIFIED," SECRET "-placebo," SECRET
    "-active,,crc,\n"
    "2024-01-05T10:00:00Z,1,002,V1,RAND,ARM,QUERY_CREATED,,,Is it " SECRET "?,cra,\n"
    "2024-01-06T10:00:00Z,1,002,V1,RAND,ARM,ITEM_VALUE_DELETED," SECRET "-active,,Not " SECRET
    ",crc,\n"
    "2024-01-07T10:00:00Z,1,002,V1,RAND,,FORM_SAVED,,,Set to " SECRET ",crc,\n"
    "2024-01-08T10:00:00Z,2," OTHER_SITE "-1,V1,VS,HR,ITEM_VALUE_ENTERED,,60,," OTHER_SITE "-crc,\n"
    "2024-01-09T10:00:00Z,2," OTHER_SITE "-1,V1,VS,HR,ITEM_VALUE_MODIFIED,60," OTHER_SITE
    ",," OTHER_SITE "-crc,\n"
    "2024-01-10T10:00:00Z,1,002,V1,RAND,ARM," SECRET "-action,," SECRET "-again,,crc,\n"
    "2024-01-11T10:00:00Z,1,001,V1,RAND,ARM,ITEM_VALUE_ENTERED,," SECRET ",one,cell,too," SECRET
    "\n";

static const char *const files[][2] = {
  { "package/trail.csv", trail },
  { "package/plan.ini", "[items]\nblinded = RAND.ARM\n[blinding]\nroles = Monitor\n" },
  { "package/dm.csv", "USUBJID,SITEID,AGE,ACTARM\n002,1,50," SECRET "-active\n001,1,40," SECRET
                      "-placebo\n" OTHER_SITE "-1,2,30,\n" },
  { "package/suppdm.csv", "USUBJID,QNAM,QVAL\n001,ARM," SECRET "-placebo\n001,SMOKER,No\n" },
};

TgCase *
study_import (void)
{
  g_autofree char *folder = tg_test_scratch_path ("case");
  g_autofree char *package = tg_test_scratch_path ("package");
  g_autoptr (GError) error = NULL;
  TgCase *opened;

  for (gsize i = 0; i < G_N_ELEMENTS (files); i++)
    g_free (tg_test_write (files[i][0], files[i][1], -1));
  opened = tg_case_import_into (folder, (const char *const[]){ package, NULL }, NULL, NULL, NULL,
                                &error);
  g_assert_no_error (error);
  return opened;
}

TgIdentity *
study_new_identity (const char *id)
{
  g_autofree char *name = g_strconcat ("The ", id, NULL);

  return tg_test_create_identity (id, name, PASSPHRASE);
}

void
study_enrol (TgCase *opened, const TgIdentity *signer, const TgIdentity *person, TgRoleSet roles,
             const char *site)
{
  g_autoptr (TgPerson) key = tg_identity_read_person (tg_identity_get_id (person), NULL);
  g_autoptr (GError) error = NULL;

  tg_case_enrol (opened, signer, key, &(TgGrant){ roles, (const char *const[]){ site, NULL } },
                 "Staff card seen", &error);
  g_assert_no_error (error);
}

void
study_sign_in (TgCase *opened, const char *id)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgIdentity) identity =
      tg_case_sign_in (opened, &(TgCredentials){ id, PASSPHRASE, NULL }, &error);

  g_assert_no_error (error);
}

static void
comment_on_everything (TgCase *opened, const TgIdentity *signer)
{
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i < tg_queue_get_count (tg_snapshot_get_queue (shown)); i++)
    {
      const TgFinding *finding = tg_queue_get (tg_snapshot_get_queue (shown), i)->finding;
      const char *item =
          tg_finding_get_text (finding, tg_snapshot_get_trail (shown), TG_COLUMN_ITEM);
      const char *site =
          tg_finding_get_text (finding, tg_snapshot_get_trail (shown), TG_COLUMN_SITE);
      const char *comment = g_strcmp0 (item, "ARM") == 0 ? "It is " SECRET
                            : g_strcmp0 (site, "2") == 0 ? "Ask " OTHER_SITE
                                                         : "Matches the source";

      tg_case_decide (opened, shown, (const char *const[]){ finding->id, NULL }, signer,
                      TG_VERDICT_EXPLAINED, comment, &error);
      g_assert_no_error (error);
    }
}

static void
add_own_findings (TgCase *opened, const TgIdentity *signer)
{
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);
  g_autofree char *event = tg_trail_dup_cell (tg_snapshot_get_trail (shown), 0, TG_COLUMN_ID);
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (GError) error = NULL;

  g_free (tg_case_raise_finding (opened, (const char *const[]){ event, NULL }, "Why " SECRET "?",
                                 TG_SEVERITY_HIGH, signer, &error));
  g_assert_no_error (error);
  tg_filter_add (filter, TG_COLUMN_NEW_VALUE, SECRET "-active", FALSE);
  g_free (tg_case_save_check (
      opened, &(TgCheckDefinition){ "On " SECRET, TG_SEVERITY_LOW, TG_PER_EVENT, filter }, signer,
      &error));
  g_assert_no_error (error);
}

TgCase *
study_import_reviewed (const char *site)
{
  g_autoptr (TgIdentity) admin = study_new_identity ("admin");
  g_autoptr (TgIdentity) monitor = study_new_identity ("monitor");
  TgCase *opened = study_import ();

  study_enrol (opened, admin, admin,
               TG_ROLE_SET (TG_ACCOUNT_ADMINISTRATOR) | TG_ROLE_SET (TG_ACCOUNT_DATA_MANAGER),
               NULL);
  study_enrol (opened, admin, monitor, TG_ROLE_SET (TG_ACCOUNT_MONITOR), site);
  study_sign_in (opened, "admin");
  add_own_findings (opened, admin);
  comment_on_everything (opened, admin);
  return opened;
}

char *
study_read_output (const char *path)
{
  /* Without white space, a value that a line break has parted is whole again. */
  static const char script[] =
      "case $1 in\n"
      "  *.pdf) { pdftotext -raw \"$1\" -; pdfinfo \"$1\"; } | tr -d '[:space:]' ;;\n"
      "  *.xlsx | *.zip) unzip -c \"$1\" ;;\n"
      "  *) cat \"$1\" ;;\n"
      "esac | tr '\\0' ' '";
  g_autofree char *warnings = NULL;
  char *contents = NULL;

  g_assert_true (
      g_spawn_sync (NULL, (char **) (const char *[]){ "sh", "-c", script, "sh", path, NULL }, NULL,
                    G_SPAWN_SEARCH_PATH, NULL, NULL, &contents, &warnings, NULL, NULL));
  g_assert_cmpstr (warnings, ==, "");
  g_assert_cmpstr (contents, !=, "");
  return contents;
}

void
study_assert_hidden (const char *text, const char *secret, const char *where)
{
  g_autofree char *lower_text = g_ascii_strdown (text, -1);
  g_autofree char *lower_secret = g_ascii_strdown (secret, -1);

  if (strstr (lower_text, lower_secret) != NULL)
    g_error ("%s shows “%s”:\n%s", where, secret, text);
}
