/* Runs the tests on a worker, and only while it is on screen. The scope chooses its rows. */
#include "app/pages/patterns/tg-patterns-page.h"

#include "analysis/indicators/tg-choice.h"
#include "app/models/tg-scope.h"
#include "app/pages/patterns/tg-signal-view.h"
#include "app/widgets/tg-chart-rows.h"
#include "app/widgets/tg-export-button.h"
#include "app/widgets/tg-split-view.h"
#include "case/snapshot/tg-snapshot-scores.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"
#include "report/tables/tg-patterns-table.h"

#include <math.h>

G_DECLARE_FINAL_TYPE (TgPatternsPage, tg_patterns_page, TG, PATTERNS_PAGE, AdwBin)

typedef struct
{
  TgPatterns *patterns; /* The scope's snapshot holds them. */
  GArray *groups;       /* Those that the scope chooses, worst first. */
} Tested;

struct _TgPatternsPage
{
  AdwBin parent_instance;

  GtkStack *stack;
  GtkLabel *summary;
  AdwStatusPage *lack;
  TgSplitView *split;
  TgChartView *scores;
  TgChartRows *map;
  TgSignalView *signal_view;
  TgExportButton *export_button;

  TgSession *session;
  TgScopeResult result; /* Tested */
  char *chosen_key;     /* NULL until the reviewer chooses. */
  guint chosen_test;    /* TG_INDEX_NONE stands for the group's leading one. */
  gboolean is_asked;    /* The choice has yet to be shown, so no scope hides it. */
};

G_DEFINE_FINAL_TYPE (TgPatternsPage, tg_patterns_page, ADW_TYPE_BIN)

static GParamSpec *by_property;

static void
tested_free (gpointer tested)
{
  g_array_unref (((Tested *) tested)->groups);
  g_free (tested);
}

static const Tested *
get_shown (TgPatternsPage *self)
{
  return self->result.value;
}

static TgTable *
dup_export (gpointer owner)
{
  TgPatternsPage *self = owner;

  return tg_scope_result_is_current (&self->result) ? tg_patterns_table_new_for_groups (
             get_shown (self)->patterns, get_shown (self)->groups)
                                                    : NULL;
}

static const TgCohort *
get_cohort (TgPatternsPage *self)
{
  return tg_patterns_get_cohort (get_shown (self)->patterns);
}

/* The reviewer's choice, else the worst in the scope. */
static guint
find_chosen_group (TgPatternsPage *self)
{
  const GArray *rows = get_shown (self)->groups;

  for (guint i = 0; i < (self->is_asked ? get_cohort (self)->groups->len : rows->len); i++)
    {
      const guint group = self->is_asked ? i : g_array_index (rows, guint, i);

      if (g_strcmp0 (tg_cohort_get_group (get_cohort (self), group)->key, self->chosen_key) == 0)
        return group;
    }
  if (self->is_asked)
    tg_session_notify (self->session, _ ("It has no subjects, so no pattern was looked for."));
  self->chosen_test = TG_INDEX_NONE;
  return rows->len > 0 ? g_array_index (rows, guint, 0) : TG_INDEX_NONE;
}

static TgChartArea *
get_map_area (TgPatternsPage *self)
{
  return tg_chart_view_get_area (tg_chart_rows_get_view (self->map));
}

static void
show_map (TgPatternsPage *self)
{
  TgPatternMap *map = tg_pattern_map_new (get_shown (self)->patterns, get_shown (self)->groups);
  const guint n_tests = tg_pattern_tests_get_count ();

  tg_chart_rows_set_chart (
      self->map, &map->chart,
      (TgRowLayout){ map->groups->len, n_tests + 1, n_tests, &map->first_row, &map->n_fitting });
  tg_chart_unref (&map->chart);
}

static void
frame_cell (TgPatternsPage *self, guint group, guint test)
{
  TgChartArea *area = get_map_area (self);
  TgPatternMap *map = (TgPatternMap *) tg_chart_area_get_chart (area);
  const guint marked = tg_chart_area_get_mark (area);

  map->chosen_group = group;
  map->chosen_test = test;
  tg_chart_area_set_chart (area, &map->chart);
  if (gtk_widget_has_visible_focus (GTK_WIDGET (area)))
    tg_chart_area_set_mark (area, marked);
  for (guint row = 0; row < map->groups->len; row++)
    if (g_array_index (map->groups, guint, row) == group)
      tg_chart_rows_reveal (self->map, row);
}

