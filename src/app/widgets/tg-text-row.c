#include "app/widgets/tg-text-row.h"

#include "app/widgets/tg-text-scale.h"
#include "app/widgets/tg-widgets.h"

#define LINE_HEIGHT 19
#define MOST_LINES_SHOWN 6

struct _TgTextRow
{
  GtkListBoxRow parent_instance;
  GtkLabel *title;
  GtkScrolledWindow *scroller;
  GtkWidget *view;
  GtkTextBuffer *buffer;
  char *text; /* The buffer's, as GtkEditable lends it out. */
};

enum
{
  PROP_TITLE = 1,
  PROP_LINES,
  FIRST_EDITABLE_PROPERTY,
};

static void editable_init (GtkEditableInterface *editable);

G_DEFINE_FINAL_TYPE_WITH_CODE (TgTextRow, tg_text_row, GTK_TYPE_LIST_BOX_ROW,
                               G_IMPLEMENT_INTERFACE (GTK_TYPE_EDITABLE, editable_init))

static GtkTextIter
get_iter (GtkEditable *self, int offset)
{
  GtkTextIter iter;

  gtk_text_buffer_get_iter_at_offset (TG_TEXT_ROW (self)->buffer, &iter, offset);
  return iter;
}

static const char *
get_text (GtkEditable *self)
{
  return TG_TEXT_ROW (self)->text;
}

static void
insert_text (GtkEditable *self, const char *text, int length, int *position)
{
  GtkTextIter at = get_iter (self, *position);

  gtk_text_buffer_insert (TG_TEXT_ROW (self)->buffer, &at, text, length);
  *position = gtk_text_iter_get_offset (&at);
}

static void
delete_text (GtkEditable *self, int start, int end)
{
  GtkTextIter first = get_iter (self, start), last = get_iter (self, end);

  gtk_text_buffer_delete (TG_TEXT_ROW (self)->buffer, &first, &last);
}

static gboolean
get_selection_bounds (GtkEditable *self, int *start, int *end)
{
  GtkTextIter first, last;
  const gboolean has_selection =
      gtk_text_buffer_get_selection_bounds (TG_TEXT_ROW (self)->buffer, &first, &last);

  *start = gtk_text_iter_get_offset (&first);
  *end = gtk_text_iter_get_offset (&last);
  return has_selection;
}

static void
set_selection_bounds (GtkEditable *self, int start, int end)
{
  const GtkTextIter first = get_iter (self, start), last = get_iter (self, end);

  gtk_text_buffer_select_range (TG_TEXT_ROW (self)->buffer, &last, &first);
}

static void
editable_init (GtkEditableInterface *editable)
{
  editable->get_text = get_text;
  editable->insert_text = insert_text;
  editable->delete_text = delete_text;
  editable->get_selection_bounds = get_selection_bounds;
  editable->set_selection_bounds = set_selection_bounds;
}

static void
on_changed (TgTextRow *self)
{
  g_free (self->text);
  g_object_get (self->buffer, "text", &self->text, NULL);
  g_signal_emit_by_name (self, "changed");
}

static gboolean
on_key_pressed (TgTextRow *self, guint key, guint code, GdkModifierType modifiers)
{
  if ((key != GDK_KEY_Return && key != GDK_KEY_KP_Enter) || (modifiers & GDK_CONTROL_MASK) == 0)
    return FALSE;
  g_signal_emit_by_name (self, "entry-activated");
  return TRUE;
}

static gboolean
tg_text_row_grab_focus (GtkWidget *self)
{
  return gtk_widget_grab_focus (TG_TEXT_ROW (self)->view);
}

/* The row is one stop for Tab, in either direction. */
static gboolean
tg_text_row_focus (GtkWidget *self, GtkDirectionType direction)
{
  return gtk_widget_get_focus_child (self) == NULL && tg_text_row_grab_focus (self);
}

static void
tg_text_row_get_property (GObject *object, guint id, GValue *value, GParamSpec *property)
{
  if (id == FIRST_EDITABLE_PROPERTY + GTK_EDITABLE_PROP_TEXT)
    g_value_set_string (value, TG_TEXT_ROW (object)->text);
  else
    g_param_value_set_default (property, value);
}

static void
tg_text_row_set_property (GObject *object, guint id, const GValue *value, GParamSpec *property)
{
  TgTextRow *self = TG_TEXT_ROW (object);

  if (id == PROP_TITLE)
    {
      gtk_label_set_text (self->title, g_value_get_string (value));
      tg_widget_set_accessible_name (self->view, g_value_get_string (value));
    }
  else if (id == PROP_LINES)
    gtk_scrolled_window_set_min_content_height (
        self->scroller, (int) (g_value_get_int (value) * LINE_HEIGHT * tg_text_scale_get ()));
  else if (id == FIRST_EDITABLE_PROPERTY + GTK_EDITABLE_PROP_TEXT)
    gtk_editable_set_text (GTK_EDITABLE (self), g_value_get_string (value));
}

static void
tg_text_row_finalize (GObject *object)
{
  g_free (TG_TEXT_ROW (object)->text);
  G_OBJECT_CLASS (tg_text_row_parent_class)->finalize (object);
}

static void
tg_text_row_class_init (TgTextRowClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);

  object_class->get_property = tg_text_row_get_property;
  object_class->set_property = tg_text_row_set_property;
  object_class->finalize = tg_text_row_finalize;
  GTK_WIDGET_CLASS (class)->grab_focus = tg_text_row_grab_focus;
  GTK_WIDGET_CLASS (class)->focus = tg_text_row_focus;
  g_object_class_install_property (object_class, PROP_TITLE,
                                   g_param_spec_string ("title", NULL, NULL, "", G_PARAM_WRITABLE));
  g_object_class_install_property (object_class, PROP_LINES,
                                   g_param_spec_int ("lines", NULL, NULL, 1, MOST_LINES_SHOWN, 1,
                                                     G_PARAM_WRITABLE | G_PARAM_CONSTRUCT));
  gtk_editable_install_properties (object_class, FIRST_EDITABLE_PROPERTY);
  g_signal_new ("entry-activated", TG_TYPE_TEXT_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
tg_text_row_init (TgTextRow *self)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 2));
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkGesture *click = gtk_gesture_click_new ();

  self->text = g_strdup ("");
  self->title = GTK_LABEL (tg_box_add_label (box, NULL, "caption dim-label"));
  self->view = g_object_new (GTK_TYPE_TEXT_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR, "accepts-tab",
                             FALSE, NULL);
  self->buffer = gtk_text_view_get_buffer (GTK_TEXT_VIEW (self->view));
  self->scroller = g_object_new (
      GTK_TYPE_SCROLLED_WINDOW, "child", self->view, "hscrollbar-policy", GTK_POLICY_NEVER,
      "vscrollbar-policy", GTK_POLICY_EXTERNAL, "propagate-natural-height", TRUE,
      "max-content-height", (int) (MOST_LINES_SHOWN * LINE_HEIGHT * tg_text_scale_get ()), NULL);
  gtk_box_append (box, GTK_WIDGET (self->scroller));
  g_object_set (self, "child", box, "activatable", FALSE, "focusable", FALSE, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self), "text-row");

  g_signal_connect_object (self->buffer, "changed", G_CALLBACK (on_changed), self,
                           G_CONNECT_SWAPPED);
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key_pressed), self);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
  g_signal_connect_swapped (click, "released", G_CALLBACK (gtk_widget_grab_focus), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
}
