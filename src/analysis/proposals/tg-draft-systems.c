/* Proposes that the study did not use a system of which neither its events nor its design show a
 * sign: the [system] rules. */
#include "analysis/checks/tg-systems.h"
#include "analysis/proposals/tg-drafter.h"

/* A shorter trail shows too little of the study for its silence to count. */
#define LEAST_TELLING_VALUES 100

static gboolean
names_sign (const TgDrafter *drafter, const GRegex *signs, TgCatalogKind kind)
{
  const GPtrArray *entries = tg_catalog_list (drafter->catalog, kind);

  for (guint i = 0; i < entries->len; i++)
    {
      const TgCatalogEntry *entry = g_ptr_array_index (entries, i);

      if (tg_drafter_matches (signs, entry->own) || tg_drafter_matches (signs, entry->label))
        return TRUE;
    }
  return FALSE;
}

static gboolean
has_sign (const TgDrafter *drafter, const TgStudy *study, const TgSystem *system)
{
  g_autofree char *rule = g_strconcat ("system ", system->key, NULL);
  g_autoptr (GRegex) forms = tg_drafter_compile (drafter->rules, rule, "forms", "", "");
  g_autoptr (GRegex) items = tg_drafter_compile (drafter->rules, rule, "items", "", "");
  const char *writer = tg_ini_get (drafter->rules, rule, "writer");

  for (TgRoleClass class = TG_ROLE_INVESTIGATOR; class < TG_N_ROLE_CLASSES; class ++)
    if (g_strcmp0 (tg_role_class_get_key (class)->key, writer) == 0)
      TG_FOR_EACH_ROW (row, study->values)
        if (study->classes[row] == class)
          return TRUE;
  return (g_strcmp0 (writer, "patient") == 0
          && (study->traits & (TG_TRAIT_QUESTIONNAIRE | TG_TRAIT_DIARY)) != 0)
         || system->is_seen (study) || names_sign (drafter, forms, TG_CATALOG_FORMS)
         || names_sign (drafter, items, TG_CATALOG_ITEMS);
}

void
tg_draft_systems (TgDrafter *drafter)
{
  g_autoptr (TgStudy) study = tg_drafter_new_study (drafter, drafter->text);

  for (const TgSystem *system = tg_systems;
       system->key != NULL && tg_rows_count (study->values) >= LEAST_TELLING_VALUES; system++)
    if (system->unseen != NULL && !has_sign (drafter, study, system))
      tg_drafter_propose (
          drafter, &(TgPlanSetting){ "systems", system->key, "no" }, TG_PROPOSAL_FROM_DATA,
          N_ ("%s Reject this if its trail was simply not delivered."), TG_WORDS (system->unseen));
}
