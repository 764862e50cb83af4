/* Proposes a class for each role, and for users who have no role: the [class] rules. */
#include "analysis/proposals/tg-drafter.h"

/* It takes this many events of one kind to tell what a role is for. */
#define LEAST_TELLING_EVENTS 20

#define RULE_PREFIX "class "

typedef struct
{
  const char *key; /* The class, as a plan writes it. */
  GRegex *roles;
  GRegex *users;
} ClassRule;

static void
clear_rule (gpointer data)
{
  ClassRule *rule = data;

  g_clear_pointer (&rule->roles, g_regex_unref);
  g_clear_pointer (&rule->users, g_regex_unref);
}

static GArray *
load_rules (const TgIni *file)
{
  g_auto (GStrv) groups = tg_ini_dup_sections (file);
  GArray *rules = g_array_new (FALSE, FALSE, sizeof (ClassRule));

  g_array_set_clear_func (rules, clear_rule);
  for (GStrv group = groups; *group != NULL; group++)
    if (g_str_has_prefix (*group, RULE_PREFIX))
      {
        const ClassRule rule = {
          tg_plan_find_key ("roles", *group + strlen (RULE_PREFIX))->key,
          tg_drafter_compile (file, *group, "roles", "", ""),
          tg_drafter_compile (file, *group, "users", "(?<!\\pL)", "(?!\\pL)"),
        };

        g_array_append_val (rules, rule);
      }
  return rules;
}

static gboolean
is_written (const TgDrafter *drafter, const TgCatalogEntry *role)
{
  for (const TgPlanKey *key = tg_role_class_get_key (TG_ROLE_INVESTIGATOR); key->key != NULL; key++)
    {
      g_auto (GStrv) names = tg_plan_text_dup_list (drafter->text, "roles", key->key);

      for (GStrv name = names; *name != NULL; name++)
        if (tg_catalog_entry_matches (role, TG_CATALOG_ROLES, *name))
          return TRUE;
    }
  return FALSE;
}

static gboolean
propose_by_name (TgDrafter *drafter, const GArray *rules, const TgCatalogEntry *role)
{
  const TgPlanKey *usual = tg_role_class_get_key (tg_plan_classify_role (drafter->plan, role->key));
  g_autofree char *words = g_strdelimit (g_strdup (role->key), "_.", ' ');
  const char *class = usual != NULL ? usual->key : NULL;

  for (guint i = 0; class == NULL && i < rules->len; i++)
    if (tg_drafter_matches (g_array_index (rules, ClassRule, i).roles, words))
      class = g_array_index (rules, ClassRule, i).key;
  if (class != NULL)
    tg_drafter_propose (drafter, &(TgPlanSetting){ "roles", class, role->key },
                        TG_PROPOSAL_FROM_DATA,
                        usual != NULL ? N_ ("It is a usual name for this class. Events: %s.")
                                      : N_ ("The role's name suggests this class. Events: %s."),
                        TG_COUNT (role->n_events));
  return class != NULL;
}

/* Entering data tells nothing: finding roles that should not do so is a check's job. */
static gboolean
propose_by_deeds (TgDrafter *drafter, const TgCatalogEntry *role)
{
  const gboolean signs = role->n_signatures > role->n_verifications;
  const guint count = signs ? role->n_signatures : role->n_verifications;

  if (count < LEAST_TELLING_EVENTS || count <= role->n_values)
    return FALSE;
  tg_drafter_propose (drafter,
                      &(TgPlanSetting){ "roles", signs ? "investigator" : "monitor", role->key },
                      TG_PROPOSAL_FROM_DATA,
                      signs ? N_ ("The role signs data (%u times) more than it enters any.")
                            : N_ ("The role verifies data (%u times) more than it enters any."),
                      count);
  return TRUE;
}

static void
draft_roles (TgDrafter *drafter, const GArray *rules)
{
  const GPtrArray *roles = tg_catalog_list (drafter->catalog, TG_CATALOG_ROLES);
  g_autoptr (GPtrArray) unknown = g_ptr_array_new ();
  g_autofree char *names = NULL;

  for (guint i = 0; i < roles->len; i++)
    {
      const TgCatalogEntry *role = g_ptr_array_index (roles, i);

      if (tg_plan_text_can_be_entry (role->key) && !is_written (drafter, role)
          && !propose_by_name (drafter, rules, role) && !propose_by_deeds (drafter, role))
        g_ptr_array_add (unknown, role->key);
    }
  names = tg_drafter_join_names (unknown);
  if (unknown->len > 0)
    tg_drafter_note (drafter, N_ ("These roles fit no class, and count as staff: %s."), names);
}

/* Takes the users that fit from @users, as one proposal. */
static void
propose_users (TgDrafter *drafter, const ClassRule *rule, GPtrArray *users)
{
  g_autoptr (GString) list = g_string_new (NULL);
  guint count = 0;

  for (guint i = 0; i < users->len;)
    {
      const TgCatalogEntry *user = g_ptr_array_index (users, i);

      if (tg_drafter_matches (rule->users, user->key)
          || tg_drafter_matches (rule->users, user->name))
        g_string_append_printf (list, "%s%s", count++ > 0 ? ";" : "",
                                ((TgCatalogEntry *) g_ptr_array_remove_index (users, i))->key);
      else
        i++;
    }
  if (count > 0)
    tg_drafter_propose (
        drafter, &(TgPlanSetting){ "users", rule->key, list->str }, TG_PROPOSAL_FROM_DATA,
        NN_ ("%u user has no role, and a login name that suggests this class.",
             "%u users have no role, and login names that suggest this class.", count),
        count);
}

static void
draft_users (TgDrafter *drafter, const GArray *rules)
{
  const GPtrArray *users = tg_catalog_list (drafter->catalog, TG_CATALOG_USERS);
  g_autoptr (GPtrArray) unknown = g_ptr_array_new ();
  g_autofree char *names = NULL;

  for (guint i = 0; i < users->len; i++)
    {
      const TgCatalogEntry *user = g_ptr_array_index (users, i);

      if (user->role == NULL && !user->is_system && user->n_events > 0
          && tg_plan_text_can_be_entry (user->key)
          && tg_plan_classify_user (drafter->plan, user->key) == TG_ROLE_UNKNOWN)
        g_ptr_array_add (unknown, (gpointer) user);
    }
  for (guint i = 0; i < rules->len; i++)
    propose_users (drafter, &g_array_index (rules, ClassRule, i), unknown);
  tg_draft_deeds (drafter, unknown);
  names = tg_drafter_join_entries (unknown);
  if (unknown->len > 0)
    tg_drafter_note (drafter,
                     N_ ("These users have no role, and count as staff: %s. Ask for the list of "
                         "users, or set their roles by hand under People."),
                     names);
}

void
tg_draft_people (TgDrafter *drafter)
{
  g_autoptr (GArray) rules = load_rules (drafter->rules);

  draft_roles (drafter, rules);
  draft_users (drafter, rules);
}
