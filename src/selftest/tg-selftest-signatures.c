/* The test vectors are those of FIPS 180-2, appendix B.1; RFC 8032, section 7.1, test 1; and the
 * last six digits of RFC 6238, appendix B. The built-in identity and log were put together from
 * docs/log-format.md without Trailglass, around that test's key. */
#include "case/evidence/tg-case-layout.h"
#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "identity/tg-signature.h"
#include "selftest/tg-selftest-private.h"

#include <glib/gstdio.h>
#include <openssl/evp.h>

#define RFC_8032_KEY "11qYAYKxCrfVS/7TyWQHOg7hcvPapiMlrwIaaPcHURo="
#define RFC_8032_SIGNATURE                                                                         \
  "5VZDAMNgrHKQhuLMgG6CioSHfx645dl02HPgZSJJAVVfuIIVkKM7rMYeOXAc+bRr0lv18FlbviRlUUFDjnoQCw=="
#define DECISION "explained|" TG_SELFTEST_COMMENT "|selftest|Self-test|reviewed"
#define ACCEPTED N_ ("Accepted")
#define REFUSED N_ ("Refused")

/* Each returns what happened, or NULL with @error. */
typedef char *(*Trial) (TgSelftestRun *run, GError **error);

static char *
say_whether (gboolean is_accepted)
{
  return g_strdup (is_accepted ? _ (ACCEPTED) : _ (REFUSED));
}

/* Only the error that stands for a refusal counts as one. */
static char *
say_whether_refused (TgError refusal, GError **error)
{
  if (*error == NULL)
    return say_whether (TRUE);
  if (!g_error_matches (*error, TG_ERROR, (int) refusal))
    return NULL;
  g_clear_error (error);
  return say_whether (FALSE);
}

static char *
hash_abc (TgSelftestRun *run, GError **error)
{
  return tg_digest_hex_of ("abc", 3);
}

static char *
sign_nothing (TgSelftestRun *run, GError **error)
{
  g_autoptr (TgIdentity) signer = tg_selftest_unlock (run, TG_SELFTEST_PASSPHRASE, error);

  return signer != NULL ? tg_identity_sign (signer, "", 0) : NULL;
}

static char *
verify_published (TgSelftestRun *run, GError **error)
{
  return say_whether (tg_signature_verify (RFC_8032_SIGNATURE, RFC_8032_KEY, "", 0));
}

static char *
verify_moved (TgSelftestRun *run, GError **error)
{
  return say_whether (tg_signature_verify (RFC_8032_SIGNATURE, RFC_8032_KEY, "x", 1));
}

static char *
make_codes (TgSelftestRun *run, GError **error)
{
  g_autoptr (TgTotp) totp = tg_totp_new ();
  g_autofree char *first = NULL, *second = NULL;

  for (guint i = 0; i < sizeof totp->secret; i++)
    totp->secret[i] = (guint8) "1234567890"[i % 10];
  first = tg_totp_dup_code (totp, tg_totp_get_step (59 * G_TIME_SPAN_SECOND));
  second = tg_totp_dup_code (totp, tg_totp_get_step (1111111109 * G_TIME_SPAN_SECOND));
  return g_strjoin (" ", first, second, NULL);
}

static char *
unlock_wrongly (TgSelftestRun *run, GError **error)
{
  g_autoptr (TgIdentity) signer = tg_selftest_unlock (run, TG_SELFTEST_PASSPHRASE "!", error);

  return say_whether_refused (TG_ERROR_DENIED, error);
}

static char *
unlock_renamed (TgSelftestRun *run, GError **error)
{
  g_autoptr (GBytes) file = tg_known_file_load ("signatures/selftest.identity");
  GString *text =
      g_string_new_len (g_bytes_get_data (file, NULL), (gssize) g_bytes_get_size (file));
  g_autoptr (GBytes) edited = NULL;
  g_autoptr (TgIdentity) signer = NULL;

  g_string_replace (text, "Self-test", "Inspector", 1);
  edited = g_string_free_to_bytes (text);
  if (tg_selftest_write (run, TG_SELFTEST_IDENTITY_FILE, edited, error))
    signer = tg_identity_unlock (TG_SELFTEST_ID, TG_SELFTEST_PASSPHRASE, error);
  return say_whether_refused (TG_ERROR_DENIED, error);
}

static char *
read_foreign_log (TgSelftestRun *run, GError **error)
{
  g_autofree char *folder = tg_selftest_dup_path (run, "foreign");
  g_autoptr (TgLogReport) report = NULL;

  if (!tg_selftest_unpack (run, "signatures/openssl.log",
                           "foreign/11111111111111111111111111111111" TG_CHAIN_SUFFIX, error))
    return NULL;
  report = tg_log_verify (folder);
  if (!tg_log_report_check (report, error))
    return NULL;
  return g_strdup (((const TgLogEntry *) report->heads->pdata[0])->hash);
}

static TgCase *
decide_in_new_case (TgSelftestRun *run, const char *name, GError **error)
{
  g_autoptr (TgIdentity) signer = tg_selftest_unlock (run, TG_SELFTEST_PASSPHRASE, error);
  g_autoptr (TgCase) opened = signer != NULL ? tg_selftest_import_study (run, name, error) : NULL;

  return opened != NULL && tg_selftest_decide (opened, signer, error) ? g_steal_pointer (&opened)
                                                                      : NULL;
}

