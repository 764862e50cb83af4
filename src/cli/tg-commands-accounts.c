/* The administrator's commands: accounts, enrol, account, unblind and policy. */
#include "case/accounts/tg-case-accounts.h"
#include "case/accounts/tg-sign-in.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "identity/tg-signature.h"

#define CHANGES_ACCOUNTS                                                                           \
  (TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_SHOWS_NO_DATA | TG_COMMAND_SIGNS)

static char **role_names;
static char **sites;
static char *verification;
static char *reason;

/* clang-format off */
#define GRANT_OPTIONS                                                                              \
  { "role", 0, 0, G_OPTION_ARG_STRING_ARRAY, &role_names,                                          \
    N_ ("inspector, monitor, data-manager, investigator or administrator; may be repeated"),       \
    "ROLE" },                                                                                      \
  { "site", 0, 0, G_OPTION_ARG_STRING_ARRAY, &sites,                                               \
    N_ ("Limit the account to this site; may be repeated"), "SITE" }
#define REASON_OPTION                                                                              \
  { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, N_ ("Why, for the log"), "TEXT" }
/* clang-format on */

static void
add_account (TgTable *table, const TgAccount *account, gboolean is_blinded, TgTime locked_until)
{
  g_autofree char *roles = tg_role_set_to_string (account->roles, tg_account_role_get_name);
  g_autofree char *limit = account->sites != NULL ? g_strjoinv (", ", account->sites) : NULL;
  g_autofree char *fingerprint = tg_public_key_dup_fingerprint (account->public_key);
  const char *const texts[] = { account->id,
                                account->name,
                                roles,
                                limit,
                                tg_account_state_get_name (account->state),
                                is_blinded ? "yes" : "no",
                                account->enrolled_by,
                                account->verification,
                                fingerprint };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    tg_table_add (table, texts[i]);
  tg_table_add_time (table, locked_until);
}

static gboolean
run_accounts (TgInvocation *invocation, GError **error)
{
  static const TgTableColumn columns[] = {
    { .name = "id" },
    { .name = "name" },
    { .name = "roles" },
    { .name = "sites" },
    { .name = "state" },
    { .name = "blinded" },
    { .name = "enrolled_by" },
    { .name = "verification" },
    { .name = "fingerprint" },
    { .name = "locked_until" },
    { 0 },
  };
  const TgSnapshot *snapshot = invocation->snapshot;
  const TgAccounts *accounts = tg_snapshot_get_viewer (snapshot)->accounts;
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < accounts->all->len; i++)
    {
      const TgAccount *account = accounts->all->pdata[i];

      add_account (table, account,
                   tg_blinding_rules_blind (tg_snapshot_get_viewer (snapshot)->rules, account),
                   tg_lockout_get_end (tg_snapshot_get_entries (snapshot), &accounts->policy,
                                       account->id, g_get_real_time ()));
    }
  return tg_invocation_list (invocation, table, error);
}

const TgCommand tg_command_accounts = {
  "accounts",
  "CASE",
  N_ ("List the case's accounts, with their roles and keys"),
  "  trailglass-cli accounts study.trailglass\n",
  1,
  1,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_SHOWS_NO_DATA | TG_COMMAND_LISTS,
  NULL,
  run_accounts,
};

static gboolean
read_grant (TgGrant *grant, GError **error)
{
  TgAccountRole role;

  *grant = (TgGrant){ 0, (const char *const *) sites };
  if (role_names == NULL)
    return tg_fail_usage (error, _ ("Give the account's roles with --role."));
  for (char **name = role_names; *name != NULL; name++)
    if (tg_account_role_parse (*name, &role))
      grant->roles |= TG_ROLE_SET (role);
    else
      return tg_fail_usage (error,
                            _ ("--role is inspector, monitor, data-manager, investigator or "
                               "administrator, not “%s”."),
                            *name);
  return TRUE;
}

static gboolean
print_account (TgInvocation *invocation, const char *id)
{
  g_autoptr (TgSnapshot) after = tg_case_dup_snapshot (invocation->opened);
  const TgAccount *account = tg_accounts_find (tg_snapshot_get_viewer (after)->accounts, id);
  g_autofree char *summary = tg_viewer_describe_account (tg_snapshot_get_viewer (after), account);
  g_autofree char *fingerprint = tg_public_key_dup_fingerprint (account->public_key);

  tg_print_line (_ ("%s (%s): %s. Key %s."), account->id, account->name, summary, fingerprint);
  return TRUE;
}

static gboolean
run_enrol (TgInvocation *invocation, GError **error)
{
  const char *path = invocation->arguments[1];
  g_autoptr (TgPerson) person = NULL;
  TgGrant grant;

  if (!read_grant (&grant, error))
    return FALSE;
  if (verification == NULL)
    return tg_fail_usage (error, _ ("Say how identity was verified with --verified TEXT."));
  person = path != NULL ? tg_person_read_file (path, error)
                        : tg_identity_read_person (tg_identity_get_id (invocation->signer), error);
  return person != NULL
         && tg_case_enrol (invocation->opened, invocation->signer, person, &grant, verification,
                           error)
         && print_account (invocation, person->id);
}

const TgCommand tg_command_enrol = {
  "enrol",
  "CASE [KEY-FILE] --as ID --role ROLE --verified TEXT",
  N_ ("Give a person's public key an account; with no file, yourself"),
  "  trailglass-cli enrol study.trailglass --as admin1 --role administrator --verified 'Myself'\n"
  "  trailglass-cli enrol study.trailglass monitor1" TG_PERSON_SUFFIX " --as admin1 \\\n"
  "      --role monitor --site 101 --verified 'Staff card seen in person'\n",
  1,
  2,
  CHANGES_ACCOUNTS,
  (const GOptionEntry[]){
      GRANT_OPTIONS,
      { "verified", 0, 0, G_OPTION_ARG_STRING, &verification,
        N_ ("How you verified the person's identity"), "TEXT" },
      G_OPTION_ENTRY_NULL,
  },
  run_enrol,
};

