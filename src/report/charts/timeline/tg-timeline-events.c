/* A lane's events, as stacked bars or as rows of symbols. Symbols that would collide form a
 * cluster, which shows each of its kinds side by side, so no kind ever hides another. */
#include "report/charts/timeline/tg-timeline-draw.h"

#include <math.h>

#define PITCH (TG_SYMBOL_SIZE + 2)
#define DIGIT_WIDTH (0.45)
#define LEAST_CAPTION 40.0
#define LEAST_CUT_CAPTION 170.0
#define RARE_KINDS (TG_KINDS_OF (TG_N_KINDS) - TG_KINDS_OF (TG_FIRST_RARE_KIND))

/* In a bar, so that changes and deletions stand out. */
#define PALE_KINDS (TG_KINDS_ROUTINE | TG_KINDS_OF (TG_KIND_ENTRY) | TG_KINDS_OF (TG_KIND_LOGIN))

/* From the top. */
static const TgKinds symbol_rows[] = {
  RARE_KINDS,
  TG_KINDS_OF (TG_KIND_CHANGE) | TG_KINDS_OF (TG_KIND_QUERY),
  TG_KINDS_OF (TG_KIND_ENTRY) | TG_KINDS_OF (TG_KIND_LOGIN) | TG_KINDS_OF (TG_KIND_OTHER),
};

typedef struct
{
  double x, width;
  TgTimeRange range;
  guint8 kinds[TG_N_KINDS]; /* In the order met. */
  guint n_kinds;
  TgBin bin;
  TgRow rows[TG_N_KINDS]; /* The last of each kind, where known. */
} Cluster;

/* One row of symbols. */
typedef struct
{
  TgPainter *painter;
  const TgLane *lane;
  gboolean is_near; /* Its parts are single events, and clusters show their counts. */
  GArray *clusters;
} Strip;

static guint
count_labelled (const Strip *self, const Cluster *cluster)
{
  const guint count = tg_bin_sum (&cluster->bin, TG_KINDS_EVENTS);

  return self->is_near && tg_bin_sum (&cluster->bin, G_MAXUINT) > cluster->n_kinds && count > 1
             ? count
             : 0;
}

static void
add_part (Strip *self, TgTimeRange range, TgKind kind, guint count, TgRow row)
{
  const TgTimelineChart *chart = self->painter->chart;
  const double x =
      MAX (chart->plot.x,
           tg_timeline_chart_get_x (chart, range.from + (range.to - range.from) / 2) - PITCH / 2);
  Cluster *last = self->clusters->len > 0
                      ? &g_array_index (self->clusters, Cluster, self->clusters->len - 1)
                      : NULL;

  if (last == NULL || (x >= last->x + last->width && range.from >= last->range.to))
    {
      const Cluster fresh = { .x = x, .range = range };

      g_array_append_val (self->clusters, fresh);
      last = &g_array_index (self->clusters, Cluster, self->clusters->len - 1);
    }
  if (last->bin.counts[kind] == 0)
    last->kinds[last->n_kinds++] = (guint8) kind;
  last->bin.counts[kind] += count;
  last->rows[kind] = row;
  last->range.to = range.to;
  last->width = last->n_kinds * PITCH;
  if (count_labelled (self, last) > 0)
    last->width += 4
                   + (floor (log10 (count_labelled (self, last))) + 1) * DIGIT_WIDTH
                         * self->painter->canvas->line_height;
}

static TgRow
find_only_row (const TgPainter *self, const TgLane *lane, TgKinds kinds, TgTimeRange range)
{
  g_autoptr (GArray) list = tg_lane_list (lane, self->events, kinds, range);

  return g_array_index (list, TgLaneEvent, 0).row;
}

static void
add_events_spot (TgPainter *self, const TgLane *lane, TgBox box, TgKinds kinds, TgTimeRange range,
                 guint count)
{
  tg_painter_add_spot (
      self, box,
      (TgSpot){ TG_SPOT_EVENTS, lane, kinds, range,
                .row = count == 1 ? find_only_row (self, lane, kinds, range) : TG_ROW_NONE });
}

