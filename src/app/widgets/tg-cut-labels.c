#include "app/widgets/tg-cut-labels.h"

#define MOST_CHARACTERS 2000

/* While the label is whole, a tooltip of the widget around it shows instead. */
static gboolean
on_query_tooltip (GtkLabel *label, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  const char *text = gtk_label_get_text (label);
  g_autofree char *start = NULL;

  if (gtk_widget_get_tooltip_text (GTK_WIDGET (label)) != NULL
      || !pango_layout_is_ellipsized (gtk_label_get_layout (label)))
    return FALSE;
  start = g_utf8_substring (text, 0, MIN (g_utf8_strlen (text, -1), MOST_CHARACTERS));
  gtk_tooltip_set_text (tooltip, start);
  return TRUE;
}

/* Every label, since one may be told to cut its text only after it is on screen. */
static gboolean
on_any_realized (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer data)
{
  GtkWidget *widget = g_value_get_object (&values[0]);

  if (GTK_IS_LABEL (widget) && !gtk_widget_get_has_tooltip (widget))
    {
      gtk_widget_set_has_tooltip (widget, TRUE);
      g_signal_connect (widget, "query-tooltip", G_CALLBACK (on_query_tooltip), NULL);
    }
  return TRUE;
}

void
tg_cut_labels_start (void)
{
  gpointer widget_class = g_type_class_ref (GTK_TYPE_WIDGET);

  g_signal_add_emission_hook (g_signal_lookup ("realize", GTK_TYPE_WIDGET), 0, on_any_realized,
                              NULL, NULL);
  g_type_class_unref (widget_class);
}
