/* The table of who may do what. */
#include "log/tg-action.h"

#include "core/tg-i18n.h"

enum
{
  INSPECTOR = TG_ROLE_SET (TG_ACCOUNT_INSPECTOR),
  MONITOR = TG_ROLE_SET (TG_ACCOUNT_MONITOR),
  MANAGER = TG_ROLE_SET (TG_ACCOUNT_DATA_MANAGER),
  INVESTIGATOR = TG_ROLE_SET (TG_ACCOUNT_INVESTIGATOR),
  ADMINISTRATOR = TG_ROLE_SET (TG_ACCOUNT_ADMINISTRATOR),
  REVIEWERS = INSPECTOR | MONITOR | MANAGER,
  EVERYONE = REVIEWERS | INVESTIGATOR | ADMINISTRATOR,
};

static const struct
{
  const char *name;
  const char *label;
  TgRoleSet roles;
  gboolean unblinds;
  gboolean spans_sites;
} actions[TG_N_ACTIONS] = {
  { "read", N_ ("read the study’s data"), EVERYONE, FALSE, FALSE },
  { "export", N_ ("export data or reports"), REVIEWERS | INVESTIGATOR, FALSE, FALSE },
  { "raise", N_ ("raise findings"), REVIEWERS, FALSE, FALSE },
  { "decide", N_ ("decide findings"), REVIEWERS, FALSE, FALSE },
  { "acknowledge", N_ ("acknowledge decisions"), REVIEWERS | INVESTIGATOR, FALSE, FALSE },
  { "approve", N_ ("approve decisions"), MANAGER, FALSE, FALSE },
  { "sign-off", N_ ("sign off a review period"), INSPECTOR | MANAGER, FALSE, TRUE },
  { "import", N_ ("import or reread files"), MANAGER, FALSE, TRUE },
  { "remap", N_ ("map the case’s files or withdraw its plan"), MANAGER, TRUE, TRUE },
  { "plan", N_ ("change the plan or its checks"), MANAGER, FALSE, TRUE },
  { "read-trail", N_ ("read the workstation’s trail"), INSPECTOR | MANAGER | ADMINISTRATOR, FALSE,
    TRUE },
  { "export-log", N_ ("export the log"), REVIEWERS | INVESTIGATOR, FALSE, FALSE },
  { "merge", N_ ("merge a log"), EVERYONE, FALSE, FALSE },
  { "seal", N_ ("seal the case"), INSPECTOR | MANAGER, TRUE, TRUE },
  { "unblind", N_ ("unblind anyone"), ADMINISTRATOR, FALSE, FALSE },
  { "administer", N_ ("change accounts or policy"), ADMINISTRATOR, FALSE, FALSE },
};

static const struct
{
  const char *name;
  const char *label;
} roles[TG_N_ACCOUNT_ROLES] = {
  { "inspector", N_ ("Inspector") },         { "monitor", N_ ("Monitor") },
  { "data-manager", N_ ("Data manager") },   { "investigator", N_ ("Investigator") },
  { "administrator", N_ ("Administrator") },
};

const char *
tg_action_get_name (TgAction action)
{
  return actions[action].name;
}

const char *
tg_action_get_label (TgAction action)
{
  return _ (actions[action].label);
}

gboolean
tg_action_unblinds (TgAction action)
{
  return actions[action].unblinds;
}

gboolean
tg_action_spans_sites (TgAction action)
{
  return actions[action].spans_sites;
}

const char *
tg_account_role_get_name (TgAccountRole role)
{
  return roles[role].name;
}

const char *
tg_account_role_get_label (TgAccountRole role)
{
  return _ (roles[role].label);
}

gboolean
tg_account_role_parse (const char *name, TgAccountRole *role)
{
  for (*role = 0; *role < TG_N_ACCOUNT_ROLES; (*role)++)
    if (g_strcmp0 (name, roles[*role].name) == 0)
      return TRUE;
  return FALSE;
}

char *
tg_role_set_to_string (TgRoleSet set, const char *(*describe) (TgAccountRole))
{
  GString *text = g_string_new (NULL);

  for (TgAccountRole role = 0; role < TG_N_ACCOUNT_ROLES; role++)
    if ((set & TG_ROLE_SET (role)) != 0)
      g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "", describe (role));
  return g_string_free (text, FALSE);
}

gboolean
tg_role_set_allows (TgRoleSet set, TgAction action)
{
  return (set & actions[action].roles) != 0;
}
