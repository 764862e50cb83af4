/* A check that flags what lies some SD from the mean also fires in a flawless study. Its findings
 * are put down to chance if they are no more than its model predicts. Those too extreme for chance
 * stay out, and so do those of a user or a site that has more than its share. */
#include "analysis/checks/tg-durations.h"
#include "analysis/episodes/tg-outline-private.h"

/* A finding is too extreme, and an owner has too many, if chance gives such in fewer studies. */
#define RARE 0.05

/* And the findings are too many. */
#define VERY_RARE 0.01

#define FEWEST_FOR_CLUSTER 3

static const TgColumn owners[] = { TG_COLUMN_SITE, TG_COLUMN_USER };

typedef struct
{
  double expected;
  guint found;
} Share;

typedef struct
{
  const TgStudy *study;
  const char *check;
  double limit;                         /* In SD. */
  double expected;                      /* In the whole study. */
  Share *shares[G_N_ELEMENTS (owners)]; /* By code. */

  guint n_trials;
  TgDurationNorm *norms;
  double repeats; /* The share of changed fields that were changed again. */
} Model;

static Share *
get_share (const Model *self, gsize owner, TgRow row)
{
  return &self->shares[owner][tg_study_get_code (self->study, row, owners[owner])];
}

static void
add_trial (Model *self, TgRow row, double probability)
{
  self->n_trials++;
  self->expected += probability;
  for (gsize i = 0; i < G_N_ELEMENTS (owners); i++)
    get_share (self, i, row)->expected += probability;
}

/* Log durations are normal. */
static void
fit_durations (Model *self)
{
  const double probability = erfc (self->limit / G_SQRT2);

  self->norms = tg_duration_norms_new (self->study);
  TG_FOR_EACH (const TgAssessment, assessment, self->study->assessments)
    if (tg_assessment_is_timed (assessment, self->study))
      add_trial (self, assessment->completed, probability);
}

/* The plan's range is a rule, and chance does not excuse breaking it. */
static double
weigh_duration (const Model *self, const TgFinding *finding)
{
  const TgAssessment assessment = { .started = g_array_index (finding->rows, TgRow, 0),
                                    .completed = finding->key_row };
  const TgDurationNorm *norm =
      &self->norms[tg_study_get_code (self->study, assessment.started, TG_COLUMN_FORM)];

  if (tg_duration_norm_excludes (norm, &assessment, self->study))
    return 0;
  return erfc (tg_duration_norm_get_distance (norm, &assessment, self->study)
               / tg_spread_get_sd (norm->logs) / G_SQRT2);
}

static guint
count_changes (const TgStudy *study, guint field, TgRow *last)
{
  guint count = 0;

  TG_FOR_EACH_ROW (row, tg_study_get_history (study, field))
    if (tg_event_type_is_change (tg_events_get_type (study->events, row)))
      {
        *last = row;
        count++;
      }
  return count;
}

/* Each change is as likely to be followed by another as a field's first is. */
static void
fit_changes (Model *self)
{
  const TgStudy *study = self->study;
  const double fewest = tg_plan_get_number (study->plan, self->check, "count");
  g_autofree TgSpread *spreads = g_new0 (TgSpread, study->items->len);
  guint n_repeated = 0;
  TgRow last = TG_ROW_NONE;

  TG_FOR_EACH_FIELD (field, study, study->changed_fields)
    {
      const guint count = count_changes (study, *field, &last);

      tg_spread_add (&spreads[tg_study_get_item_index (study, *field)], count);
      n_repeated += count > 1;
    }
  self->repeats = (double) n_repeated / study->changed_fields->len;
  TG_FOR_EACH_FIELD (field, study, study->changed_fields)
    {
      TgSpread spread = spreads[tg_study_get_item_index (study, *field)];
      double most;

      spread.count = tg_study_get_item (study, *field)->n_fields;
      most = floor (tg_spread_get_mean (spread) + self->limit * tg_spread_get_sd (spread));
      if (count_changes (study, *field, &last) > 0)
        add_trial (self, last, pow (self->repeats, fmax (fewest - 1, most)));
    }
}