static char *
read_decision_back (TgSelftestRun *run, GError **error)
{
  g_autoptr (TgCase) decided = decide_in_new_case (run, "rebuilt", error);
  g_autofree char *index = tg_selftest_dup_path (run, "rebuilt" TG_CASE_SUFFIX "/" TG_INDEX_FILE);
  g_autoptr (TgCase) opened = NULL;
  g_autoptr (TgSnapshot) shown = NULL;
  const TgDecision *decision;

  g_remove (index);
  if (decided != NULL)
    opened = tg_case_open (tg_case_get_folder (decided), NULL, error);
  if (opened == NULL)
    return NULL;
  shown = tg_case_dup_snapshot (opened);
  if (tg_queue_get (tg_snapshot_get_queue (shown), 0)->status != TG_FINDING_DECIDED)
    return g_strdup (
        tg_finding_status_get_label (tg_queue_get (tg_snapshot_get_queue (shown), 0)->status));
  decision = tg_queue_get (tg_snapshot_get_queue (shown), 0)->decision;
  return g_strjoin ("|", tg_verdict_get_name (decision->verdict), decision->comment,
                    decision->entry->actor, decision->entry->signer_name, decision->entry->meaning,
                    NULL);
}

static gboolean
openssl_verifies (const char *message, const char *signature_text)
{
  gsize key_length = 0, length = 0;
  g_autofree guint8 *key_bytes = g_base64_decode (RFC_8032_KEY, &key_length);
  g_autofree guint8 *signature = g_base64_decode (signature_text, &length);
  EVP_PKEY *key = EVP_PKEY_new_raw_public_key (EVP_PKEY_ED25519, NULL, key_bytes, key_length);
  EVP_MD_CTX *context = EVP_MD_CTX_new ();
  const gboolean holds =
      EVP_DigestVerifyInit (context, NULL, NULL, NULL, key) == 1
      && EVP_DigestVerify (context, signature, length, (const guint8 *) message, strlen (message))
             == 1;

  EVP_MD_CTX_free (context);
  EVP_PKEY_free (key);
  return holds;
}

static char *
verify_elsewhere (TgSelftestRun *run, GError **error)
{
  g_autoptr (TgCase) opened = decide_in_new_case (run, "signed", error);
  g_autoptr (TgSnapshot) shown = opened != NULL ? tg_case_dup_snapshot (opened) : NULL;
  g_auto (GStrv) fields = NULL;
  g_autofree char *hash = NULL;

  if (shown == NULL)
    return NULL;
  fields = g_strsplit (((const TgLogEntry *) tg_snapshot_get_entries (shown)
                            ->pdata[tg_snapshot_get_entries (shown)->len - 1])
                           ->line,
                       "\t", -1);
  hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, fields[0], -1);
  return say_whether (g_strv_length (fields) == 3 && g_str_equal (hash, fields[1])
                      && openssl_verifies (fields[0], fields[2]));
}

static char *
sign_as_another (TgSelftestRun *run, GError **error)
{
  g_autoptr (TgCase) opened = decide_in_new_case (run, "enrolled", error);
  g_autofree char *path = tg_selftest_dup_path (run, TG_SELFTEST_IDENTITY_FILE);
  g_autoptr (TgIdentity) other = NULL;

  g_remove (path);
  if (opened != NULL)
    other = tg_identity_create (TG_SELFTEST_ID, "Self-test", TG_SELFTEST_PASSPHRASE, error);
  if (other == NULL)
    return NULL;
  tg_selftest_decide (opened, other, error);
  return say_whether_refused (TG_ERROR_DENIED, error);
}

static const struct
{
  const char *name;
  Trial run;
  const char *expected;
} trials[] = {
  { N_ ("The SHA-256 of “abc” (FIPS 180-2)"), hash_abc,
    "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad" },
  { N_ ("A stored identity is unlocked, and signs the empty message (RFC 8032, test 1)"),
    sign_nothing, RFC_8032_SIGNATURE },
  { N_ ("That published signature is verified"), verify_published, ACCEPTED },
  { N_ ("The same signature is put to another message"), verify_moved, REFUSED },
  { N_ ("One-time codes at 59 and 1111111109 seconds (RFC 6238)"), make_codes, "287082 081804" },
  { N_ ("The identity is given a wrong passphrase"), unlock_wrongly, REFUSED },
  { N_ ("The identity is unlocked after its printed name was edited"), unlock_renamed, REFUSED },
  { N_ ("A log that OpenSSL signed is verified, and gives its head"), read_foreign_log,
    "d9212ea792614493a29c182b199a3c32bb6642f28ba507a8250d83cd3a2e7629" },
  { N_ ("A new decision’s hash is checked by GLib, and its signature by OpenSSL"), verify_elsewhere,
    ACCEPTED },
  { N_ ("A decision, its signer and its meaning are read back after the index was deleted"),
    read_decision_back, DECISION },
  { N_ ("A new identity with the same id and name signs in the case"), sign_as_another, REFUSED },
};

void
tg_selftest_try_signatures (TgSelftestRun *run)
{
  for (gsize i = 0; i < G_N_ELEMENTS (trials); i++)
    {
      g_autoptr (GError) error = NULL;
      g_autofree char *actual = trials[i].run (run, &error);

      tg_selftest_record (run, &(TgObserved){ .name = _ (trials[i].name),
                                              .expected = _ (trials[i].expected),
                                              .actual = actual,
                                              .error = error });
    }
}
