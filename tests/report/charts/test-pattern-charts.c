/* With TG_PLOTS set to a folder, each plot is saved there to be looked at. */
#include "analysis/patterns/simulated-trail.h"
#include "analysis/patterns/simulated-trial.h"
#include "import/import-support.h"
#include "report/charts/patterns/tg-pattern-chart.h"
#include "report/charts/patterns/tg-pattern-map.h"
#include "report/charts/tg-chart-file.h"
#include "support/tg-test.h"

#include <math.h>

static void
draw_at (TgChart *chart, int width, int height)
{
  cairo_surface_t *surface = cairo_recording_surface_create (CAIRO_CONTENT_COLOR_ALPHA, NULL);
  cairo_t *cr = cairo_create (surface);
  g_autoptr (PangoLayout) layout = pango_cairo_create_layout (cr);

  tg_chart_draw (chart, cr, layout, tg_palette_get (FALSE, FALSE), width, height);
  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
}

/* It has marks, all on the canvas and each with words, and it survives having no room. */
static void
check_drawing (TgChart *chart, const char *name)
{
  g_autoptr (TgTable) figures = tg_chart_dup_figures (chart);

  draw_at (chart, 20, 10);
  draw_at (chart, 640, 360);
  g_assert_cmpuint (chart->marks->len, >, 0);
  g_assert_cmpuint (tg_table_get_n_rows (figures), >, 0);
  TG_FOR_EACH (const TgMark, mark, chart->marks)
    {
      g_autofree char *words = tg_chart_describe (chart, mark->id);

      g_assert_cmpstr (words, !=, "");
      g_assert_cmpfloat_with_epsilon (mark->box.x + mark->box.width / 2, 320, 321);
      g_assert_cmpfloat_with_epsilon (mark->box.y + mark->box.height / 2, 180, 181);
    }
  if (g_getenv ("TG_PLOTS") != NULL)
    {
      g_autofree char *path = g_strdup_printf ("%s/%s.png", g_getenv ("TG_PLOTS"), name);
      g_autoptr (GBytes) png = tg_chart_export (chart, TG_CHART_PNG, NULL, 640, 340, NULL);

      g_file_set_contents (path, g_bytes_get_data (png, NULL), (gssize) g_bytes_get_size (png),
                           NULL);
    }
}

/* The group's strongest single column of one kind of plot. */
static const TgPatternColumn *
find_column (const TgPatterns *patterns, TgSketchKind kind, guint group)
{
  for (guint test = 0; test < tg_pattern_tests_get_count (); test++)
    {
      g_autoptr (GPtrArray) columns = tg_patterns_list_columns (patterns, test, group);

      for (guint i = 0; i < columns->len; i++)
        {
          const TgPatternColumn *column = columns->pdata[i];

          if (!column->is_pooled && column->test->sketches[column->aspect] == kind)
            return column;
        }
    }
  g_assert_not_reached ();
}