static void
draw_caption (const Strip *self, const Cluster *cluster, double y, double room)
{
  g_autoptr (GString) caption = g_string_new (NULL);

  /* Under facts, only a change has more to say than they do. */
  if (tg_bin_sum (&cluster->bin, TG_KINDS_EVENTS) != 1
      || (self->lane->facts != NULL && self->lane->key == NULL
          && cluster->bin.counts[TG_KIND_CHANGE] + cluster->bin.counts[TG_KIND_DELETION] == 0))
    return;
  tg_timeline_append_event (self->painter->chart->timeline,
                            cluster->rows[cluster->kinds[cluster->kinds[0] == TG_KIND_FINDING]],
                            caption);
  if (room >= LEAST_CUT_CAPTION || room >= tg_canvas_measure (self->painter->canvas, caption->str))
    tg_painter_draw_caption (self->painter, caption->str, TG_INK_DIM,
                             cluster->x + cluster->width + 2, y, room);
}

static void
draw_cluster (const Strip *self, const Cluster *cluster, double y, double height)
{
  TgPainter *painter = self->painter;
  const guint count = count_labelled (self, cluster);
  TgBox box = { cluster->x, y - height / 2, PITCH, height };
  TgKinds kinds = 0;

  for (guint i = 0; i < cluster->n_kinds; i++)
    {
      const TgKind kind = cluster->kinds[i];

      kinds |= TG_KINDS_OF (kind) & TG_KINDS_EVENTS;
      tg_draw_kind (painter->canvas, kind, box.x + PITCH / 2, y);
      if (count > 0 && cluster->n_kinds == 1)
        box.width = cluster->width;
      add_events_spot (painter, self->lane, box, TG_KINDS_OF (kind), cluster->range,
                       cluster->bin.counts[kind]);
      box.x += PITCH;
    }
  if (count > 0)
    {
      g_autofree char *text = g_strdup_printf ("%u", count);

      tg_painter_draw_caption (painter, text, TG_INK_DIM, box.x + 1, y, painter->canvas->width);
      box.width = cluster->x + cluster->width - box.x;
      if (cluster->n_kinds > 1)
        add_events_spot (painter, self->lane, box, kinds, cluster->range, count);
    }
}

/* Draws the clusters, and empties the strip. */
static void
draw_strip (Strip *self, double y, double height)
{
  const TgCanvas *canvas = self->painter->canvas;
  const gboolean has_captions = self->is_near && height >= canvas->line_height - 3;
  double limit = canvas->width;

  for (guint i = self->clusters->len; i-- > 0;)
    {
      Cluster *cluster = &g_array_index (self->clusters, Cluster, i);
      const double room = limit - cluster->x - cluster->width - 8;

      limit = cluster->x = MIN (cluster->x, limit - cluster->width);
      if (has_captions && room >= LEAST_CAPTION)
        draw_caption (self, cluster, y, room);
    }
  TG_FOR_EACH (const Cluster, cluster, self->clusters)
    draw_cluster (self, cluster, y, MIN (height, 2 * TG_SYMBOL_SIZE));
  g_array_set_size (self->clusters, 0);
}

static gboolean
has_any (const TgLane *lane, TgKinds kinds)
{
  for (TgKind kind = 0; kind < TG_N_KINDS; kind++)
    if ((kinds & TG_KINDS_OF (kind)) != 0 && lane->counts[kind] > 0)
      return TRUE;
  return FALSE;
}

guint
tg_lane_count_symbol_rows (const TgLane *lane, TgKinds kinds)
{
  guint count = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (symbol_rows); i++)
    count += has_any (lane, symbol_rows[i] & kinds);
  return count;
}

void
tg_painter_draw_singles (TgPainter *self, const TgLane *lane, TgBox box)
{
  g_autoptr (GArray) clusters = g_array_new (FALSE, FALSE, sizeof (Cluster));
  g_autoptr (GArray) list = tg_lane_list (lane, self->events, self->kinds, self->chart->range);
  const guint n_rows = tg_lane_count_symbol_rows (lane, self->kinds);
  const double height = MIN (box.height / MAX (1, n_rows), self->canvas->line_height + 2);
  Strip strip = { self, lane, TRUE, clusters };
  double y = box.y + (box.height - n_rows * height + height) / 2;

  for (gsize i = 0; i < G_N_ELEMENTS (symbol_rows); i++)
    if (has_any (lane, symbol_rows[i] & self->kinds))
      {
        TG_FOR_EACH (const TgLaneEvent, event, list)
          if ((symbol_rows[i] & TG_KINDS_OF (event->kind)) != 0)
            add_part (&strip, (TgTimeRange){ event->time, event->time + 1 }, event->kind, 1,
                      event->row);
        draw_strip (&strip, y, height);
        y += height;
      }
}

