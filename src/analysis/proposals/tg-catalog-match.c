/* Holds a plan's names against the catalog. A name that matches nothing is no error, since one plan
 * may serve many studies, but it must not pass unseen. */
#include "analysis/proposals/tg-catalog.h"
#include "core/tg-i18n.h"
#include "store/tg-labels.h"
#include "study/tg-records.h"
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

char *
tg_catalog_dup_label (const TgCatalog *self, TgCatalogKind kind, const char *name)
{
  g_autofree char *form =
      g_str_has_suffix (name, ".*") ? g_strndup (name, strlen (name) - 2) : NULL;
  const TgCatalogEntry *entry;

  if (kind == TG_CATALOG_ITEMS && form != NULL)
    {
      entry = tg_catalog_find (self, TG_CATALOG_FORMS, form);
      return entry != NULL ? g_strdup_printf (_ ("Every item of %s"), entry->label) : NULL;
    }
  entry = tg_catalog_find (self, kind, name);
  if (entry == NULL || g_str_equal (entry->label, entry->own))
    return NULL;

  GString *label = g_string_new (entry->label);

  tg_question_drop_colon (label);
  if (entry->form != NULL)
    g_string_append_printf (label, " (%s)", entry->form->label);
  return g_string_free (label, FALSE);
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

typedef struct
{
  TgTrail *trail;
  const char *const *accounts;
  TgCatalog *catalog; /* Made when first needed, since that takes a pass over the events. */
  GStrvBuilder *known;
} Names;

/* The usual case, FORM.ITEM or ITEM in full, without the catalog. */
static gboolean
has_event_of_item (const TgTrail *trail, const char *name)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgDictionary *items = tg_trail_get_dictionary (trail, TG_COLUMN_ITEM);
  g_autofree char *form_key = g_strndup (name, strcspn (name, "."));
  const TgCode form =
      tg_dictionary_find (tg_trail_get_dictionary (trail, TG_COLUMN_FORM), form_key);
  const TgCode item =
      tg_dictionary_find (items, name + strlen (form_key) + (strchr (name, '.') != NULL));

  if (tg_dictionary_find (items, name) != TG_CODE_ABSENT)
    return TRUE;
  for (TgRow row = 0; form != TG_CODE_ABSENT && item != TG_CODE_ABSENT && row < events->n_rows;
       row++)
    if (tg_events_get_code (events, row, TG_COLUMN_ITEM) == item
        && tg_events_get_code (events, row, TG_COLUMN_FORM) == form)
      return TRUE;
  return FALSE;
}

/* Items are also named by the design's variables, and by the columns of datasets. */
static gboolean
has_variable (Names *self, const char *name)
{
  const GPtrArray *items = tg_catalog_list (self->catalog, TG_CATALOG_ITEMS);
  char *const patterns[] = { (char *) name, NULL };

  for (guint i = 0; i < items->len; i++)
    {
      const TgCatalogEntry *item = items->pdata[i];

      if (tg_item_matches (item->form != NULL ? item->form->own : NULL, item->name, patterns))
        return TRUE;
    }
  for (guint i = 0; i < tg_trail_get_n_datasets (self->trail); i++)
    {
      const TgDataset *dataset = tg_trail_get_dataset (self->trail, i);
      g_autofree char *stem = tg_dataset_dup_stem (dataset);

      for (guint column = 0; column < tg_dataset_get_n_columns (dataset); column++)
        if (tg_item_matches (stem, tg_dataset_get_column (dataset, column)->name, patterns))
          return TRUE;
    }
  return FALSE;
}

