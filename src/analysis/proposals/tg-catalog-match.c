/* Holds a plan's names against the catalog. A name that matches nothing is no error, since one plan
 * may serve many studies, but it must not pass unseen. */
#include "analysis/proposals/tg-catalog.h"
#include "core/tg-i18n.h"
#include "study/tg-values.h"

#define MOST_NAMES_IN_WARNING 8

gboolean
tg_catalog_kind_for_key (const TgPlanKey *key, TgCatalogKind *kind)
{
  static const TgPlanType types[TG_N_CATALOG_KINDS] = {
    [TG_CATALOG_ITEMS] = TG_PLAN_ITEMS,   [TG_CATALOG_FORMS] = TG_PLAN_FORMS,
    [TG_CATALOG_VISITS] = TG_PLAN_WINDOW, [TG_CATALOG_SITES] = TG_PLAN_ZONE,
    [TG_CATALOG_ROLES] = TG_PLAN_ROLES,   [TG_CATALOG_USERS] = TG_PLAN_USERS,
  };
  const gboolean is_of_forms =
      key->type == TG_PLAN_RANGE && g_str_equal (key->key, TG_PLAN_ANY_KEY);

  for (*kind = 0; *kind < TG_N_CATALOG_KINDS; ++*kind)
    if (types[*kind] == (is_of_forms ? TG_PLAN_FORMS : key->type))
      return TRUE;
  return FALSE;
}

static gboolean
are_alike (char *(*fold) (const char *name), const char *name, const char *other)
{
  g_autofree char *folded = fold (name);
  g_autofree char *other_folded = fold (other);

  return g_str_equal (folded, other_folded);
}

gboolean
tg_catalog_entry_matches (const TgCatalogEntry *entry, TgCatalogKind kind, const char *pattern)
{
  if (kind == TG_CATALOG_ROLES)
    return are_alike (tg_text_fold_name, entry->own, pattern);
  if (kind == TG_CATALOG_VISITS)
    return are_alike (tg_value_fold_words, entry->own, pattern)
           || are_alike (tg_value_fold_words, entry->label, pattern)
           || are_alike (tg_value_fold_words, entry->name, pattern);
  if (kind > TG_CATALOG_FORMS || strpbrk (pattern, "*?") == NULL)
    return g_str_equal (pattern, entry->key) || g_str_equal (pattern, entry->own);
  return g_pattern_match_simple (pattern, entry->key)
         || g_pattern_match_simple (pattern, entry->own);
}

guint
tg_catalog_count_matches (const TgCatalog *self, TgCatalogKind kind, const char *pattern)
{
  const GPtrArray *entries = tg_catalog_list (self, kind);
  guint count = 0;

  if (strpbrk (pattern, "*?") == NULL && tg_catalog_find (self, kind, pattern) != NULL)
    return 1;
  for (guint i = 0; i < entries->len; i++)
    count += tg_catalog_entry_matches (entries->pdata[i], kind, pattern);
  return count;
}

const TgCatalogEntry *
tg_catalog_find_visit (const TgCatalog *self, const char *name)
{
  const GPtrArray *visits = tg_catalog_list (self, TG_CATALOG_VISITS);
  const TgCatalogEntry *visit = tg_catalog_find (self, TG_CATALOG_VISITS, name);

  for (guint i = 0; visit == NULL && i < visits->len; i++)
    if (tg_catalog_entry_matches (visits->pdata[i], TG_CATALOG_VISITS, name))
      visit = visits->pdata[i];
  return visit;
}

const char *
tg_catalog_get_schedule_key (const TgCatalog *self, const TgCatalogEntry *visit,
                             const TgPlanText *text)
{
  g_autoptr (GArray) settings = tg_plan_text_list (text, "schedule");

  for (guint i = 0; i < settings->len; i++)
    if (tg_catalog_find_visit (self, g_array_index (settings, TgPlanSetting, i).key) == visit)
      return g_array_index (settings, TgPlanSetting, i).key;
  return visit->key;
}

static void
warn_of_strangers (const TgCatalog *self, const TgPlanKey *key, const char *title, GStrv names,
                   GStrvBuilder *warnings)
{
  g_autoptr (GString) list = g_string_new (NULL);
  g_autofree char *warning = NULL;
  TgCatalogKind kind;
  guint count = 0;

  if (!tg_catalog_kind_for_key (key, &kind))
    return;
  for (GStrv name = names; *name != NULL; name++)
    if (!g_str_equal (*name, "*") && tg_catalog_count_matches (self, kind, *name) == 0
        && ++count <= MOST_NAMES_IN_WARNING)
      g_string_append_printf (list, "%s“%s”", count > 1 ? ", " : "", *name);
  if (count == 0)
    return;
  if (count > MOST_NAMES_IN_WARNING)
    g_string_append_printf (list, _ (" and %u more"), count - MOST_NAMES_IN_WARNING);
  warning = g_strdup_printf (_ ("%s: nothing in this study matches %s."), title, list->str);
  g_strv_builder_add (warnings, warning);
}

GStrv
tg_catalog_dup_warnings (const TgCatalog *self, const TgPlan *plan)
{
  g_autoptr (GStrvBuilder) warnings = g_strv_builder_new ();

  for (guint i = 0; i < tg_plan_sections_get_count (); i++)
    {
      const TgPlanSection *section = tg_plan_sections_get (i);

      for (const TgPlanKey *key = section->keys; key->key != NULL; key++)
        {
          const gboolean is_any = g_str_equal (key->key, TG_PLAN_ANY_KEY);
          g_auto (GStrv) names = is_any ? tg_plan_dup_keys (plan, section->name)
                                        : tg_plan_dup_list (plan, section->name, key->key);

          warn_of_strangers (self, key, is_any ? _ (section->label) : _ (key->label), names,
                             warnings);
        }
    }
  return g_strv_builder_end (warnings);
}
