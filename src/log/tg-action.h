/* What can be done in a case, and the roles that may do it. */
#pragma once

#include <glib.h>

typedef enum
{
  TG_ACTION_READ,
  TG_ACTION_EXPORT, /* Listings and reports of what the reader sees. */
  TG_ACTION_RAISE,
  TG_ACTION_DECIDE, /* Also following an issue up, and signing a check as reviewed. */
  TG_ACTION_ACKNOWLEDGE,
  TG_ACTION_APPROVE,
  TG_ACTION_SIGN_OFF,
  TG_ACTION_IMPORT,
  TG_ACTION_REMAP, /* Sampling or mapping a held file anew, and withdrawing a plan. */
  TG_ACTION_PLAN,  /* Also saving and retiring checks. */
  TG_ACTION_READ_TRAIL,
  TG_ACTION_EXPORT_LOG,
  TG_ACTION_MERGE,
  TG_ACTION_SEAL,
  TG_ACTION_UNBLIND,
  TG_ACTION_ADMINISTER,
  TG_N_ACTIONS
} TgAction;

/* "export-log", which is permanent; and "export the log", translated. */
const char *tg_action_get_name (TgAction action);
const char *tg_action_get_label (TgAction action);

/* Whether it would lay blinded values open. */
gboolean tg_action_unblinds (TgAction action);

/* Whether it bears on every site, and so is not for an account that is limited to some. */
gboolean tg_action_spans_sites (TgAction action);

typedef enum
{
  TG_ACCOUNT_INSPECTOR,
  TG_ACCOUNT_MONITOR,
  TG_ACCOUNT_DATA_MANAGER,
  TG_ACCOUNT_INVESTIGATOR,
  TG_ACCOUNT_ADMINISTRATOR,
  TG_N_ACCOUNT_ROLES
} TgAccountRole;

/* Bit (1 << role) for each role. */
typedef guint TgRoleSet;
#define TG_ROLE_SET(role) (1U << (role))

/* "data-manager", which is permanent; and its translation for people. */
const char *tg_account_role_get_name (TgAccountRole role);
const char *tg_account_role_get_label (TgAccountRole role);
gboolean tg_account_role_parse (const char *name, TgAccountRole *role);

/* Joined by commas, as @describe gives each: one of the two functions above. */
char *tg_role_set_to_string (TgRoleSet set, const char *(*describe) (TgAccountRole));

gboolean tg_role_set_allows (TgRoleSet set, TgAction action);
