#include "app/widgets/tg-table-view-private.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-text.h"

/* More than a cell can show; laying out megabytes of text would stall the window. */
#define MOST_CHARACTERS 400

#define ELLIPSIS "…"

struct _TgTableCell
{
  GtkWidget parent_instance;
  GtkListItem *item;
  const TgColumnBinding *column;
  char *text;
  const char *style; /* Static, or NULL. */
  gboolean is_announced;
  int text_x, text_width; /* As last drawn. */
};

G_DEFINE_FINAL_TYPE (TgTableCell, tg_table_cell, GTK_TYPE_WIDGET)

static const char *const tone_styles[] = { [TG_TONE_DIM] = "dim-label",
                                           [TG_TONE_GOOD] = "success",
                                           [TG_TONE_CAUTION] = "warning",
                                           [TG_TONE_ALARM] = "error" };

GtkWidget *
tg_table_cell_new (GtkListItem *item, const TgColumnBinding *column)
{
  TgTableCell *self = g_object_new (TG_TYPE_TABLE_CELL, NULL);

  self->item = item;
  self->column = column;
  return GTK_WIDGET (self);
}

const char *
tg_table_cell_get_text (TgTableCell *self)
{
  return self->text != NULL ? self->text : "";
}

/* GTK may ask for a row while it is being told that the row is gone. */
guint
tg_table_cell_get_position (TgTableCell *self)
{
  const TgTableView *view = self->column->view;
  const guint position = gtk_list_item_get_position (self->item);

  return position != GTK_INVALID_LIST_POSITION && view->table != NULL
                 && view->first + position < tg_table_get_n_rows (view->table)
             ? view->first + position
             : G_MAXUINT;
}

const TgColumnBinding *
tg_table_cell_get_column (TgTableCell *self)
{
  return self->column;
}

static char *
dup_start (const char *text)
{
  const char *end = text;

  for (guint i = 0; i < MOST_CHARACTERS && *end != '\0'; i++)
    end = g_utf8_next_char (end);
  return g_strdup_printf ("%.*s%s", (int) (end - text), text, *end != '\0' ? ELLIPSIS : "");
}

char *
tg_table_cell_format (const char *label)
{
  g_autofree char *start = dup_start (label);
  GString *text = g_string_new (NULL);

  tg_text_append_printable (text, start);
  return g_string_free (text, FALSE);
}

