/* The order of day and month is the user's choice, or what some date in the table proves. */
#include "import/table/tg-table-times.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"

#define SURVEY_ROWS 1000
#define MOST_DIGITS_OF_SECONDS 10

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

static TgText
get_text (TgTableTimes *self, const TgTableRow *row)
{
  TgText date = tg_text_trim (row->cells[self->column]);
  TgText clock =
      self->clock_column >= 0 ? tg_text_trim (row->cells[self->clock_column]) : tg_text (NULL);

  if (clock.length > 0 && date.length > 0 && memchr (date.data, ':', date.length) != NULL)
    date = strip_midnight (date);
  if (clock.length == 0 || date.length == 0 || memchr (date.data, ':', date.length) != NULL)
    return date;
  g_string_printf (self->joined, "%.*s %.*s", (int) date.length, date.data, (int) clock.length,
                   clock.data);
  return (TgText){ self->joined->str, self->joined->len };
}

static gboolean
is_bare_number (TgText text)
{
  for (gsize i = 0; i < text.length; i++)
    if (!g_ascii_isdigit (text.data[i]) && text.data[i] != '.')
      return FALSE;
  return TRUE;
}

/* NULL for one that is not known, which leaves the time to the import's zone. */
static const TgZone *
find_zone (TgText name)
{
  g_autofree char *copy = g_strndup (name.data, name.length);

  return name.length > 0 ? tg_zone_lookup (copy, NULL) : NULL;
}

static TgTimeStatus
parse_number (TgTableTimes *self, TgText text, TgParsedTime *parsed)
{
  const TgTimeStatus status = tg_time_parse (text, TG_DATE_ORDER_UNKNOWN, parsed);
  const char *point = memchr (text.data, '.', text.length);
  const gsize n_digits = point != NULL ? (gsize) (point - text.data) : text.length;

  if (status != TG_TIME_READ || n_digits > MOST_DIGITS_OF_SECONDS)
    return status;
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
    tg_sink_note (self->body->sink, "%s",
                  _ ("Times were read as seconds since 1970. If they are ten years late, they are "
                     "SAS's: set “epoch = 1960” in a mapping."));
  return status;
}

/* PHP writes a time as {"date": ..., "timezone": ...}. */
static TgTimeStatus
parse_object (TgTableTimes *self, TgText text, TgParsedTime *parsed)
{
  g_autoptr (JsonNode) node = tg_json_parse_object (text.data, text.length);
  JsonObject *object = node != NULL ? json_node_get_object (node) : NULL;

  self->row_zone = find_zone (tg_text (tg_json_get_string (object, "timezone")));
  return tg_time_parse (tg_text (tg_json_get_string (object, "date")), self->order, parsed);
}

static TgTimeStatus
parse (TgTableTimes *self, const TgTableRow *row, TgDateOrder order, TgParsedTime *parsed)
{
  const TgText text = get_text (self, row);

  self->row_zone =
      self->zone_column >= 0 ? find_zone (tg_text_trim (row->cells[self->zone_column])) : NULL;
  if (text.length == 0)
    return TG_TIME_UNREADABLE;
  if (text.data[0] == '{')
    return parse_object (self, text, parsed);
  return is_bare_number (text) ? parse_number (self, text, parsed)
                               : tg_time_parse (text, order, parsed);
}

static gboolean
fail_order (TgTableTimes *self, const TgTableRow *row, const char *problem, GError **error)
{
  g_autofree char *place = g_strdup_printf (_ ("line %lu"), (gulong) row->location.line);
  TgText text = get_text (self, row);

  return tg_fail_in_file (error, TG_ERROR_NEEDS_DATE_ORDER, self->body->input->path, place,
                          _ ("Choose the date order (--date-order dmy or mdy)."), "“%.*s”: %s",
                          (int) text.length, text.data, problem);
}

/* Reads the whole table only if its first rows have numeric dates. */
static gboolean
find_order (TgTableTimes *self, GError **error)
{
  gboolean is_numeric = FALSE;
  TgTableRow row;

  tg_table_body_rewind (self->body);
  for (guint i = 0; (is_numeric || i < SURVEY_ROWS) && tg_table_body_peek_row (self->body, &row);
       i++)
    {
      TgParsedTime parsed;
      TgTimeStatus status = parse (self, &row, TG_DATE_ORDER_UNKNOWN, &parsed);

      is_numeric |= status == TG_TIME_AMBIGUOUS;
      if (status != TG_TIME_READ || parsed.proves == TG_DATE_ORDER_UNKNOWN)
        continue;
      if (self->order != TG_DATE_ORDER_UNKNOWN && self->order != parsed.proves)
        return fail_order (self, &row,
                           _ ("Day and month are in another order than on earlier lines."), error);
      self->order = parsed.proves;
      is_numeric = TRUE;
    }
  if (self->order != TG_DATE_ORDER_UNKNOWN)
    tg_sink_note (self->body->sink, "%s",
                  self->order == TG_DATE_ORDER_DMY
                      ? _ ("Dates were read with the day first, as some of them prove.")
                      : _ ("Dates were read with the month first, as some of them prove."));
  return TRUE;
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
  const char *zone = tg_layout_get_setting (body->layout, TG_RULE_TIMEZONE);
  const char *order = tg_layout_get_setting (body->layout, TG_RULE_DATE_ORDER);

  *self = (TgTableTimes){ .body = body,
                          .column = timestamp >= 0 ? timestamp : clock,
                          .clock_column = -1,
                          .zone_column = tg_layout_find (body->layout, "timezone"),
                          .zone = zone != NULL ? tg_zone_lookup (zone, NULL) : NULL,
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
  self->is_utc = self->zone == NULL
                 && (tg_layout_states_utc (body->layout, self->column)
                     || tg_layout_states_utc (body->layout, self->clock_column));
  if (order != NULL)
    self->order = tg_date_order_parse (order);
  if (self->order == TG_DATE_ORDER_UNKNOWN && !find_order (self, error))
    return FALSE;
  find_direction (self);
  return TRUE;
}

void
tg_table_times_clear (TgTableTimes *self)
{
  g_string_free (self->joined, TRUE);
}

gboolean
tg_table_times_set (TgTableTimes *self, const TgTableRow *row, TgEvent *event, GError **error)
{
  TgParsedTime parsed;
  TgTimeStatus status = parse (self, row, self->order, &parsed);

  if (status == TG_TIME_AMBIGUOUS)
    return fail_order (self, row, _ ("The day cannot be told from the month."), error);
  if (status == TG_TIME_READ && parsed.has_clock)
    parsed.has_zone |= self->is_utc;
  tg_sink_set_time (self->body->sink, event, status == TG_TIME_READ ? &parsed : NULL,
                    self->zone != NULL ? self->zone : self->row_zone);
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
