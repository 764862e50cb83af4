#include "app/dialogs/manual/tg-manual-text.h"

#define INDENT 28

/* Also keeps GTK from handing the address to a browser. */
static gboolean
on_link (GtkWidget *label, const char *address)
{
  gtk_widget_activate_action (label, "manual.show", "s", address);
  return TRUE;
}

static GtkWidget *
new_label (const TgManualBlock *block, guint cell, const char *style)
{
  g_autofree char *text = g_strchomp (g_strdup (((GString *) block->cells->pdata[cell])->str));
  g_autofree char *markup = g_strdup_printf ("<span insert_hyphens='false'>%s</span>", text);
  GtkWidget *label = g_object_new (
      GTK_TYPE_LABEL, "accessible-role",
      block->kind == TG_MANUAL_HEADING ? GTK_ACCESSIBLE_ROLE_HEADING : GTK_ACCESSIBLE_ROLE_LABEL,
      "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "xalign", 0.0, "yalign", 0.0, "selectable",
      block->kind == TG_MANUAL_CODE, NULL);

  gtk_label_set_markup (GTK_LABEL (label), markup);
  gtk_widget_add_css_class (label, style);
  g_signal_connect (label, "activate-link", G_CALLBACK (on_link), NULL);
  return label;
}

static GtkWidget *
new_table (const TgManualBlock *block)
{
  GtkWidget *grid = gtk_grid_new ();

  for (guint i = 0; i < block->cells->len; i++)
    {
      GtkWidget *cell = new_label (block, i, i < block->n_columns ? "heading" : "text");

      gtk_widget_set_hexpand (cell, i == block->n_columns - 1);
      gtk_grid_attach (GTK_GRID (grid), cell, (int) (i % block->n_columns),
                       (int) (i / block->n_columns), 1, 1);
    }
  return grid;
}

static GtkWidget *
new_picture (const TgManualBlock *block)
{
  g_autofree char *path = g_strconcat (TG_MANUAL_RESOURCES, block->key, NULL);
  GtkWidget *picture = gtk_picture_new_for_resource (path);

  g_object_set (picture, "alternative-text", block->text->str, "content-fit",
                GTK_CONTENT_FIT_SCALE_DOWN, NULL);
  return picture;
}

static GtkWidget *
new_item (const TgManualBlock *block)
{
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);
  GtkWidget *bullet = g_object_new (GTK_TYPE_LABEL, "label", block->key, "width-request", INDENT,
                                    "xalign", 0.2, "yalign", 0.0, NULL);

  gtk_widget_add_css_class (bullet, "text");
  gtk_box_append (GTK_BOX (line), bullet);
  gtk_box_append (GTK_BOX (line), new_label (block, 0, "text"));
  gtk_widget_set_margin_start (line, INDENT * ((int) block->level - 1));
  return line;
}

static GtkWidget *
new_block (const TgManualBlock *block)
{
  static const char *const titles[] = { "title-1", "title-2", "title-4" };
  GtkWidget *widget;

  if (block->kind == TG_MANUAL_HEADING)
    return new_label (block, 0, titles[MIN (block->level, G_N_ELEMENTS (titles)) - 1]);
  if (block->kind == TG_MANUAL_PICTURE)
    widget = new_picture (block);
  else if (block->kind == TG_MANUAL_TABLE)
    widget = new_table (block);
  else if (block->kind == TG_MANUAL_CODE)
    widget = new_label (block, 0, "monospace");
  else if (block->key != NULL)
    return new_item (block);
  else
    widget = new_label (block, 0, "text");
  gtk_widget_set_margin_start (widget, INDENT * (int) block->level);
  return widget;
}

GtkWidget *
tg_manual_text_new (const TgManualPage *page)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 12);

  gtk_widget_add_css_class (box, "manual");
  for (guint i = 0; i < page->blocks->len; i++)
    gtk_box_append (GTK_BOX (box), new_block (page->blocks->pdata[i]));
  return box;
}
