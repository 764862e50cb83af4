/* Turns any column, stored or worked out, into text. */
#include "store/tg-cell.h"

#include "store/tg-labels.h"
#include "store/tg-store-private.h"
#include "store/tg-week.h"

gboolean
tg_column_is_decoded_value (TgColumn column)
{
  return column == TG_COLUMN_OLD_VALUE_LABEL || column == TG_COLUMN_NEW_VALUE_LABEL;
}

const TgVector *
tg_trail_get_deciding_vector (const TgTrail *self, TgColumn column, guint *n_codes)
{
  const TgEvents *events = &self->contents->events;
  const TgColumn key = tg_column_get_key (column);

  if (key < TG_N_TEXT_COLUMNS && !tg_column_is_decoded_value (column))
    {
      *n_codes = tg_dictionary_get_size (tg_trail_get_dictionary (self, key));
      return &events->codes[key];
    }
  if (column == TG_COLUMN_SOURCE_FILE)
    {
      *n_codes = tg_trail_get_n_sources (self);
      return &events->sources;
    }
  if (column == TG_COLUMN_WEEKDAY || column == TG_COLUMN_HOUR)
    {
      *n_codes = TG_HOURS_PER_WEEK + 1;
      return tg_trail_get_week_hours (self);
    }
  *n_codes = TG_N_EVENT_TYPES;
  return column == TG_COLUMN_TYPE || column == TG_COLUMN_CATEGORY || column == TG_COLUMN_SEVERITY
             ? &events->types
             : NULL;
}

const char *
tg_trail_get_text_of_code (const TgTrail *self, TgColumn column, TgCode code)
{
  if (column < TG_N_TEXT_COLUMNS)
    return tg_dictionary_get (tg_trail_get_dictionary (self, column), code);
  if (column == TG_COLUMN_TYPE)
    return tg_event_type_get_name (code);
  if (column == TG_COLUMN_CATEGORY)
    return tg_event_type_get_category (code);
  if (column == TG_COLUMN_SEVERITY)
    return tg_event_type_get_severity (code);
  if (column == TG_COLUMN_SOURCE_FILE)
    return tg_trail_get_source (self, code)->path;
  if (column == TG_COLUMN_WEEKDAY)
    return tg_week_hour_get_weekday (code);
  if (column == TG_COLUMN_HOUR)
    return tg_week_hour_get_hour (code);
  return tg_trail_get_label (self, tg_column_get_key (column), code);
}

static const char *
get_time_basis (const TgEvents *events, TgRow row)
{
  static const struct
  {
    TgEventFlags flag;
    const char *name;
  } bases[] = {
    { TG_FLAG_DATE_ONLY, "date-only" },       { TG_FLAG_HOUR_REPEATED, "repeated-hour" },
    { TG_FLAG_HOUR_SKIPPED, "skipped-hour" }, { TG_FLAG_ZONE_ASSUMED, "assumed-utc" },
    { TG_FLAG_ZONE_GIVEN, "zone-given" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (bases); i++)
    if ((tg_events_get_flags (events, row) & bases[i].flag) != 0)
      return bases[i].name;
  return events->times[row] == TG_TIME_NONE ? "undated" : "stated";
}

static const char *
get_last_status (const TgStatuses *statuses, TgRow row)
{
  const guint32 end = statuses->starts[tg_vector_get (&statuses->courses, row) + 1];

  return end > 0 ? tg_status_get_name (tg_status_set_get_last (statuses->steps[end - 1].set))
                 : NULL;
}

const char *
tg_trail_get_cell_text (const TgTrail *self, TgRow row, TgColumn column)
{
  const TgEvents *events = &self->contents->events;
  const TgColumn key = tg_column_get_key (column);
  guint n_codes;

  if (column < TG_N_TEXT_COLUMNS)
    return tg_trail_get_text (self, row, column);
  if (tg_column_is_decoded_value (column))
    {
      const char *decoded = tg_trail_decode (self, row, key);

      return decoded != NULL ? decoded : tg_trail_get_text (self, row, key);
    }
  if (key != column)
    return tg_trail_get_row_label (self, row, key);
  if (column == TG_COLUMN_TIME_BASIS)
    return get_time_basis (events, row);
  if (column == TG_COLUMN_DATA_STATUS)
    return get_last_status (tg_trail_get_statuses (self), row);
  if (column != TG_COLUMN_OLD_VALUE_ORIGIN)
    return tg_trail_get_text_of_code (
        self, column,
        (TgCode) tg_vector_get (tg_trail_get_deciding_vector (self, column, &n_codes), row));

  if (tg_events_get_code (events, row, TG_COLUMN_OLD_VALUE) == TG_CODE_NULL)
    return NULL;
  return (tg_events_get_flags (events, row) & TG_FLAG_DERIVE_OLD_VALUE) != 0 ? "derived" : "stated";
}

gboolean
tg_trail_append_cell (const TgTrail *self, TgRow row, TgColumn column, GString *out)
{
  const TgEvents *events = &self->contents->events;
  const char *text;

  switch (column)
    {
    case TG_COLUMN_TIMESTAMP:
      tg_time_append (out, events->times[row]);
      return events->times[row] != TG_TIME_NONE;
    case TG_COLUMN_LOCAL_TIME:
      tg_time_append_local (out, events->times[row],
                            self->zones[tg_events_get_code (events, row, TG_COLUMN_SITE)]);
      return events->times[row] != TG_TIME_NONE;
    case TG_COLUMN_ID:
      tg_event_id_append (out, &events->ids[row]);
      return TRUE;
    case TG_COLUMN_SOURCE_LOCATION:
      g_string_append_printf (out, "line %" G_GUINT64_FORMAT,
                              tg_events_get_origin (events, row, TG_ORIGIN_LINE));
      return TRUE;
    default:
      text = tg_trail_get_cell_text (self, row, column);
      g_string_append (out, text != NULL ? text : "");
      return text != NULL;
    }
}

char *
tg_trail_dup_cell (const TgTrail *self, TgRow row, TgColumn column)
{
  GString *cell = g_string_new (NULL);

  return g_string_free (cell, !tg_trail_append_cell (self, row, column, cell));
}

char *
tg_trail_dup_detail (const TgTrail *self, TgRow row, const char *name)
{
  const char *details = tg_trail_get_text (self, row, TG_COLUMN_DETAILS);
  g_auto (GStrv) lines = g_strsplit (details != NULL ? details : "", "\n", -1);
  g_autofree char *wanted = tg_text_fold_name (name);

  for (GStrv line = lines; *line != NULL; line++)
    {
      g_auto (GStrv) parts = g_strsplit (*line, ": ", 2);
      g_autofree char *folded = parts[0] != NULL ? tg_text_fold_name (parts[0]) : NULL;

      if (g_strcmp0 (folded, wanted) == 0)
        return g_strdup (parts[1]);
    }
  return NULL;
}
