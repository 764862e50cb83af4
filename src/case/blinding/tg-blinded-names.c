/* Where a plan leaves doubt about who is blinded, they are. */
#include "case/blinding/tg-blinded-names.h"

#include "core/tg-json.h"
#include "plan/tg-plan.h"

#define ALL_ROLES (TG_ROLE_SET (TG_N_ACCOUNT_ROLES) - 1)

static const char *const member_names[TG_N_BLINDED_KINDS] = { "items", "roles", "users" };

TgBlindedNames *
tg_blinded_names_new (void)
{
  TgBlindedNames *self = g_new0 (TgBlindedNames, 1);

  for (TgBlindedKind kind = 0; kind < TG_N_BLINDED_KINDS; kind++)
    self->lists[kind] = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  return self;
}

void
tg_blinded_names_free (TgBlindedNames *self)
{
  for (TgBlindedKind kind = 0; kind < TG_N_BLINDED_KINDS; kind++)
    g_ptr_array_unref (self->lists[kind]);
  g_free (self);
}

GStrv
tg_blinded_names_get (const TgBlindedNames *self, TgBlindedKind kind)
{
  return (GStrv) self->lists[kind]->pdata;
}

gboolean
tg_blinded_names_has (const TgBlindedNames *self, TgBlindedKind kind, const char *name)
{
  return g_ptr_array_find_with_equal_func (self->lists[kind], name, g_str_equal, NULL);
}

gboolean
tg_blinded_names_is_empty (const TgBlindedNames *self)
{
  for (TgBlindedKind kind = 0; kind < TG_N_BLINDED_KINDS; kind++)
    if (self->lists[kind]->len > 0)
      return FALSE;
  return TRUE;
}

void
tg_blinded_names_add (TgBlindedNames *self, TgBlindedKind kind, const char *name)
{
  if (!tg_blinded_names_has (self, kind, name))
    g_ptr_array_add (self->lists[kind], g_strdup (name));
}

static void
add_list (TgBlindedNames *self, TgBlindedKind kind, const char *const *names)
{
  for (; names != NULL && *names != NULL; names++)
    tg_blinded_names_add (self, kind, *names);
}

void
tg_blinded_names_add_all (TgBlindedNames *self, const TgBlindedNames *other)
{
  for (TgBlindedKind kind = 0; kind < TG_N_BLINDED_KINDS; kind++)
    add_list (self, kind, (const char *const *) tg_blinded_names_get (other, kind));
}

void
tg_blinded_names_remove_all (TgBlindedNames *self, const TgBlindedNames *other)
{
  for (TgBlindedKind kind = 0; kind < TG_N_BLINDED_KINDS; kind++)
    for (guint i = self->lists[kind]->len; i-- > 0;)
      if (tg_blinded_names_has (other, kind, self->lists[kind]->pdata[i]))
        g_ptr_array_remove_index (self->lists[kind], i);
}

static void
add_roles (TgBlindedNames *self, TgRoleSet roles)
{
  for (TgAccountRole role = 0; role < TG_N_ACCOUNT_ROLES; role++)
    if ((roles & TG_ROLE_SET (role)) != 0)
      tg_blinded_names_add (self, TG_BLINDED_ROLES, tg_account_role_get_name (role));
}

static TgRoleSet
get_roles_of_class (TgRoleClass class)
{
  switch (class)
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
    default:
      return 0;
    }
}

/* The plan names the trial's roles, such as "CRA". Giving a usual name another class does not free
 * the accounts that it usually means. */
static TgRoleSet
find_account_roles (const TgPlan *plan, const char *name)
{
  g_autoptr (TgPlan) usual = tg_plan_parse (NULL, NULL, NULL);
  const TgRoleClass class = tg_plan_classify_role (plan, name);
  const TgRoleSet roles =
      get_roles_of_class (class) | get_roles_of_class (tg_plan_classify_role (usual, name));

  if (g_ascii_strcasecmp (name, "inspector") == 0)
    return roles | TG_ROLE_SET (TG_ACCOUNT_INSPECTOR);
  return class == TG_ROLE_UNKNOWN ? ALL_ROLES : roles;
}

