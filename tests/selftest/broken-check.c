/* Moves the default limit of late-change from 90 days to 91, as a slip in its code would. */
#include "analysis/checks/tg-check.h"

#define MOST_KEYS 8

__attribute__ ((constructor)) static void
break_late_change (void)
{
  static TgPlanKey keys[MOST_KEYS];
  TgCheck *check = (TgCheck *) tg_checks_find ("late-change");

  for (guint i = 0; check->settings[i].key != NULL; i++)
    {
      keys[i] = check->settings[i];
      if (g_str_equal (keys[i].key, "days"))
        keys[i].fallback = "91";
    }
  check->settings = keys;
}