static void
show_choice (TgPatternsPage *self)
{
  TgPatterns *patterns = get_shown (self)->patterns;
  const guint group = find_chosen_group (self);
  const TgPatternColumn *leading =
      group != TG_INDEX_NONE ? tg_patterns_get_leading_signal (patterns, group)->column : NULL;
  const guint test = self->chosen_test != TG_INDEX_NONE ? self->chosen_test
                     : leading != NULL                  ? tg_pattern_test_get_index (leading->test)
                                                        : 0;
  g_autoptr (TgChart) scores =
      tg_pattern_scores_chart_new (patterns, get_shown (self)->groups, group);

  tg_chart_view_set_chart (self->scores, scores);
  frame_cell (self, group, test);
  gtk_widget_set_visible (GTK_WIDGET (self->signal_view), group != TG_INDEX_NONE);
  if (group != TG_INDEX_NONE)
    tg_signal_view_show (self->signal_view, patterns, group, test);
  if (self->is_asked)
    tg_split_view_show_detail (self->split);
  self->is_asked = FALSE;
}

static const char *
get_lack (const TgPatterns *patterns)
{
  return tg_patterns_get_lack (patterns, TG_FAMILY_TRAIL) != NULL
             ? tg_patterns_get_lack (patterns, TG_FAMILY_VALUES)
             : NULL;
}

static void
choose (TgPatternsPage *self, const char *key, guint test)
{
  g_autofree char *previous = self->chosen_key;

  self->chosen_key = g_strdup (key);
  self->chosen_test = test;
  self->is_asked = TRUE;
  if (tg_scope_result_is_current (&self->result) && get_lack (get_shown (self)->patterns) == NULL)
    show_choice (self);
}

/* A heading chooses the group that stands out most in its test. */
static gboolean
on_cell_activated (TgPatternsPage *self, guint id)
{
  const TgMapCell cell = tg_map_cell_from_id (id);
  guint group = g_array_index (get_shown (self)->groups, guint, MAX (0, cell.row));

  TG_FOR_EACH (const guint, other, get_shown (self)->groups)
    if (cell.row < 0
        && tg_patterns_get_test_signal (get_shown (self)->patterns, cell.test, *other)->score
               > fmax (-1,
                       tg_patterns_get_test_signal (get_shown (self)->patterns, cell.test, group)
                           ->score))
      group = *other;
  choose (self, tg_cohort_get_group (get_cohort (self), group)->key,
          cell.test < tg_pattern_tests_get_count () ? cell.test : TG_INDEX_NONE);
  return TRUE;
}

static gboolean
on_dot_activated (TgPatternsPage *self, guint id)
{
  const TgChart *chart = tg_chart_area_get_chart (tg_chart_view_get_area (self->scores));

  choose (self,
          tg_cohort_get_group (get_cohort (self), tg_chart_get_listing (chart, id)->group)->key,
          TG_INDEX_NONE);
  return TRUE;
}

static char *
dup_summary (const Tested *tested, const TgFilter *filter)
{
  GString *text = g_string_new (NULL);
  guint n_red = 0, n_compared = 0;

  TG_FOR_EACH (const guint, group, tested->groups)
    {
      n_red += tg_patterns_get_leading_signal (tested->patterns, *group)->flag == TG_FLAG_RED;
      n_compared += tg_patterns_get_leading_signal (tested->patterns, *group)->column != NULL;
    }
  if (n_compared > 0)
    g_string_printf (text, _ ("Unlike their peers: %u of %u compared."), n_red, n_compared);
  if (n_compared > 0 && n_compared < tested->groups->len)
    tg_text_add_sentence (text,
                          ngettext ("%u more has too little data.", "%u more have too little data.",
                                    tested->groups->len - n_compared),
                          tested->groups->len - n_compared);
  if (n_compared > 0 && !tg_filter_is_empty (filter))
    tg_text_add_sentence (text, "%s",
                          _ ("The scope chooses the rows; each is still compared "
                             "with the whole study, on all its data."));
  return g_string_free (text, FALSE);
}

static gpointer
run_tests (const TgScope *scope, TgSplit by)
{
  Tested *tested = g_new (Tested, 1);
  g_autoptr (GHashTable) chosen = NULL;

  if (!tg_filter_is_empty (scope->filter))
    chosen = tg_filter_dup_chosen (scope->filter, tg_snapshot_get_measures (scope->snapshot), by);
  tested->patterns = tg_snapshot_get_patterns (scope->snapshot, tg_split_get_column (by));
  tested->groups = tg_patterns_list_groups (tested->patterns, chosen);
  return tested;
}

static void
show_patterns (gpointer page)
{
  TgPatternsPage *self = page;
  g_autofree char *summary = dup_summary (get_shown (self), self->result.scope->filter);
  const char *lack = get_lack (get_shown (self)->patterns);

  gtk_label_set_text (self->summary, summary);
  gtk_stack_set_visible_child_name (self->stack, lack != NULL ? "lack" : "patterns");
  if (lack != NULL)
    {
      g_autofree char *markup = g_markup_escape_text (_ (lack), -1);

      adw_status_page_set_description (self->lack, markup);
      return;
    }
  show_map (self);
  show_choice (self);
}