static TgBlindedNames *
read_valid_plan (const TgPlan *plan)
{
  g_auto (GStrv) items = tg_plan_dup_list (plan, "items", "blinded");
  g_auto (GStrv) roles = tg_plan_dup_list (plan, "blinding", "roles");
  g_auto (GStrv) users = tg_plan_dup_list (plan, "blinding", "users");
  TgBlindedNames *self = tg_blinded_names_new ();

  self->is_open_label = g_strcmp0 (tg_plan_get (plan, "blinding", "open_label"), "yes") == 0;
  add_list (self, TG_BLINDED_ITEMS, (const char *const *) items);
  add_list (self, TG_BLINDED_USERS, (const char *const *) users);
  if (items[0] != NULL && roles[0] == NULL)
    add_roles (self, ALL_ROLES);
  for (GStrv role = roles; *role != NULL; role++)
    add_roles (self, find_account_roles (plan, *role));
  if (!self->is_open_label && (items[0] != NULL || roles[0] != NULL || users[0] != NULL))
    tg_blinded_names_add (self, TG_BLINDED_ITEMS, TG_BLINDED_TREATMENT);
  return self;
}

TgBlindedNames *
tg_blinded_names_read_plan (const char *text)
{
  g_autoptr (TgPlan) plan = tg_plan_parse (text, "", NULL);
  g_autofree char *lower = plan == NULL ? g_ascii_strdown (text, -1) : NULL;

  if (plan != NULL)
    return read_valid_plan (plan);
  return strstr (lower, "blind") == NULL ? tg_blinded_names_new () : NULL;
}

TgBlindedNames *
tg_blinded_names_new_everything (void)
{
  TgBlindedNames *self = tg_blinded_names_new ();

  add_list (self, TG_BLINDED_ITEMS, (const char *const[]){ "*", TG_BLINDED_TREATMENT, NULL });
  add_roles (self, ALL_ROLES);
  return self;
}

static gboolean
matches_in_any_case (const char *pattern, const char *text)
{
  g_autofree char *folded_pattern = g_utf8_casefold (pattern, -1);
  g_autofree char *folded = g_utf8_casefold (text, -1);

  return g_pattern_match_simple (folded_pattern, folded);
}

gboolean
tg_blinded_names_list_user (const TgBlindedNames *self, const char *id, const char *name)
{
  for (GStrv user = tg_blinded_names_get (self, TG_BLINDED_USERS); *user != NULL; user++)
    if (matches_in_any_case (*user, id) || (name != NULL && matches_in_any_case (*user, name)))
      return TRUE;
  return FALSE;
}

/* Having no role, or only an administrator's, gives no need to know. */
gboolean
tg_blinded_names_cover (const TgBlindedNames *self, const TgAccount *account)
{
  if (account == NULL || account->is_unblinded)
    return account == NULL;
  for (TgAccountRole role = 0; role < TG_N_ACCOUNT_ROLES; role++)
    if ((account->roles & TG_ROLE_SET (role)) != 0
        && tg_blinded_names_has (self, TG_BLINDED_ROLES, tg_account_role_get_name (role)))
      return TRUE;
  return (account->roles & ~TG_ROLE_SET (TG_ACCOUNT_ADMINISTRATOR)) == 0
         || tg_blinded_names_list_user (self, account->id, account->name);
}

JsonObject *
tg_blinded_names_to_json (const TgBlindedNames *self)
{
  JsonObject *object = json_object_new ();

  for (TgBlindedKind kind = 0; kind < TG_N_BLINDED_KINDS; kind++)
    {
      JsonArray *names = json_array_new ();

      for (GStrv name = tg_blinded_names_get (self, kind); *name != NULL; name++)
        json_array_add_string_element (names, *name);
      json_object_set_array_member (object, member_names[kind], names);
    }
  return object;
}

TgBlindedNames *
tg_blinded_names_from_json (JsonObject *object)
{
  TgBlindedNames *self = tg_blinded_names_new ();

  for (TgBlindedKind kind = 0; kind < TG_N_BLINDED_KINDS; kind++)
    {
      g_autofree const char **names = tg_json_dup_strings (object, member_names[kind]);

      add_list (self, kind, names);
    }
  return self;
}
