/* Checks a plan's text against the registry of keys, and works out what its lists name. */
#include "plan/tg-plan.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-time-parse.h"
#include "plan/tg-plan-reads.h"
#include "plan/tg-plan-spelling.h"
#include "plan/tg-plan-text.h"

#include <math.h>

struct _TgPlan
{
  TgPlanText *text;
  GHashTable *lists;     /* By TgPlanKey: the names that it means. */
  GHashTable *unmatched; /* The same: those to warn of. */
  GHashTable *roles;     /* Folded role name to class. */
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
add_to_class (GHashTable *table, TgRoleClass class, char *const *names, gboolean folds)
{
  gboolean agrees = TRUE;

  for (; *names != NULL; names++)
    {
      g_autofree char *key = folds ? tg_text_fold_name (*names) : g_strdup (*names);
      const TgRoleClass earlier = GPOINTER_TO_UINT (g_hash_table_lookup (table, key));

      if (earlier == TG_ROLE_UNKNOWN)
        g_hash_table_insert (table, g_steal_pointer (&key), GUINT_TO_POINTER (class));
      else if (earlier != class)
        agrees = FALSE;
    }
  return agrees;
}

static gboolean
take_class (TgPlan *self, gboolean of_roles, const TgIniLine *line, GError **error)
{
  g_auto (GStrv) names = tg_plan_split_list (line->value);
  TgRoleClass class = TG_ROLE_INVESTIGATOR;

  while (!g_str_equal (tg_role_class_get_key (class)->key, line->key))
    class ++;
  return add_to_class (of_roles ? self->roles : self->users, class, names, of_roles)
         || tg_fail (error, TG_ERROR_INVALID, _ ("A name in “%s” is in two classes."), line->value);
}

static gboolean
take_line (TgPlan *self, const TgIniLine *line, GError **error)
{
  const char *section = line->section, *key = line->key;
  const TgPlanKey *known = key != NULL ? tg_plan_find_key (section, key) : NULL;
  g_autofree char *explanation = NULL;

  if (key == NULL)
    return line->kind != TG_INI_OTHER
           || tg_fail (error, TG_ERROR_INVALID,
                       _ ("This is neither a [section] nor “key = value”. Begin a comment with #, "
                          "and end a line with ; to continue its list."));
  if (known == NULL)
    {
      explanation = tg_plan_explain_unknown (section, key);
      return tg_fail (error, TG_ERROR_INVALID, "%s", explanation);
    }
  if (!tg_plan_key_is_list (known) && !g_str_equal (tg_plan_get (self, section, key), line->value))
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("“%s” is given twice, with another value on line %u."), key,
                    tg_ini_find (tg_plan_text_get_lines (self->text), section, key)->line);
  if (!tg_plan_key_validate (known, line->value, error))
    return FALSE;

  if (g_str_equal (section, "roles") || g_str_equal (section, "users"))
    return take_class (self, g_str_equal (section, "roles"), line, error);
  if (g_str_equal (section, "zones"))
    g_hash_table_insert (self->zones, g_strdup (key),
                         (gpointer) tg_zone_lookup (line->value, NULL));
  if (g_str_equal (section, "study") && g_str_equal (key, "database_lock"))
    return tg_time_parse_bound (line->value, TRUE, &self->lock_time, error);
  return TRUE;
}

/* Who knows the study's names. */
typedef struct
{
  const TgPlan *plan;
  TgPlanNameFunc exists; /* NULL without a study. */
  gpointer data;
} Study;

static gboolean
knows_name (TgPlanType type, const char *name, gpointer data)
{
  const Study *study = data;

  return study->exists != NULL && study->exists (type, name, study->data);
}

/* A blinded role need not be in the trail: it also stands for the case's own accounts. */
static gboolean
knows_role (TgPlanType type, const char *name, gpointer data)
{
  return tg_plan_classify_role (((const Study *) data)->plan, name) != TG_ROLE_UNKNOWN
         || g_ascii_strcasecmp (name, "inspector") == 0 || knows_name (type, name, data);
}

/* Masking ignores case, so for a blinded item the checks and warnings do too. NULL if the study has
 * it in neither. */
static char *
dup_in_study_case (TgPlanType type, const char *name, gpointer study)
{
  g_autofree char *upper = g_ascii_strup (name, -1);
  g_autofree char *lower = g_ascii_strdown (name, -1);
  const char *const spellings[] = { name, upper, lower };

  for (gsize i = 0; i < G_N_ELEMENTS (spellings); i++)
    if (knows_name (type, spellings[i], study))
      return g_strdup (spellings[i]);
  return NULL;
}

static gboolean
knows_in_any_case (TgPlanType type, const char *name, gpointer study)
{
  g_autofree char *known = dup_in_study_case (type, name, study);

  return known != NULL;
}

