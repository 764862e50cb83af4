#include "app/widgets/tg-widgets.h"

#include "core/tg-i18n.h"

#define FACT_NAME_WIDTH 84

/* The least width of a long label. */
#define LEAST_CHARACTERS 12

static void
add_classes (GtkWidget *widget, const char *style)
{
  g_auto (GStrv) classes = g_strsplit (style != NULL ? style : "", " ", -1);

  for (GStrv class = classes; *class != NULL; class ++)
    gtk_widget_add_css_class (widget, *class);
}

static GtkSizeRequestMode
get_label_request_mode (GtkWidget *label)
{
  return GTK_WIDGET_GET_CLASS (label)->get_request_mode (label);
}

/* A box asks how wide a label must be for a given height, and GTK finds that by shaping its text
 * hundreds of times. Our labels take the width that there is, and as much height as they need. */
static void
measure_label (GtkWidget *label, GtkOrientation orientation, int for_size, int *minimum,
               int *natural, int *minimum_baseline, int *natural_baseline)
{
  GTK_WIDGET_GET_CLASS (label)->measure (label, orientation,
                                         orientation == GTK_ORIENTATION_VERTICAL ? for_size : -1,
                                         minimum, natural, minimum_baseline, natural_baseline);
}

static void
allocate_label (GtkWidget *label, int width, int height, int baseline)
{
  GTK_WIDGET_GET_CLASS (label)->size_allocate (label, width, height, baseline);
}

GtkWidget *
tg_label_new (const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text != NULL ? text : "", "xalign", 0.0,
                                   "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();

  /* A hyphen at a line break would read as part of the value. */
  pango_attr_list_insert (attributes, pango_attr_insert_hyphens_new (FALSE));
  gtk_label_set_attributes (GTK_LABEL (label), attributes);

  /* GTK would find its least width by shaping it with one letter to a line, which is very slow. */
  if (text != NULL && g_utf8_strlen (text, -1) > 2 * LEAST_CHARACTERS)
    gtk_label_set_width_chars (GTK_LABEL (label), LEAST_CHARACTERS);
  gtk_widget_set_layout_manager (
      label, gtk_custom_layout_new (get_label_request_mode, measure_label, allocate_label));
  add_classes (label, style);
  return label;
}

GtkWidget *
tg_box_add_label (GtkBox *box, const char *text, const char *style)
{
  GtkWidget *label = tg_label_new (text, style);

  gtk_box_append (box, label);
  return label;
}

GtkBox *
tg_box_add_box (GtkBox *box, GtkOrientation orientation, int spacing, const char *style)
{
  GtkWidget *inner = gtk_box_new (orientation, spacing);

  add_classes (inner, style);
  gtk_box_append (box, inner);
  return GTK_BOX (inner);
}

GtkBox *
tg_box_add_fact_line (GtkBox *box, const char *name)
{
  GtkBox *line = tg_box_add_box (box, GTK_ORIENTATION_HORIZONTAL, 8, NULL);

  g_object_set (tg_box_add_label (line, name, "dim-label"), "width-request", FACT_NAME_WIDTH,
                "wrap", FALSE, "yalign", 0.0, NULL);
  return line;
}

void
tg_box_add_fact (GtkBox *box, const char *name, const char *value, const char *style)
{
  if (value == NULL || *value == '\0')
    return;

  GtkWidget *label = tg_box_add_label (tg_box_add_fact_line (box, name), value, style);
  g_autofree char *spoken = g_strjoin (": ", name, value, NULL);

  g_object_set (label, "selectable", TRUE, "hexpand", TRUE, NULL);
  tg_widget_set_accessible_name (label, spoken);
}

GtkWidget *
tg_box_add_button (GtkBox *box, const char *label, const char *style, GCallback clicked,
                   gpointer owner, guint number)
{
  GtkWidget *button = label != NULL ? gtk_button_new_with_mnemonic (label) : gtk_button_new ();

  add_classes (button, style);
  g_object_set_data (G_OBJECT (button), "number", GUINT_TO_POINTER (number));
  g_signal_connect_object (button, "clicked", clicked, owner, G_CONNECT_SWAPPED);
  gtk_box_append (box, button);
  return button;
}

GtkBox *
tg_box_add_link (GtkBox *box, GCallback clicked, gpointer owner, guint number)
{
  GtkWidget *content = gtk_box_new (GTK_ORIENTATION_VERTICAL, 2);

  gtk_button_set_child (
      GTK_BUTTON (tg_box_add_button (box, NULL, "flat line", clicked, owner, number)), content);
  return GTK_BOX (content);
}

guint
tg_button_get_number (GtkButton *button)
{
  return GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (button), "number"));
}

GtkWidget *
tg_box_add_action_button (GtkBox *box, const char *label, const char *action, GVariant *target)
{
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "label", label, "valign", GTK_ALIGN_CENTER, NULL);

  gtk_actionable_set_action_target_value (GTK_ACTIONABLE (button), target);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), action);
  gtk_box_append (box, button);
  return button;
}

void
tg_box_clear (GtkBox *box)
{
  GtkWidget *child;

  while ((child = gtk_widget_get_first_child (GTK_WIDGET (box))) != NULL)
    gtk_box_remove (box, child);
}

void
tg_show_message (GtkWidget *widget, const char *heading, const char *body)
{
  g_autofree char *valid = g_utf8_make_valid (body, -1);
  GtkWidget *dialog =
      adw_message_dialog_new (GTK_WINDOW (gtk_widget_get_root (widget)), heading, NULL);

  /* A hyphen at a line's end would pass for part of a hash or a path. This escapes the text. */
  adw_message_dialog_format_body_markup (ADW_MESSAGE_DIALOG (dialog),
                                         "<span insert_hyphens='false'>%s</span>", valid);
  adw_message_dialog_add_response (ADW_MESSAGE_DIALOG (dialog), "close", _ ("Close"));
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
unparent_popover (gpointer popover)
{
  gtk_widget_unparent (popover);
  g_object_unref (popover);
}

/* Not at once: the click that closed it is still being handled. */
static void
on_popover_closed (GtkPopover *popover)
{
  g_idle_add_once (unparent_popover, g_object_ref (popover));
}

void
tg_show_popover (GtkWidget *anchor, GtkWidget *content)
{
  /* A table recycles its cells, so the popover hangs from a steadier ancestor. */
  GtkWidget *parent = gtk_widget_get_ancestor (anchor, ADW_TYPE_BIN);
  GtkWidget *popover = g_object_new (GTK_TYPE_POPOVER, "child", content, NULL);
  graphene_rect_t bounds;

  gtk_widget_set_parent (popover, parent);
  if (gtk_widget_compute_bounds (anchor, parent, &bounds))
    gtk_popover_set_pointing_to (GTK_POPOVER (popover),
                                 &(GdkRectangle){ (int) bounds.origin.x, (int) bounds.origin.y,
                                                  (int) bounds.size.width,
                                                  (int) bounds.size.height });
  g_signal_connect (popover, "closed", G_CALLBACK (on_popover_closed), NULL);
  g_signal_connect_object (parent, "destroy", G_CALLBACK (gtk_widget_unparent), popover,
                           G_CONNECT_SWAPPED);
  gtk_popover_popup (GTK_POPOVER (popover));
}

void
tg_widget_set_accessible_name (gpointer widget, const char *name)
{
  gtk_accessible_update_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}
