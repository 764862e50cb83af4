#include "report/profiles/tg-profile-words.h"

#include "case/queue/tg-queue.h"
#include "core/tg-i18n.h"
#include "store/tg-labels.h"

void
tg_days_append (GString *out, TgPeriod days)
{
  g_autoptr (GString) from = g_string_new (NULL), to = g_string_new (NULL);

  if (days.first == TG_DAY_NONE)
    return;
  tg_day_append (from, days.first);
  tg_day_append (to, days.last);
  if (days.first == days.last)
    g_string_append (out, from->str);
  else
    g_string_append_printf (out, _ ("%s to %s"), from->str, to->str);
}

void
tg_period_append (GString *out, TgPeriod days)
{
  if (days.first == TG_DAY_NONE)
    return;

  const TgDate first = tg_day_to_date (days.first), next = tg_day_to_date (days.last + 1);
  const int n_months = first.day == 1 && next.day == 1
                           ? (next.year - first.year) * 12 + next.month - first.month
                           : 0;

  if (n_months == 1)
    g_string_append_printf (out, "%04d-%02d", first.year, first.month);
  else if (n_months == 12 && first.month == 1)
    g_string_append_printf (out, "%04d", first.year);
  else
    tg_days_append (out, days);
}

void
tg_event_append_step (const TgTrail *trail, TgRow row, TgLevel level, GString *out)
{
  static const TgColumn columns[] = { [TG_LEVEL_VISIT] = TG_COLUMN_VISIT,
                                      [TG_LEVEL_FORM] = TG_COLUMN_FORM,
                                      [TG_LEVEL_GROUP] = TG_COLUMN_GROUP,
                                      [TG_LEVEL_ITEM] = TG_COLUMN_ITEM };

  if (tg_trail_append_shown (trail, row, columns[level], out))
    tg_trail_append_repeat (trail, row, MIN (columns[level], TG_COLUMN_GROUP), out);
}

char *
tg_event_dup_place (const TgTrail *trail, TgRow row, TgLevel level)
{
  const TgLevel innermost = MIN (level, tg_events_get_level (tg_trail_get_events (trail), row));
  g_autoptr (GString) step = g_string_new (NULL);
  GString *place = g_string_new (NULL);

  for (TgLevel at = TG_LEVEL_VISIT; at <= innermost; at++)
    if (at != TG_LEVEL_GROUP || at == innermost)
      {
        tg_event_append_step (trail, row, at, g_string_truncate (step, 0));
        tg_text_add_once (place, " › ", step->str);
      }
  return g_string_free (place, FALSE);
}

void
tg_event_append_values (const TgTrail *trail, TgRow row, GString *out)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgEventType type = tg_events_get_type (events, row);
  g_autofree char *before = tg_trail_dup_shown (trail, row, TG_COLUMN_OLD_VALUE);
  g_autofree char *after = tg_trail_dup_shown (trail, row, TG_COLUMN_NEW_VALUE);
  const gboolean has_before = before != NULL && *before != '\0';
  const gboolean has_after = after != NULL && *after != '\0';

  /* Isolated, or values that read from right to left would change places around the arrow. */
  if (type == TG_EVENT_ITEM_VALUE_MODIFIED || (has_before && type != TG_EVENT_ITEM_VALUE_DELETED))
    g_string_append_printf (
        out, has_before && !g_str_is_ascii (before) ? "\u200e%s\u200e → %s" : "%s → %s",
        has_before ? before : _ ("(blank)"), has_after ? after : _ ("(blank)"));
  else if (has_before || has_after)
    g_string_append (out, has_before ? before : after);
}

gboolean
tg_event_type_is_edit (TgEventType type)
{
  return tg_event_type_is_change (type) || type == TG_EVENT_RECORD_DELETED
         || type == TG_EVENT_RECORD_RESTORED;
}

char *
tg_findings_name_checks (const GPtrArray *items)
{
  GString *titles = g_string_new (NULL);

  for (guint i = 0; items != NULL && i < items->len; i++)
    tg_text_add_once (titles, "; ",
                      tg_queue_get_title (((const TgQueueItem *) items->pdata[i])->finding->check));
  return g_string_free (titles, FALSE);
}

TgDay
tg_subject_get_day_of_death (const TgSubject *self)
{
  const char *date =
      self->demographics.dataset != NULL ? tg_record_get (self->demographics, "DTHDTC") : NULL;

  return tg_period_get_day (tg_value_read_date (date, TG_DATE_ORDER_YMD));
}

char *
tg_subject_dup_status (const TgSubject *self)
{
  const TgDay death = tg_subject_get_day_of_death (self);
  const TgDay last = death != TG_DAY_NONE ? death : tg_subject_get_last_day (self);
  g_autoptr (GString) day = g_string_new (NULL);

  if (last == TG_DAY_NONE)
    return g_strdup (self->withdrawal.row != TG_ROW_NONE   ? _ ("Withdrew")
                     : self->completion.row != TG_ROW_NONE ? _ ("Completed")
                                                           : _ ("No end recorded"));
  tg_day_append (day, last);
  return g_strdup_printf (last == death                  ? _ ("Died on %s")
                          : last == self->withdrawal.day ? _ ("Withdrew on %s")
                          : last == self->completion.day ? _ ("Completed on %s")
                                                         : _ ("On study until %s"),
                          day->str);
}
