/* The order of day, month and year is the user's choice, or what some date in the table proves. */
#include "import/table/tg-table-times.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "core/tg-zone-names.h"
#include "import/tg-event-time.h"

#include "import/table/tg-epoch-text.h"
#include <math.h>

#define SURVEY_ROWS 1000
#define MOST_DIGITS_OF_SECONDS 10
#define DAYS_FROM_1900_TO_1904 1462

/* Spreadsheets and databases write a plain date with a time of midnight. */
static TgText
strip_midnight (TgText date)
{
  static GRegex *pattern;
  g_autoptr (GMatchInfo) match = NULL;
  int end = 0;

  if (g_once_init_enter (&pattern))
    g_once_init_leave (
        &pattern,
        g_regex_new ("^([^:]+)(:00:00:00|[ T]0?0:00(:00)?| 12:00(:00)?(?= ?AM))(\\.0+)?( ?AM)?$",
                     G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL));
  if (g_regex_match_full (pattern, date.data, (gssize) date.length, 0, 0, &match, NULL)
      && g_match_info_fetch_pos (match, 1, NULL, &end))
    date.length = (gsize) end;
  return date;
}

static gboolean
is_bare_number (TgText text)
{
  for (gsize i = 0; i < text.length; i++)
    if (!g_ascii_isdigit (text.data[i]) && text.data[i] != '.' && text.data[i] != ',')
      return FALSE;
  return TRUE;
}

static TgTimeStatus
parse_number (TgTableTimes *self, TgText text, TgParsedTime *parsed)
{
  const TgTimeStatus status = tg_time_parse (text, TG_DATE_ORDER_UNKNOWN, parsed);
  gsize n_digits = 0;

  while (n_digits < text.length && g_ascii_isdigit (text.data[n_digits]))
    n_digits++;
  if (status != TG_TIME_READ || n_digits > MOST_DIGITS_OF_SECONDS)
    return status;
  if (n_digits == strlen ("45352") && self->body->table->serials == TG_SERIALS_1904)
    parsed->time += DAYS_FROM_1900_TO_1904 * G_TIME_SPAN_DAY;
  if (parsed->has_zone && g_strcmp0 (self->epoch, "1960") == 0)
    {
      parsed->time += tg_day_from_date ((TgDate){ 1960, 1, 1 }) * G_TIME_SPAN_DAY;
      parsed->has_zone = FALSE;
    }
  if (self->epoch != NULL)
    return status;

  /* A typed container has converted its times, and a number that is left may well be SAS's. */
  if (self->body->table->columns != NULL && !self->body->table->has_nulls)
    return TG_TIME_UNREADABLE;
  if (parsed->has_zone)
    tg_sink_note (self->body->sink,
                  N_ ("Times were read as seconds since 1970. If they are ten years late, they are "
                      "SAS's: set “epoch = 1960” in a mapping."));
  return status;
}

/* The seconds that a spreadsheet's 0.4375 stands for, or -1. */
static int
read_fraction (TgText clock)
{
  char copy[G_ASCII_DTOSTR_BUF_SIZE];

  if (clock.length == 0 || clock.length >= sizeof copy || clock.data[0] != '0'
      || (clock.length > 1 && g_ascii_isdigit (clock.data[1])) || !is_bare_number (clock))
    return -1;
  g_snprintf (copy, sizeof copy, "%.*s", (int) clock.length, clock.data);
  return (int) round (g_ascii_strtod (g_strdelimit (copy, ",", '.'), NULL) * 86400);
}

static void
append_clock (const TgTableTimes *self, TgText clock, GString *out)
{
  const int seconds = self->has_fractions ? read_fraction (clock) : -1;
  /* Databases give a time of day a date of their own, such as 1899-12-30. */
  const gsize skipped = clock.length > 11 && clock.data[4] == '-' && clock.data[7] == '-'
                                && (clock.data[10] == 'T' || clock.data[10] == ' ')
                            ? 11
                            : 0;

  if (seconds >= 0)
    g_string_append_printf (out, " %02d:%02d:%02d", seconds / 3600, seconds / 60 % 60,
                            seconds % 60);
  else
    g_string_append_len (g_string_append_c (out, ' '), clock.data + skipped,
                         (gssize) (clock.length - skipped));
}

