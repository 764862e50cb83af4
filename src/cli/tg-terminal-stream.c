/* Holds each line until it is whole, since a write may end in the middle of a character. */
#include "cli/tg-terminal-stream.h"

#include "cli/tg-command.h"
#include "core/tg-terminal.h"

G_DECLARE_FINAL_TYPE (TgTerminalStream, tg_terminal_stream, TG, TERMINAL_STREAM, GOutputStream)

struct _TgTerminalStream
{
  GOutputStream parent_instance;
  GString *line;
};

G_DEFINE_FINAL_TYPE (TgTerminalStream, tg_terminal_stream, G_TYPE_OUTPUT_STREAM)

static gssize
write_lines (GOutputStream *stream, const void *buffer, gsize count, GCancellable *cancellable,
             GError **error)
{
  GString *line = TG_TERMINAL_STREAM (stream)->line;
  const char *text = buffer;

  for (gsize i = 0; i < count; i++)
    if (text[i] == '\n')
      {
        tg_print_line ("%s", line->str);
        g_string_truncate (line, 0);
      }
    else
      g_string_append_c (line, text[i]);
  return (gssize) count;
}

static void
finalize (GObject *object)
{
  GString *line = TG_TERMINAL_STREAM (object)->line;

  if (line->len > 0)
    tg_print_line ("%s", line->str);
  g_string_free (line, TRUE);
  G_OBJECT_CLASS (tg_terminal_stream_parent_class)->finalize (object);
}

static void
tg_terminal_stream_class_init (TgTerminalStreamClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = finalize;
  G_OUTPUT_STREAM_CLASS (klass)->write_fn = write_lines;
}

static void
tg_terminal_stream_init (TgTerminalStream *self)
{
  self->line = g_string_new (NULL);
}

GOutputStream *
tg_standard_output_new (void)
{
  return tg_is_terminal (stdout) ? g_object_new (tg_terminal_stream_get_type (), NULL)
                                 : tg_terminal_open_output ();
}
