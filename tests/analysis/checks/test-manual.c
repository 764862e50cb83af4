/* The manual's list of checks is what the registry gives. With TG_UPDATE_MANUAL set, this rewrites
 * it. */
#include "analysis/checks/tg-signal-findings.h"
#include "analysis/checks/tg-use-case.h"
#include "support/tg-test.h"

static void
append_settings (GString *out, const TgCheck *check)
{
  for (const TgPlanKey *key = check->settings; key != NULL && key->key != NULL; key++)
    {
      if (key->fallback == NULL)
        {
          g_string_append_printf (out, "- `%s`: %s\n", key->key, key->label);
          continue;
        }
      g_string_append_printf (out, "- `%s = %s`: %s", key->key, key->fallback, key->label);
      if (key->choices != NULL)
        g_string_append_printf (out, " (one of `%s`)\n", key->choices);
      else
        g_string_append_printf (out, " (%.0f to %.0f%s%s)\n", key->minimum, key->maximum,
                                key->unit != NULL ? " " : "", key->unit != NULL ? key->unit : "");
    }
}

static void
append_check (GString *out, const TgCheck *check)
{
  g_string_append_printf (
      out,
      "\n### `%s`\n\n%s\n\n- One finding per %s; %s severity; ALCOA+ %s; version %u\n- Needs: ",
      check->id, check->description, check->unit, tg_severity_get_name (check->severity),
      tg_principle_get_name (check->principle), check->version);
  for (const TgNeed *need = check->needs; *need != TG_NEED_NOTHING; need++)
    g_string_append_printf (out, "%s%s", need > check->needs ? "; " : "",
                            tg_need_get_label (*need));
  if (tg_check_get_pattern_test (check) != NULL)
    g_string_append (out, "Peers, and the data that [its test](pattern-tests.md) takes");
  g_string_append_c (out, '\n');
  append_settings (out, check);
}

static char *
write_list (void)
{
  GString *out = g_string_new (
      "# List of checks\n\n"
      "<!-- Generated: TG_UPDATE_MANUAL=1 meson test -C build check-manual -->\n\n"
      "A setting is shown with its default, and goes in the plan's section named after the check.\n"
      "[Checks](checks.md) defines the terms and gives the finer rules.\n");
  const char *use_case = NULL;

  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      const TgCheck *check = tg_checks_get (i);

      if (g_strcmp0 (use_case, check->use_case) != 0)
        g_string_append_printf (out, "\n## %s: %s\n", check->use_case,
                                tg_use_cases_find (check->use_case)->title);
      use_case = check->use_case;
      append_check (out, check);
    }
  return g_string_free (out, FALSE);
}

static void
test_list_is_current (void)
{
  g_autofree char *list = write_list ();

  tg_test_assert_page_is_current ("check-list.md", list);
}

static void
test_defaults_are_valid (void)
{
  for (guint i = 0; i < tg_checks_get_count (); i++)
    for (const TgPlanKey *key = tg_checks_get (i)->settings; key != NULL && key->key != NULL; key++)
      g_assert_true (key->fallback == NULL || tg_plan_key_validate (key, key->fallback, NULL));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/manual/list-is-current", test_list_is_current);
  g_test_add_func ("/manual/defaults-are-valid", test_defaults_are_valid);
  return g_test_run ();
}
