/* The identity command: a person's own key, passphrase and authenticator. */
#include "case/accounts/tg-sign-in.h"
#include "cli/tg-command.h"
#include "cli/tg-passphrase.h"
#include "core/tg-i18n.h"
#include "core/tg-terminal.h"
#include "identity/tg-signature.h"

#include <stdio.h>

static char *printed_name;
static char *case_folder;

static gboolean
create (TgInvocation *invocation, TgCase *opened, const char *id, GError **error)
{
  g_autoptr (TgPassphrase) passphrase = NULL;
  g_autoptr (TgIdentity) identity = NULL;
  g_autofree char *fingerprint = NULL;

  if (printed_name == NULL)
    return tg_fail_usage (error, _ ("Expected: trailglass-cli %s"), "identity new ID --name NAME");
  if (tg_identity_check_new (id, printed_name, error))
    passphrase = tg_passphrase_read_new (id, error);
  if (passphrase != NULL)
    identity = tg_identity_create (id, printed_name, passphrase, error);
  if (identity == NULL)
    return FALSE;

  fingerprint = tg_public_key_dup_fingerprint (tg_identity_get_public_key (identity));
  tg_print_line (_ ("Created %s (%s), with key %s."), id, printed_name, fingerprint);
  return TRUE;
}

static gboolean
export_key (TgInvocation *invocation, TgCase *opened, const char *id, GError **error)
{
  g_autoptr (TgPerson) person = tg_identity_read_person (id, error);
  g_autofree char *text = NULL;
  g_autofree char *fingerprint = NULL;

  if (person == NULL)
    return FALSE;
  text = tg_person_to_text (person);
  fingerprint = tg_public_key_dup_fingerprint (person->public_key);
  tg_warn_line (_ ("Confirm this fingerprint with the administrator: %s"), fingerprint);
  return tg_invocation_write_text (invocation, text, error);
}

static TgPassphrase *
read_passphrase (const char *id, GError **error)
{
  g_autofree char *name = tg_identity_read_name (id, error);

  return name != NULL ? tg_passphrase_read (id, error) : NULL;
}

static gboolean
change_passphrase (TgInvocation *invocation, TgCase *opened, const char *id, GError **error)
{
  g_autoptr (TgPassphrase) old = read_passphrase (id, error);
  g_autoptr (TgPassphrase) new = old != NULL ? tg_passphrase_read_new (id, error) : NULL;

  if (new == NULL
      || !tg_case_change_passphrase (opened, &(TgCredentials){ id, old, NULL }, new, error))
    return FALSE;
  tg_print_line (_ ("The passphrase of %s is changed. Its key is the same."), id);
  return TRUE;
}

/* Two rows to a line, in black on white whatever the terminal's colours. */
static void
draw_qr_code (const TgTotp *totp, const char *id)
{
  static const char *const blocks[] = { " ", "▄", "▀", "█" };
  g_auto (GStrv) rows = tg_totp_dup_qr_code (totp, id);

  for (guint y = 0; rows[y] != NULL && rows[y + 1] != NULL; y += 2)
    {
      fputs ("\033[30;107m", stdout);
      for (guint x = 0; rows[y][x] != '\0'; x++)
        fputs (blocks[2 * (rows[y][x] == '#') + (rows[y + 1][x] == '#')], stdout);
      fputs ("\033[0m\n", stdout);
    }
}

static gboolean
set_up_totp (TgInvocation *invocation, TgCase *opened, const char *id, GError **error)
{
  g_autoptr (TgPassphrase) passphrase = read_passphrase (id, error);
  g_autoptr (TgTotp) totp = tg_totp_new ();
  g_autofree char *key = tg_totp_dup_key (totp);
  g_autoptr (TgPassphrase) old_code = NULL;
  g_autoptr (TgPassphrase) new_code = NULL;

  if (passphrase == NULL)
    return FALSE;
  if (tg_is_terminal (stdout))
    draw_qr_code (totp, id);
  tg_print_line (_ ("Add this key to an authenticator app: %s"), key);
  fflush (stdout);
  new_code = tg_passphrase_read_with_prompt (_ ("The code that it shows: "), NULL);
  if (tg_identity_has_totp (id))
    old_code = tg_passphrase_read_with_prompt (_ ("A code from the old authenticator: "), NULL);
  if (!tg_case_set_up_totp (opened, &(TgCredentials){ id, passphrase, old_code }, totp, new_code,
                            error))
    return FALSE;
  tg_print_line (_ ("The authenticator of %s is set up."), id);
  return TRUE;
}

static gboolean
run_identity (TgInvocation *invocation, GError **error)
{
  static const struct
  {
    const char *name;
    gboolean (*run) (TgInvocation *invocation, TgCase *opened, const char *id, GError **error);
  } verbs[] = { { "new", create },
                { "export", export_key },
                { "passphrase", change_passphrase },
                { "totp", set_up_totp } };
  g_autoptr (TgCase) opened = NULL;

  if (case_folder != NULL && (opened = tg_case_open_log (case_folder, error)) == NULL)
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS (verbs); i++)
    if (g_str_equal (invocation->arguments[0], verbs[i].name))
      return verbs[i].run (invocation, opened, invocation->arguments[1], error);
  return tg_fail_usage (error, _ ("Expected: trailglass-cli identity %s"),
                        tg_command_identity.synopsis);
}

const TgCommand tg_command_identity = {
  "identity",
  "new|export|passphrase|totp ID",
  N_ ("Create a signing identity, export its public key, or change its credentials"),
  "  trailglass-cli identity new monitor1 --name 'Your Full Name'\n"
  "  trailglass-cli identity export monitor1 > monitor1" TG_PERSON_SUFFIX "\n"
  "  trailglass-cli identity passphrase monitor1 --case study.trailglass\n"
  "  trailglass-cli identity totp monitor1\n",
  2,
  2,
  0,
  (const GOptionEntry[]){
      { "name", 0, 0, G_OPTION_ARG_STRING, &printed_name, N_ ("The name that signatures show"),
        "NAME" },
      { "case", 0, 0, G_OPTION_ARG_FILENAME, &case_folder,
        N_ ("Follow this case's policy, and log the change there"), "CASE" },
      G_OPTION_ENTRY_NULL,
  },
  run_identity,
};
