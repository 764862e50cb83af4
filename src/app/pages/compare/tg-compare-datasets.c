/* A dataset against an earlier delivery of it, or against the replayed trail. */
#include "analysis/compare/tg-deliveries.h"
#include "analysis/compare/tg-transfer.h"
#include "app/pages/compare/tg-comparison.h"
#include "app/pages/compare/tg-moment-entry.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

/* The first choice under "against"; the datasets follow it. */
#define THE_TRAIL 0

/* A longer dataset is not searched just to choose the one to show first. */
#define MOST_ROWS_TRIED 20000

typedef struct
{
  GtkWidget *controls, *key_part, *moment_part;
  GtkDropDown *dataset, *against;
  GtkLabel *key_label;
  GtkBox *key_choices;
  TgMomentEntry *moment;

  const TgStudy *study;
  gboolean has_key; /* The choices are those of the present pair. */
} Datasets;

static const TgDataset *
get_dataset (const Datasets *state, guint index)
{
  return index < tg_trail_get_n_datasets (state->study->trail)
             ? tg_trail_get_dataset (state->study->trail, index)
             : NULL;
}

static void
on_against_chosen (TgComparison *self)
{
  ((Datasets *) tg_comparison_get_state (self))->has_key = FALSE;
  tg_comparison_restart (self);
}

static void
on_dataset_chosen (TgComparison *self)
{
  const Datasets *state = tg_comparison_get_state (self);
  const TgDataset *dataset = get_dataset (state, gtk_drop_down_get_selected (state->dataset));
  const TgDataset *earlier;
  guint against = THE_TRAIL;

  if (dataset == NULL)
    return;
  earlier = tg_dataset_find_earlier (state->study->trail, dataset);
  while (earlier != NULL && get_dataset (state, against++) != earlier)
    continue;
  tg_moment_entry_set_when (state->moment, tg_transfer_get_when (state->study->trail, dataset));
  gtk_drop_down_set_selected (state->against, against);
  on_against_chosen (self);
}

static void
build (TgComparison *self, GtkBuilder *builder)
{
  *(Datasets *) tg_comparison_get_state (self) = (Datasets){
    .controls = tg_comparison_bind (self, builder, "controls", NULL, NULL),
    .key_part = tg_comparison_bind (self, builder, "key_part", NULL, NULL),
    .moment_part = tg_comparison_bind (self, builder, "moment_part", NULL, NULL),
    .dataset = tg_comparison_bind (self, builder, "dataset", "notify::selected",
                                   G_CALLBACK (on_dataset_chosen)),
    .against = tg_comparison_bind (self, builder, "against", "notify::selected",
                                   G_CALLBACK (on_against_chosen)),
    .key_label = tg_comparison_bind (self, builder, "key_label", NULL, NULL),
    .key_choices = tg_comparison_bind (self, builder, "key_choices", NULL, NULL),
    .moment =
        tg_comparison_bind (self, builder, "moment", "chosen", G_CALLBACK (tg_comparison_restart)),
  };
}

/* The latest that was delivered before, else that fits the trail, else that is no reference. */
static guint
choose_first (const TgStudy *study)
{
  guint best = 0, best_worth = 0;

  for (guint i = 0; i < tg_trail_get_n_datasets (study->trail); i++)
    {
      const TgDataset *dataset = tg_trail_get_dataset (study->trail, i);
      const guint worth = tg_dataset_get_role (dataset) != NULL                     ? 0
                          : tg_dataset_find_earlier (study->trail, dataset) != NULL ? 3
                          : tg_dataset_get_n_rows (dataset) > MOST_ROWS_TRIED
                              ? 2
                              : 1 + (guint) tg_transfer_check (study, dataset, NULL);

      if (worth >= best_worth)
        {
          best = i;
          best_worth = worth;
        }
    }
  return best;
}

static void
reset (TgComparison *self, const TgStudy *study)
{
  Datasets *state = tg_comparison_get_state (self);
  g_autoptr (GtkStringList) datasets = gtk_string_list_new (NULL);
  g_autoptr (GtkStringList) others =
      gtk_string_list_new ((const char *const[]){ _ ("The audit trail"), NULL });

  state->study = study;
  for (guint i = 0; i < tg_trail_get_n_datasets (study->trail); i++)
    {
      gtk_string_list_append (datasets, tg_dataset_get_name (get_dataset (state, i)));
      gtk_string_list_append (others, tg_dataset_get_name (get_dataset (state, i)));
    }
  tg_moment_entry_fill (state->moment, study, _ ("Replay the trail to"));
  gtk_widget_set_visible (state->controls, tg_trail_get_n_datasets (study->trail) > 0);
  gtk_drop_down_set_model (state->against, G_LIST_MODEL (others));
  gtk_drop_down_set_model (state->dataset, G_LIST_MODEL (datasets));
  gtk_drop_down_set_selected (state->dataset, choose_first (study));
  on_dataset_chosen (self);
}

