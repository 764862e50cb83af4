#include "report/charts/tg-ranking-chart.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-score-words.h"

#include <math.h>

#define MOST_ROWS 10
#define ROW_HEIGHT 19.0
#define HEAD_HEIGHT 24.0
#define BAR_HEIGHT 10.0
#define GAP 10.0
#define N_SEVERITIES (TG_SEVERITY_LOW + 1)

/* As shares of the width. */
#define WIDEST_NAME 0.32
#define BARS_LEFT 0.74

static const TgInk inks[N_SEVERITIES] = { [TG_SEVERITY_HIGH] = TG_INK_PURPLE,
                                          [TG_SEVERITY_MEDIUM] = TG_INK_BLUE,
                                          [TG_SEVERITY_LOW] = TG_INK_GREY };

typedef struct
{
  guint rank;
  char *label, *grounds;
  TgFlag flag;
  guint counts[N_SEVERITIES], total;
} Row;

typedef struct
{
  TgChart chart;
  Row rows[MOST_ROWS];
  guint n_rows;
  char *rest; /* On the sites that have no row; NULL if all have one. */
} RankingChart;

static double
measure_widest (const RankingChart *self, TgCanvas *canvas, gboolean of_flags)
{
  double widest = 0;

  for (const Row *row = self->rows; row < self->rows + self->n_rows; row++)
    widest = fmax (
        widest, tg_canvas_measure (canvas, of_flags ? tg_flag_get_label (row->flag) : row->label));
  return widest;
}

static void
draw_bar (TgCanvas *canvas, const Row *row, double x, double y, double unit)
{
  g_autofree char *total = tg_text_format_count (row->total);

  for (TgSeverity severity = 0; severity < N_SEVERITIES; severity++)
    if (row->counts[severity] > 0)
      {
        const double width = fmax (2, unit * row->counts[severity]);

        tg_canvas_fill (canvas, (TgBox){ x, y - BAR_HEIGHT / 2, width - 1, BAR_HEIGHT },
                        inks[severity], 1);
        x += width;
      }
  tg_canvas_draw_text (canvas, total, TG_INK_DIM, x + (row->total > 0 ? 4 : 0), y, 0,
                       canvas->width);
}

static void
draw_key (TgCanvas *canvas)
{
  double x = canvas->width;

  for (TgSeverity severity = N_SEVERITIES; severity-- > 0;)
    {
      x -= tg_canvas_draw_text (canvas, tg_severity_get_label (severity), TG_INK_DIM, x,
                                ROW_HEIGHT / 2, 1, canvas->width);
      tg_canvas_draw_shape (canvas, TG_SHAPE_SQUARE, inks[severity], x - 8, ROW_HEIGHT / 2, 9);
      x -= 22;
    }
  tg_canvas_draw_text (canvas, _ ("Episodes:"), TG_INK_DIM, x, ROW_HEIGHT / 2, 1, canvas->width);
}

static void
draw (TgChart *chart, TgCanvas *canvas)
{
  const RankingChart *self = (const RankingChart *) chart;
  const double names = 3 * GAP,
               name_room = fmin (measure_widest (self, canvas, FALSE), WIDEST_NAME * canvas->width);
  const double flags = names + name_room + 2.5 * GAP, bars = BARS_LEFT * canvas->width;
  const double grounds = flags + measure_widest (self, canvas, TRUE) + 2.5 * GAP;
  const double bottom = HEAD_HEIGHT + ROW_HEIGHT * self->n_rows;
  guint most = 1;

  draw_key (canvas);
  tg_canvas_draw_text (canvas, _ ("Sites, in the order to look at them"), TG_INK_DIM, 0,
                       ROW_HEIGHT / 2, 0, canvas->width / 2);
  for (guint i = 0; i < self->n_rows; i++)
    most = MAX (most, self->rows[i].total);
  for (guint i = 0; i < self->n_rows; i++)
    {
      const double y = HEAD_HEIGHT + ROW_HEIGHT * (i + 0.5);
      const Row *row = &self->rows[i];
      const TgBox box = { 0, y - ROW_HEIGHT / 2, canvas->width, ROW_HEIGHT };
      g_autofree char *rank = g_strdup_printf ("%u", row->rank);

      tg_canvas_fill (canvas, (TgBox){ 0, box.y, box.width, 0.6 }, TG_INK_GRID, 1);
      tg_canvas_draw_text (canvas, rank, TG_INK_DIM, names - GAP, y, 1, names);
      tg_canvas_draw_text (canvas, row->label, TG_INK_TEXT, names, y, 0, name_room + 1);
      tg_canvas_draw_shape (canvas, tg_flag_get_shape (row->flag), tg_flag_get_ink (row->flag),
                            flags, y, 10);
      tg_canvas_draw_text (canvas, tg_flag_get_label (row->flag), TG_INK_TEXT, flags + GAP, y, 0,
                           canvas->width);
      tg_canvas_draw_text (canvas, row->grounds,
                           row->flag == TG_FLAG_RED ? TG_INK_TEXT : TG_INK_DIM, grounds, y, 0,
                           bars - grounds - GAP);
      draw_bar (canvas, row, bars, y, (canvas->width - bars - 4 * GAP) / most);
      tg_canvas_add_mark (canvas, box, i);
    }
  tg_canvas_fill (canvas, (TgBox){ 0, bottom, canvas->width, 0.6 }, TG_INK_GRID, 1);
  if (self->rest != NULL)
    tg_canvas_draw_text (canvas, self->rest, TG_INK_DIM, names, bottom + ROW_HEIGHT / 2, 0,
                         canvas->width - names);
}

