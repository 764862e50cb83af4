/* Changes to a case's accounts and policy. Each is one signed entry, takes effect at once, and can
 * be slow. None may leave the case without an active administrator. */
#pragma once

#include "case/tg-case.h"
#include "identity/tg-person.h"

typedef struct
{
  TgRoleSet roles;
  const char *const *sites; /* Keys or labels. NULL or empty for all. */
} TgGrant;

/* @verification says how the person's identity was verified. */
gboolean tg_case_enrol (TgCase *self, const TgIdentity *signer, const TgPerson *person,
                        const TgGrant *grant, const char *verification, GError **error);

/* @type is that of the entry: it changes, disables, enables, revokes or unblinds. Only the first
 * takes a @grant. */
gboolean tg_case_change_account (TgCase *self, const TgIdentity *signer, const char *type,
                                 const char *id, const TgGrant *grant, const char *reason,
                                 GError **error);

/* Logs the rules in which @policy differs from @shown, which the signer saw. */
gboolean tg_case_set_policy (TgCase *self, const TgIdentity *signer, const TgPolicy *shown,
                             const TgPolicy *policy, GError **error);