/* The records are what the sentence counts, and where it gives a share, so are their hits. */
static void
check_plot (TgPatterns *patterns, TgSketchKind kind, guint group, const char *name)
{
  const TgPatternColumn *column = find_column (patterns, kind, group);
  const TgMoments shown = column->cells[group].shown;
  g_autoptr (TgSketch) sketch = tg_sketch_new (patterns, column, group);
  g_autoptr (TgChart) chart = tg_sketch_dup_chart (sketch);
  const GArray *sightings = tg_sketch_get_sightings (sketch);
  g_autoptr (TgTable) records = tg_sketch_dup_records (sketch, sightings);
  double n_hits = 0, sum = 0;

  g_test_message ("%s", name);
  check_drawing (chart, name);
  g_assert_cmpuint (tg_table_get_n_rows (records), ==, sightings->len);
  TG_FOR_EACH (const TgSighting, sighting, sightings)
    {
      g_assert_cmpuint (
          tg_cohort_get_unit (tg_patterns_get_cohort (patterns), sighting->unit)->group, ==, group);
      g_assert_true (sighting->row != TG_ROW_NONE || sighting->record.dataset != NULL);
      n_hits += sighting->is_hit;
      sum += kind == TG_SKETCH_TYPING || kind == TG_SKETCH_READING ? log (sighting->value)
             : kind == TG_SKETCH_ARROWS ? (double) (sighting->value > sighting->reference)
                                        : sighting->value;
    }
  switch (kind)
    {
    case TG_SKETCH_DIGITS:
    case TG_SKETCH_SAVES:
    case TG_SKETCH_REASONS:
    case TG_SKETCH_DIARIES:
    case TG_SKETCH_DAYS:
    case TG_SKETCH_WEEKDAYS:
      g_assert_cmpfloat (sightings->len, ==, shown.count);
      G_GNUC_FALLTHROUGH;
    case TG_SKETCH_GRID:
    case TG_SKETCH_CROSSINGS:
      g_assert_cmpfloat_with_epsilon (n_hits, shown.count * shown.mean, 0.01);
      break;
    case TG_SKETCH_MEANS:
    case TG_SKETCH_TYPING:
    case TG_SKETCH_READING:
    case TG_SKETCH_ARROWS:
    case TG_SKETCH_ADVERSE_EVENTS:
      g_assert_cmpfloat_with_epsilon (sum, shown.count * shown.mean, 0.01);
      break;
    default:
      g_assert_cmpuint (sightings->len, >, 0);
    }
}

static void
test_plots_of_values (void)
{
  static const struct
  {
    Alteration alteration;
    TgSketchKind kind;
    const char *name;
  } plots[] = {
    { ALTER_NOTHING, TG_SKETCH_MEANS, "means" },
    { ALTER_THIRD_OF_SD, TG_SKETCH_STRIPS, "strips" },
    { ALTER_THIRD_OF_SD, TG_SKETCH_LINES, "lines" },
    { ALTER_ROUND, TG_SKETCH_DIGITS, "digits" },
    { ALTER_CARRY_FORWARD, TG_SKETCH_GRID, "grid" },
    { ALTER_INVENT_VALUES, TG_SKETCH_SCATTER, "scatter" },
    { ALTER_COPY_SUBJECTS, TG_SKETCH_TWINS, "twins" },
    { ALTER_NOTHING, TG_SKETCH_ADVERSE_EVENTS, "adverse-events" },
  };
  g_autoptr (TgStudy) study = simulate_trial (1, 14);
  g_autoptr (TgCohort) cohort = tg_cohort_new (study, TG_COLUMN_SITE);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (gsize i = 0; i < G_N_ELEMENTS (plots); i++)
    {
      g_autoptr (TgPatterns) patterns =
          judge_altered (cohort, 6, plots[i].alteration, NULL, random);

      check_plot (patterns, plots[i].kind, 6, plots[i].name);
    }
}

