/* Looks up signers among the log's entries. */
#include "log/tg-signer.h"

#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "log/tg-accounts.h"

static const struct
{
  const char *name;
  const char *label;
} standings[] = { { "owner", N_ ("Case owner") },
                  { "self-enrolled", N_ ("Self-enrolled") },
                  { "enrolled", N_ ("Enrolled by an administrator") },
                  { "cited", N_ ("In another case") } };

const char *
tg_signer_standing_get_name (TgSignerStanding standing)
{
  return standings[standing].name;
}

const char *
tg_signer_standing_get_label (TgSignerStanding standing)
{
  return _ (standings[standing].label);
}

const TgLogEntry *
tg_signer_find_key (const GPtrArray *entries, const char *id, const char *public_key)
{
  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = g_ptr_array_index (entries, i);

      if (entry->public_key != NULL && g_str_equal (entry->type, TG_ENTRY_SIGNER_ENROLLED)
          && (id == NULL || g_ascii_strcasecmp (entry->actor, id) == 0)
          && (public_key == NULL || g_str_equal (entry->public_key, public_key)))
        return entry;
    }
  return NULL;
}

const TgLogEntry *
tg_signer_find_enrolment (const GPtrArray *entries, const char *id)
{
  return tg_signer_find_key (entries, id, NULL);
}

TgSignerStanding
tg_signer_get_standing (const GPtrArray *entries, const char *id)
{
  const TgLogEntry *owner = tg_signer_find_enrolment (entries, NULL);

  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = g_ptr_array_index (entries, i);
      const char *account =
          entry->public_key != NULL && g_str_equal (entry->type, TG_ENTRY_ACCOUNT_ENROLLED)
              ? tg_json_get_string (tg_log_entry_get_body (entry), "account")
              : NULL;

      if (account != NULL && g_ascii_strcasecmp (account, id) == 0
          && g_ascii_strcasecmp (entry->actor, id) != 0)
        return TG_SIGNER_VOUCHED_FOR;
    }
  return owner != NULL && g_ascii_strcasecmp (owner->actor, id) == 0 ? TG_SIGNER_OWNER
                                                                     : TG_SIGNER_SELF_ENROLLED;
}
