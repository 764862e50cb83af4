#include "plan/tg-plan-merge.h"

#include "plan/tg-plan-text.h"

typedef struct
{
  TgPlanText *base, *earlier, *merged;
  TgPlanClashFunc on_clash;
  gpointer user_data;
} Merging;

static void
merge_list (const Merging *self, const char *section, const char *key)
{
  g_auto (GStrv) before = tg_plan_text_dup_list (self->base, section, key);
  g_auto (GStrv) after = tg_plan_text_dup_list (self->earlier, section, key);

  for (GStrv entry = after; *entry != NULL; entry++)
    if (!g_strv_contains ((const char *const *) before, *entry))
      tg_plan_text_add (self->merged, section, key, *entry);
  for (GStrv entry = before; *entry != NULL; entry++)
    if (!g_strv_contains ((const char *const *) after, *entry))
      tg_plan_text_remove (self->merged, section, key, *entry);
}

static void
merge_key (const Merging *self, const char *section, const char *key)
{
  const char *base = tg_plan_text_get (self->base, section, key);
  const char *earlier = tg_plan_text_get (self->earlier, section, key);
  const char *later = tg_plan_text_get (self->merged, section, key);
  const TgPlanKey *known = tg_plan_find_key (section, key);
  const gboolean can_be_set = tg_plan_text_can_be_key (key);

  if (g_strcmp0 (earlier, base) == 0 || g_strcmp0 (earlier, later) == 0)
    return;
  if (can_be_set && g_strcmp0 (later, base) == 0)
    tg_plan_text_set (self->merged, section, key, earlier);
  else if (can_be_set && known != NULL && tg_plan_key_is_list (known))
    merge_list (self, section, key);
  else if (self->on_clash != NULL)
    self->on_clash (section, key, earlier, later, self->user_data);
}

char *
tg_plan_merge (const char *base, const char *earlier, const char *later, TgPlanClashFunc on_clash,
               gpointer user_data)
{
  g_autoptr (TgPlanText) base_text = tg_plan_text_new (base);
  g_autoptr (TgPlanText) earlier_text = tg_plan_text_new (earlier);
  g_autoptr (TgPlanText) merged = tg_plan_text_new (later);
  g_autoptr (GArray) present = tg_plan_text_list (earlier_text, NULL);
  g_autoptr (GArray) former = tg_plan_text_list (base_text, NULL);
  const Merging self = { base_text, earlier_text, merged, on_clash, user_data };

  for (guint i = 0; i < present->len; i++)
    merge_key (&self, g_array_index (present, TgPlanSetting, i).section,
               g_array_index (present, TgPlanSetting, i).key);
  for (guint i = 0; i < former->len; i++)
    {
      const TgPlanSetting *setting = &g_array_index (former, TgPlanSetting, i);

      if (tg_plan_text_get (earlier_text, setting->section, setting->key) == NULL)
        merge_key (&self, setting->section, setting->key);
    }
  return tg_plan_text_to_string (merged);
}