static void
test_if_stale (TgPatternsPage *self)
{
  TgScopeResult *result = &self->result;

  /* What another reader or an earlier delivery was shown must not linger. */
  if (result->scope == NULL || result->by != result->wanted_by
      || tg_snapshot_get_trail (result->scope->snapshot) != tg_session_get_trail (self->session))
    {
      gtk_stack_set_visible_child_name (self->stack, "busy");
      gtk_label_set_text (self->summary, "");
      tg_scope_result_clear (result);
    }
  tg_scope_result_update (result);
}

static void
show_signal (GtkWidget *widget, const char *action, GVariant *parameter)
{
  guint test = TG_INDEX_NONE;
  const char *by, *key, *id;

  g_variant_get (parameter, "(&s&s&s)", &by, &key, &id);
  for (guint i = 0; i < tg_pattern_tests_get_count (); i++)
    if (g_str_equal (tg_pattern_tests_get (i)->id, id))
      test = i;
  g_object_set (widget, "by", by, NULL);
  choose (TG_PATTERNS_PAGE (widget), key, test);
}

GtkWidget *
tg_patterns_page_new (TgSession *session)
{
  static const TgScopeTask task = { run_tests, tested_free, show_patterns };
  TgPatternsPage *self = g_object_new (tg_patterns_page_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_scope_result_init (&self->result, &task, self, session);
  tg_chart_view_set_session (self->scores, session);
  tg_chart_view_set_session (tg_chart_rows_get_view (self->map), session);
  tg_signal_view_set_session (self->signal_view, session);
  tg_session_watch (session, "rows", G_CALLBACK (test_if_stale), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (test_if_stale), self);
  return GTK_WIDGET (self);
}

static void
tg_patterns_page_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_string (value, tg_split_get_name (TG_PATTERNS_PAGE (object)->result.wanted_by));
}

static void
tg_patterns_page_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  TgPatternsPage *self = TG_PATTERNS_PAGE (object);
  const TgSplit by =
      g_strcmp0 (g_value_get_string (value), "user") == 0 ? TG_SPLIT_USER : TG_SPLIT_SITE;

  if (self->result.wanted_by == by)
    return;
  self->result.wanted_by = by;
  self->is_asked = FALSE;
  g_clear_pointer (&self->chosen_key, g_free);
  test_if_stale (self);
  g_object_notify_by_pspec (object, by_property);
}

static void
tg_patterns_page_finalize (GObject *object)
{
  TgPatternsPage *self = TG_PATTERNS_PAGE (object);

  tg_scope_result_clear (&self->result);
  g_free (self->chosen_key);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tg_patterns_page_parent_class)->finalize (object);
}

static void
tg_patterns_page_class_init (TgPatternsPageClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = tg_patterns_page_get_property;
  object_class->set_property = tg_patterns_page_set_property;
  object_class->finalize = tg_patterns_page_finalize;
  by_property =
      g_param_spec_string ("by", NULL, NULL, "site",
                           G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS);
  g_object_class_install_property (object_class, 1, by_property);
  g_type_ensure (TG_TYPE_CHART_VIEW);
  g_type_ensure (TG_TYPE_EXPORT_BUTTON);
  g_type_ensure (TG_TYPE_CHART_ROWS);
  g_type_ensure (TG_TYPE_SIGNAL_VIEW);
  g_type_ensure (TG_TYPE_SPLIT_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/patterns/patterns-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgPatternsPage, stack);
  gtk_widget_class_bind_template_child (widget_class, TgPatternsPage, summary);
  gtk_widget_class_bind_template_child (widget_class, TgPatternsPage, lack);
  gtk_widget_class_bind_template_child (widget_class, TgPatternsPage, split);
  gtk_widget_class_bind_template_child (widget_class, TgPatternsPage, scores);
  gtk_widget_class_bind_template_child (widget_class, TgPatternsPage, map);
  gtk_widget_class_bind_template_child (widget_class, TgPatternsPage, signal_view);
  gtk_widget_class_bind_template_child (widget_class, TgPatternsPage, export_button);
  gtk_widget_class_bind_template_callback (widget_class, test_if_stale);
  gtk_widget_class_bind_template_callback (widget_class, gtk_spinner_start);
  gtk_widget_class_bind_template_callback (widget_class, gtk_spinner_stop);
  gtk_widget_class_bind_template_callback (widget_class, on_dot_activated);
  gtk_widget_class_install_property_action (widget_class, "patterns.by", "by");
  gtk_widget_class_install_action (widget_class, "patterns.show-signal", "(sss)", show_signal);
}

static void
tg_patterns_page_init (TgPatternsPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->chosen_test = TG_INDEX_NONE;
  g_signal_connect_swapped (tg_chart_rows_get_view (self->map), "mark-activated",
                            G_CALLBACK (on_cell_activated), self);
  tg_export_button_set_source (self->export_button, dup_export, self);
}
