#include "app/widgets/tg-marked-text.h"

#include "analysis/compare/tg-text-diff.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

/* Faint enough to read through, on light and on dark. */
#define TINT_ALPHA 0x4400

static void
add_attribute (PangoAttrList *list, PangoAttribute *attribute, gsize start, gsize length)
{
  attribute->start_index = (guint) start;
  attribute->end_index = (guint) (start + length);
  pango_attr_list_insert (list, attribute);
}

/* A line through a whole number would make it hard to read, and its place says what it is. */
static void
mark (PangoAttrList *list, const TgPiece *piece, gsize start, gboolean is_whole)
{
  const gboolean is_added = piece->kind == TG_PIECE_ADDED;
  PangoAttribute *const attributes[] = {
    pango_attr_weight_new (is_added ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL),
    is_added ? pango_attr_background_new (0x2e00, 0xc200, 0x7e00)
             : pango_attr_background_new (0xed00, 0x3300, 0x3b00),
    pango_attr_background_alpha_new (TINT_ALPHA),
  };

  for (gsize i = 0; i < G_N_ELEMENTS (attributes); i++)
    add_attribute (list, attributes[i], start, piece->text.length);
  if (!is_whole)
    add_attribute (list,
                   is_added ? pango_attr_underline_new (PANGO_UNDERLINE_SINGLE)
                            : pango_attr_strikethrough_new (TRUE),
                   start, piece->text.length);
}

void
tg_label_mark_difference (GtkWidget *label, const TgValueDiff *diff, const char *before,
                          gssize before_at, const char *after, gssize after_at)
{
  g_autoptr (PangoAttrList) list = NULL;
  g_autoptr (GArray) pieces = NULL;

  if (before == NULL || after == NULL || *before == '\0' || *after == '\0')
    return;
  list = pango_attr_list_copy (gtk_label_get_attributes (GTK_LABEL (label)));
  if (list == NULL)
    list = pango_attr_list_new ();
  pieces = tg_text_diff (before, after, diff->is_whole ? TG_DIFF_WHOLE : TG_DIFF_WORDS);
  for (guint i = 0; i < pieces->len; i++)
    {
      const TgPiece *piece = &g_array_index (pieces, TgPiece, i);

      if (piece->kind == TG_PIECE_REMOVED && before_at >= 0)
        mark (list, piece, (gsize) (before_at + (piece->text.data - before)), diff->is_whole);
      else if (piece->kind == TG_PIECE_ADDED && after_at >= 0)
        mark (list, piece, (gsize) (after_at + (piece->text.data - after)), diff->is_whole);
    }
  gtk_label_set_attributes (GTK_LABEL (label), list);
}

void
tg_box_add_difference (GtkBox *box, const TgValueDiff *diff)
{
  tg_box_add_fact (box, _ ("Difference"), diff->amount, "heading");
}