static gboolean
has_name (TgPlanType type, const char *name, gpointer data)
{
  Names *self = data;
  TgCatalogKind kind;

  for (const char *const *id = self->accounts; type == TG_PLAN_USERS && id != NULL && *id != NULL;
       id++)
    if (g_ascii_strcasecmp (*id, name) == 0)
      return TRUE;
  if (!tg_catalog_kind_for_key (&(TgPlanKey){ .key = "", .type = type }, &kind))
    return FALSE;
  if (kind == TG_CATALOG_ITEMS && has_event_of_item (self->trail, name))
    return TRUE;
  if (self->catalog == NULL)
    self->catalog = tg_catalog_new (self->trail);
  return tg_catalog_count_matches (self->catalog, kind, name) > 0
         || (kind == TG_CATALOG_ITEMS && has_variable (self, name));
}

static char *
qualify (TgPlanType type, const char *name)
{
  return g_strdup_printf ("%u %s", type, name);
}

static gboolean
note_if_known (TgPlanType type, const char *name, gpointer names)
{
  g_autofree char *qualified = has_name (type, name, names) ? qualify (type, name) : NULL;

  if (qualified != NULL)
    g_strv_builder_add (((Names *) names)->known, qualified);
  return qualified != NULL;
}

static gboolean
is_known (TgPlanType type, const char *name, gpointer known)
{
  g_autofree char *qualified = qualify (type, name);

  return g_strv_contains (known, qualified);
}

GStrv
tg_catalog_dup_known_names (const TgPlan *plan, TgTrail *trail, const char *const *accounts)
{
  g_autoptr (GStrvBuilder) known = g_strv_builder_new ();
  Names names = { trail, accounts, NULL, known };

  tg_plan_unref (tg_plan_settle (plan, note_if_known, &names));
  g_clear_pointer (&names.catalog, tg_catalog_unref);
  return g_strv_builder_end (known);
}

TgPlan *
tg_catalog_settle_by_names (const TgPlan *plan, char *const *known)
{
  return tg_plan_settle (plan, is_known, (gpointer) known);
}

TgPlan *
tg_catalog_settle_plan (const TgPlan *plan, TgTrail *trail, const char *const *accounts)
{
  g_auto (GStrv) known = tg_catalog_dup_known_names (plan, trail, accounts);

  return tg_catalog_settle_by_names (plan, known);
}

static void
warn_of_names (const char *title, char *const *names, GStrvBuilder *warnings)
{
  const guint count = names != NULL ? g_strv_length ((GStrv) names) : 0;
  g_autoptr (GString) list = g_string_new (NULL);
  g_autofree char *warning = NULL;

  if (count == 0)
    return;
  for (guint i = 0; i < MIN (count, MOST_NAMES_IN_WARNING); i++)
    g_string_append_printf (list, "%s“%s”", i > 0 ? ", " : "", names[i]);
  if (count > MOST_NAMES_IN_WARNING)
    g_string_append_printf (list, _ (" and %u more"), count - MOST_NAMES_IN_WARNING);
  warning = g_strdup_printf (_ ("%s: nothing in this study matches %s."), title, list->str);
  g_strv_builder_add (warnings, warning);
}

static GStrv
dup_strangers (const TgCatalog *self, const TgPlan *plan, const char *section, const TgPlanKey *key)
{
  g_auto (GStrv) names = g_str_equal (key->key, TG_PLAN_ANY_KEY)
                             ? tg_plan_dup_keys (plan, section)
                             : tg_plan_dup_list (plan, section, key->key);
  g_autoptr (GStrvBuilder) strangers = g_strv_builder_new ();
  TgCatalogKind kind;

  for (GStrv name = names; *name != NULL && tg_catalog_kind_for_key (key, &kind); name++)
    if (!g_str_equal (*name, "*") && tg_catalog_count_matches (self, kind, *name) == 0)
      g_strv_builder_add (strangers, *name);
  return g_strv_builder_end (strangers);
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
          g_auto (GStrv) names = self != NULL
                                     ? dup_strangers (self, plan, section->name, key)
                                     : g_strdupv ((GStrv) tg_plan_get_unmatched (plan, key));

          warn_of_names (*key->key == '\0' ? _ (section->label) : _ (key->label), names, warnings);
        }
    }
  return g_strv_builder_end (warnings);
}
