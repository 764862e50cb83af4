#include "app/pages/findings/tg-finding-row.h"

#include "app/widgets/tg-tags.h"

/* More than two lines can show. */
#define MOST_CHARACTERS 400

struct _TgFindingRow
{
  GtkBox parent_instance;
  GtkLabel *severity, *is_new, *standing;
  GtkInscription *title, *summary;
};

G_DEFINE_FINAL_TYPE (TgFindingRow, tg_finding_row, GTK_TYPE_BOX)

static void
inscribe (GtkInscription *inscription, const char *text)
{
  g_autofree char *start =
      g_utf8_substring (text, 0, MIN (g_utf8_strlen (text, -1), MOST_CHARACTERS));
  g_autoptr (GString) shown = g_string_new (NULL);

  tg_text_append_printable (shown, start);
  gtk_inscription_set_text (inscription, shown->str);
}

void
tg_finding_row_show (TgFindingRow *self, const TgQueueItem *item)
{
  const TgFinding *finding = item->finding;

  tg_tag_set (self->severity, tg_severity_get_label (finding->severity),
              tg_severity_get_name (finding->severity));
  tg_tag_set_standing (self->standing, item);
  gtk_widget_set_visible (GTK_WIDGET (self->is_new), item->is_new);
  inscribe (self->title, tg_queue_get_title (finding->check));
  inscribe (self->summary, tg_finding_get_summary (finding));
}

static void
tg_finding_row_class_init (TgFindingRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/findings/finding-row.ui");
  gtk_widget_class_bind_template_child (widget_class, TgFindingRow, severity);
  gtk_widget_class_bind_template_child (widget_class, TgFindingRow, is_new);
  gtk_widget_class_bind_template_child (widget_class, TgFindingRow, standing);
  gtk_widget_class_bind_template_child (widget_class, TgFindingRow, title);
  gtk_widget_class_bind_template_child (widget_class, TgFindingRow, summary);
}

static void
tg_finding_row_init (TgFindingRow *self)
{
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();

  gtk_widget_init_template (GTK_WIDGET (self));

  /* A hyphen at a line break would read as part of the value. */
  pango_attr_list_insert (attributes, pango_attr_insert_hyphens_new (FALSE));
  gtk_inscription_set_attributes (self->summary, attributes);
}