static TgText
get_text (TgTableTimes *self, const TgTableRow *row)
{
  TgText date = tg_text_trim (row->cells[self->column]);
  TgText clock =
      self->clock_column >= 0 ? tg_text_trim (row->cells[self->clock_column]) : tg_text (NULL);
  TgParsedTime day;

  if (clock.length > 0 && date.length > 0 && memchr (date.data, ':', date.length) != NULL)
    date = strip_midnight (date);
  if (clock.length == 0 || date.length == 0 || memchr (date.data, ':', date.length) != NULL)
    return date;
  g_string_truncate (self->joined, 0);
  if (!is_bare_number (date) || date.length != strlen ("45352"))
    g_string_append_len (self->joined, date.data, (gssize) date.length);
  else if (parse_number (self, date, &day) == TG_TIME_READ)
    tg_day_append (self->joined, tg_time_get_day (day.time));
  append_clock (self, clock, self->joined);
  return (TgText){ self->joined->str, self->joined->len };
}

static TgTimeStatus
parse_text (const TgTableTimes *self, TgText text, TgDateOrder order, TgParsedTime *parsed)
{
  return tg_time_parse_near (text, order, self->zones.given, parsed);
}

/* PHP writes a time as {"date": ..., "timezone": ...}. */
static TgTimeStatus
parse_object (TgTableTimes *self, TgText text, TgDateOrder order, TgParsedTime *parsed)
{
  g_autoptr (JsonNode) node = tg_json_parse_object (text.data, text.length);
  JsonObject *object = node != NULL ? json_node_get_object (node) : NULL;
  const char *zone = tg_json_get_string (object, "timezone");

  if (zone != NULL)
    g_string_assign (self->row_zone, zone);
  return parse_text (self, tg_text (tg_json_get_string (object, "date")), order, parsed);
}

/* 13.07.2024 is digits and points too. */
static gboolean
is_count (TgText text)
{
  guint n_marks = 0;

  if (!is_bare_number (text))
    return FALSE;
  for (gsize i = 0; i < text.length; i++)
    n_marks += !g_ascii_isdigit (text.data[i]);
  return n_marks <= 1;
}

static TgTimeStatus
parse (TgTableTimes *self, const TgTableRow *row, TgDateOrder order, TgParsedTime *parsed)
{
  const TgText text = get_text (self, row);
  char digits[TG_EPOCH_DIGITS_BYTES];
  const TgEpochText epoch = tg_epoch_text_expand (text, digits);

  if (self->row_zone->len > 0)
    g_string_truncate (self->row_zone, 0);
  if (epoch == TG_EPOCH_TEXT_EXPANDED)
    return parse_number (self, tg_text (digits), parsed);
  if (epoch == TG_EPOCH_TEXT_ROUNDED)
    {
      tg_sink_note (self->body->sink,
                    N_ ("A spreadsheet has rounded times to a few digits, as in 1.71041E+12, so "
                        "they were not read. Ask for the file as it was exported."));
      return TG_TIME_UNREADABLE;
    }
  if (text.length > 0 && text.data[0] == '{')
    return parse_object (self, text, order, parsed);
  return is_count (text) ? parse_number (self, text, parsed)
                         : parse_text (self, text, order, parsed);
}

static gboolean
fail_order (TgTableTimes *self, const TgTableRow *row, const char *problem, GError **error)
{
  g_autofree char *place = tg_phrase_new (N_ ("line %lu"), (gulong) row->location.line);
  TgText text = get_text (self, row);

  return tg_fail_in_file (error, TG_ERROR_NEEDS_DATE_ORDER, self->body->input->path, place,
                          _ ("Choose the date order (--date-order dmy, mdy or ymd)."), "“%.*s”: %s",
                          (int) text.length, text.data, problem);
}

