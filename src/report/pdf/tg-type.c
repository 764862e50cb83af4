/* Shaping is most of the cost of a long listing, and its cells repeat, so recent layouts are kept.
 */
#include "report/pdf/tg-type.h"

#include "core/tg-text.h"

#define MOST_KEPT 4096
#define SANS "Cantarell, Noto Sans, sans-serif"

static const struct
{
  const char *font;
  double size, leading;
} faces[TG_N_FACES] = {
  [TG_FACE_TITLE] = { SANS ", Bold", 21, 27 },
  [TG_FACE_CHAPTER] = { SANS ", Bold", 13.5, 19 },
  [TG_FACE_HEADING] = { SANS ", Bold", 10, 14 },
  [TG_FACE_BODY] = { SANS ",", 9.5, 13.5 },
  [TG_FACE_POINT] = { SANS ",", 8.8, 12 },
  [TG_FACE_NOTE] = { SANS ",", 8, 11 },
  [TG_FACE_FIGURE] = { SANS ", Bold", 15, 20 },
  [TG_FACE_CELL] = { SANS ",", 8, 10.5 },
  [TG_FACE_STRONG_CELL] = { SANS ", Bold", 8, 10.5 },
  [TG_FACE_CODE_CELL] = { "monospace", 6.8, 10.5 },
  [TG_FACE_MARGIN] = { SANS ",", 7, 9.5 },
  [TG_FACE_CHART] = { SANS ",", 12, 16 },
};

struct _TgType
{
  PangoContext *context;
  PangoFontDescription *fonts[TG_N_FACES];
  PangoAttrList *attributes;
  GHashTable *layouts; /* By face, width and text. */
  GString *key;
};

double
tg_face_get_leading (TgFace face)
{
  return faces[face].leading;
}

TgType *
tg_type_new (void)
{
  TgType *self = g_new0 (TgType, 1);
  g_autoptr (PangoFontMap) map = pango_cairo_font_map_new ();
  cairo_font_options_t *options = cairo_font_options_create ();

  /* Unhinted, so that lines break alike on paper and at any zoom. */
  self->context = pango_font_map_create_context (map);
  cairo_font_options_set_hint_metrics (options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options (self->context, options);
  pango_context_set_round_glyph_positions (self->context, FALSE);
  cairo_font_options_destroy (options);

  for (guint i = 0; i < TG_N_FACES; i++)
    {
      self->fonts[i] = pango_font_description_from_string (faces[i].font);
      pango_font_description_set_absolute_size (self->fonts[i], faces[i].size * PANGO_SCALE);
    }

  /* A hyphen at a break would read as part of a value, and a ligature hinders searching. */
  self->attributes = pango_attr_list_new ();
  pango_attr_list_insert (self->attributes, pango_attr_insert_hyphens_new (FALSE));
  pango_attr_list_insert (self->attributes, pango_attr_font_features_new ("liga=0"));
  self->layouts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_object_unref);
  self->key = g_string_new (NULL);
  return self;
}

void
tg_type_free (TgType *self)
{
  for (guint i = 0; i < TG_N_FACES; i++)
    pango_font_description_free (self->fonts[i]);
  g_hash_table_unref (self->layouts);
  pango_attr_list_unref (self->attributes);
  g_object_unref (self->context);
  g_string_free (self->key, TRUE);
  g_free (self);
}

PangoLayout *
tg_type_new_layout (TgType *self, TgFace face)
{
  PangoLayout *layout = pango_layout_new (self->context);

  pango_layout_set_font_description (layout, self->fonts[face]);
  return layout;
}

/* Line breaks stay and tabs are spaces. Other controls are made visible, so that none can reorder
 * or hide text. */