static void
describe (const TgChart *chart, guint id, GString *out)
{
  const Row *row = &((const RankingChart *) chart)->rows[id];

  g_string_append_printf (out, "%s: %s\n%s", row->label, tg_flag_get_label (row->flag),
                          row->grounds);
}

static guint
tabulate (const TgChart *chart, GPtrArray *cells)
{
  const RankingChart *self = (const RankingChart *) chart;

  g_ptr_array_add (cells, g_strdup (_ ("Site")));
  g_ptr_array_add (cells, g_strdup (_ ("Flag")));
  for (TgSeverity severity = 0; severity < N_SEVERITIES; severity++)
    g_ptr_array_add (cells, g_strdup (tg_severity_get_label (severity)));
  for (const Row *row = self->rows; row < self->rows + self->n_rows; row++)
    {
      g_ptr_array_add (cells, g_strdup (row->label));
      g_ptr_array_add (cells, g_strdup (tg_flag_get_label (row->flag)));
      for (TgSeverity severity = 0; severity < N_SEVERITIES; severity++)
        g_ptr_array_add (cells, g_strdup_printf ("%u", row->counts[severity]));
    }
  return 2 + N_SEVERITIES;
}

static void
clear (TgChart *chart)
{
  RankingChart *self = (RankingChart *) chart;

  for (guint i = 0; i < self->n_rows; i++)
    {
      g_free (self->rows[i].label);
      g_free (self->rows[i].grounds);
    }
  g_free (self->rest);
}

static char *
name_grounds (const TgRankedGroup *group)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < MIN (group->reasons->len, TG_MOST_REASONS); i++)
    {
      const TgReason *reason = &g_array_index (group->reasons, TgReason, i);

      if (reason->flag == TG_FLAG_AMBER || reason->flag == TG_FLAG_RED)
        g_string_append_printf (text, "%s%s", text->len > 0 ? " · " : "",
                                reason->kind == TG_REASON_VERDICT
                                    ? _ (tg_indicator_get (reason->id)->title)
                                : reason->kind == TG_REASON_PATTERN ? _ (reason->test->title)
                                                                    : _ ("High episodes"));
    }
  return g_string_free (text, FALSE);
}

/* @findings are in order of risk, so an episode's first at the site is its most severe there. */
static void
count_episodes (Row *row, const char *site, const GPtrArray *findings)
{
  g_autoptr (GHashTable) counted = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < findings->len; i++)
    {
      const TgQueueItem *item = findings->pdata[i];

      if (item->status != TG_FINDING_LAPSED
          && g_strcmp0 (tg_finding_get_text (item->finding, item->finding->trail, TG_COLUMN_SITE),
                        site)
                 == 0
          && g_hash_table_add (counted, (gpointer) item->episode))
        row->counts[item->finding->severity]++;
    }
  row->total = g_hash_table_size (counted);
}

static char *
describe_rest (const TgRanking *ranking)
{
  static const TgFlag flags[] = { TG_FLAG_RED, TG_FLAG_AMBER, TG_FLAG_INSUFFICIENT, TG_FLAG_GREEN };
  const guint n_left = ranking->groups->len - MOST_ROWS;
  GString *text = g_string_new (NULL);

  g_string_printf (text, ngettext ("%u more site.", "%u more sites.", n_left), n_left);
  for (gsize i = 0; i < G_N_ELEMENTS (flags); i++)
    {
      guint count = 0;

      for (guint k = MOST_ROWS; k < ranking->groups->len; k++)
        count += g_array_index (ranking->groups, TgRankedGroup, k).flag == flags[i];
      if (count > 0)
        g_string_append_printf (text, " %s: %u.", tg_flag_get_label (flags[i]), count);
    }
  return g_string_free (text, FALSE);
}

TgChart *
tg_ranking_chart_new (const TgRanking *ranking, const GPtrArray *findings, double *height)
{
  static const TgChartClass class = {
    .draw = draw, .describe = describe, .tabulate = tabulate, .clear = clear
  };
  RankingChart *self = tg_chart_new (&class, sizeof *self, "");

  self->n_rows = MIN (ranking->groups->len, MOST_ROWS);
  for (guint i = 0; i < self->n_rows; i++)
    {
      const TgRankedGroup *group = &g_array_index (ranking->groups, TgRankedGroup, i);

      self->rows[i] = (Row){ .rank = group->rank,
                             .label = g_strdup (group->label),
                             .grounds = name_grounds (group),
                             .flag = group->flag };
      count_episodes (&self->rows[i], group->key, findings);
    }
  if (self->n_rows < ranking->groups->len)
    self->rest = describe_rest (ranking);
  *height = HEAD_HEIGHT + ROW_HEIGHT * (self->n_rows + (self->rest != NULL)) + 1;
  return &self->chart;
}
