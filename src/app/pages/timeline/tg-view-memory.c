/* A short list, searched by filter. */
#include "app/pages/timeline/tg-view-memory.h"

#include "analysis/timeline/tg-timeline-path.h"

#define MOST_VIEWS 100

static void
clear_view (gpointer view)
{
  tg_filter_free (((TgRememberedView *) view)->filter);
}

GArray *
tg_view_memory_new (void)
{
  GArray *self = g_array_new (FALSE, FALSE, sizeof (TgRememberedView));

  g_array_set_clear_func (self, clear_view);
  return self;
}

/* The array's length if there is none. */
static guint
find (const GArray *self, const TgFilter *filter)
{
  guint i = 0;

  while (i < self->len
         && !tg_filter_equal (g_array_index (self, TgRememberedView, i).filter, filter))
    i++;
  return i;
}

void
tg_view_memory_store (GArray *self, const TgTimelineChart *chart, TgColumn column)
{
  const TgTimeRange whole = tg_timeline_chart_get_whole (chart);
  const gboolean is_whole = whole.from == chart->range.from && whole.to == chart->range.to;
  const TgRememberedView view = { tg_filter_copy (chart->timeline->filter), column,
                                  is_whole ? (TgTimeRange){ 0 } : chart->range, chart->first_lane,
                                  chart->selected };
  const guint earlier = find (self, view.filter);

  if (earlier < self->len || self->len == MOST_VIEWS)
    g_array_remove_index (self, earlier < self->len ? earlier : 0);
  g_array_append_val (self, view);
}

static gboolean
have_same_path (const TgFilter *a, const TgFilter *b)
{
  for (guint i = 0; i < TG_N_PATH_COLUMNS; i++)
    if (g_strcmp0 (tg_path_get (a, tg_path_columns[i]), tg_path_get (b, tg_path_columns[i])) != 0)
      return FALSE;
  return TRUE;
}

TgRememberedView
tg_view_memory_recall (const GArray *self, const TgFilter *filter)
{
  const guint known = find (self, filter);
  TgRememberedView view = { .column = TG_LANES_AUTOMATIC, .selected = TG_ROW_NONE };

  if (known < self->len)
    {
      view = g_array_index (self, TgRememberedView, known);
      view.filter = NULL;
    }
  else if (self->len > 0)
    {
      const TgRememberedView *latest = &g_array_index (self, TgRememberedView, self->len - 1);

      if (have_same_path (latest->filter, filter))
        view.column = latest->column;
      if (latest->filter->from == filter->from && latest->filter->to == filter->to)
        view.range = latest->range;
    }
  return view;
}
