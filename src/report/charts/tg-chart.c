/* What all kinds of chart share: their life, and finding marks by place. */
#include "report/charts/tg-chart.h"

#include <math.h>

/* How much further a mark seems for lying off the line of travel. */
#define SIDEWAYS_COST 3.0

gpointer
tg_chart_new (const TgChartClass *class, gsize size, const char *title)
{
  TgChart *self = g_atomic_rc_box_alloc0 (size);

  *self = (TgChart){
    class, g_strdup (title), tg_filter_new (), g_array_new (FALSE, FALSE, sizeof (TgMark)), 0, NULL
  };
  return self;
}

TgChart *
tg_chart_ref (TgChart *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  TgChart *self = data;

  if (self->class->clear != NULL)
    self->class->clear (self);
  g_free (self->title);
  tg_filter_free (self->counted);
  g_array_unref (self->marks);
}

void
tg_chart_unref (TgChart *self)
{
  g_atomic_rc_box_release_full (self, clear);
}

void
tg_chart_draw (TgChart *self, cairo_t *cr, PangoLayout *layout, const TgPalette *palette,
               double width, double height)
{
  g_autoptr (PangoLayout) own = pango_layout_copy (layout);
  TgCanvas canvas = { cr, own, palette, width, height, 0, g_array_set_size (self->marks, 0) };
  int line_height;

  pango_layout_set_text (own, "0", -1);
  pango_layout_get_pixel_size (own, NULL, &line_height);
  canvas.line_height = line_height;
  cairo_save (cr);
  self->class->draw (self, &canvas);
  cairo_restore (cr);
}

const TgMark *
tg_chart_find_mark (const TgChart *self, guint id)
{
  for (guint i = 0; i < self->marks->len; i++)
    if (g_array_index (self->marks, TgMark, i).id == id)
      return &g_array_index (self->marks, TgMark, i);
  return NULL;
}

const TgMark *
tg_chart_find_mark_at (const TgChart *self, double x, double y)
{
  for (guint i = self->marks->len; i-- > 0;)
    {
      const TgMark *mark = &g_array_index (self->marks, TgMark, i);

      if (x >= mark->box.x && x < mark->box.x + mark->box.width && y >= mark->box.y
          && y < mark->box.y + mark->box.height)
        return mark;
    }
  return NULL;
}

guint
tg_chart_step (const TgChart *self, guint id, int dx, int dy)
{
  const TgMark *from = tg_chart_find_mark (self, id);
  double nearest = INFINITY;

  if (from == NULL)
    return self->marks->len > 0 ? g_array_index (self->marks, TgMark, 0).id : TG_MARK_NONE;
  for (guint i = 0; i < self->marks->len; i++)
    {
      const TgMark *to = &g_array_index (self->marks, TgMark, i);
      const double x = to->box.x - from->box.x + (to->box.width - from->box.width) / 2;
      const double y = to->box.y - from->box.y + (to->box.height - from->box.height) / 2;
      const double ahead = x * dx + y * dy;
      const double distance = ahead + SIDEWAYS_COST * fabs (x * dy - y * dx);

      /* Marks on one spot are visited in the order drawn. */
      const gboolean is_next_here = x == 0 && y == 0 && (to - from) * (dx + dy) > 0;

      if ((ahead > 0.01 && distance < nearest) || (is_next_here && (nearest > 0 || to < from)))
        {
          nearest = distance;
          id = to->id;
        }
    }
  return id;
}

char *
tg_chart_describe (const TgChart *self, guint id)
{
  GString *text = g_string_new (NULL);

  self->class->describe (self, id, text);
  return g_string_free (text, FALSE);
}

TgFilter *
tg_chart_dup_filter (const TgChart *self, guint id, const TgFilter *scope)
{
  g_autoptr (TgFilter) filter = tg_filter_copy (scope);

  if (self->class->narrow == NULL || !self->class->narrow (self, id, filter))
    return NULL;
  return g_steal_pointer (&filter);
}

/* Leaves the values of @term that the scope lets through; FALSE if there are none. */
static gboolean
keep_term (TgFilter *scope, const TgFilterTerm *term)
{
  g_autoptr (GPtrArray) kept = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  GStrv allowed = term->values;

  for (guint i = 0; i < scope->terms->len; i++)
    {
      const TgFilterTerm *own = scope->terms->pdata[i];

      if (own->column == term->column && own->enabled && !own->negated)
        allowed = own->values;
    }
  for (GStrv value = term->values; *value != NULL; value++)
    if (g_strv_contains ((const char *const *) allowed, *value))
      g_ptr_array_add (kept, *value);
  tg_filter_keep_values (scope, term->column, (const char *const *) kept->pdata);
  return kept->len > 0;
}

TgFilter *
tg_chart_dup_events_filter (const TgChart *self, guint id, const TgFilter *scope)
{
  g_autoptr (TgFilter) filter = tg_chart_dup_filter (self, id, scope);

  for (guint i = 0; filter != NULL && i < self->counted->terms->len; i++)
    if (!keep_term (filter, self->counted->terms->pdata[i]))
      return NULL;
  return g_steal_pointer (&filter);
}

GArray *
tg_chart_dup_rows (const TgChart *self, guint id)
{
  return self->class->dup_rows != NULL ? self->class->dup_rows (self, id) : NULL;
}

TgTable *
tg_chart_dup_figures (const TgChart *self)
{
  g_autoptr (GPtrArray) cells = g_ptr_array_new_with_free_func (g_free);
  const guint n_columns = self->class->tabulate (self, cells);
  g_autofree TgTableColumn *columns = g_new0 (TgTableColumn, n_columns + 1);
  TgTable *table;

  for (guint i = 0; i < n_columns; i++)
    columns[i] = (TgTableColumn){ .name = cells->pdata[i],
                                  .title = cells->pdata[i],
                                  .flags = TG_TABLE_VERBATIM | TG_TABLE_EXPANDS,
                                  .id = i,
                                  .width = i == 0 ? 130 : 96 };
  table = tg_table_new (columns);
  for (guint i = n_columns; i < cells->len; i++)
    tg_table_add (table, cells->pdata[i]);
  return table;
}

void
tg_filter_keep_values (TgFilter *scope, TgColumn column, const char *const *values)
{
  /* Adding to a term would widen it. */
  for (guint i = scope->terms->len; i-- > 0;)
    {
      const TgFilterTerm *term = scope->terms->pdata[i];

      if (term->column == column && !term->negated)
        g_ptr_array_remove_index (scope->terms, i);
    }
  for (; *values != NULL; values++)
    tg_filter_add (scope, column, *values, FALSE);
}

void
tg_filter_keep_period (TgFilter *scope, TgTime from, TgTime to)
{
  if (from != TG_TIME_NONE)
    scope->from = scope->from == TG_TIME_NONE ? from : MAX (scope->from, from);
  scope->to = MIN (scope->to, to);
}
