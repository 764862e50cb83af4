#include "app/pages/sources/tg-fitness-view.h"

#include "analysis/fitness/tg-fitness.h"
#include "app/models/tg-work.h"
#include "app/widgets/tg-text-question.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/profiles/tg-profile-words.h"

#define MOST_LINES_OF_A_TOPIC 50
#define LINE_HEIGHT 24

G_DECLARE_FINAL_TYPE (TgFitnessView, tg_fitness_view, TG, FITNESS_VIEW, AdwBin)

struct _TgFitnessView
{
  AdwBin parent_instance;

  GtkLabel *period;
  GtkBox *first_column;
  GtkBox *second_column;

  TgSession *session;
  TgTrail *trail; /* That @fitness is of, or is being worked out for. */
  TgFitness *fitness;
  GCancellable *working;
};

G_DEFINE_FINAL_TYPE (TgFitnessView, tg_fitness_view, ADW_TYPE_BIN)

static const TgFitnessLine *
get_line (const TgFitnessView *self, guint index)
{
  return &g_array_index (self->fitness->lines, TgFitnessLine, index);
}

static void
open_events (TgFitnessView *self, GtkButton *button)
{
  tg_session_go (self->session, "events", get_line (self, tg_button_get_number (button))->filter);
}

static void
apply_aliases (TgSession *session, TgMapping *mapping)
{
  TgOpening *opening = tg_opening_new (TG_OPENING_REREAD, (const char *const[]){ NULL },
                                       tg_session_get_case (session));

  opening->options.mapping = tg_mapping_ref (mapping);
  tg_session_request_change (session, opening);
}

typedef struct
{
  TgColumn column;
  char spelling[];
} Stray;

static void
join (GtkWidget *window, const char *key, gpointer data)
{
  const Stray *stray = data;
  g_autoptr (TgMapping) mapping = tg_mapping_new ();

  tg_aliases_set (mapping->aliases, stray->column, stray->spelling, key);
  apply_aliases (tg_session_find (window), mapping);
}

static void
ask_to_join (TgFitnessView *self, GtkButton *button)
{
  const TgFitnessLine *line = get_line (self, tg_button_get_number (button));
  g_autofree char *heading = g_strdup_printf (_ ("What Does “%s” Stand For?"), line->name);
  const TgTextQuestion question = {
    .heading = heading,
    .body = _ ("It is then read as that id in every file. Events keep the spelling that they had "
               "among their details."),
    .hint = tg_column_get_title (line->column),
    .initial = line->likely,
    .accept = _ ("_Match"),
  };
  Stray *stray = g_malloc (sizeof (Stray) + strlen (line->name) + 1);

  stray->column = line->column;
  g_stpcpy (stray->spelling, line->name);
  tg_ask_text (GTK_WIDGET (self), &question, join, stray, g_free);
}

static void
join_likely (TgFitnessView *self)
{
  g_autoptr (TgMapping) mapping = tg_mapping_new ();

  for (guint i = 0; i < self->fitness->lines->len; i++)
    if (get_line (self, i)->likely != NULL)
      tg_aliases_set (mapping->aliases, get_line (self, i)->column, get_line (self, i)->name,
                      get_line (self, i)->likely);
  apply_aliases (self->session, mapping);
}

/* A share is rounded towards what is lacking, so that 100% means all. */
static char *
dup_figure (const TgFitnessLine *line)
{
  g_autofree char *count = tg_text_format_count (line->count);
  g_autofree char *lacking = tg_text_format_count (line->total - line->count);

  if (line->topic == TG_FITNESS_KIND && line->count == 0)
    return g_strdup (_ ("Absent"));
  if (line->topic == TG_FITNESS_UNJOINED && line->count == 0)
    return g_strdup ("");
  if (line->topic != TG_FITNESS_SHARE)
    return g_steal_pointer (&count);
  if (line->total == 0)
    return g_strdup (_ ("None to judge"));
  if (line->count == line->total)
    return g_strdup (_ ("All"));
  return g_strdup_printf (_ ("%u%%; %s without"), (guint) (100 * line->count / line->total),
                          lacking);
}

static void
add_line (TgFitnessView *self, GtkBox *card, guint index)
{
  const TgFitnessLine *line = get_line (self, index);
  const gboolean is_share = line->topic == TG_FITNESS_SHARE;
  const gboolean opens =
      line->filter != NULL && (is_share ? line->count < line->total : line->count > 0);
  const gboolean is_lacking = is_share ? opens : line->topic == TG_FITNESS_KIND && line->count == 0;
  GtkBox *whole = tg_box_add_box (card, GTK_ORIENTATION_HORIZONTAL, 4, NULL);
  GtkBox *row = tg_box_add_box (
      opens ? tg_box_add_link (whole, G_CALLBACK (open_events), self, index) : whole,
      GTK_ORIENTATION_HORIZONTAL, 8, opens ? NULL : "count");
  g_autofree char *figure = dup_figure (line);
  g_autofree char *label = line->likely != NULL
                               ? g_strdup_printf (_ ("%s. Likely %s"), line->label, line->likely)
                               : g_strdup (line->label);

  gtk_widget_set_size_request (GTK_WIDGET (row), -1, LINE_HEIGHT);
  gtk_widget_set_hexpand (tg_box_add_label (row, label, NULL), TRUE);
  g_object_set (tg_box_add_label (row, figure, is_lacking ? "numeric warning" : "numeric"), "wrap",
                FALSE, NULL);
  gtk_box_append (row, gtk_image_new_from_icon_name (opens ? "go-next-symbolic" : NULL));
  if (line->topic == TG_FITNESS_UNJOINED)
    tg_box_add_button (whole, _ ("Match…"), "flat", G_CALLBACK (ask_to_join), self, index);
}

