/* The phrases from which findings make their sentences. */
#include "analysis/checks/tg-check-run.h"

#define LONGEST_QUOTE 60
#define MOST_LABELS 3

const char *
tg_say (TgCheckRun *run, const char *format, ...)
{
  char *phrase;
  va_list args;

  va_start (args, format);
  phrase = g_strdup_vprintf (format, args);
  va_end (args);
  g_ptr_array_add (run->phrases, phrase);
  return phrase;
}

const char *
tg_say_day (TgCheckRun *run, TgDay day)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (day == TG_DAY_NONE)
    return _ ("an unknown date");
  tg_day_append (text, day);
  return tg_say (run, "%s", text->str);
}

const char *
tg_say_days (TgCheckRun *run, int days)
{
  return tg_say (run, ngettext ("%d day", "%d days", (gulong) ABS (days)), days);
}

const char *
tg_say_duration (TgCheckRun *run, GTimeSpan span)
{
  if (span < 2 * G_TIME_SPAN_MINUTE)
    return tg_say (run, _ ("%d s"), (int) (span / G_TIME_SPAN_SECOND));
  if (span < 2 * G_TIME_SPAN_HOUR)
    return tg_say (run, _ ("%d min"), (int) (span / G_TIME_SPAN_MINUTE));
  if (span < 2 * G_TIME_SPAN_DAY)
    return tg_say (run, _ ("%d h"), (int) (span / G_TIME_SPAN_HOUR));
  return tg_say_days (run, (int) (span / G_TIME_SPAN_DAY));
}

const char *
tg_say_date (TgCheckRun *run, TgRow row)
{
  return tg_say_day (run, tg_study_get_day (run->study, row));
}

const char *
tg_say_clock (TgCheckRun *run, TgTime local)
{
  const TgDay day = tg_time_get_day (local);
  const int minutes = (int) ((local - day * G_TIME_SPAN_DAY) / G_TIME_SPAN_MINUTE);

  return tg_say (run, "%s %02d:%02d", tg_say_day (run, day), minutes / 60, minutes % 60);
}

const char *
tg_say_label (const TgCheckRun *run, TgRow row, TgColumn column)
{
  const char *label =
      tg_trail_get_label (run->study->trail, column, tg_study_get_code (run->study, row, column));

  if (label != NULL)
    return label;
  return column == TG_COLUMN_USER ? _ ("an unnamed user") : _ ("(unnamed)");
}

const char *
tg_say_quoted (TgCheckRun *run, const char *text)
{
  if (text == NULL || *text == '\0')
    return _ ("blank");
  if (g_utf8_strlen (text, -1) <= LONGEST_QUOTE)
    return tg_say (run, _ ("“%s”"), text);
  return tg_say (run, _ ("“%.*s…”"), (int) (g_utf8_offset_to_pointer (text, LONGEST_QUOTE) - text),
                 text);
}

const char *
tg_say_value (TgCheckRun *run, TgRow row, TgColumn column)
{
  g_autofree char *value = NULL;

  if ((tg_study_get_traits (run->study, row) & TG_TRAIT_BLINDED) != 0)
    return _ ("a blinded value");
  value = tg_trail_dup_cell (run->study->trail, row, tg_column_get_label (column));
  return tg_say_quoted (run, value);
}

const char *
tg_say_write (TgCheckRun *run, TgRow row)
{
  const gboolean has_before =
      !tg_code_is_blank (tg_study_get_code (run->study, row, TG_COLUMN_OLD_VALUE));
  const char *before = has_before ? tg_say_value (run, row, TG_COLUMN_OLD_VALUE) : _ ("the value");
  const char *after = tg_say_value (run, row, TG_COLUMN_NEW_VALUE);
  const char *who = tg_say_label (run, row, TG_COLUMN_USER);
  const char *day = tg_say_date (run, row);

  if (tg_check_get_type (run, row) == TG_EVENT_ITEM_VALUE_DELETED)
    return tg_say (run, _ ("%s deleted by %s on %s"), before, who, day);
  if (tg_check_get_type (run, row) == TG_EVENT_ITEM_VALUE_ENTERED)
    return tg_say (run, _ ("%s entered by %s on %s"), after, who, day);
  if (!has_before)
    return tg_say (run, _ ("changed to %s by %s on %s"), after, who, day);
  return tg_say (run, _ ("changed from %s to %s by %s on %s"), before, after, who, day);
}

const char *
tg_say_period (TgCheckRun *run)
{
  TgDay first = TG_DAY_NONE, last = G_MININT32;

  TG_FOR_EACH_ROW (row, tg_check_get_gathered (run))
    if (run->study->days[row] != TG_DAY_NONE)
      {
        first = MIN (first, run->study->days[row]);
        last = MAX (last, run->study->days[row]);
      }
  if (first >= last)
    return tg_say (run, _ ("on %s"), tg_say_day (run, first));
  return tg_say (run, _ ("between %s and %s"), tg_say_day (run, first), tg_say_day (run, last));
}

const char *
tg_say_events (TgCheckRun *run)
{
  return tg_say (run, ngettext ("%u event %s", "%u events %s", run->gathered->len),
                 run->gathered->len, tg_say_period (run));
}

const char *
tg_say_values (TgCheckRun *run)
{
  return tg_say (run, ngettext ("%u value %s", "%u values %s", run->gathered->len),
                 run->gathered->len, tg_say_period (run));
}

/* The first gathered row with each text in @column, nulls aside. */
static GArray *
find_distinct (const TgCheckRun *run, TgColumn column)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  GArray *firsts = g_array_new (FALSE, FALSE, sizeof (TgRow));
  TgCode previous = TG_CODE_NULL;

  TG_FOR_EACH_ROW (row, tg_check_get_gathered (run))
    {
      const TgCode code = tg_study_get_code (run->study, row, column);

      if (code != previous && !tg_code_is_blank (code)
          && g_hash_table_add (seen, GUINT_TO_POINTER (code)))
        g_array_append_val (firsts, row);
      previous = code;
    }
  return firsts;
}

guint
tg_check_count_distinct (const TgCheckRun *run, TgColumn column)
{
  g_autoptr (GArray) firsts = find_distinct (run, column);

  return firsts->len;
}

const char *
tg_say_labels (TgCheckRun *run, TgColumn column)
{
  g_autoptr (GArray) firsts = find_distinct (run, column);
  g_autoptr (GString) list = g_string_new (NULL);

  if (firsts->len == 0)
    return tg_say_label (run, tg_check_get_first (run), column);
  for (guint i = 0; i < MIN (firsts->len, MOST_LABELS); i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "",
                            tg_say_label (run, g_array_index (firsts, TgRow, i), column));
  if (firsts->len > MOST_LABELS)
    return tg_say (run, _ ("%s and %u more"), list->str, firsts->len - MOST_LABELS);
  return tg_say (run, "%s", list->str);
}
