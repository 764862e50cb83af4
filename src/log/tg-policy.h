/* A case's rules for signing in. */
#pragma once

#include <json-glib/json-glib.h>

typedef enum
{
  TG_POLICY_REQUIRE_SIGN_IN,
  TG_POLICY_SEPARATE_ADMINISTRATION,
  TG_POLICY_REQUIRE_TOTP,
  TG_POLICY_PASSPHRASE_LENGTH,
  TG_POLICY_PASSPHRASE_DAYS, /* 0 for no expiry. */
  TG_POLICY_LOCKOUT_FAILURES,
  TG_POLICY_LOCKOUT_MINUTES,
  TG_POLICY_IDLE_MINUTES, /* 0 for no idle lock. */
  TG_N_POLICY_RULES
} TgPolicyRule;

/* One whose @most is 1 is a switch. Pass the title and description through _() to show. */
typedef struct
{
  const char *name;
  const char *title;
  const char *description;
  guint least, most, usual;
} TgPolicyRuleInfo;

const TgPolicyRuleInfo *tg_policy_rule_get_info (TgPolicyRule rule);

typedef struct
{
  guint values[TG_N_POLICY_RULES];
} TgPolicy;

void tg_policy_init (TgPolicy *self);

/* Takes the rules that @body names. Fails, changing nothing, on an unknown rule or value. */
gboolean tg_policy_read (TgPolicy *self, JsonObject *body, GError **error);

/* Separation and TOTP would mean nothing if one could read without signing in. */
gboolean tg_policy_requires_sign_in (const TgPolicy *self);
