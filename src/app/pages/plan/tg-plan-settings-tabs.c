/* The Items and Study tabs. Between them they show every section of the registry that has no tab
 * of its own, so a new key needs no work here. */
#include "app/pages/plan/tg-plan-controls.h"
#include "app/pages/plan/tg-plan-tabs.h"
#include "core/tg-i18n.h"

static const char *const item_sections[] = { "items", "forms", "blinding", NULL };
static const char *const own_tab_sections[] = { "roles", "users", "schedule", "zones", NULL };

/* The item keys that most plans need, in the groups that come first. */
static const char *const watched_keys[] = { "critical", "eligibility", "blinded", NULL };
static const char *const landmark_keys[] = { "visit_date", "consent_date", "sae_flag",
                                             "sae_aware_date", NULL };

static void
add_item_group (GtkBox *column, TgPlanEditor *editor, const char *const *keys, const char *title,
                const char *help)
{
  GtkListBox *list = tg_plan_add_group (column, title, help);

  for (; *keys != NULL; keys++)
    tg_plan_add_row (list, editor, "items", *keys, NULL);
}

/* Those written, and for completion times the forms that the plan calls questionnaires. */
static void
add_own_keys (GtkListBox *list, TgPlanEditor *editor, const char *section)
{
  const TgPlanText *text = tg_plan_editor_get_text (editor);
  g_autoptr (GArray) settings = tg_plan_text_list (text, section);
  g_auto (GStrv) patterns = tg_plan_text_dup_list (text, "forms", "questionnaires");
  const GPtrArray *forms = tg_catalog_list (tg_plan_editor_get_catalog (editor), TG_CATALOG_FORMS);

  TG_FOR_EACH (const TgPlanSetting, setting, settings)
    tg_plan_add_row (list, editor, section, setting->key, setting->key);
  for (guint i = 0; g_str_equal (section, "durations") && i < forms->len; i++)
    {
      const TgCatalogEntry *form = g_ptr_array_index (forms, i);

      if (tg_item_matches (NULL, form->own, patterns) && tg_plan_text_can_be_key (form->key)
          && tg_plan_text_get (text, section, form->key) == NULL)
        tg_plan_add_row (list, editor, section, form->key, form->label);
    }
  if (gtk_list_box_get_row_at_index (list, 0) == NULL)
    tg_plan_add_text_row (list, _ ("Pick the questionnaires under Items first."));
}

static void
add_section (GtkBox *column, TgPlanEditor *editor, const TgPlanSection *section)
{
  const gboolean is_items = g_str_equal (section->name, "items");
  GtkListBox *list = tg_plan_add_group (column, is_items ? _ ("Other items") : _ (section->label),
                                        _ (section->help));

  for (const TgPlanKey *key = section->keys; key->key != NULL; key++)
    if (g_str_equal (key->key, TG_PLAN_ANY_KEY))
      add_own_keys (list, editor, section->name);
    else if (!is_items
             || !(g_strv_contains (watched_keys, key->key)
                  || g_strv_contains (landmark_keys, key->key)))
      tg_plan_add_row (list, editor, section->name, key->key, NULL);
}

static void
add_sections (GtkBox *column, TgPlanEditor *editor, gboolean of_items)
{
  for (guint i = 0; i < tg_plan_sections_get_count (); i++)
    {
      const TgPlanSection *section = tg_plan_sections_get (i);

      if (!g_strv_contains (own_tab_sections, section->name)
          && g_strv_contains (item_sections, section->name) == of_items)
        add_section (column, editor, section);
    }
}

GtkWidget *
tg_plan_items_tab_new (TgPlanEditor *editor)
{
  GtkBox *column;
  GtkWidget *tab = tg_plan_column_new (&column);

  add_item_group (column, editor, watched_keys, _ ("Items to watch"),
                  _ ("A change to a critical or eligibility item is a finding."));
  add_item_group (column, editor, landmark_keys, _ ("Key items"),
                  _ ("The checks of visit timing, consent and serious adverse events read these."));
  add_sections (column, editor, TRUE);
  return tab;
}

GtkWidget *
tg_plan_study_tab_new (TgPlanEditor *editor)
{
  GtkBox *column;
  GtkWidget *tab = tg_plan_column_new (&column);

  add_sections (column, editor, FALSE);
  return tab;
}