static TgTimeRange
get_bar_range (const TgPainter *self, guint bar)
{
  return (TgTimeRange){ g_array_index (self->edges, TgTime, bar),
                        g_array_index (self->edges, TgTime, bar + 1) };
}

void
tg_painter_draw_rare (TgPainter *self, const TgLane *lane, const TgBin *bins, double y)
{
  g_autoptr (GArray) clusters = g_array_new (FALSE, FALSE, sizeof (Cluster));
  Strip strip = { self, lane, FALSE, clusters };

  for (guint bar = 0; bar + 1 < self->edges->len; bar++)
    for (TgKind kind = TG_FIRST_RARE_KIND; kind < TG_N_KINDS; kind++)
      if (bins[bar].counts[kind] > 0)
        add_part (&strip, get_bar_range (self, bar), kind, bins[bar].counts[kind], TG_ROW_NONE);
  draw_strip (&strip, y, PITCH + 2);
}

/* Whole pixels for each kind: at least two for changes and deletions, and one for the other
 * everyday kinds. The largest part makes up the difference. Rare kinds have their symbols. */
static void
share_height (const TgBin *bin, double scale, int heights[TG_N_EVENT_KINDS])
{
  int excess = -(int) lround (tg_bin_sum (bin, TG_KINDS_EVENTS) * scale);
  TgKind largest = 0;

  for (TgKind kind = 0; kind < TG_N_EVENT_KINDS; kind++)
    {
      const int least =
          kind == TG_KIND_CHANGE || kind == TG_KIND_DELETION ? 2 : kind < TG_FIRST_RARE_KIND;

      heights[kind] =
          bin->counts[kind] > 0 ? MAX (least, (int) lround (bin->counts[kind] * scale)) : 0;
      excess += heights[kind];
      largest = bin->counts[kind] > bin->counts[largest] ? kind : largest;
    }
  heights[largest] = MAX (1, heights[largest] - excess);
}

void
tg_painter_draw_density (TgPainter *self, const TgLane *lane, const TgBin *bins, guint tallest,
                         TgBox box)
{
  static const TgKind upwards[TG_N_EVENT_KINDS] = {
    TG_KIND_ENTRY,  TG_KIND_LOGIN,  TG_KIND_OTHER,    TG_KIND_SIGNATURE,
    TG_KIND_LOCK,   TG_KIND_ROLE,   TG_KIND_QUERY,    TG_KIND_WARNING,
    TG_KIND_UNLOCK, TG_KIND_CHANGE, TG_KIND_DELETION,
  };

  for (guint bar = 0; bar + 1 < self->edges->len; bar++)
    {
      const guint count = tg_bin_sum (&bins[bar], TG_KINDS_EVENTS);
      const TgTimeRange range = get_bar_range (self, bar);
      const double left = round (tg_timeline_chart_get_x (self->chart, range.from));
      const double width = round (tg_timeline_chart_get_x (self->chart, range.to)) - left;
      double y = round (box.y + box.height);
      int heights[TG_N_EVENT_KINDS];

      if (count == 0)
        continue;
      share_height (&bins[bar], box.height / tallest, heights);
      for (gsize i = 0; i < G_N_ELEMENTS (upwards); i++)
        if (heights[upwards[i]] > 0)
          {
            y -= heights[upwards[i]];
            tg_canvas_fill (self->canvas,
                            (TgBox){ left, y, MAX (1, width - 1), heights[upwards[i]] },
                            tg_kind_get_ink (upwards[i]),
                            (TG_KINDS_OF (upwards[i]) & PALE_KINDS) != 0 ? 0.55 : 1);
          }
      add_events_spot (self, lane, (TgBox){ left, box.y, MAX (1, width), box.height },
                       TG_KINDS_EVENTS & self->kinds, range, count);
    }
}
