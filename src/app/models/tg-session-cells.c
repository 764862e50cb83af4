/* Cells as the session shows them: with labels, and with times in UTC or at the site. */
#include "app/models/tg-session.h"
#include "report/tables/tg-event-tables.h"

void
tg_session_append_cell (TgSession *self, TgRow row, TgColumn column, GString *out)
{
  tg_event_append_label (tg_session_get_trail (self), row, column, tg_session_get_site_time (self),
                         out);
}

char *
tg_session_dup_cell (TgSession *self, TgRow row, TgColumn column)
{
  GString *cell = g_string_new (NULL);

  tg_session_append_cell (self, row, column, cell);
  return g_string_free (cell, FALSE);
}