/* Reads the whole table only if its first rows have numeric dates. */
static gboolean
find_order (TgTableTimes *self, GError **error)
{
  const guint year_first = 1U << TG_DATE_ORDER_YMD;
  const gboolean was_accepted = self->body->input->options->was_accepted;
  gboolean is_numeric = FALSE, is_needed = FALSE;
  guint orders = G_MAXUINT;
  TgTableRow row;

  tg_table_body_rewind (self->body);
  for (guint i = 0; (is_numeric || i < SURVEY_ROWS) && tg_table_body_peek_row (self->body, &row);
       i++)
    {
      TgParsedTime parsed;
      const TgTimeStatus status = parse (self, &row, TG_DATE_ORDER_UNKNOWN, &parsed);

      if (status == TG_TIME_UNREADABLE || (parsed.orders & ~year_first) == 0)
        continue;
      is_numeric = TRUE;
      is_needed |= status == TG_TIME_AMBIGUOUS;
      if ((orders & parsed.orders) != 0)
        orders &= parsed.orders;
      else if (!was_accepted)
        return fail_order (self, &row,
                           _ ("Day and month are in another order than on earlier lines."), error);
    }

  self->order = tg_date_orders_prove (orders);
  if (self->order != TG_DATE_ORDER_UNKNOWN)
    tg_sink_note (self->body->sink, "%s",
                  self->order == TG_DATE_ORDER_DMY
                      ? N_ ("Dates were read with the day first, as some of them prove.")
                      : N_ ("Dates were read with the month first, as some of them prove."));
  else if (was_accepted && is_needed)
    self->order = tg_event_time_assume_order (self->body->sink, orders);
  return TRUE;
}

/* In text, 0.30 may be half past midnight. */
static gboolean
find_fractions (TgTableTimes *self)
{
  gboolean is_plain = self->body->table->serials != TG_SERIALS_NONE;
  TgTableRow row;

  tg_table_body_rewind (self->body);
  for (guint i = 0; !is_plain && i < SURVEY_ROWS && tg_table_body_peek_row (self->body, &row); i++)
    {
      const TgText clock = tg_text_trim (row.cells[self->clock_column]);

      is_plain = read_fraction (clock) > 0 && clock.length != strlen ("0.30")
                 && (clock.length < strlen ("0.30.") || clock.data[4] != '.');
    }
  return is_plain;
}

static void
find_direction (TgTableTimes *self)
{
  const TgLayout *layout = self->body->layout;
  const char *chosen = tg_table_rule_get (layout->own, TG_RULE_ROW_ORDER);
  TgTime previous = TG_TIME_NONE;
  guint n_rises = 0;
  guint n_falls = 0;
  TgTableRow row;

  tg_table_body_rewind (self->body);
  for (guint i = 0; i < SURVEY_ROWS && tg_table_body_peek_row (self->body, &row); i++)
    {
      TgParsedTime parsed;

      if (parse (self, &row, self->order, &parsed) != TG_TIME_READ)
        continue;
      n_rises += previous != TG_TIME_NONE && parsed.time > previous;
      n_falls += previous != TG_TIME_NONE && parsed.time < previous;
      previous = parsed.time;
    }
  /* A table sorted by subject falls at each new subject, so a bare majority is not enough. */
  if (chosen != NULL)
    self->is_newest_first = g_str_equal (chosen, "newest-first");
  else if (g_strcmp0 (tg_layout_get_setting (layout, TG_RULE_ROW_ORDER), "newest-first") == 0)
    self->is_newest_first = n_falls >= n_rises;
  else
    self->is_newest_first = n_falls > 4 * n_rises;
}

