/* Works out from the plan and the accounts who is blinded, and to what. In doubt, they are. */
#include "case/blinding/tg-viewer.h"

#include "case/entries/tg-plan-versions.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "log/tg-authority.h"
#include "plan/tg-plan.h"

#define ALL_ROLES (TG_ROLE_SET (TG_N_ACCOUNT_ROLES) - 1)

/* What plans have blinded, and from whom. */
typedef struct
{
  GPtrArray *items;
  GPtrArray *users;
  TgRoleSet roles;
} Blind;

static void
blind_clear (Blind *self)
{
  g_ptr_array_unref (self->items);
  g_ptr_array_unref (self->users);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Blind, blind_clear)

/* The plan names the trial's roles, such as "CRA". */
static TgRoleSet
find_account_roles (const TgPlan *plan, const char *name)
{
  switch (tg_plan_classify_role (plan, name))
    {
    case TG_ROLE_MONITOR:
      return TG_ROLE_SET (TG_ACCOUNT_MONITOR);
    case TG_ROLE_DATA_MANAGER:
      return TG_ROLE_SET (TG_ACCOUNT_DATA_MANAGER);
    case TG_ROLE_INVESTIGATOR:
    case TG_ROLE_COORDINATOR:
      return TG_ROLE_SET (TG_ACCOUNT_INVESTIGATOR);
    case TG_ROLE_ADMIN:
      return TG_ROLE_SET (TG_ACCOUNT_ADMINISTRATOR);
    case TG_ROLE_UNKNOWN:
      return g_ascii_strcasecmp (name, "inspector") == 0 ? TG_ROLE_SET (TG_ACCOUNT_INSPECTOR)
                                                         : ALL_ROLES;
    default:
      return 0;
    }
}

static void
add_new_texts (GPtrArray *texts, GStrv more)
{
  for (; *more != NULL; more++)
    if (!g_ptr_array_find_with_equal_func (texts, *more, g_str_equal, NULL))
      g_ptr_array_add (texts, g_strdup (*more));
}

static void
blind_add_plan (Blind *self, const TgPlan *plan)
{
  g_auto (GStrv) items = tg_plan_dup_list (plan, "items", "blinded");
  g_auto (GStrv) roles = tg_plan_dup_list (plan, "blinding", "roles");
  g_auto (GStrv) users = tg_plan_dup_list (plan, "blinding", "users");

  add_new_texts (self->items, items);
  add_new_texts (self->users, users);
  if (items[0] != NULL && roles[0] == NULL)
    self->roles = ALL_ROLES;
  for (char **role = roles; *role != NULL; role++)
    self->roles |= find_account_roles (plan, *role);
}

static gboolean
blind_names_user (const Blind *self, const char *id)
{
  for (guint i = 0; i < self->users->len; i++)
    if (g_ascii_strcasecmp (self->users->pdata[i], id) == 0)
      return TRUE;
  return FALSE;
}

/* @account may be NULL. Having no role, or only an administrator's, gives no need to know. */
static gboolean
blind_covers (const Blind *self, const TgAccount *account)
{
  return account == NULL
         || (!account->is_unblinded
             && ((account->roles & ~TG_ROLE_SET (TG_ACCOUNT_ADMINISTRATOR)) == 0
                 || (account->roles & self->roles) != 0 || blind_names_user (self, account->id)));
}

/* Only a plan signed by someone who could see already lifts what earlier ones blinded. Otherwise
 * a blinded person could see an item by taking it out of the plan. */
static void
blind_follow_plans (Blind *self, TgAuthority *authority, const GPtrArray *versions)
{
  for (guint i = 0; versions != NULL && i < versions->len; i++)
    {
      const TgPlanVersion *version = versions->pdata[i];
      const TgLogEntry *entry = version->entry;
      g_autoptr (TgPlan) plan = tg_plan_parse (version->revision.text, "", NULL);

      if (entry != NULL && entry->public_key != NULL
          && !blind_covers (
              self, tg_accounts_find (tg_authority_get_accounts (authority, entry), entry->actor)))
        {
          g_ptr_array_set_size (self->items, 0);
          g_ptr_array_set_size (self->users, 0);
          self->roles = 0;
        }
      if (plan != NULL)
        blind_add_plan (self, plan);
    }
}

TgViewer *
tg_viewer_new (const char *id, const char *public_key, GPtrArray *entries,
               const GPtrArray *plan_versions)
{
  g_autoptr (TgAuthority) authority = tg_authority_new (entries);
  g_auto (Blind) blind = { g_ptr_array_new_null_terminated (0, g_free, TRUE),
                           g_ptr_array_new_with_free_func (g_free), 0 };
  TgViewer *self = g_new0 (TgViewer, 1);

  self->accounts = tg_accounts_ref (tg_authority_get_accounts (authority, NULL));
  self->id = g_strdup (id);
  self->account = tg_accounts_find (self->accounts, id);
  tg_accounts_allow (self->accounts, id, public_key, TG_ACTION_READ, &self->refusal);
  if (self->account != NULL)
    self->sites = self->account->sites;
  blind_follow_plans (&blind, authority, plan_versions);
  if (blind.items->len > 0 && blind_covers (&blind, self->account))
    self->blinded = g_strdupv ((GStrv) blind.items->pdata);
  self->is_bound_by_blinding =
      self->blinded != NULL
      && (id == NULL || self->accounts->is_administered || blind_names_user (&blind, id));
  return self;
}

void
tg_viewer_free (TgViewer *self)
{
  g_clear_error (&self->refusal);
  g_strfreev (self->blinded);
  g_free (self->id);
  tg_accounts_unref (self->accounts);
  g_free (self);
}

gboolean
tg_viewer_is_restricted (const TgViewer *self)
{
  return self->refusal != NULL || self->blinded != NULL || self->sites != NULL;
}

gboolean
tg_viewer_may (const TgViewer *self, TgAction action, GError **error)
{
  if (!tg_accounts_allow (self->accounts, self->id, NULL, action, error))
    return FALSE;
  if (self->id == NULL && self->is_bound_by_blinding && tg_action_unblinds (action))
    return tg_fail (error, TG_ERROR_DENIED, _ ("This case has blinded items. Sign in to %s."),
                    tg_action_get_label (action));
  return !self->is_bound_by_blinding || !tg_action_unblinds (action)
         || tg_fail (error, TG_ERROR_DENIED,
                     _ ("Someone who is blinded may not %s, since that would show blinded values. "
                        "Ask someone who is not."),
                     tg_action_get_label (action));
}

TgMessage *
tg_viewer_dup_limits (const TgViewer *self)
{
  g_autofree char *sites = self->sites != NULL ? g_strjoinv (", ", self->sites) : NULL;
  g_autoptr (TgMessages) limits = tg_messages_new ();

  if (self->refusal != NULL)
    return tg_message_new_text (self->refusal->message);
  if (self->blinded != NULL)
    tg_messages_add (limits,
                     N_ ("Blinded items are masked, and findings that rest on their values are "
                         "left out."));
  if (sites != NULL)
    tg_messages_add (limits, N_ ("Only these sites are shown: %s."), sites);
  return limits->len > 0 ? tg_messages_join (limits, " ") : NULL;
}

char *
tg_viewer_describe_limits (const TgViewer *self)
{
  g_autoptr (TgMessage) limits = tg_viewer_dup_limits (self);

  return g_strdup (tg_message_get_text (limits));
}
