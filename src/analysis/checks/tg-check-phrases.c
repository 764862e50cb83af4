/* The phrases from which findings make their sentences. */
#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-finding-words.h"

#define MOST_LABELS 3

const char *
tg_say (TgCheckRun *run, const char *format, ...)
{
  char *phrase;
  va_list args;

  va_start (args, format);
  phrase = tg_phrase_new_valist (format, args);
  va_end (args);
  g_ptr_array_add (run->phrases, phrase);
  return phrase;
}

const char *
tg_say_list (TgCheckRun *run, const char *separator, const char *const *phrases, guint count)
{
  g_autoptr (TgMessage) list = tg_message_new_list (separator, phrases, count);

  return tg_say (run, "%s", tg_message_as_phrase (list));
}

static TgPhrase *
take_room (const TgCheckRun *run)
{
  return tg_arena_take (run->rooms, sizeof (TgPhrase));
}

const char *
tg_say_day (TgCheckRun *run, TgDay day)
{
  return day != TG_DAY_NONE ? tg_phrase_init_day (take_room (run), day)
                            : tg_say (run, N_ ("an unknown date"));
}

const char *
tg_say_days (TgCheckRun *run, int days)
{
  return tg_say (run, NN_ ("%d day", "%d days", (gulong) ABS (days)), days);
}

const char *
tg_say_duration (TgCheckRun *run, GTimeSpan span)
{
  if (span < 2 * G_TIME_SPAN_MINUTE)
    return tg_say (run, N_ ("%d s"), (int) (span / G_TIME_SPAN_SECOND));
  if (span < 2 * G_TIME_SPAN_HOUR)
    return tg_say (run, N_ ("%d min"), (int) (span / G_TIME_SPAN_MINUTE));
  if (span < 2 * G_TIME_SPAN_DAY)
    return tg_say (run, N_ ("%d h"), (int) (span / G_TIME_SPAN_HOUR));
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
  return tg_finding_refer (take_room (run), TG_FINDING_LABEL, row, column);
}

const char *
tg_say_quoted (TgCheckRun *run, const char *text)
{
  g_autoptr (TgMessage) quote = tg_finding_quote (text);

  return tg_say (run, "%s", tg_message_as_phrase (quote));
}

const char *
tg_say_value (TgCheckRun *run, TgRow row, TgColumn column)
{
  /* Not even for a reader who may see it, since a decision logs the sentence. */
  if ((tg_study_get_traits (run->study, row) & TG_TRAIT_BLINDED) != 0)
    return tg_say (run, N_ ("a blinded value"));
  return tg_finding_refer (take_room (run), TG_FINDING_VALUE, row, column);
}

const char *
tg_say_write (TgCheckRun *run, TgRow row)
{
  const gboolean has_before =
      !tg_code_is_blank (tg_study_get_code (run->study, row, TG_COLUMN_OLD_VALUE));
  const char *before =
      has_before ? tg_say_value (run, row, TG_COLUMN_OLD_VALUE) : tg_say (run, N_ ("the value"));
  const char *after = tg_say_value (run, row, TG_COLUMN_NEW_VALUE);
  const char *who = tg_say_label (run, row, TG_COLUMN_USER);
  const char *day = tg_say_date (run, row);

  if (tg_check_get_type (run, row) == TG_EVENT_ITEM_VALUE_DELETED)
    return tg_say (run, N_ ("%s deleted by %s on %s"), before, who, day);
  if (tg_check_get_type (run, row) == TG_EVENT_ITEM_VALUE_ENTERED)
    return tg_say (run, N_ ("%s entered by %s on %s"), after, who, day);
  if (!has_before)
    return tg_say (run, N_ ("changed to %s by %s on %s"), after, who, day);
  return tg_say (run, N_ ("changed from %s to %s by %s on %s"), before, after, who, day);
}

const char *
tg_say_period (TgCheckRun *run)
{
  TgDay first = TG_DAY_NONE, last = G_MININT32;

  TG_FOR_EACH_ROW (row, tg_check_get_gathered (run))
    if (tg_study_get_day (run->study, row) != TG_DAY_NONE)
      {
        first = MIN (first, tg_study_get_day (run->study, row));
        last = MAX (last, tg_study_get_day (run->study, row));
      }
  if (first >= last)
    return tg_say (run, N_ ("on %s"), tg_say_day (run, first));
  return tg_say (run, N_ ("between %s and %s"), tg_say_day (run, first), tg_say_day (run, last));
}

const char *
tg_say_events (TgCheckRun *run)
{
  return tg_say (run, NN_ ("%u event %s", "%u events %s", run->gathered->len), run->gathered->len,
                 tg_say_period (run));
}

const char *
tg_say_values (TgCheckRun *run)
{
  return tg_say (run, NN_ ("%u value %s", "%u values %s", run->gathered->len), run->gathered->len,
                 tg_say_period (run));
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
  const guint count = MIN (firsts->len, MOST_LABELS);
  const char *labels[MOST_LABELS];
  const char *list;

  if (firsts->len == 0)
    return tg_say_label (run, tg_check_get_first (run), column);
  for (guint i = 0; i < count; i++)
    labels[i] = tg_say_label (run, g_array_index (firsts, TgRow, i), column);
  list = tg_say_list (run, ", ", labels, count);
  return firsts->len > count ? tg_say (run, N_ ("%s and %u more"), list, firsts->len - count)
                             : list;
}