static double
weigh_changes (const Model *self, const TgFinding *finding)
{
  return pow (self->repeats, finding->rows->len - 1.0);
}

typedef struct
{
  const char *check;
  void (*fit) (Model *self);

  /* The probability that one trial is so extreme. */
  double (*weigh) (const Model *self, const TgFinding *finding);
} Method;

static const Method methods[] = {
  { "duration-outlier", fit_durations, weigh_duration },
  { "excessive-changes", fit_changes, weigh_changes },
};

/* Poisson's probability of @count or more. */
static double
get_tail (guint count, double expected)
{
  double term = exp (count * log (expected) - expected - lgamma (count + 1.0)), sum = 0;

  if (count <= expected)
    return 1;
  for (guint k = count + 1; term > sum * DBL_EPSILON; k++)
    {
      sum += term;
      term *= expected / k;
    }
  return sum;
}

static gboolean
is_in_cluster (const Model *self, TgRow row)
{
  for (gsize i = 0; i < G_N_ELEMENTS (owners); i++)
    {
      const Share *share = get_share (self, i, row);

      if (share->found >= FEWEST_FOR_CLUSTER
          && get_tail (share->found, share->expected)
                     * (tg_study_count_codes (self->study, owners[i]) - TG_CODE_EMPTY)
                 < RARE)
        return TRUE;
    }
  return FALSE;
}

/* @found has the indices of the check's findings. */
static void
gather_scattered (TgSorting *sorting, const Method *method, const Model *model, const GArray *found)
{
  g_autoptr (GArray) lone = g_array_new (FALSE, FALSE, sizeof (guint));
  guint n_scattered = 0, outline;

  TG_FOR_EACH (const guint, index, found)
    {
      const TgFinding *finding = sorting->findings[*index];

      if (is_in_cluster (model, finding->key_row)
          || !(method->weigh (model, finding) * model->n_trials >= RARE))
        continue;
      n_scattered++;
      if (tg_sorting_is_free_act (sorting, *index) && sorting->nexts[*index] == TG_INDEX_NONE)
        g_array_append_val (lone, *index);
    }
  if (lone->len < 2 || get_tail (n_scattered, model->expected) < VERY_RARE)
    return;
  outline = tg_sorting_add_outline (
      sorting, (TgOutline){ .kind = TG_EPISODE_CHANCE, .expected = model->expected },
      g_array_index (lone, guint, 0), &method->check, 1);
  TG_FOR_EACH (const guint, index, lone)
    sorting->indices[*index] = outline;
}

static void
apply_method (TgSorting *sorting, const Method *method)
{
  const TgCheck *check = tg_checks_find (method->check);
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (guint));
  Model model = { .study = sorting->study,
                  .check = method->check,
                  .limit = tg_plan_get_number (sorting->study->plan, method->check, "sd") };

  for (guint i = 0; i < sorting->n_standing; i++)
    {
      const TgFinding *finding = sorting->findings[i];

      if (finding->check == check && finding->rows->len > 0 && finding->key_row != TG_ROW_NONE)
        g_array_append_val (found, i);
    }
  if (found->len < 2)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (owners); i++)
    {
      model.shares[i] = g_new0 (Share, tg_study_count_codes (model.study, owners[i]));
      TG_FOR_EACH (const guint, index, found)
        get_share (&model, i, sorting->findings[*index]->key_row)->found++;
    }
  method->fit (&model);
  gather_scattered (sorting, method, &model, found);
  for (gsize i = 0; i < G_N_ELEMENTS (owners); i++)
    g_free (model.shares[i]);
  g_free (model.norms);
}

void
tg_sorting_find_chance (TgSorting *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (methods); i++)
    apply_method (self, &methods[i]);
}
