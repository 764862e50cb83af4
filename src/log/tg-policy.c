/* The table of rules, with their ranges and defaults. */
#include "log/tg-policy.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "identity/tg-identity.h"

static const TgPolicyRuleInfo rules[TG_N_POLICY_RULES] = {
  { "require-sign-in", N_ ("Require sign-in"), N_ ("Nothing is shown until someone signs in"), 0, 1,
    0 },
  { "separate-administration", N_ ("Separate administration from data"),
    N_ ("Administrators see no study data, and everyone must sign in"), 0, 1, 0 },
  { "require-totp", N_ ("Require a one-time code"),
    N_ ("Everyone must sign in, with a code from an authenticator app"), 0, 1, 0 },
  { "passphrase-length", N_ ("Shortest passphrase"), N_ ("In characters"),
    TG_MIN_PASSPHRASE_CHARACTERS, 64, TG_MIN_PASSPHRASE_CHARACTERS },
  { "passphrase-days", N_ ("Passphrase lifetime"), N_ ("In days; 0 for no expiry"), 0, 3650, 365 },
  { "lockout-failures", N_ ("Failures before lock-out"), N_ ("Wrong passphrases or codes in a row"),
    2, 20, 5 },
  { "lockout-minutes", N_ ("Length of a lock-out"),
    N_ ("In minutes; an administrator can end it sooner"), 1, 10080, 15 },
  { "idle-minutes", N_ ("Lock an idle window"), N_ ("After so many minutes; 0 for never"), 0, 480,
    15 },
};

const TgPolicyRuleInfo *
tg_policy_rule_get_info (TgPolicyRule rule)
{
  return &rules[rule];
}

void
tg_policy_init (TgPolicy *self)
{
  for (TgPolicyRule rule = 0; rule < TG_N_POLICY_RULES; rule++)
    self->values[rule] = rules[rule].usual;
}

gboolean
tg_policy_read (TgPolicy *self, JsonObject *body, GError **error)
{
  TgPolicy changed = *self;
  guint n_known = 0;

  for (TgPolicyRule rule = 0; rule < TG_N_POLICY_RULES; rule++)
    {
      const gint64 value = tg_json_get_int (body, rules[rule].name, -1);

      if (!json_object_has_member (body, rules[rule].name))
        continue;
      if (value < rules[rule].least || value > rules[rule].most)
        return tg_fail (error, TG_ERROR_INVALID, _ ("“%s” is a number from %u to %u."),
                        rules[rule].name, rules[rule].least, rules[rule].most);
      changed.values[rule] = (guint) value;
      n_known++;
    }
  if (n_known < json_object_get_size (body))
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("One of the rules is not known. Take the names from the case’s policy."));
  *self = changed;
  return TRUE;
}

gboolean
tg_policy_requires_sign_in (const TgPolicy *self)
{
  return self->values[TG_POLICY_REQUIRE_SIGN_IN] || self->values[TG_POLICY_SEPARATE_ADMINISTRATION]
         || self->values[TG_POLICY_REQUIRE_TOTP];
}