static void
set_text (PangoLayout *layout, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_auto (GStrv) lines = g_strsplit (valid, "\n", -1);
  g_autoptr (GString) shown = g_string_new (NULL);

  for (char **line = lines; *line != NULL; line++)
    {
      if (line[1] != NULL && g_str_has_suffix (*line, "\r"))
        (*line)[strlen (*line) - 1] = '\0';
      g_strdelimit (*line, "\t", ' ');
      if (line > lines)
        g_string_append_c (shown, '\n');
      tg_text_append_printable (shown, *line);
    }
  pango_layout_set_text (layout, shown->str, (int) shown->len);
}

static void
set_led_text (const TgType *self, PangoLayout *layout, const char *lead, const char *text)
{
  g_autoptr (PangoAttrList) attributes = pango_attr_list_copy (self->attributes);
  g_autofree char *whole = g_strconcat (lead, " ", text, NULL);
  PangoAttribute *bold = pango_attr_weight_new (PANGO_WEIGHT_BOLD);

  /* The lead's length once its controls are visible. */
  set_text (layout, lead);
  bold->end_index = (guint) strlen (pango_layout_get_text (layout));
  pango_attr_list_insert (attributes, bold);
  set_text (layout, whole);
  pango_layout_set_attributes (layout, attributes);
}

/* Valid until the next call. A width of 0 does not wrap. */
static PangoLayout *
lay_out (TgType *self, const TgRun *run)
{
  const int units = run->width > 0 ? pango_units_from_double (run->width) : -1;
  PangoLayout *layout;

  g_string_printf (self->key, "%u %d %s\x1f%s", run->face, units,
                   run->lead != NULL ? run->lead : "", run->text);
  layout = g_hash_table_lookup (self->layouts, self->key->str);
  if (layout != NULL)
    return layout;

  layout = tg_type_new_layout (self, run->face);
  pango_layout_set_attributes (layout, self->attributes);
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_width (layout, units);
  if (run->lead != NULL)
    set_led_text (self, layout, run->lead, run->text);
  else
    set_text (layout, run->text);
  if (g_hash_table_size (self->layouts) == MOST_KEPT)
    g_hash_table_remove_all (self->layouts);
  g_hash_table_insert (self->layouts, g_strdup (self->key->str), layout);
  return layout;
}

guint
tg_type_count_lines (TgType *self, const TgRun *run)
{
  return (guint) pango_layout_get_line_count (lay_out (self, run));
}

double
tg_type_measure (TgType *self, TgFace face, const char *text)
{
  int width;

  pango_layout_get_size (lay_out (self, &(TgRun){ .text = text, .face = face }), &width, NULL);
  return pango_units_to_double (width);
}

static void
set_ink (cairo_t *cr, TgInk ink, double alpha)
{
  const guint32 rgb = tg_palette_get (FALSE, FALSE)->rgb[ink];
  const double white = 1 - alpha;

  /* Mixed with the paper, since archival formats frown on transparency. */
  cairo_set_source_rgb (cr, white + alpha * (rgb >> 16) / 255,
                        white + alpha * (rgb >> 8 & 255) / 255, white + alpha * (rgb & 255) / 255);
}

void
tg_type_draw (TgType *self, cairo_t *cr, const TgRun *run, double y, guint first, guint end)
{
  const double leading = faces[run->face].leading;
  GSList *line = g_slist_nth (pango_layout_get_lines_readonly (lay_out (self, run)), first);

  set_ink (cr, run->ink, 1);
  for (guint i = first; line != NULL && i < end; line = line->next, i++)
    {
      PangoRectangle extents = { 0 };

      if (run->is_flush_right)
        pango_layout_line_get_extents (line->data, NULL, &extents);
      cairo_move_to (
          cr,
          run->x + (run->is_flush_right ? run->width - pango_units_to_double (extents.width) : 0),
          y + (i - first + 0.76) * leading);
      pango_cairo_show_layout_line (cr, line->data);
    }
  cairo_new_path (cr);
}

void
tg_paper_fill (cairo_t *cr, TgInk ink, double alpha, double x, double y, double width,
               double height)
{
  set_ink (cr, ink, alpha);
  cairo_rectangle (cr, x, y, width, height);
  cairo_fill (cr);
}
