/* Sizes a table's columns to a sample of their texts: the first screenful, and rows from all over.
 * Where even their least widths do not fit, the table scrolls sideways. */
#include "app/widgets/tg-table-view-private.h"
#include "app/widgets/tg-text-scale.h"

#include <math.h>

#define N_FIRST_ROWS 40
#define N_OTHER_ROWS 80

/* In pixels for ordinary text. A column that does not expand holds times, names or counts, which
 * are cut only if they are very long. */
#define WIDEST 520
#define LEAST_EXPANDING 96
#define LEAST_STEADY 190
#define SORT_ARROW 16

#define PADDING 14
#define HEADING_GROWTH 1.04

#define CHOSEN_KEY "tg-chosen-width"

PangoLayout *
tg_table_view_get_layout (TgTableView *self)
{
  if (self->layout == NULL)
    {
      g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();

      self->layout = gtk_widget_create_pango_layout (self->list, NULL);
      pango_attr_list_insert (attributes, pango_attr_font_features_new ("tnum"));
      pango_layout_set_attributes (self->layout, attributes);
    }
  return self->layout;
}

/* Adds up single characters, as laying out a thousand texts would take several frames. */
static double
estimate_width (TgTableView *self, const char *text)
{
  gint64 width = 0;

  for (; *text != '\0'; text = g_utf8_next_char (text))
    {
      gpointer character = GUINT_TO_POINTER (g_utf8_get_char (text)), advance;

      if (!g_hash_table_lookup_extended (self->advances, character, NULL, &advance))
        {
          int measured;

          pango_layout_set_text (self->layout, text, (int) (g_utf8_next_char (text) - text));
          pango_layout_get_size (self->layout, &measured, NULL);
          advance = GINT_TO_POINTER (measured);
          g_hash_table_insert (self->advances, character, advance);
        }
      width += GPOINTER_TO_INT (advance);
    }
  return (double) width / PANGO_SCALE;
}

static void
measure_column (TgTableView *self, TgColumnBinding *column)
{
  const guint n_first = MIN (self->n_rows, N_FIRST_ROWS);
  const double scale = tg_text_scale_get ();
  const double heading =
      estimate_width (self, gtk_column_view_column_get_title (column->shown)) * HEADING_GROWTH;
  const double floor = column->expands ? (column->width > 0 ? column->width : LEAST_EXPANDING)
                                       : MAX (column->width, LEAST_STEADY);
  double widest = 0, total = 0;

  column->sample = tg_table_sample_labels (self->table, column->index, 0, n_first, N_FIRST_ROWS);
  g_ptr_array_extend_and_steal (
      column->sample,
      tg_table_sample_labels (self->table, column->index, n_first, self->n_rows, N_OTHER_ROWS));
  for (guint i = 0; i < column->sample->len; i++)
    {
      g_autofree char *label = column->sample->pdata[i];
      double width;

      column->sample->pdata[i] = tg_table_cell_format (label);
      width = fmin (estimate_width (self, column->sample->pdata[i]), WIDEST * scale);
      widest = fmax (widest, width);
      total += width;
    }
  column->need.wanted = ceil (fmax (widest, heading) + PADDING);
  column->need.least = fmax (ceil (heading + PADDING), fmin (column->need.wanted, floor * scale));
  column->need.total = fmax (total / column->sample->len, widest / 4) + PADDING;
}

void
tg_table_view_forget_widths (TgTableView *self)
{
  for (guint i = 0; i < self->bindings->len; i++)
    g_clear_pointer (&((TgColumnBinding *) self->bindings->pdata[i])->sample, g_ptr_array_unref);
  tg_table_view_queue_fit (self);
}

void
tg_table_view_queue_fit (TgTableView *self)
{
  self->fitted_room = -1;
  gtk_widget_queue_allocate (GTK_WIDGET (self));
}

static TgWidthNeed
get_need (TgTableView *self, TgColumnBinding *column)
{
  const int chosen = tg_table_column_get_chosen_width (column->shown);
  TgWidthNeed need;

  if (!gtk_column_view_column_get_visible (column->shown))
    return (TgWidthNeed){ 0 };
  if (column->sample == NULL)
    measure_column (self, column);
  if (chosen > 0)
    return (TgWidthNeed){ chosen, chosen, 0 };
  need = column->need;
  if (column == self->sorted_column)
    {
      const double heading =
          estimate_width (self, gtk_column_view_column_get_title (column->shown));

      need.least = fmax (need.least, ceil (heading * HEADING_GROWTH + PADDING + SORT_ARROW));
    }
  return need;
}

