#include "import/tg-event-time.h"

#include "core/tg-i18n.h"

#define MOST_ZONE_BYTES 80

/* A column that holds no zones at all must not bury the source in notes. */
#define MOST_NOTES 40

const TgZone *
tg_event_time_get_given_zone (const TgInput *input)
{
  const char *mapped = tg_table_rule_get (
      tg_mapping_find_file_rule (input->options->mapping, input->path), TG_RULE_TIMEZONE);
  const char *name = mapped != NULL ? mapped : input->options->timezone;

  return name != NULL ? tg_zone_lookup (name, NULL) : NULL;
}

void
tg_event_time_note_zone (TgSink *sink, TgText name, gboolean is_mapped)
{
  g_autofree char *copy =
      g_utf8_make_valid (name.data, (gssize) MIN (name.length, MOST_ZONE_BYTES));

  if (tg_sink_get_source (sink)->notes->len >= MOST_NOTES)
    return;
  if (is_mapped)
    tg_sink_note (sink,
                  N_ ("The time zone “%s” is not known, or is the name of several. Its times were "
                      "read in the mapping's zone."),
                  copy);
  else
    tg_sink_note (sink,
                  N_ ("The time zone “%s” is not known, or is the name of several, so its events "
                      "are undated. Say which is meant with --timezone or in a mapping."),
                  copy);
}

static void
note_year_last (TgSink *sink)
{
  tg_sink_note (sink, N_ ("Dates have years of two digits, which were taken to come last. Nothing "
                          "proves that: read the file again with a date order."));
}

TgDateOrder
tg_event_time_assume_order (TgSink *sink, guint orders)
{
  const TgDateOrder order = tg_date_orders_prove (orders & ~(1U << TG_DATE_ORDER_YMD));

  if (order != TG_DATE_ORDER_UNKNOWN)
    note_year_last (sink);
  return order;
}

TgTimeStatus
tg_event_time_assume (TgSink *sink, TgText text, TgParsedTime *parsed)
{
  TgParsedTime month_first;

  if (tg_time_parse (text, TG_DATE_ORDER_DMY, parsed) != TG_TIME_READ
      || (tg_time_parse (text, TG_DATE_ORDER_MDY, &month_first) == TG_TIME_READ
          && month_first.time != parsed->time))
    return TG_TIME_UNREADABLE;
  note_year_last (sink);
  return TG_TIME_READ;
}

void
tg_event_time_set (TgSink *sink, TgEvent *event, const TgParsedTime *parsed, const TgZone *zone)
{
  tg_sink_set_time (sink, event, parsed, zone);
  if (parsed == NULL || !parsed->has_zone)
    return;
  if (!parsed->has_clock)
    event->flags |= TG_FLAG_DATE_ONLY;
  else if (parsed->wall_time != TG_WALL_TIME_UNIQUE)
    event->flags |=
        parsed->wall_time == TG_WALL_TIME_REPEATED ? TG_FLAG_HOUR_REPEATED : TG_FLAG_HOUR_SKIPPED;
}

TgTimeStatus
tg_event_time_read (const TgInput *input, TgSink *sink, TgText text, TgEvent *event)
{
  const TgDateOrder order = input->options->date_order;
  TgParsedTime parsed;
  TgTimeStatus status = tg_time_parse (text, order, &parsed);

  if (status == TG_TIME_UNREADABLE && text.length > 0)
    status = tg_time_parse_near (text, order, tg_event_time_get_given_zone (input), &parsed);
  if (status == TG_TIME_AMBIGUOUS && input->options->was_accepted)
    status = tg_event_time_assume (sink, text, &parsed);
  if (status == TG_TIME_UNREADABLE && parsed.unknown_zone[0] != '\0')
    tg_event_time_note_zone (sink, tg_text (parsed.unknown_zone), FALSE);
  tg_event_time_set (sink, event, status == TG_TIME_READ ? &parsed : NULL, NULL);
  return status;
}