static void
test_plots_of_habits (void)
{
  static const struct
  {
    Habit habit;
    TgSketchKind kind;
    const char *name;
  } plots[] = {
    { HABIT_FAST_ENTRY, TG_SKETCH_TYPING, "typing" },
    { HABIT_BURSTS, TG_SKETCH_SAVES, "saves" },
    { HABIT_ONE_REASON, TG_SKETCH_REASONS, "reasons" },
    { HABIT_LOWERING, TG_SKETCH_ARROWS, "arrows" },
    { HABIT_DIARIES, TG_SKETCH_DIARIES, "diaries" },
    { HABIT_FAST_SIGNING, TG_SKETCH_READING, "reading" },
    { HABIT_EXACT_DAYS, TG_SKETCH_DAYS, "days" },
    { HABIT_NONE, TG_SKETCH_WEEKDAYS, "weekdays" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (plots); i++)
    {
      g_autoptr (TgStudy) study = simulate_trail (3, 12, plots[i].habit);
      g_autoptr (TgPatterns) patterns = tg_patterns_new (study, TG_COLUMN_SITE);

      check_plot (patterns, plots[i].kind, find_habit_site (tg_patterns_get_cohort (patterns)),
                  plots[i].name);
    }
}

/* The first site raises six of its ten subjects to the limit, and signs two forms at a time. */
static void
test_limits_and_batches (void)
{
  g_autoptr (GString) csv =
      g_string_new ("timestamp,site,subject,user,form,item,type,old_value,new_value\n");
  g_autoptr (TgPlan) plan =
      tg_plan_parse ("[pattern-one-way-changes]\neligible = SCORE >= 20\n", "plan.ini", NULL);
  g_autoptr (TgTrail) trail = NULL;
  g_autoptr (TgStudy) study = NULL;
  g_autoptr (TgPatterns) patterns = NULL;
  g_autoptr (TgChart) shares = NULL;

  for (int i = 0; i < 80; i++)
    {
      g_autofree char *who = g_strdup_printf ("S%d,P%d,u%d", i / 10, i, i / 10);

      g_string_append_printf (csv, "2024-01-01T09:0%d:07Z,%s,F,SCORE,ITEM_VALUE_ENTERED,,%d\n",
                              i % 10, who, 14 + i % 10);
      if (i < 6 || i % 10 == 8)
        g_string_append_printf (csv, "2024-01-02T09:0%d:07Z,%s,F,SCORE,ITEM_VALUE_MODIFIED,%d,21\n",
                                i % 10, who, 14 + i % 10);
      for (int form = 0; form < 4; form++)
        g_string_append_printf (csv, "2024-01-03T09:0%d:%dZ,%s,F%d,,DATA_SIGNED,,\n", i % 10,
                                10 + (i < 10 || i % 7 == 0 ? form / 2 : form) * 9, who, form);
    }
  trail = import_read_text ("trail.csv", csv->str);
  study = tg_study_new (trail, plan);
  patterns = tg_patterns_new (study, TG_COLUMN_SITE);
  check_plot (patterns, TG_SKETCH_CROSSINGS, 0, "crossings");
  shares = tg_pattern_chart_new (patterns, find_column (patterns, TG_SKETCH_SHARES, 0), 0);
  check_drawing (shares, "shares");
}

static void
test_map (void)
{
  g_autoptr (TgStudy) study = simulate_trail (3, 40, HABIT_FAST_ENTRY);
  g_autoptr (TgPatterns) patterns = tg_patterns_new (study, TG_COLUMN_SITE);
  g_autoptr (GArray) groups = tg_patterns_list_groups (patterns, NULL);
  TgPatternMap *map = tg_pattern_map_new (patterns, groups);
  g_autoptr (TgChart) chart = &map->chart;
  g_autoptr (TgChart) scores = tg_pattern_scores_chart_new (patterns, groups, TG_INDEX_NONE);
  g_autofree char *red = tg_chart_describe (
      chart, tg_map_cell_to_id ((TgMapCell){ 0, find_pattern_test ("entry-speed") }));
  g_autofree char *lacking = tg_chart_describe (
      chart, tg_map_cell_to_id ((TgMapCell){ 0, find_pattern_test ("adverse-events") }));

  g_assert_true (
      g_str_has_prefix (red, "S0 · Speed and bursts\nUnlike its peers\nEntering a field"));
  g_assert_true (
      g_str_has_prefix (lacking, "S0 · Adverse event reporting\nToo little data\nIt needs"));
  check_drawing (scores, "scores");
  g_assert_cmpuint (scores->marks->len, ==, 40);
  map->first_row = 1000;
  check_drawing (chart, "map");
  g_assert_cmpuint (map->n_fitting, <, 40);
  g_assert_nonnull (tg_chart_find_mark (chart, tg_map_cell_to_id ((TgMapCell){ 39, 0 })));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/pattern-charts/values", test_plots_of_values);
  g_test_add_func ("/pattern-charts/habits", test_plots_of_habits);
  g_test_add_func ("/pattern-charts/limits-and-batches", test_limits_and_batches);
  g_test_add_func ("/pattern-charts/map", test_map);
  return g_test_run ();
}