static void
add_topic (TgFitnessView *self, GtkBox *column, TgFitnessTopic topic)
{
  GtkBox *section = tg_box_add_box (column, GTK_ORIENTATION_VERTICAL, 6, NULL);
  GtkBox *card;
  guint n_lines = 0;
  guint n_likely = 0;
  g_autofree char *more = NULL;
  g_autofree char *join_all = NULL;

  tg_box_add_label (section, tg_fitness_topic_get_title (topic), "heading");
  card = tg_box_add_box (section, GTK_ORIENTATION_VERTICAL, 0, "card account");
  for (guint i = 0; i < self->fitness->lines->len; i++)
    if (get_line (self, i)->topic == topic)
      {
        n_likely += get_line (self, i)->likely != NULL;
        if (n_lines++ < MOST_LINES_OF_A_TOPIC)
          add_line (self, card, i);
      }

  more = g_strdup_printf (_ ("The first %d of %u are shown."), MOST_LINES_OF_A_TOPIC, n_lines);
  join_all = g_strdup_printf (_ ("_Match the %u Likely Ones"), n_likely);
  if (n_lines == 0 || n_lines > MOST_LINES_OF_A_TOPIC)
    tg_box_add_label (card, n_lines == 0 ? _ ("None") : more, "count dim-label");
  if (n_likely > 1)
    gtk_widget_set_halign (
        tg_box_add_button (section, join_all, NULL, G_CALLBACK (join_likely), self, 0),
        GTK_ALIGN_END);
}

static void
show_period (TgFitnessView *self)
{
  g_autoptr (GString) days = g_string_new (NULL);
  g_autofree char *text = NULL;

  if (self->fitness->first != TG_TIME_NONE)
    {
      tg_days_append (days, (TgPeriod){ tg_time_get_day (self->fitness->first),
                                        tg_time_get_day (self->fitness->last) });
      text = g_strdup_printf (_ ("The trail covers %s"), days->str);
    }
  gtk_label_set_text (self->period, text != NULL ? text : _ ("The case has no dated events"));
}

typedef struct
{
  TgTrail *trail;
  TgFitness *fitness;
} Job;

static gboolean
run_job (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  job->fitness = tg_fitness_new (job->trail);
  return TRUE;
}

static void
free_job (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->fitness, tg_fitness_free);
  tg_trail_unref (job->trail);
  g_free (job);
}

static void
show_fitness (gpointer owner, gpointer job, const GError *error)
{
  TgFitnessView *self = owner;

  self->fitness = g_steal_pointer (&((Job *) job)->fitness);
  show_period (self);
  add_topic (self, self->first_column, TG_FITNESS_KIND);
  add_topic (self, self->first_column, TG_FITNESS_RECORDS);
  add_topic (self, self->second_column, TG_FITNESS_SHARE);
  add_topic (self, self->second_column, TG_FITNESS_ACTION);
  add_topic (self, self->second_column, TG_FITNESS_UNJOINED);
}

static void
refresh (TgFitnessView *self)
{
  static const TgWork work = { run_job, show_fitness, NULL, free_job };
  TgTrail *trail = tg_snapshot_get_trail (tg_session_get_snapshot (self->session));
  Job *job;

  if (trail == self->trail || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  tg_box_clear (self->first_column);
  tg_box_clear (self->second_column);
  gtk_label_set_text (self->period, _ ("Looking through the trail…"));
  g_clear_pointer (&self->fitness, tg_fitness_free);
  g_clear_pointer (&self->trail, tg_trail_unref);
  self->trail = tg_trail_ref (trail);
  job = g_new0 (Job, 1);
  job->trail = tg_trail_ref (trail);
  tg_work_start (&work, self, job, &self->working);
}

GtkWidget *
tg_fitness_view_new (TgSession *session)
{
  TgFitnessView *self = g_object_new (tg_fitness_view_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_session_watch (session, "snapshot", G_CALLBACK (refresh), self);
  g_signal_connect_after (self, "map", G_CALLBACK (refresh), NULL);
  return GTK_WIDGET (self);
}

static void
tg_fitness_view_finalize (GObject *object)
{
  TgFitnessView *self = TG_FITNESS_VIEW (object);

  g_clear_object (&self->working);
  g_clear_pointer (&self->fitness, tg_fitness_free);
  g_clear_pointer (&self->trail, tg_trail_unref);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tg_fitness_view_parent_class)->finalize (object);
}

static void
tg_fitness_view_class_init (TgFitnessViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_fitness_view_finalize;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/sources/fitness-view.ui");
  gtk_widget_class_bind_template_child (widget_class, TgFitnessView, period);
  gtk_widget_class_bind_template_child (widget_class, TgFitnessView, first_column);
  gtk_widget_class_bind_template_child (widget_class, TgFitnessView, second_column);
}

static void
tg_fitness_view_init (TgFitnessView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