void
tg_table_cell_fill (TgTableCell *self)
{
  const TgTableView *view = self->column->view;
  const guint position = tg_table_cell_get_position (self);
  g_autoptr (GString) label = g_string_new (NULL);
  const char *style = NULL;

  if (position != G_MAXUINT)
    {
      const TgTone tone = tg_table_read_label (view->table, position, self->column->index, label);

      if (view->delegate->get_style != NULL)
        style = view->delegate->get_style (view->owner, position, self->column->id);
      if (style == NULL)
        style = tone_styles[tone];
    }
  g_free (self->text);
  self->text = tg_table_cell_format (label->str);
  self->is_announced = FALSE;
  if (style == NULL && tg_table_cell_is_link (self))
    style = "link";
  if (style != self->style)
    gtk_widget_set_css_classes (GTK_WIDGET (self), (const char *[]){ style, NULL });
  self->style = style;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static int
measure (PangoLayout *layout, const char *text, int length)
{
  int width;

  pango_layout_set_text (layout, text, length);
  pango_layout_get_pixel_size (layout, &width, NULL);
  return width;
}

/* How many bytes at the start of @text fit in @room. */
static int
count_fitting (PangoLayout *layout, const char *text, const char *end, int room)
{
  int index = 0;

  if (measure (layout, text, (int) (end - text)) <= room)
    return (int) (end - text);
  if (room > 0 && pango_layout_get_direction (layout, 0) == PANGO_DIRECTION_LTR)
    pango_layout_xy_to_index (layout, room * PANGO_SCALE, 0, &index, NULL);
  return index;
}

/* Cutting the end off "RPACK-CBN-001" would leave it like its neighbours. Then the middle goes
 * instead, up to the word that tells it apart. */
static char *
dup_fitted (const TgTableCell *self, PangoLayout *layout, int room)
{
  const char *text = self->text != NULL ? self->text : "", *end = text + strlen (text);
  const int dots = measure (layout, ELLIPSIS, -1);
  const char *word, *word_end;

  if (measure (layout, text, -1) <= room)
    return g_strdup (text);
  word = tg_column_binding_find_telling_word (self->column, text, &word_end);
  if (word > text && measure (layout, text, (int) (word_end - text)) + dots > room)
    {
      const int needed =
          measure (layout, word, (int) (word_end - word)) + (*word_end != '\0' ? dots : 0);
      const int head_room =
          MAX (room - dots - measure (layout, word, -1), MIN (room * 2 / 5, room - dots - needed));
      const int head = count_fitting (layout, text, word, head_room);
      const int rest = room - dots - measure (layout, text, head);
      const gboolean fits = measure (layout, word, -1) <= rest;

      if (text + head < word)
        return g_strdup_printf ("%.*s" ELLIPSIS "%.*s%s", head, text,
                                count_fitting (layout, word, end, fits ? rest : rest - dots), word,
                                fits ? "" : ELLIPSIS);
    }
  return g_strdup_printf ("%.*s" ELLIPSIS, count_fitting (layout, text, end, room - dots), text);
}

char *
tg_table_cell_dup_shown (TgTableCell *self)
{
  return dup_fitted (self, tg_table_view_get_layout (self->column->view),
                     gtk_widget_get_width (GTK_WIDGET (self)));
}

/* GTK applies a style's text-decoration only to its own widgets' text. */
static void
decorate (const TgTableCell *self, PangoLayout *layout)
{
  const gboolean is_struck = g_strcmp0 (self->style, "struck") == 0;
  g_autoptr (PangoAttrList) attributes = NULL;

  if (!is_struck && g_strcmp0 (self->style, "bookmarked") != 0
      && self->column->view->pointed_link != &self->parent_instance)
    return;
  attributes = pango_attr_list_copy (pango_layout_get_attributes (layout));
  pango_attr_list_insert (attributes, is_struck
                                          ? pango_attr_strikethrough_new (TRUE)
                                          : pango_attr_underline_new (PANGO_UNDERLINE_SINGLE));
  pango_layout_set_attributes (layout, attributes);
}

static void
tg_table_cell_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  TgTableCell *self = TG_TABLE_CELL (widget);
  g_autoptr (PangoLayout) layout = NULL;
  g_autofree char *shown = NULL;
  int width, height;

  if (!self->is_announced)
    tg_widget_set_accessible_name (self, tg_table_cell_get_text (self));
  self->is_announced = TRUE;
  if (*tg_table_cell_get_text (self) == '\0')
    return;
  shown = tg_table_cell_dup_shown (self);
  layout = pango_layout_copy (tg_table_view_get_layout (self->column->view));
  pango_layout_set_text (layout, shown, -1);
  decorate (self, layout);
  pango_layout_get_pixel_size (layout, &width, &height);

  const int x = gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL
                    ? gtk_widget_get_width (widget) - width
                    : 0;
  const int y = (gtk_widget_get_height (widget) - height) / 2;

  self->text_x = x;
  self->text_width = width;
  gtk_snapshot_render_layout (snapshot, gtk_widget_get_style_context (widget), x, y, layout);
}

gboolean
tg_table_cell_has_text_at (TgTableCell *self, double x)
{
  return x >= self->text_x && x < self->text_x + self->text_width;
}

static gboolean
tg_table_cell_query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard,
                             GtkTooltip *tooltip)
{
  TgTableCell *self = TG_TABLE_CELL (widget);
  const TgTableView *view = self->column->view;
  const guint position = tg_table_cell_get_position (self);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *start = NULL;

  if (position == G_MAXUINT)
    return FALSE;
  tg_table_read_label (view->table, position, self->column->index, text);
  start = dup_start (text->str);
  g_string_assign (text, start);
  if (view->delegate->append_tooltip != NULL)
    view->delegate->append_tooltip (view->owner, position, self->column->id, text);
  gtk_tooltip_set_text (tooltip, text->str);
  return text->len > 0;
}

static void
tg_table_cell_finalize (GObject *object)
{
  g_free (TG_TABLE_CELL (object)->text);
  G_OBJECT_CLASS (tg_table_cell_parent_class)->finalize (object);
}

static void
tg_table_cell_class_init (TgTableCellClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_table_cell_finalize;
  widget_class->snapshot = tg_table_cell_snapshot;
  widget_class->query_tooltip = tg_table_cell_query_tooltip;
  gtk_widget_class_set_css_name (widget_class, "tablecell");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_LABEL);
}

static void
tg_table_cell_init (TgTableCell *self)
{
  gtk_widget_set_has_tooltip (GTK_WIDGET (self), TRUE);
}
