#include "app/widgets/tg-event-line.h"

#include "app/widgets/tg-marked-text.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "store/tg-labels.h"

#define MOST_LINES 60

static void
show_row (TgSession *session, GtkButton *button)
{
  tg_session_show_row (session, tg_button_get_number (button));
}

/* Returns where the part begins. */
static gsize
append_part (GString *text, const char *separator, TgSession *session, TgRow row, TgColumn column)
{
  g_autofree char *cell = column == TG_COLUMN_OLD_VALUE || column == TG_COLUMN_NEW_VALUE
                              ? tg_trail_dup_shown (tg_session_get_trail (session), row, column)
                              : tg_session_dup_cell (session, row, column);
  gsize start;

  if (cell == NULL || *cell == '\0')
    return text->len;
  start = g_string_append (text, text->len > 0 ? separator : "")->len;
  tg_text_append_printable (text, cell);
  return start;
}

static void
add_line (GtkBox *box, TgSession *session, TgRow row, gboolean is_marked)
{
  const TgEvents *events = tg_trail_get_events (tg_session_get_trail (session));
  const gboolean has_old =
      !tg_code_is_blank (tg_events_get_code (events, row, TG_COLUMN_OLD_VALUE));
  GtkBox *line = tg_box_add_link (box, G_CALLBACK (show_row), session, row);
  g_autoptr (GString) what = g_string_new (NULL);
  g_autoptr (GString) when = g_string_new (NULL);
  const TgValueDiff diff = tg_value_diff_of_event (tg_session_get_trail (session), row);
  g_autofree char *before = NULL;
  g_autofree char *after = NULL;
  gsize before_at, after_at;
  GtkWidget *label;

  append_part (what, "", session, row, TG_COLUMN_TYPE);
  append_part (what, " · ", session, row,
               tg_events_get_code (events, row, TG_COLUMN_ITEM) != TG_CODE_NULL ? TG_COLUMN_ITEM
                                                                                : TG_COLUMN_FORM);
  before_at = append_part (what, ": ", session, row, TG_COLUMN_OLD_VALUE);
  before = g_strdup (what->str + before_at);
  after_at = append_part (what, has_old ? " → " : ": ", session, row, TG_COLUMN_NEW_VALUE);
  after = g_strdup (what->str + after_at);
  if (*diff.amount != '\0')
    tg_text_append_printable (g_string_append (what, ", "), diff.amount);
  append_part (when, "", session, row, TG_COLUMN_TIMESTAMP);
  append_part (when, " · ", session, row, TG_COLUMN_USER);
  append_part (when, " · ", session, row, TG_COLUMN_REASON);

  label = tg_box_add_label (line, what->str, NULL);
  g_object_set (label, "lines", 3, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  tg_label_mark_difference (label, &diff, before, (gssize) before_at, after, (gssize) after_at);
  g_object_set (tg_box_add_label (line, when->str, "caption dim-label"), "lines", 2, "ellipsize",
                PANGO_ELLIPSIZE_END, NULL);
  if (is_marked)
    gtk_widget_add_css_class (gtk_widget_get_parent (GTK_WIDGET (line)), "marked");
}

void
tg_box_add_event_lines (GtkBox *box, TgSession *session, const GArray *rows, TgRow marked)
{
  guint first = 0;

  for (guint i = MOST_LINES; i < rows->len; i++)
    if (g_array_index (rows, TgRow, i) == marked)
      first = i - MOST_LINES / 2;
  if (rows->len > MOST_LINES)
    {
      g_autofree char *limit =
          g_strdup_printf (_ ("Showing %u to %u of %u. Filter Events to see them all."), first + 1,
                           MIN (first + MOST_LINES, rows->len), rows->len);

      tg_box_add_label (box, limit, "caption dim-label");
    }
  for (guint i = first; i < MIN (first + MOST_LINES, rows->len); i++)
    add_line (box, session, g_array_index (rows, TgRow, i),
              g_array_index (rows, TgRow, i) == marked);
}
