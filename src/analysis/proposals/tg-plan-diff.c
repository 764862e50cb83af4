/* Compares plans by what they say, so that layout and comments make no difference, and results by
 * their findings' ids. */
#include "analysis/proposals/tg-plan-diff.h"

#include "plan/tg-plan-text.h"

static void
free_change (gpointer data)
{
  TgPlanChange *change = data;

  g_free (change->section);
  g_free (change->key);
  g_free (change->old_value);
  g_free (change->new_value);
  g_free (change);
}

static void
add_change (GPtrArray *changes, const TgPlanSetting *setting, const char *old_value,
            const char *new_value)
{
  TgPlanChange *change = g_new (TgPlanChange, 1);

  *change = (TgPlanChange){ g_strdup (setting->section), g_strdup (setting->key),
                            g_strdup (old_value), g_strdup (new_value) };
  g_ptr_array_add (changes, change);
}

GPtrArray *
tg_plan_diff (const char *old_text, const char *new_text)
{
  g_autoptr (TgPlanText) before = tg_plan_text_new (old_text);
  g_autoptr (TgPlanText) after = tg_plan_text_new (new_text);
  g_autoptr (GArray) old_settings = tg_plan_text_list (before, NULL);
  g_autoptr (GArray) new_settings = tg_plan_text_list (after, NULL);
  GPtrArray *changes = g_ptr_array_new_with_free_func (free_change);

  for (guint i = 0; i < new_settings->len; i++)
    {
      const TgPlanSetting *setting = &g_array_index (new_settings, TgPlanSetting, i);
      const char *old_value = tg_plan_text_get (before, setting->section, setting->key);

      if (g_strcmp0 (old_value, setting->value) != 0)
        add_change (changes, setting, old_value, setting->value);
    }
  for (guint i = 0; i < old_settings->len; i++)
    {
      const TgPlanSetting *setting = &g_array_index (old_settings, TgPlanSetting, i);

      if (tg_plan_text_get (after, setting->section, setting->key) == NULL)
        add_change (changes, setting, setting->value, NULL);
    }
  return changes;
}

const char *
tg_plan_change_get_kind (const TgPlanChange *self)
{
  if (self->old_value == NULL)
    return "added";
  return self->new_value == NULL ? "removed" : "changed";
}

static void
clear_check_impact (gpointer data)
{
  TgCheckImpact *impact = data;

  g_ptr_array_unref (impact->gained);
  g_ptr_array_unref (impact->lost);
}

/* The findings of @check that @results has and @other lacks. */
static GPtrArray *
subtract (const TgResults *results, const TgResults *other, const TgCheck *check)
{
  GPtrArray *findings = g_ptr_array_new ();

  for (guint i = 0; i < results->findings->len; i++)
    {
      TgFinding *finding = g_ptr_array_index (results->findings, i);

      if (finding->check == check && tg_results_find (other, finding->id) == NULL)
        g_ptr_array_add (findings, finding);
    }
  return findings;
}

TgPlanImpact *
tg_plan_impact_new (TgResults *before, TgResults *after)
{
  TgPlanImpact *self = g_new0 (TgPlanImpact, 1);

  self->before = tg_results_ref (before);
  self->after = tg_results_ref (after);
  self->checks = g_array_new (FALSE, FALSE, sizeof (TgCheckImpact));
  g_array_set_clear_func (self->checks, clear_check_impact);
  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      const TgCheck *check = tg_checks_get (i);
      TgCheckImpact impact = { &before->checks[i], &after->checks[i],
                               subtract (after, before, check), subtract (before, after, check) };

      self->n_gained += impact.gained->len;
      self->n_lost += impact.lost->len;
      if (impact.gained->len + impact.lost->len > 0
          || impact.before->status != impact.after->status)
        g_array_append_val (self->checks, impact);
      else
        clear_check_impact (&impact);
    }
  return self;
}

void
tg_plan_impact_free (TgPlanImpact *self)
{
  g_array_unref (self->checks);
  tg_results_unref (self->before);
  tg_results_unref (self->after);
  g_free (self);
}
