#include "report/tables/tg-plan-table.h"

#include "analysis/checks/tg-check.h"
#include "core/tg-i18n.h"
#include "store/tg-labels.h"

static const char *
get_label (const TgTrail *trail, TgColumn column, const char *key)
{
  return tg_trail_get_label_in (trail, (TgDesignScope){ NULL, NULL }, column, key);
}

static const char *
name_section (const char *name)
{
  const TgCheck *check = tg_checks_find (name);

  for (guint i = 0; i < tg_plan_sections_get_count (); i++)
    if (g_str_equal (tg_plan_sections_get (i)->name, name))
      return _ (tg_plan_sections_get (i)->label);
  return check != NULL ? _ (check->title) : name;
}

static const char *
name_key (const TgTrail *trail, const TgPlanKey *known, const char *key)
{
  if (known == NULL)
    return key;
  if (*known->key != '\0')
    return _ (known->label);
  if (known->type == TG_PLAN_ZONE)
    return g_str_equal (key, "*") ? _ ("Any other site") : get_label (trail, TG_COLUMN_SITE, key);
  return get_label (trail, known->type == TG_PLAN_WINDOW ? TG_COLUMN_VISIT : TG_COLUMN_FORM, key);
}

/* An entry is ITEM or FORM.ITEM, and either key may hold a point itself. */
static void
append_item (const TgTrail *trail, const char *entry, GString *out)
{
  const char *label = get_label (trail, TG_COLUMN_ITEM, entry);
  g_autofree char *whole_form =
      g_str_has_suffix (entry, ".*") ? g_strndup (entry, strlen (entry) - strlen (".*")) : NULL;

  if (whole_form != NULL && strpbrk (whole_form, "*?") == NULL)
    {
      g_string_append_printf (out, _ ("Every item of %s"),
                              get_label (trail, TG_COLUMN_FORM, whole_form));
      return;
    }
  for (const char *point = strchr (entry, '.'); label == entry && point != NULL;
       point = strchr (point + 1, '.'))
    if (get_label (trail, TG_COLUMN_ITEM, point + 1) != point + 1)
      {
        g_autofree char *form = g_strndup (entry, (gsize) (point - entry));

        if (!g_str_equal (form, "*"))
          g_string_append_printf (out, "%s › ", get_label (trail, TG_COLUMN_FORM, form));
        label = get_label (trail, TG_COLUMN_ITEM, point + 1);
      }
  g_string_append (out, label);
}

char *
tg_plan_describe_list (const TgTrail *trail, const TgPlanKey *known, const char *value)
{
  g_auto (GStrv) entries = tg_plan_split_list (value);
  const TgColumn column = known->type == TG_PLAN_FORMS                  ? TG_COLUMN_FORM
                          : known->type == TG_PLAN_USERS                ? TG_COLUMN_USER
                          : g_str_equal (known->key, "optional_visits") ? TG_COLUMN_VISIT
                                                                        : TG_COLUMN_ROLE;
  GString *text = g_string_new (NULL);

  for (GStrv entry = entries; *entry != NULL; entry++)
    {
      g_string_append (text, entry == entries ? "" : known->type == TG_PLAN_ITEMS ? "\n" : "; ");
      if (known->type == TG_PLAN_ITEMS)
        append_item (trail, *entry, text);
      else
        g_string_append (text, get_label (trail, column, *entry));
    }
  return g_string_free (text, FALSE);
}

static char *
describe_value (const TgTrail *trail, const TgPlanKey *known, const char *value)
{
  double least, most;
  int day, window;

  if (known == NULL || value == NULL)
    return g_strdup (value);
  if (tg_plan_key_is_list (known))
    return tg_plan_describe_list (trail, known, value);
  if (known->type == TG_PLAN_WINDOW && tg_plan_split_window (value, &day, &window))
    return window == TG_WINDOW_UNKNOWN
               ? g_strdup_printf (_ ("Day %d, with no window set"), day)
               : g_strdup_printf (ngettext ("Day %d, ± %d day", "Day %d, ± %d days", window), day,
                                  window);
  if (known->type == TG_PLAN_RANGE && *known->key == '\0' && known->unit != NULL
      && tg_plan_split_pair (value, &least, &most))
    /* Translators: two numbers and their unit: "2 to 30 minutes". */
    return g_strdup_printf (_ ("%g to %g %s"), least, most, _ (known->unit));
  if ((known->type == TG_PLAN_INTEGER || known->type == TG_PLAN_DECIMAL) && known->unit != NULL)
    return g_strjoin (" ", value, _ (known->unit), NULL);
  return g_strdup (value);
}

TgTable *
tg_plan_settings_table_new (const TgPlan *plan, const TgTrail *trail)
{
  static const TgTableColumn columns[] = { { .title = N_ ("Section"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Setting") },
                                           { .title = N_ ("Value") },
                                           { 0 } };
  g_auto (GStrv) sections = tg_plan_dup_sections (plan);
  TgTable *table = tg_table_new (columns);

  for (char **section = sections; *section != NULL; section++)
    {
      g_auto (GStrv) keys = tg_plan_dup_keys (plan, *section);

      for (char **key = keys; *key != NULL; key++)
        {
          const TgPlanKey *known = tg_plan_find_key (*section, *key);

          tg_table_add (table, name_section (*section));
          tg_table_add (table, name_key (trail, known, *key));
          tg_table_take (table, describe_value (trail, known, tg_plan_get (plan, *section, *key)));
        }
    }
  return table;
}
