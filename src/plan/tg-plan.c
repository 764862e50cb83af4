/* Reads plan.ini. GKeyFile would lose line numbers and let a repeated key replace the first. */
#include "plan/tg-plan.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-time-parse.h"

#include <math.h>

struct _TgPlan
{
  GHashTable *values; /* By "section\nkey". */
  GPtrArray *names;   /* The keys of @values, in the order written. */
  GHashTable *roles;  /* Folded role name to class. */
  GHashTable *users;
  GHashTable *zones;
  TgTime lock_time;
};

const TgPlanKey *
tg_role_class_get_key (TgRoleClass class)
{
  return class == TG_ROLE_UNKNOWN
             ? NULL
             : tg_plan_find_key ("roles", "investigator") + (class - TG_ROLE_INVESTIGATOR);
}

/* A name keeps the first class that it is given. Returns FALSE if that was another. */
static gboolean
add_to_class (GHashTable *table, TgRoleClass class, const char *list, gboolean folds)
{
  g_auto (GStrv) names = tg_plan_split_list (list);
  gboolean agrees = TRUE;

  for (GStrv name = names; *name != NULL; name++)
    {
      g_autofree char *key = folds ? tg_text_fold_name (*name) : g_strdup (*name);
      const TgRoleClass earlier = GPOINTER_TO_UINT (g_hash_table_lookup (table, key));

      if (earlier == TG_ROLE_UNKNOWN)
        g_hash_table_insert (table, g_steal_pointer (&key), GUINT_TO_POINTER (class));
      else if (earlier != class)
        agrees = FALSE;
    }
  return agrees;
}

static gboolean
take_class (TgPlan *self, gboolean of_roles, const char *key, const char *value, GError **error)
{
  TgRoleClass class = TG_ROLE_INVESTIGATOR;

  while (!g_str_equal (tg_role_class_get_key (class)->key, key))
    class ++;
  return add_to_class (of_roles ? self->roles : self->users, class, value, of_roles)
         || tg_fail (error, TG_ERROR_INVALID, _ ("A name in “%s” is in two classes."), value);
}

static gboolean
take_setting (TgPlan *self, const char *section, const char *key, const char *value, GError **error)
{
  const TgPlanKey *known = tg_plan_find_key (section, key);
  char *name;

  if (known == NULL)
    return tg_fail (error, TG_ERROR_INVALID, _ ("A plan has no key “%s” in [%s]."), key, section);
  if (!g_str_equal (known->key, TG_PLAN_ANY_KEY))
    key = known->key;
  if (tg_plan_get (self, section, key) != NULL)
    return tg_fail (error, TG_ERROR_INVALID, _ ("“%s” is given twice."), key);
  if (!tg_plan_key_validate (known, value, error))
    return FALSE;

  name = g_strconcat (section, "\n", key, NULL);
  g_hash_table_insert (self->values, name, g_strdup (value));
  g_ptr_array_add (self->names, name);

  if (g_str_equal (section, "roles") || g_str_equal (section, "users"))
    return take_class (self, g_str_equal (section, "roles"), key, value, error);
  if (g_str_equal (section, "zones"))
    g_hash_table_insert (self->zones, g_strdup (key), (gpointer) tg_zone_lookup (value, NULL));
  if (g_str_equal (section, "study") && g_str_equal (key, "database_lock"))
    return tg_time_parse_bound (value, TRUE, &self->lock_time, error);
  return TRUE;
}

static char *
make_lower_case (char *text)
{
  for (char *at = text; *at != '\0'; at++)
    *at = g_ascii_tolower (*at);
  return text;
}

static const char *
unquote (char *value)
{
  const gsize length = strlen (value);

  if (length < 2 || strchr ("\"'", value[0]) == NULL || value[length - 1] != value[0])
    return value;
  value[length - 1] = '\0';
  return value + 1;
}

static gboolean
take_line (TgPlan *self, char *line, const char **section, GError **error)
{
  char *equals = strchr (line, '=');

  if (*line == '\0' || *line == '#' || *line == ';')
    return TRUE;
  if (*line == '[' && g_str_has_suffix (line, "]"))
    {
      line[strlen (line) - 1] = '\0';
      *section = make_lower_case (g_strstrip (line + 1));
      return TRUE;
    }
  if (equals == NULL)
    return tg_fail (error, TG_ERROR_INVALID, _ ("This is neither a [section] nor “key = value”."));

  *equals = '\0';
  return take_setting (self, *section, g_strchomp (line), unquote (g_strstrip (equals + 1)), error);
}