static gboolean
change_account (TgInvocation *invocation, const char *type, const char *id, GError **error)
{
  const gboolean grants = g_str_equal (type, TG_ENTRY_ACCOUNT_CHANGED);
  TgGrant grant;

  if (reason == NULL)
    return tg_fail_usage (error, _ ("Say why with --reason TEXT."));
  if (!grants && (role_names != NULL || sites != NULL))
    return tg_fail_usage (error, _ ("Only “change” takes --role and --site."));
  return (!grants || read_grant (&grant, error))
         && tg_case_change_account (invocation->opened, invocation->signer, type, id,
                                    grants ? &grant : NULL, reason, error)
         && print_account (invocation, id);
}

static gboolean
run_account (TgInvocation *invocation, GError **error)
{
  static const char *const verbs[][2] = { { "change", TG_ENTRY_ACCOUNT_CHANGED },
                                          { "disable", TG_ENTRY_ACCOUNT_DISABLED },
                                          { "enable", TG_ENTRY_ACCOUNT_ENABLED },
                                          { "revoke", TG_ENTRY_KEY_REVOKED } };

  for (gsize i = 0; i < G_N_ELEMENTS (verbs); i++)
    if (g_str_equal (invocation->arguments[1], verbs[i][0]))
      return change_account (invocation, verbs[i][1], invocation->arguments[2], error);
  return tg_fail_usage (error, _ ("Expected: trailglass-cli account %s"),
                        tg_command_account.synopsis);
}

const TgCommand tg_command_account = {
  "account",
  "CASE change|disable|enable|revoke ACCOUNT --as ID --reason TEXT",
  N_ ("Replace an account's roles and sites, disable or enable it, or revoke its key"),
  "  trailglass-cli account study.trailglass revoke monitor1 --as admin1 --reason 'Laptop lost'\n",
  3,
  3,
  CHANGES_ACCOUNTS,
  (const GOptionEntry[]){ GRANT_OPTIONS, REASON_OPTION, G_OPTION_ENTRY_NULL },
  run_account,
};

static gboolean
run_unblind (TgInvocation *invocation, GError **error)
{
  return change_account (invocation, TG_ENTRY_UNBLINDED, invocation->arguments[1], error);
}

const TgCommand tg_command_unblind = {
  "unblind",
  "CASE ACCOUNT --as ID --reason TEXT",
  N_ ("Let an account see blinded items; this cannot be undone"),
  "  trailglass-cli unblind study.trailglass dm1 --as admin1 --reason 'Database locked'\n",
  2,
  2,
  CHANGES_ACCOUNTS,
  (const GOptionEntry[]){ REASON_OPTION, G_OPTION_ENTRY_NULL },
  run_unblind,
};

static gboolean
read_setting (const char *setting, JsonObject *rules, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (setting, "=", 2);
  const char *text = g_strv_length (parts) == 2 ? parts[1] : "";
  guint64 value = g_str_equal (text, "yes");

  if (value == 0 && !g_str_equal (text, "no")
      && !g_ascii_string_to_unsigned (text, 10, 0, G_MAXINT, &value, NULL))
    return tg_fail_usage (error, _ ("Write RULE=yes, RULE=no or RULE=NUMBER, not “%s”."), setting);
  json_object_set_int_member (rules, parts[0], (gint64) value);
  return TRUE;
}

static gboolean
list_policy (TgInvocation *invocation, const TgPolicy *policy, GError **error)
{
  static const TgTableColumn columns[] = {
    { .name = "rule" },
    { .name = "value", .type = TG_TABLE_COUNT },
    { .name = "title" },
    { .name = "description" },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  for (TgPolicyRule rule = 0; rule < TG_N_POLICY_RULES; rule++)
    {
      const TgPolicyRuleInfo *info = tg_policy_rule_get_info (rule);

      tg_table_add (table, info->name);
      if (info->most == 1)
        tg_table_add (table, policy->values[rule] ? "yes" : "no");
      else
        tg_table_add_count (table, policy->values[rule]);
      tg_table_add (table, _ (info->title));
      tg_table_add (table, _ (info->description));
    }
  return tg_invocation_list (invocation, table, error);
}

static gboolean
run_policy (TgInvocation *invocation, GError **error)
{
  const TgPolicy *shown = &tg_snapshot_get_viewer (invocation->snapshot)->accounts->policy;
  g_autoptr (JsonObject) rules = json_object_new ();
  TgPolicy policy = *shown;

  for (const char *const *setting = invocation->arguments + 1; *setting != NULL; setting++)
    if (!read_setting (*setting, rules, error))
      return FALSE;
  if (json_object_get_size (rules) == 0)
    return list_policy (invocation, shown, error);
  if (invocation->signer == NULL)
    return tg_fail_usage (error, _ ("Say who signs with --as ID."));
  return tg_policy_read (&policy, rules, error)
         && tg_case_set_policy (invocation->opened, invocation->signer, shown, &policy, error)
         && list_policy (invocation, &policy, error);
}

const TgCommand tg_command_policy = {
  "policy",
  "CASE [RULE=VALUE... --as ID]",
  N_ ("Show or change the case's rules for signing in"),
  "  trailglass-cli policy study.trailglass require-sign-in=yes idle-minutes=10 --as admin1\n",
  1,
  G_MAXUINT,
  TG_COMMAND_OPENS_CASE | TG_COMMAND_UNCHECKED | TG_COMMAND_SHOWS_NO_DATA | TG_COMMAND_LISTS,
  NULL,
  run_policy,
};