/* Spare room also serves the longer texts that the sample missed. */
static double
get_weight (const TgColumnBinding *column, double width)
{
  if (tg_table_column_get_chosen_width (column->shown) > 0)
    return 0;
  return column->expands ? 3 * width : width;
}

static void
fit (TgTableView *self, int room)
{
  const guint count = self->bindings->len;
  g_autofree TgWidthNeed *needs = g_new (TgWidthNeed, count);
  g_autofree double *widths = g_new (double, count);
  double spare, weights = 0;

  self->fitted_room = room;
  for (guint i = 0; i < count; i++)
    needs[i] = get_need (self, self->bindings->pdata[i]);
  spare = fmax (0, room - tg_widths_share (needs, count, room, widths));
  for (guint i = 0; i < count; i++)
    weights += get_weight (self->bindings->pdata[i], widths[i]);

  self->is_fitting = TRUE;
  for (guint i = 0; i < count; i++)
    if (widths[i] > 0)
      {
        const TgColumnBinding *column = self->bindings->pdata[i];
        const double more = weights > 0 ? spare * get_weight (column, widths[i]) / weights : 0;

        gtk_column_view_column_set_fixed_width (column->shown, (int) (widths[i] + more));
      }
  self->is_fitting = FALSE;
}

/* No width may change while GTK lays the window out, so this follows that, and has it done again
 * before the frame is drawn. */
static void
on_laid_out (TgTableView *self, GdkFrameClock *clock)
{
  const int room = gtk_widget_get_width (GTK_WIDGET (self));
  guint serial;

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)) || self->n_rows == 0)
    return;
  serial = pango_context_get_serial (pango_layout_get_context (tg_table_view_get_layout (self)));
  if (serial != self->font_serial)
    {
      self->font_serial = serial;
      g_hash_table_remove_all (self->advances);
      tg_table_view_forget_widths (self);
    }
  if (room == self->fitted_room)
    return;
  fit (self, room);
  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
}

static void
on_realized (GtkWidget *widget)
{
  g_signal_connect_object (gtk_widget_get_frame_clock (widget), "layout", G_CALLBACK (on_laid_out),
                           widget, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void
on_unrealized (GtkWidget *widget)
{
  g_signal_handlers_disconnect_by_data (gtk_widget_get_frame_clock (widget), widget);
}

void
tg_table_view_keep_fitted (TgTableView *self)
{
  g_signal_connect (self, "realize", G_CALLBACK (on_realized), NULL);
  g_signal_connect (self, "unrealize", G_CALLBACK (on_unrealized), NULL);
}

/* The others stay put meanwhile, or the edge would slip from under the pointer. */
void
tg_column_binding_note_width (TgColumnBinding *self)
{
  if (!self->view->is_fitting)
    g_object_set_data (
        G_OBJECT (self->shown), CHOSEN_KEY,
        GINT_TO_POINTER (MAX (0, gtk_column_view_column_get_fixed_width (self->shown))));
  if (!self->view->is_fitting && tg_table_column_get_chosen_width (self->shown) == 0)
    tg_table_view_queue_fit (self->view);
}

int
tg_table_column_get_chosen_width (GtkColumnViewColumn *column)
{
  return GPOINTER_TO_INT (g_object_get_data (G_OBJECT (column), CHOSEN_KEY));
}

static gboolean
is_in_word (const char *place)
{
  return *place != '\0'
         && (g_unichar_isalnum (g_utf8_get_char (place))
             || g_unichar_ismark (g_utf8_get_char (place)));
}

const char *
tg_column_binding_find_telling_word (const TgColumnBinding *self, const char *text,
                                     const char **end)
{
  const char *start = text;

  for (guint i = 0; self->sample != NULL && i < self->sample->len; i++)
    {
      const char *own = text, *other = self->sample->pdata[i];

      while (*own != '\0' && g_utf8_get_char (own) == g_utf8_get_char (other))
        {
          own = g_utf8_next_char (own);
          other = g_utf8_next_char (other);
        }
      if (*own != '\0' && *other != '\0' && own > start)
        start = own;
    }
  for (*end = start; **end != '\0' && (*end == start || is_in_word (*end));)
    *end = g_utf8_next_char (*end);

  /* Of a long word, such as an id without separators, its last few characters before the place. */
  for (guint i = 0; i < 4 && start > text && is_in_word (g_utf8_prev_char (start)); i++)
    start = g_utf8_prev_char (start);
  return start;
}