TgPlan *
tg_plan_parse (const char *text, const char *file, GError **error)
{
  g_autoptr (TgPlan) self = g_atomic_rc_box_new0 (TgPlan);
  g_auto (GStrv) lines = g_regex_split_simple ("\\r\\n?|\\n", text != NULL ? text : "", 0, 0);
  const char *section = "";

  self->values = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->names = g_ptr_array_new ();
  self->roles = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->users = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->zones = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->lock_time = TG_TIME_NONE;

  for (guint i = 0; lines[i] != NULL; i++)
    {
      g_autoptr (GError) fault = NULL;
      g_autofree char *place = g_strdup_printf (_ ("line %u"), i + 1);

      if (take_line (self, g_strstrip (lines[i]), &section, &fault))
        continue;
      tg_fail_in_file (error, TG_ERROR_MALFORMED, file, place,
                       _ ("Correct the plan and import it again."), "%s", fault->message);
      return NULL;
    }

  /* Last, so that the plan's own classes win. */
  for (TgRoleClass class = TG_ROLE_INVESTIGATOR; class < TG_N_ROLE_CLASSES; class ++)
    add_to_class (self->roles, class, tg_role_class_get_key (class)->fallback, TRUE);
  return g_steal_pointer (&self);
}

static void
clear_plan (gpointer data)
{
  TgPlan *self = data;

  g_hash_table_unref (self->values);
  g_ptr_array_unref (self->names);
  g_hash_table_unref (self->roles);
  g_hash_table_unref (self->users);
  g_hash_table_unref (self->zones);
}

TgPlan *
tg_plan_ref (TgPlan *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
tg_plan_unref (TgPlan *self)
{
  g_atomic_rc_box_release_full (self, clear_plan);
}

const char *
tg_plan_get (const TgPlan *self, const char *section, const char *key)
{
  g_autofree char *name = g_strconcat (section, "\n", key, NULL);

  return g_hash_table_lookup (self->values, name);
}

GStrv
tg_plan_dup_keys (const TgPlan *self, const char *section)
{
  g_autoptr (GStrvBuilder) keys = g_strv_builder_new ();
  g_autofree char *prefix = g_strconcat (section, "\n", NULL);

  for (guint i = 0; i < self->names->len; i++)
    if (g_str_has_prefix (self->names->pdata[i], prefix))
      g_strv_builder_add (keys, (const char *) self->names->pdata[i] + strlen (prefix));
  return g_strv_builder_end (keys);
}

GStrv
tg_plan_dup_sections (const TgPlan *self)
{
  g_autoptr (GStrvBuilder) sections = g_strv_builder_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < self->names->len; i++)
    {
      char *section = g_strndup (self->names->pdata[i], strcspn (self->names->pdata[i], "\n"));

      if (g_hash_table_add (seen, section))
        g_strv_builder_add (sections, section);
    }
  return g_strv_builder_end (sections);
}

const char *
tg_plan_get_or_default (const TgPlan *self, const char *section, const char *key)
{
  const char *value = tg_plan_get (self, section, key);
  const TgPlanKey *known = tg_plan_find_key (section, key);

  return value != NULL || known == NULL ? value : known->fallback;
}

double
tg_plan_get_number (const TgPlan *self, const char *section, const char *key)
{
  const char *value = tg_plan_get_or_default (self, section, key);

  return value != NULL ? g_ascii_strtod (value, NULL) : NAN;
}

GStrv
tg_plan_dup_list (const TgPlan *self, const char *section, const char *key)
{
  return tg_plan_split_list (tg_plan_get (self, section, key));
}

TgRoleClass
tg_plan_classify_user (const TgPlan *self, const char *user)
{
  return user != NULL ? GPOINTER_TO_UINT (g_hash_table_lookup (self->users, user))
                      : TG_ROLE_UNKNOWN;
}

TgRoleClass
tg_plan_classify_role (const TgPlan *self, const char *role)
{
  g_autofree char *folded = tg_text_fold_name (role != NULL ? role : "");

  return GPOINTER_TO_UINT (g_hash_table_lookup (self->roles, folded));
}

TgTime
tg_plan_get_lock_time (const TgPlan *self)
{
  return self->lock_time;
}

TgTrail *
tg_plan_apply_zones (const TgPlan *self, TgTrail *trail)
{
  return tg_trail_new_with_zones (trail, self->zones);
}