static void
settle_blinded (Study *study, const char *entry, GPtrArray *names)
{
  g_autoptr (GPtrArray) typed = g_ptr_array_new_with_free_func (g_free);

  tg_plan_entry_read (TG_PLAN_ITEMS, entry, knows_in_any_case, study, typed);
  for (guint i = 0; i < typed->len; i++)
    {
      char *known = dup_in_study_case (TG_PLAN_ITEMS, typed->pdata[i], study);

      g_ptr_array_add (names, known != NULL ? known : g_strdup (typed->pdata[i]));
    }
}

/* No study can settle free names, so there a comma divides only a list that has no ";". */
static gboolean
keeps_comma (TgPlanType type, const char *name, gpointer list)
{
  return strchr (list, ';') != NULL && strchr (name, ',') != NULL && !g_str_has_suffix (name, ",")
         && tg_plan_find_comment (name) == NULL;
}

static void
read_entry (Study *study, const TgPlanSetting *setting, TgPlanType type, const char *entry,
            GPtrArray *names)
{
  g_autoptr (GPtrArray) readings = g_ptr_array_new_with_free_func (g_free);

  tg_plan_entry_read (type, entry, NULL, NULL, readings);
  if (study->exists != NULL && g_str_equal (setting->key, "blinded"))
    settle_blinded (study, entry, names);
  else if (readings->len == 1)
    g_ptr_array_add (names, g_strdup (readings->pdata[0]));
  else if (type == TG_PLAN_NAMES)
    tg_plan_entry_read (type, entry, keeps_comma, (gpointer) setting->value, names);
  else if (type == TG_PLAN_ROLES && g_str_equal (setting->section, "blinding"))
    tg_plan_entry_read (type, entry, knows_role, study, names);
  else
    tg_plan_entry_read (type, entry, study->exists != NULL ? knows_name : NULL, study, names);
}

/* A name with "=" in any list may be a blinding line that lost its line break. */
static GStrv
dup_unmatched (Study *study, const TgPlanSetting *setting, TgPlanType type, const GPtrArray *names)
{
  const gboolean blinds =
      g_str_equal (setting->section, "blinding") || g_str_equal (setting->key, "blinded");
  g_autoptr (GStrvBuilder) unmatched = g_strv_builder_new ();

  for (guint i = 0; study->exists != NULL && i < names->len; i++)
    if ((blinds || strchr (names->pdata[i], '=') != NULL) && !g_str_equal (names->pdata[i], "*")
        && !(type == TG_PLAN_ROLES ? knows_role : knows_name) (type, names->pdata[i], study))
      g_strv_builder_add (unmatched, names->pdata[i]);
  return g_strv_builder_end (unmatched);
}

static void
read_lists (TgPlan *self, Study *study, const char *section)
{
  g_autoptr (GArray) settings = tg_plan_text_list (self->text, section);

  for (guint i = 0; i < settings->len; i++)
    {
      const TgPlanSetting *setting = &g_array_index (settings, TgPlanSetting, i);
      const TgPlanKey *known = tg_plan_find_key (setting->section, setting->key);
      g_auto (GStrv) entries = NULL;
      GPtrArray *names;

      if (!tg_plan_key_is_list (known) || g_hash_table_contains (self->lists, known))
        continue;
      entries = tg_plan_split_list (setting->value);
      names = g_ptr_array_new_with_free_func (g_free);
      for (GStrv entry = entries; *entry != NULL; entry++)
        read_entry (study, setting, known->type, *entry, names);
      if (!g_str_equal (setting->section, "roles"))
        g_hash_table_insert (self->unmatched, (gpointer) known,
                             dup_unmatched (study, setting, known->type, names));
      g_ptr_array_add (names, NULL);
      g_hash_table_insert (self->lists, (gpointer) known, g_ptr_array_free (names, FALSE));
    }
}

static void
add_listed_to_classes (TgPlan *self, const char *section)
{
  const gboolean of_roles = g_str_equal (section, "roles");

  for (TgRoleClass class = TG_ROLE_INVESTIGATOR; class < TG_N_ROLE_CLASSES; class ++)
    {
      g_auto (GStrv) names = tg_plan_dup_list (self, section, tg_role_class_get_key (class)->key);

      add_to_class (of_roles ? self->roles : self->users, class, names, of_roles);
    }
}

/* The plan's own classes outrank the usual ones, and those a reading that no study has settled. */
static void
read_all_lists (TgPlan *self, Study *study)
{
  read_lists (self, study, "roles");
  if (study->exists != NULL)
    add_listed_to_classes (self, "roles");
  for (TgRoleClass class = TG_ROLE_INVESTIGATOR; class < TG_N_ROLE_CLASSES; class ++)
    {
      g_auto (GStrv) usual = tg_plan_split_list (tg_role_class_get_key (class)->fallback);

      add_to_class (self->roles, class, usual, TRUE);
    }
  add_listed_to_classes (self, "roles");
  read_lists (self, study, NULL);
  add_listed_to_classes (self, "users");
}

