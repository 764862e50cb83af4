/* Proposes items and forms by their names and labels: the [form] and [item] rules. */
#include "analysis/proposals/tg-drafter.h"

#include "analysis/checks/tg-check-run.h"

#define LONGEST_QUOTED_LABEL 70

typedef struct
{
  TgCatalogKind kind;
  GRegex *names;
  GRegex *labels;
  GRegex *unless;
  GStrv keys; /* "section.key" */
  char *what;
  gboolean needs_dates;
} Rule;

static void
rule_free (Rule *rule)
{
  g_clear_pointer (&rule->names, g_regex_unref);
  g_clear_pointer (&rule->labels, g_regex_unref);
  g_clear_pointer (&rule->unless, g_regex_unref);
  g_strfreev (rule->keys);
  g_free (rule->what);
  g_free (rule);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rule, rule_free)

static Rule *
rule_new (const TgIni *rules, const char *group)
{
  const gboolean is_form = g_str_has_prefix (group, "form ");
  const char *keys = tg_ini_get (rules, group, "keys");
  Rule *rule = g_new (Rule, 1);

  *rule = (Rule){
    is_form ? TG_CATALOG_FORMS : TG_CATALOG_ITEMS,
    is_form ? tg_drafter_compile (rules, group, "names", "^(?:(?:F|FM|FORM|CRF)[._])?", "(?![a-z])")
            : tg_drafter_compile (rules, group, "names", "(?:^|[._])", "$"),
    tg_drafter_compile (rules, group, "labels", "", ""),
    tg_drafter_compile (rules, group, "unless", "", ""),
    tg_plan_split_list (keys),
    g_strdup (tg_ini_get (rules, group, "what")),
    tg_ini_get (rules, group, "values") != NULL,
  };
  return rule;
}

static gboolean
has_standard_name (const Rule *rule, const TgCatalogEntry *entry)
{
  return tg_drafter_matches (rule->names, entry->own)
         || tg_drafter_matches (rule->names, entry->name);
}

/* An item without values gets the benefit of the doubt. A year is not enough: "2024" may be any
 * number. */
static gboolean
holds_dates (const TgCatalogEntry *item)
{
  int balance = 0;

  for (const char *const *value = item->samples; *value != NULL; value++)
    balance += strlen (*value) > 5
                       && (tg_value_read_date (*value, TG_DATE_ORDER_DMY).first != TG_DAY_NONE
                           || tg_value_read_date (*value, TG_DATE_ORDER_MDY).first != TG_DAY_NONE)
                   ? 2
                   : -1;
  return balance >= 0;
}

static gboolean
rule_matches (const Rule *rule, const TgCatalogEntry *entry)
{
  return (has_standard_name (rule, entry) || tg_drafter_matches (rule->labels, entry->label))
         && !tg_drafter_matches (rule->unless, entry->label)
         && (!rule->needs_dates || holds_dates (entry));
}

static gboolean
is_covered (const char *list, const TgCatalogEntry *entry, TgCatalogKind kind)
{
  g_auto (GStrv) patterns = tg_plan_split_list (list);

  for (GStrv pattern = patterns; *pattern != NULL; pattern++)
    if (tg_catalog_entry_matches (entry, kind, *pattern))
      return TRUE;
  return FALSE;
}

static gboolean
has_uncovered_items (const TgDrafter *drafter, const char *list, const TgCatalogEntry *form)
{
  const GPtrArray *items = tg_catalog_list (drafter->catalog, TG_CATALOG_ITEMS);

  for (guint i = 0; i < items->len; i++)
    if (((const TgCatalogEntry *) items->pdata[i])->form == form
        && !is_covered (list, items->pdata[i], TG_CATALOG_ITEMS))
      return TRUE;
  return FALSE;
}

/* Of a form, whether any of its items was; for NULL, whether any at all was. */
static gboolean
is_filled (const TgDrafter *drafter, const TgCatalogEntry *entry)
{
  const GPtrArray *items = tg_catalog_list (drafter->catalog, TG_CATALOG_ITEMS);

  for (guint i = 0; i < items->len; i++)
    {
      const TgCatalogEntry *item = g_ptr_array_index (items, i);

      if (item->n_events > 0 && (entry == NULL || item == entry || item->form == entry))
        return TRUE;
    }
  return FALSE;
}

static void
propose (TgDrafter *drafter, const Rule *rule, const TgCatalogEntry *entry,
         const TgPlanSetting *setting)
{
  const gboolean is_long = g_utf8_strlen (entry->label, -1) > LONGEST_QUOTED_LABEL;
  g_autofree char *start =
      is_long ? g_utf8_substring (entry->label, 0, LONGEST_QUOTED_LABEL) : NULL;
  g_autofree char *label = is_long ? g_strconcat (start, "…", NULL) : g_strdup (entry->label);

  if (has_standard_name (rule, entry))
    tg_drafter_propose (drafter, setting, TG_PROPOSAL_FROM_NAMES, N_ ("%s is a usual name for %s."),
                        tg_drafter_matches (rule->names, entry->name) ? entry->name : entry->own,
                        TG_WORDS (rule->what));
  else
    tg_drafter_propose (drafter, setting,
                        entry->label != entry->own ? TG_PROPOSAL_FROM_DESIGN
                                                   : TG_PROPOSAL_FROM_DATA,
                        N_ ("“%s” reads like %s."), label, TG_WORDS (rule->what));
}

