/* The manual's list of plan keys is what the registry gives. With TG_UPDATE_MANUAL set, this
 * rewrites it. */
#include "plan/tg-plan-keys.h"
#include "support/tg-test.h"

static const char *const value_forms[] = {
  [TG_PLAN_TEXT] = "Text",
  [TG_PLAN_TIME] = "A time, or a date for the end of that day in UTC",
  [TG_PLAN_ZONE] = "A time zone",
  [TG_PLAN_WINDOW] = "`DAY;WINDOW`",
  [TG_PLAN_RANGE] = "`LOWER;UPPER`",
  [TG_PLAN_ITEMS] = "Items",
  [TG_PLAN_FORMS] = "Forms",
  [TG_PLAN_ROLES] = "Roles",
  [TG_PLAN_USERS] = "Users",
  [TG_PLAN_NAMES] = "Names",
};

static void
append_value (GString *out, const TgPlanKey *key)
{
  if (key->type == TG_PLAN_CHOICE)
    g_string_append_printf (out, "One of `%s`", key->choices);
  else if (key->type == TG_PLAN_INTEGER || key->type == TG_PLAN_DECIMAL)
    g_string_append_printf (out, "%.0f to %.0f", key->minimum, key->maximum);
  else
    g_string_append (out, value_forms[key->type]);
  if (key->unit != NULL)
    g_string_append_printf (out, " (%s)", key->unit);
  if (key->fallback != NULL)
    g_string_append_printf (out, "; by default `%s`", key->fallback);
}

static void
append_keys (GString *out, const TgPlanKey *keys)
{
  g_string_append (out, "\n| Key | Meaning | Value |\n|---|---|---|\n");
  for (const TgPlanKey *key = keys; key->key != NULL; key++)
    {
      if (g_str_equal (key->key, TG_PLAN_ANY_KEY))
        g_string_append (out, "| Any");
      else
        g_string_append_printf (out, "| `%s`", key->key);
      g_string_append_printf (out, " | %s | ", key->label);
      append_value (out, key);
      g_string_append (out, " |\n");
    }
}

static void
test_page_is_current (void)
{
  g_autoptr (GString) page = g_string_new (
      "# Keys of the plan\n\n"
      "<!-- Generated: TG_UPDATE_MANUAL=1 meson test -C build plan/key-reference -->\n\n"
      "[The plan file](plan.md) explains how these are written.\n");

  for (guint i = 0; i < tg_plan_sections_get_count (); i++)
    {
      const TgPlanSection *section = tg_plan_sections_get (i);

      g_string_append_printf (page, "\n## `[%s]`\n\n%s\n", section->name, section->help);
      append_keys (page, section->keys);
    }
  g_string_append (page, "\n## A check's section\n\n"
                         "A section named after a check takes [its settings](check-list.md) and "
                         "these keys.\n");
  append_keys (page, tg_plan_get_review_keys ());
  tg_test_assert_page_is_current ("plan-keys.md", page->str);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/key-reference/page-is-current", test_page_is_current);
  return g_test_run ();
}