static TgPlan *
parse (const char *text, const char *file, TgPlanNameFunc exists, gpointer data, GError **error)
{
  g_autoptr (TgPlan) self = g_atomic_rc_box_new0 (TgPlan);
  const TgIni *lines;

  self->text = tg_plan_text_new (text);
  self->lists = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_strfreev);
  self->unmatched = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_strfreev);
  self->roles = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->users = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->zones = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->lock_time = TG_TIME_NONE;

  lines = tg_plan_text_get_lines (self->text);
  for (guint i = 0; i < lines->len; i++)
    {
      g_autoptr (GError) fault = NULL;
      g_autofree char *place = NULL;

      if (take_line (self, tg_ini_get_line (lines, i), &fault))
        continue;
      place = g_strdup_printf (_ ("line %u"), i + 1);
      tg_fail_in_file (error, TG_ERROR_MALFORMED, file, place,
                       _ ("Correct the plan and import it again."), "%s", fault->message);
      return NULL;
    }
  read_all_lists (self, &(Study){ self, exists, data });
  return g_steal_pointer (&self);
}

TgPlan *
tg_plan_parse (const char *text, const char *file, GError **error)
{
  return parse (text, file, NULL, NULL, error);
}

TgPlan *
tg_plan_settle (const TgPlan *self, TgPlanNameFunc exists, gpointer data)
{
  g_autofree char *text = tg_plan_text_to_string (self->text);

  return parse (text, "", exists, data, NULL);
}

static void
clear_plan (gpointer data)
{
  TgPlan *self = data;

  tg_plan_text_free (self->text);
  g_hash_table_unref (self->lists);
  g_hash_table_unref (self->unmatched);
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
  tg_plan_note_read (section, key);
  return tg_plan_text_get (self->text, section, key);
}

GStrv
tg_plan_dup_keys (const TgPlan *self, const char *section)
{
  g_autoptr (GStrvBuilder) keys = g_strv_builder_new ();
  g_autoptr (GArray) settings = tg_plan_text_list (self->text, section);

  tg_plan_note_read (section, NULL);
  for (guint i = 0; i < settings->len; i++)
    g_strv_builder_add (keys, g_array_index (settings, TgPlanSetting, i).key);
  return g_strv_builder_end (keys);
}

GStrv
tg_plan_dup_sections (const TgPlan *self)
{
  g_autoptr (GStrvBuilder) sections = g_strv_builder_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GArray) settings = tg_plan_text_list (self->text, NULL);

  tg_plan_note_read (NULL, NULL);
  for (guint i = 0; i < settings->len; i++)
    {
      const char *section = g_array_index (settings, TgPlanSetting, i).section;

      if (g_hash_table_add (seen, (gpointer) section))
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
  GStrv names = g_hash_table_lookup (self->lists, tg_plan_find_key (section, key));

  tg_plan_note_read (section, key);
  return names != NULL ? g_strdupv (names) : tg_plan_split_list (tg_plan_get (self, section, key));
}

GStrv
tg_plan_dup_list_or_default (const TgPlan *self, const char *section, const char *key)
{
  return tg_plan_get (self, section, key) != NULL
             ? tg_plan_dup_list (self, section, key)
             : tg_plan_split_list (tg_plan_get_or_default (self, section, key));
}

char *const *
tg_plan_get_unmatched (const TgPlan *self, const TgPlanKey *key)
{
  tg_plan_note_read (NULL, NULL);
  return g_hash_table_lookup (self->unmatched, key);
}

TgRoleClass
tg_plan_classify_user (const TgPlan *self, const char *user)
{
  tg_plan_note_read ("users", NULL);
  return user != NULL ? GPOINTER_TO_UINT (g_hash_table_lookup (self->users, user))
                      : TG_ROLE_UNKNOWN;
}

TgRoleClass
tg_plan_classify_role (const TgPlan *self, const char *role)
{
  g_autofree char *folded = tg_text_fold_name (role != NULL ? role : "");

  tg_plan_note_read ("roles", NULL);
  return GPOINTER_TO_UINT (g_hash_table_lookup (self->roles, folded));
}

TgTime
tg_plan_get_lock_time (const TgPlan *self)
{
  tg_plan_note_read ("study", "database_lock");
  return self->lock_time;
}

TgTrail *
tg_plan_apply_zones (const TgPlan *self, TgTrail *trail)
{
  tg_plan_note_read ("zones", NULL);
  return tg_trail_new_with_zones (trail, self->zones);
}