static GStrv
dup_chosen_key (const Datasets *state)
{
  g_autoptr (GStrvBuilder) key = g_strv_builder_new ();

  for (GtkWidget *choice = gtk_widget_get_first_child (GTK_WIDGET (state->key_choices));
       choice != NULL; choice = gtk_widget_get_next_sibling (choice))
    if (gtk_check_button_get_active (GTK_CHECK_BUTTON (choice)))
      g_strv_builder_add (key, gtk_check_button_get_label (GTK_CHECK_BUTTON (choice)));
  return g_strv_builder_end (key);
}

static gboolean
ask (TgComparison *self, TgComparisonJob *job, GError **error)
{
  const Datasets *state = tg_comparison_get_state (self);

  job->pair[0] = get_dataset (state, gtk_drop_down_get_selected (state->against) - 1);
  job->pair[1] = get_dataset (state, gtk_drop_down_get_selected (state->dataset));
  job->to = g_strdup (tg_moment_entry_get_when (state->moment));
  job->key = state->has_key ? dup_chosen_key (state) : NULL;
  gtk_widget_set_visible (state->key_part, job->pair[0] != NULL);
  gtk_widget_set_visible (state->moment_part, job->pair[0] == NULL);
  return job->pair[1] != NULL
         || tg_fail (error, TG_ERROR_NOT_FOUND,
                     _ ("The case holds no datasets. Add the transferred datasets, such as SDTM "
                        "files, to compare them with each other or with the trail."));
}

static gboolean
answer (TgComparisonJob *job, const TgProgress *progress, GError **error)
{
  const TgDataset *earlier = job->pair[0], *later = job->pair[1];
  TgMoment moment;

  if (earlier != NULL && job->key == NULL)
    job->key = tg_deliveries_propose_key (earlier, later);
  if (job->unscoped == NULL && earlier != NULL)
    job->unscoped =
        tg_deliveries_compare (job->study, earlier, later, (const char *const *) job->key, error);
  else if (job->unscoped == NULL && tg_moment_parse (job->study, job->to, TRUE, &moment, error))
    job->unscoped = tg_transfer_compare (job->study, later, moment, error);
  if (job->unscoped != NULL)
    job->sheet = tg_sheet_narrow (job->unscoped, job->filter);
  return job->sheet != NULL;
}

static void
list_key_choices (TgComparison *self, Datasets *state, const TgComparisonJob *job)
{
  tg_box_clear (state->key_choices);
  for (guint i = 0; i < tg_dataset_get_n_columns (job->pair[1]); i++)
    {
      const char *name = tg_dataset_get_column (job->pair[1], i)->name;
      GtkWidget *choice;

      if (tg_dataset_find_column (job->pair[0], name) < 0)
        continue;
      choice = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", name, "active",
                             g_strv_contains ((const char *const *) job->key, name), NULL);
      g_signal_connect_object (choice, "toggled", G_CALLBACK (tg_comparison_restart), self,
                               G_CONNECT_SWAPPED);
      gtk_box_append (state->key_choices, choice);
    }
  state->has_key = TRUE;
}

static guint
show (TgComparison *self, TgComparisonJob *job)
{
  Datasets *state = tg_comparison_get_state (self);

  if (job->pair[0] != NULL && job->key != NULL)
    {
      g_autofree char *names = g_strjoinv (", ", job->key);

      gtk_label_set_text (state->key_label, *names != '\0' ? names : _ ("No key"));
      if (!state->has_key)
        list_key_choices (self, state, job);
    }
  return 0;
}

const TgComparisonKind tg_compare_datasets = {
  .name = "datasets",
  .title = N_ ("Datasets"),
  .explanation = N_ ("A dataset against another delivery, or against the trail"),
  .state_size = sizeof (Datasets),
  .build = build,
  .reset = reset,
  .ask = ask,
  .answer = answer,
  .show = show,
};