/* Writing a key sets its default aside, so what the default matched must come along. */
static void
keep_default (TgDrafter *drafter, const TgPlanSetting *setting, const char *fallback)
{
  if (fallback != NULL && tg_plan_text_get (drafter->text, setting->section, setting->key) == NULL
      && tg_catalog_count_matches (drafter->catalog, TG_CATALOG_ITEMS, fallback) > 0)
    tg_drafter_propose (
        drafter, &(TgPlanSetting){ setting->section, setting->key, fallback },
        TG_PROPOSAL_FROM_NAMES,
        N_ ("It is the default, which no longer holds once other items are listed."));
}

static void
apply_rule (TgDrafter *drafter, const Rule *rule, const TgCatalogEntry *entry, const char *target,
            GPtrArray *unfilled)
{
  g_auto (GStrv) parts = g_strsplit (target, ".", 2);
  const TgPlanKey *key = tg_plan_find_key (parts[0], parts[1]);
  const gboolean is_whole_form = rule->kind == TG_CATALOG_FORMS && key->type == TG_PLAN_ITEMS;
  g_autofree char *value = g_strconcat (entry->key, is_whole_form ? ".*" : "", NULL);
  const TgPlanSetting setting = { parts[0], parts[1], value };
  const char *written = tg_plan_text_get (drafter->text, parts[0], parts[1]);
  const char *list = written != NULL ? written : key->fallback;

  if (is_whole_form ? !has_uncovered_items (drafter, list, entry)
                    : is_covered (list, entry, rule->kind))
    return;
  if (entry->is_derived && g_str_equal (key->key, "derived"))
    return;

  /* What was never filled in gives a check nothing, but must be masked before it is. */
  if (!g_str_equal (key->key, "blinded") && !is_filled (drafter, entry)
      && is_filled (drafter, NULL))
    {
      if (g_str_equal (key->key, "critical") && !g_ptr_array_find (unfilled, entry, NULL))
        g_ptr_array_add (unfilled, (gpointer) entry);
      return;
    }
  keep_default (drafter, &setting, key->fallback);
  propose (drafter, rule, entry, &setting);
}

static void
run_rule (TgDrafter *drafter, const char *group, GPtrArray *unfilled)
{
  g_autoptr (Rule) rule = rule_new (drafter->rules, group);
  const char *form_kind = tg_ini_get (drafter->rules, group, "form");
  g_autofree char *form_group = g_strconcat ("form ", form_kind, NULL);
  g_autoptr (Rule) form_rule = form_kind != NULL ? rule_new (drafter->rules, form_group) : NULL;
  const GPtrArray *entries = tg_catalog_list (drafter->catalog, rule->kind);

  for (guint i = 0; i < entries->len; i++)
    {
      const TgCatalogEntry *entry = g_ptr_array_index (entries, i);

      if (rule_matches (rule, entry)
          && (form_rule == NULL || entry->form == NULL || rule_matches (form_rule, entry->form)))
        for (GStrv target = rule->keys; *target != NULL; target++)
          apply_rule (drafter, rule, entry, *target, unfilled);
    }
}

static void
note_missing (TgDrafter *drafter)
{
  g_autoptr (TgStudy) study = tg_drafter_new_study (drafter, drafter->text);
  g_auto (GStrv) targets = tg_ini_dup_keys (drafter->rules, "missing");

  if (tg_plan_get (drafter->plan, "items", "critical") == NULL)
    tg_drafter_note (drafter, N_ ("Only the protocol names the primary endpoint. Check that its "
                                  "items are among the critical ones."));
  for (GStrv target = targets; *target != NULL; target++)
    {
      g_auto (GStrv) parts = g_strsplit (*target, ".", 2);
      const char *sentence = tg_ini_get (drafter->rules, "missing", *target);

      if (tg_plan_text_get (drafter->text, parts[0], parts[1]) == NULL
          && !(g_str_equal (parts[1], "visit_date") && tg_need_is_met (TG_NEED_VISIT_DATES, study))
          && !(g_str_equal (parts[1], "consent_date") && tg_need_is_met (TG_NEED_CONSENTS, study)))
        tg_drafter_note (drafter, "%s", sentence);
    }
}

void
tg_draft_items (TgDrafter *drafter)
{
  g_auto (GStrv) groups = tg_ini_dup_sections (drafter->rules);
  g_autoptr (GPtrArray) unfilled = g_ptr_array_new ();
  g_autofree char *names = NULL;

  if (tg_catalog_list (drafter->catalog, TG_CATALOG_ITEMS)->len == 0)
    return;
  for (GStrv group = groups; *group != NULL; group++)
    if (g_str_has_prefix (*group, "form ") || g_str_has_prefix (*group, "item "))
      run_rule (drafter, *group, unfilled);
  names = tg_drafter_join_entries (unfilled);
  if (unfilled->len > 0)
    tg_drafter_note (drafter,
                     N_ ("These look critical, but were never filled in: %s. Draft again after the "
                         "next delivery."),
                     names);
  note_missing (drafter);
}
