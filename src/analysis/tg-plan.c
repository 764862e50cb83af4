/* Reads plan.ini. GKeyFile would lose line numbers and let a repeated key replace the first. */
#include "analysis/tg-plan.h"

#include "analysis/tg-check.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-time-parse.h"

struct _TgPlan
{
  GHashTable *values; /* By "section\nkey". */
  GHashTable *roles;  /* Folded role name to class. */
  GHashTable *users;
  GHashTable *zones;
  TgTime lock_time;
};

static const struct
{
  const char *key;
  const char *usual_roles;
} classes[TG_N_ROLE_CLASSES] = {
  [TG_ROLE_INVESTIGATOR] = { "investigator",
                             "Investigator;PI;Principal Investigator;Sub-Investigator" },
  [TG_ROLE_COORDINATOR] = { "coordinator", "Coordinator;CRC;Study Coordinator;Study Nurse" },
  [TG_ROLE_MONITOR] = { "monitor", "Monitor;CRA" },
  [TG_ROLE_DATA_MANAGER] = { "data_manager", "Data Manager;DM" },
  [TG_ROLE_SAFETY] = { "safety", "Safety" },
  [TG_ROLE_ADMIN] = { "admin", "Admin;Administrator;IT Admin;System Administrator" },
  [TG_ROLE_PATIENT] = { "patient", "Patient;Participant;Subject" },
  [TG_ROLE_SYSTEM] = { "system", "System" },
  [TG_ROLE_AI] = { "ai", "AI;AI Agent" },
};

static GStrv
split_list (const char *text)
{
  g_auto (GStrv) parts = g_strsplit_set (text != NULL ? text : "", ";", -1);
  g_autoptr (GStrvBuilder) entries = g_strv_builder_new ();

  for (GStrv part = parts; *part != NULL; part++)
    if (*g_strstrip (*part) != '\0')
      g_strv_builder_add (entries, *part);
  return g_strv_builder_end (entries);
}

/* A name keeps the first class that it is given. Returns FALSE if that was another. */
static gboolean
add_to_class (GHashTable *table, TgRoleClass class, const char *list, gboolean folds)
{
  g_auto (GStrv) names = split_list (list);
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
  for (TgRoleClass class = TG_ROLE_INVESTIGATOR; class < TG_N_ROLE_CLASSES; class ++)
    if (g_str_equal (classes[class].key, key))
      return add_to_class (of_roles ? self->roles : self->users, class, value, of_roles)
             || tg_fail (error, TG_ERROR_INVALID, _ ("A name in “%s” is in two classes."), value);
  return tg_fail (error, TG_ERROR_INVALID, _ ("“%s” is not a class of role."), key);
}

static gboolean
take_check_setting (const char *check, const char *key, const char *value, GError **error)
{
  if (g_str_equal (key, "off"))
    return *value != '\0' || tg_fail (error, TG_ERROR_INVALID, _ ("“off” must say why."));
  if (!g_str_equal (check, "late-change") || !g_str_equal (key, "days"))
    return tg_fail (error, TG_ERROR_INVALID, _ ("%s has no setting “%s”."), check, key);
  return g_ascii_string_to_unsigned (value, 10, 0, G_MAXINT16, NULL, NULL)
         || tg_fail (error, TG_ERROR_INVALID, _ ("“%s” is not a number of days."), value);
}

static gboolean
take_setting (TgPlan *self, const char *section, const char *key, const char *value, GError **error)
{
  static const char *const item_keys[] = { "critical", "eligibility",    "blinded", "visit_date",
                                           "sae_flag", "sae_aware_date", NULL };

  if (g_str_equal (section, "roles") || g_str_equal (section, "users"))
    return take_class (self, g_str_equal (section, "roles"), key, value, error);
  if (tg_checks_find (section) != NULL)
    return take_check_setting (section, key, value, error);
  if (g_str_equal (section, "zones"))
    {
      const TgZone *zone = tg_zone_lookup (value, error);

      g_hash_table_insert (self->zones, g_strdup (key), (gpointer) zone);
      return zone != NULL;
    }
  if (g_str_equal (section, "schedule"))
    return g_regex_match_simple ("^-?\\d+ *; *\\d+$", value, 0, 0)
           || tg_fail (error, TG_ERROR_INVALID,
                       _ ("A visit needs its day and window, as in 28;5."));
  if (g_str_equal (section, "study") && g_str_equal (key, "database_lock"))
    return tg_time_parse_bound (value, TRUE, &self->lock_time, error);

  return (g_str_equal (section, "study") && g_str_equal (key, "name"))
         || (g_str_equal (section, "items") && g_strv_contains (item_keys, key))
         || tg_fail (error, TG_ERROR_INVALID, _ ("A plan has no key “%s” in [%s]."), key, section);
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
  const char *value;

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
  g_strchomp (line);
  value = unquote (g_strstrip (equals + 1));
  if (!g_str_equal (*section, "zones") && !g_str_equal (*section, "schedule"))
    make_lower_case (line);
  if (!g_hash_table_insert (self->values, g_strconcat (*section, "\n", line, NULL),
                            g_strdup (value)))
    return tg_fail (error, TG_ERROR_INVALID, _ ("“%s” is given twice."), line);
  return take_setting (self, *section, line, value, error);
}

TgPlan *
tg_plan_parse (const char *text, const char *file, GError **error)
{
  g_autoptr (TgPlan) self = g_atomic_rc_box_new0 (TgPlan);
  g_auto (GStrv) lines = g_regex_split_simple ("\\r\\n?|\\n", text != NULL ? text : "", 0, 0);
  const char *section = "";

  self->values = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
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
    add_to_class (self->roles, class, classes[class].usual_roles, TRUE);
  return g_steal_pointer (&self);
}

static void
clear_plan (gpointer data)
{
  TgPlan *self = data;

  g_hash_table_unref (self->values);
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
tg_plan_dup_list (const TgPlan *self, const char *section, const char *key)
{
  return split_list (tg_plan_get (self, section, key));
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