gboolean
tg_table_times_init (TgTableTimes *self, TgTableBody *body, GError **error)
{
  const int timestamp = tg_layout_find (body->layout, "timestamp");
  const int date = tg_layout_find (body->layout, "date");
  const int clock = tg_layout_find (body->layout, "time");
  const char *order = tg_layout_get_setting (body->layout, TG_RULE_DATE_ORDER);

  *self = (TgTableTimes){ .body = body,
                          .column = timestamp >= 0 ? timestamp : clock,
                          .clock_column = -1,
                          .row_zone = g_string_new (NULL),
                          .epoch = tg_layout_get_setting (body->layout, TG_RULE_EPOCH),
                          .order = body->input->options->date_order,
                          .joined = g_string_new (NULL) };
  if (timestamp < 0 && date >= 0)
    {
      self->column = date;
      self->clock_column = clock;
    }
  if (self->column < 0)
    return tg_fail_in_file (error, TG_ERROR_NEEDS_MAPPING, body->input->path, NULL,
                            _ ("Name the column of times in the mapping."),
                            _ ("The table is to be read as events, but has no column of times."));
  tg_table_zones_init (&self->zones, body, self->column, self->clock_column);
  self->has_fractions = self->clock_column >= 0 && find_fractions (self);
  if (order != NULL)
    self->order = tg_date_order_parse (order);
  if (self->order == TG_DATE_ORDER_UNKNOWN && !find_order (self, error))
    return FALSE;
  find_direction (self);
  return TRUE;
}

void
tg_table_times_init_like (TgTableTimes *self, const TgTableTimes *other, TgTableBody *body)
{
  *self = *other;
  self->body = body;
  self->zones.sink = body->sink;
  self->row_zone = g_string_new (NULL);
  self->joined = g_string_new (NULL);
}

void
tg_table_times_clear (TgTableTimes *self)
{
  g_string_free (self->joined, TRUE);
  g_string_free (self->row_zone, TRUE);
}

gboolean
tg_table_times_set (TgTableTimes *self, const TgTableRow *row, TgEvent *event, GError **error)
{
  TgParsedTime parsed;
  TgTimeStatus status = parse (self, row, self->order, &parsed);
  TgSink *sink = self->body->sink;
  TgText zone = { self->row_zone->str, self->row_zone->len };

  if (status == TG_TIME_AMBIGUOUS && !self->body->input->options->was_accepted)
    return fail_order (self, row,
                       (parsed.orders & 1U << TG_DATE_ORDER_YMD) != 0
                           ? _ ("The year has two digits, and may come first or last.")
                           : _ ("The day cannot be told from the month."),
                       error);
  if (status == TG_TIME_AMBIGUOUS)
    status = tg_event_time_assume (sink, get_text (self, row), &parsed);

  if (zone.length == 0 && self->zones.column >= 0)
    zone = tg_text_trim (row->cells[self->zones.column]);
  if (status == TG_TIME_UNREADABLE && parsed.unknown_zone[0] != '\0' && zone.length > 0)
    status = tg_time_parse_near (get_text (self, row), self->order,
                                 tg_zone_find (zone, self->zones.given, parsed.time), &parsed);
  self->has_unknown_zone = status == TG_TIME_READ
                               ? !tg_table_zones_apply (&self->zones, zone, &parsed)
                               : parsed.unknown_zone[0] != '\0';
  if (status != TG_TIME_READ && self->has_unknown_zone)
    tg_event_time_note_zone (sink, tg_text (parsed.unknown_zone), FALSE);
  tg_event_time_set (sink, event,
                     status == TG_TIME_READ && !self->has_unknown_zone ? &parsed : NULL,
                     self->zones.mapped);
  return TRUE;
}

gboolean
tg_table_times_is_aside (const TgTableTimes *self, const TgTableRow *row)
{
  const TgLayout *layout = self->body->layout;

  for (int i = MAX (0, self->column - 1); i <= self->column + 1 && i < (int) layout->n_columns; i++)
    {
      TgParsedTime parsed;

      /* Values, and columns that are not known, may hold times of their own. */
      if (i != self->column && i != self->clock_column && layout->names[i] != NULL
          && !g_str_has_suffix (layout->names[i], "_value") && !is_bare_number (row->cells[i])
          && tg_time_parse (row->cells[i], self->order, &parsed) != TG_TIME_UNREADABLE
          && parsed.has_clock)
        return TRUE;
    }
  return FALSE;
}
