/* Checks on the reasons given for changes: each reports one finding for a field. */
#include "analysis/checks/tg-check-run.h"

/* No word at all, one letter however often, or a way to write "not applicable". One character of an
 * East Asian script can be a word, and a number can be a code from a list of reasons. */
static gboolean
is_token (const char *reason)
{
  static const char *const tokens[] = {
    " n a ", " na ",        " none ",           " nil ", " null ", " k a ",
    " s o ", " no reason ", " not applicable ", NULL,
  };
  g_autofree char *words = tg_value_fold_words (reason);
  const gunichar first = g_utf8_get_char (words + strspn (words, " "));

  if (g_strv_contains (tokens, words))
    return TRUE;
  for (const char *at = words; *at != '\0'; at = g_utf8_next_char (at))
    if (*at != ' ' && g_utf8_get_char (at) != first)
      return FALSE;
  return !g_unichar_isdigit (first) && !g_unichar_iswide (first);
}

static gboolean
has_empty_reason (TgCheckRun *run, TgRow row)
{
  const char *reason = tg_check_get_text (run, row, TG_COLUMN_REASON);
  const TgDateOrder order = run->study->date_order;

  if (tg_check_lacks_reason (run, row) || tg_string_is_blank (reason))
    return FALSE;
  return is_token (reason)
         || tg_values_agree (reason, tg_check_get_text (run, row, TG_COLUMN_NEW_VALUE), order)
         || tg_values_agree (reason, tg_check_get_text (run, row, TG_COLUMN_OLD_VALUE), order);
}

static void
find_empty_reasons (TgCheckRun *run)
{
  TG_FOR_EACH_FIELD (field, run->study, run->study->changed_fields)
    {
      if (tg_study_get_item (run->study, *field)->traits & TG_TRAIT_DERIVED)
        continue;
      TG_FOR_EACH_ROW (row, tg_study_get_history (run->study, *field))
        if (tg_event_type_is_change (tg_check_get_type (run, row))
            && tg_study_is_staff (run->study, row) && has_empty_reason (run, row))
          tg_check_gather (run, row);
      tg_check_report_changes (run, N_ ("with a reason that says nothing"));
    }
}

const TgCheck tg_reason_checks[] = {
  { "empty-reason",
    N_ ("Reason that says nothing"),
    "ALCOA",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_LOW,
    1,
    N_ ("A change by staff whose reason is punctuation, one letter, “n/a” or the value itself."),
    N_ ("field"),
    { TG_NEED_VALUES },
    find_empty_reasons,
    NULL },
  { 0 },
};
