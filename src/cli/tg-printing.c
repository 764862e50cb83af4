/* What commands print and write: lines for people, listings, texts and charts. */
#include "cli/tg-command.h"
#include "core/tg-terminal.h"
#include "store/tg-filter-text.h"

#include <stdio.h>

G_GNUC_PRINTF (2, 0)
static void
print_line (FILE *stream, const char *format, va_list args)
{
  g_autofree char *text = g_strdup_vprintf (format, args);
  g_autoptr (GString) line = g_string_new (NULL);

  tg_text_append_printable (line, text);
  /* A progress line may still be on the screen. */
  fprintf (stream, "%s%s\n", tg_is_terminal (stream) ? "\033[K" : "", line->str);
}

void
tg_print_line (const char *format, ...)
{
  va_list args;

  va_start (args, format);
  print_line (stdout, format, args);
  va_end (args);
}

void
tg_warn_line (const char *format, ...)
{
  va_list args;

  va_start (args, format);
  print_line (stderr, format, args);
  va_end (args);
}

void
tg_warn_lines (GStrv lines)
{
  for (; *lines != NULL; lines++)
    tg_warn_line ("%s", *lines);
}

gboolean
tg_invocation_list (const TgInvocation *self, TgTable *table, GError **error)
{
  g_autoptr (TgTable) listed = table;
  const GPtrArray *notes = tg_table_get_notes (listed);

  if (!tg_table_write (listed, self->output, self->format, NULL, error))
    return FALSE;
  if (tg_table_get_summary (listed) != NULL)
    tg_warn_line ("%s", tg_table_get_summary (listed));
  for (guint i = 0; i < notes->len; i++)
    tg_warn_line ("%s", (const char *) notes->pdata[i]);
  return TRUE;
}

gboolean
tg_invocation_write_text (const TgInvocation *self, const char *text, GError **error)
{
  return g_output_stream_write_all (self->output, text, strlen (text), NULL, NULL, error);
}

gboolean
tg_invocation_write_chart (const TgInvocation *self, TgChart *chart, TgChartFormat format,
                           double width, double height, GError **error)
{
  g_autofree char *scope =
      tg_filter_describe (self->filter, tg_snapshot_get_trail (self->snapshot));
  g_autofree char *caption = g_strjoin (" · ", tg_snapshot_get_name (self->snapshot), scope, NULL);
  g_autoptr (GBytes) bytes = tg_chart_export (chart, format, caption, width, height, error);

  return bytes != NULL
         && g_output_stream_write_all (self->output, g_bytes_get_data (bytes, NULL),
                                       g_bytes_get_size (bytes), NULL, NULL, error);
}
