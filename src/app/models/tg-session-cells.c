/* Cells as the session shows them: with labels, and with times in UTC or at the site. */
#include "app/models/tg-session.h"
#include "core/tg-i18n.h"

static void
append_time (TgSession *self, TgRow row, GString *out)
{
  const TgTrail *trail = tg_session_get_trail (self);
  const TgEvents *events = tg_trail_get_events (trail);
  const TgCode site = tg_events_get_code (events, row, TG_COLUMN_SITE);
  const TgZone *zone =
      tg_session_get_site_time (self) ? tg_trail_get_site_zone (trail, site) : NULL;

  if (events->times[row] == TG_TIME_NONE)
    {
      g_string_append (out, _ ("Undated"));
      return;
    }
  tg_time_append_display (out, events->times[row], zone);

  /* Among site times, one whose zone is unknown must not pass for local. */
  if (tg_session_get_site_time (self) && zone == NULL)
    g_string_append (out, " UTC");
}

void
tg_session_append_cell (TgSession *self, TgRow row, TgColumn column, GString *out)
{
  const TgTrail *trail = tg_session_get_trail (self);

  if (column == TG_COLUMN_TIMESTAMP)
    append_time (self, row, out);
  else if (column == TG_COLUMN_TYPE)
    g_string_append (
        out, tg_event_type_get_label (tg_events_get_type (tg_trail_get_events (trail), row)));
  else
    tg_trail_append_cell (trail, row, tg_column_get_label (column), out);
}

char *
tg_session_dup_cell (TgSession *self, TgRow row, TgColumn column)
{
  GString *cell = g_string_new (NULL);

  tg_session_append_cell (self, row, column, cell);
  return g_string_free (cell, FALSE);
}
