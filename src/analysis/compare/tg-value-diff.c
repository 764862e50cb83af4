#include "analysis/compare/tg-value-diff.h"

#include "core/tg-i18n.h"
#include "store/tg-labels.h"
#include "study/tg-values.h"

#include <float.h>
#include <math.h>

#define DIGITS "0123456789"

/* A longer run of digits is a date or an identifier. */
#define MOST_WHOLE_DIGITS 7

typedef struct
{
  double value;
  int n_decimals;
  gboolean is_quantity; /* Not "007", nor "1,200", whose comma may group its digits. */
} Number;

static gboolean
read_number (const char *value, Number *number)
{
  g_autofree char *text = g_strstrip (g_strdup (value));
  const char *digits = text + (*text == '-' || *text == '+');
  const gsize n_whole = strspn (digits, DIGITS);
  const char point = digits[n_whole];
  const gsize n_decimals = point == '.' || point == ',' ? strspn (digits + n_whole + 1, DIGITS) : 0;

  if (n_whole + n_decimals == 0 || digits[n_whole + (n_decimals > 0) + n_decimals] != '\0')
    return FALSE;
  number->n_decimals = (int) n_decimals;
  number->is_quantity = n_whole <= MOST_WHOLE_DIGITS && n_whole + n_decimals < DBL_DIG
                        && !(*digits == '0' && n_whole > 1) && !(point == ',' && n_decimals == 3);
  number->value = g_ascii_strtod (g_strdelimit (text, ",", '.'), NULL);
  return TRUE;
}

/* Some systems write 13:56 as 1356. */
static gboolean
is_of_calendar_or_clock (const char *data_type)
{
  static const char *const marks[] = { "date", "time", "hh:mm", "mm:ss", "yyyy", "aaaa", "jjjj" };
  g_autofree char *folded = g_ascii_strdown (data_type != NULL ? data_type : "", -1);

  for (gsize i = 0; i < G_N_ELEMENTS (marks); i++)
    if (strstr (folded, marks[i]) != NULL)
      return TRUE;
  return FALSE;
}

static const char *
get_sign (double amount)
{
  return amount > 0 ? "+" : amount < 0 ? "−" : "±";
}

/* Where the values themselves do not tell day from month, no amount is stated. */
static void
compare_dates (const char *before, const char *after, TgValueDiff *diff)
{
  const TgDateOrder proven = tg_value_prove_order (before);
  const TgDateOrder order = proven != TG_DATE_ORDER_UNKNOWN ? proven : tg_value_prove_order (after);
  const TgPeriod from = tg_value_read_date (before, order), to = tg_value_read_date (after, order);
  const TgDay first = tg_period_get_day (from), last = tg_period_get_day (to);
  g_autofree char *count = NULL;

  diff->is_whole |= from.first != TG_DAY_NONE && to.first != TG_DAY_NONE;
  if (first == TG_DAY_NONE || last == TG_DAY_NONE || first == last)
    return;
  count = tg_text_format_count (ABS (last - first));
  g_snprintf (diff->amount, sizeof diff->amount,
              /* Translators: a sign and a number: "+3 days". */
              ngettext ("%s%s day", "%s%s days", ABS (last - first)), get_sign (last - first),
              count);
}

static gboolean
is_compact_date (const char *text)
{
  return strlen (text) == 8 && (g_str_has_prefix (text, "19") || g_str_has_prefix (text, "20"));
}

TgValueDiff
tg_value_diff (TgComparedValue before, TgComparedValue after, const char *data_type)
{
  TgValueDiff diff = { .is_whole = before.label != NULL || after.label != NULL };
  Number from, to;

  if (diff.is_whole || tg_string_is_blank (before.text) || tg_string_is_blank (after.text))
    return diff;

  const gboolean was_number = read_number (before.text, &from);
  const gboolean is_number = read_number (after.text, &to);

  diff.is_whole = was_number && is_number;
  if ((!was_number && !is_number)
      || (is_of_calendar_or_clock (data_type) && is_compact_date (before.text)
          && is_compact_date (after.text)))
    compare_dates (before.text, after.text, &diff);
  else if (diff.is_whole && from.is_quantity && to.is_quantity
           && g_strcmp0 (before.unit, after.unit) == 0 && !is_of_calendar_or_clock (data_type))
    {
      const gboolean has_unit = after.unit != NULL && strlen (after.unit) < sizeof diff.amount / 2;

      g_snprintf (diff.amount, sizeof diff.amount, "%s%.*f%s%s", get_sign (to.value - from.value),
                  MAX (from.n_decimals, to.n_decimals), fabs (to.value - from.value),
                  has_unit ? " " : "", has_unit ? after.unit : "");
    }
  return diff;
}

const char *
tg_trail_get_data_type (const TgTrail *trail, TgRow row)
{
  const char *key = tg_trail_get_text (trail, row, TG_COLUMN_ITEM);
  const TgDesignEntry *item =
      key != NULL
          ? tg_trail_find_definition (trail, tg_trail_get_scope (trail, row), TG_DESIGN_ITEM, key)
          : NULL;

  return item != NULL ? item->data_type : NULL;
}

static TgComparedValue
get_value (const TgTrail *trail, TgRow row, TgColumn column)
{
  return (TgComparedValue){ tg_trail_get_text (trail, row, column),
                            tg_trail_decode (trail, row, column),
                            tg_trail_get_row_label (trail, row, tg_column_get_unit (column)) };
}

TgValueDiff
tg_value_diff_of_event (const TgTrail *trail, TgRow row)
{
  const TgEventType type = tg_events_get_type (tg_trail_get_events (trail), row);

  /* Other events hold statuses, versions and names. */
  if (!tg_event_type_is_value (type) && type != TG_EVENT_VISIT_DATE_CHANGED)
    return (TgValueDiff){ .is_whole = TRUE };
  return tg_value_diff (get_value (trail, row, TG_COLUMN_OLD_VALUE),
                        get_value (trail, row, TG_COLUMN_NEW_VALUE),
                        tg_trail_get_data_type (trail, row));
}
