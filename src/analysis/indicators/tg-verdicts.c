/* Every cell is tested first. The flags follow once the whole card's tests can be counted. */
#include "analysis/indicators/tg-verdicts.h"

#include "analysis/statistics/tg-many-tests.h"
#include "analysis/statistics/tg-peers.h"

#include <math.h>

/* The sum of a few counts, each plus the first and to the power of the second, is about normal. */
#define OFFSET 0.375
#define POWER 0.8

/* Sites always differ in their rates, even where few peers happen to agree. */
#define LEAST_ERRORS 1.5

/* A group whose t is beyond this does not count towards the value that others are held against. */
#define STANDS_OUT 4

/* Lags are whole days, so a smaller difference may be only the hour of the work. */
#define LEAST_DAYS 1

typedef struct
{
  double ratio, occurrences, denominator, subjects;
} Least;

/* The groups of one class, on one indicator. */
typedef struct
{
  TgIndicatorId id;
  const TgIndicator *indicator;
  const Least *least;
  guint n_members;
  TgScore **scores;
  TgMoments *subjects; /* Of the number that each subject is reduced to. */
  TgPeerComparison *comparisons;
  TgRatio total, usual; /* The second is without those that stand out. */
  TgMoments all_subjects;
} Column;

/* Honest sites differ by factors. These scales make that spread, and chance, about even. */
static double
reduce (const Column *self, TgRatio part)
{
  if (self->indicator->kind == TG_KIND_MEAN)
    return asinh (part.y / part.n);
  return pow ((part.y + OFFSET) / (part.n * self->total.y / self->total.n + OFFSET), POWER);
}

/* In a share or a rate a subject weighs as much as its denominator, as it does in the value.
 * @members gives each group's place in the column. */
static void
gather_subjects (const Column *self, const GArray *parts, const guint32 *members)
{
  typedef struct
  {
    double w, wu, ww, wwu, wwuu;
  } Sums;
  g_autofree Sums *sums = g_new0 (Sums, self->n_members);

  TG_FOR_EACH (const TgPart, part, parts)
    if (part->group != TG_INDEX_NONE && members[part->group] != TG_INDEX_NONE && part->ratio.n > 0)
      {
        const double u = reduce (self, part->ratio);
        const double w = self->indicator->kind == TG_KIND_MEAN ? 1 : part->ratio.n;
        Sums *own = &sums[members[part->group]];

        *own = (Sums){ own->w + w, own->wu + w * u, own->ww + w * w, own->wwu + w * w * u,
                       own->wwuu + w * w * u * u };
        self->subjects[members[part->group]].count++;
      }
  for (guint i = 0; i < self->n_members; i++)
    if (sums[i].w > 0)
      {
        const double mean = sums[i].wu / sums[i].w;
        const double squares = sums[i].wwuu - 2 * mean * sums[i].wwu + mean * mean * sums[i].ww;

        self->subjects[i].mean = mean;
        self->subjects[i].squares = MAX (0, squares) * pow (self->subjects[i].count / sums[i].w, 2);
      }
}

static gboolean
has_enough (const Column *self, double n_subjects, double denominator)
{
  return self->indicator->kind == TG_KIND_MEAN ? n_subjects >= self->least->subjects
                                               : denominator >= self->least->denominator;
}

static gboolean
stands_out (const Column *self, guint member)
{
  return fabs (self->comparisons[member].t) > STANDS_OUT;
}

static TgRatio
subtract (TgRatio all, TgRatio part)
{
  return (TgRatio){ all.y - part.y, all.n - part.n };
}

static double
test_exactly (const Column *self, guint member)
{
  const TgRatio own = self->scores[member]->sum.ratio;
  const TgRatio others = stands_out (self, member) ? self->usual : subtract (self->usual, own);
  const TgMoments subjects = self->subjects[member];
  const TgMoments rest = tg_moments_get_rest (self->all_subjects, subjects);
  const TgWorry worry = self->indicator->worry;

  if (self->indicator->kind == TG_KIND_MEAN)
    {
      const double log_p = tg_test_welch (subjects, rest);

      /* Samples that differ and do not vary leave no doubt. */
      return tg_worry_face (worry, isnan (log_p) ? log (G_MINDOUBLE) : log_p,
                            subjects.mean < rest.mean);
    }
  return tg_worry_face (worry,
                        self->indicator->kind == TG_KIND_SHARE ? tg_test_fisher (own, others)
                                                               : tg_test_poisson (own, others),
                        own.y * others.n < others.y * own.n);
}

static gboolean
matters (const Column *self, TgRatio own, double peers)
{
  const TgIndicator *indicator = self->indicator;
  const double value = own.y / own.n;
  const gboolean is_high = indicator->worry != TG_WORRY_LOW && value > peers
                           && value >= self->least->ratio * MAX (peers, 0);
  const gboolean is_low =
      indicator->worry != TG_WORRY_HIGH && value < peers && value * self->least->ratio <= peers;

  if (indicator->kind != TG_KIND_MEAN)
    return (is_high && own.y >= self->least->occurrences)
           || (is_low && peers * own.n - own.y >= self->least->occurrences);
  return (is_high || is_low) && own.n >= self->least->occurrences
         && (self->id == TG_INDICATOR_ASSESSMENT_DURATION || value - peers >= LEAST_DAYS);
}

/* Of the other groups that have enough to be judged; NAN if none has. */
static double
find_median (const Column *self, guint member)
{
  g_autoptr (GArray) values = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 0; i < self->n_members; i++)
    if (i != member && has_enough (self, self->subjects[i].count, self->scores[i]->sum.ratio.n))
      g_array_append_val (values, (double){ tg_ratio_get_value (self->scores[i]->sum.ratio) });
  if (values->len == 0)
    return NAN;
  g_array_sort (values, tg_compare_doubles);
  return (g_array_index (values, double, (values->len - 1) / 2)
          + g_array_index (values, double, values->len / 2))
         / 2;
}

/* Among a few groups none can be seen to stand out, so one odd group moves the others' pooled
 * value. A group that is like most of the rest must not be flagged for that. */
static gboolean
differs_from_most (const Column *self, guint member)
{
  const double median = find_median (self, member);

  return isnan (median) || matters (self, self->scores[member]->sum.ratio, median);
}

static void
test_member (const Column *self, guint member)
{
  const TgRatio own = self->scores[member]->sum.ratio;
  const TgRatio others = stands_out (self, member) ? self->usual : subtract (self->usual, own);
  const double n_subjects = self->subjects[member].count;
  TgCellVerdict *verdict = &self->scores[member]->verdict;

  verdict->peers = tg_ratio_get_value (others);
  if (!has_enough (self, n_subjects, own.n))
    return;
  verdict->ground = TG_GROUND_NO_PEERS;
  if (others.n <= 0 || !has_enough (self, self->all_subjects.count - n_subjects, others.n))
    return;
  verdict->matters = matters (self, own, verdict->peers);
  verdict->log_p = self->comparisons[member].log_p;
  verdict->ground = isnan (verdict->log_p) ? TG_GROUND_EXACT : TG_GROUND_PEERS;
  if (verdict->ground == TG_GROUND_EXACT && verdict->matters)
    verdict->matters = differs_from_most (self, member);

  /* Where no group could have enough occurrences, no test is made, and none is paid for. */
  if (self->indicator->kind != TG_KIND_MEAN && self->total.y < self->least->occurrences)
    verdict->log_p = NAN;
  else if (verdict->ground == TG_GROUND_EXACT)
    verdict->log_p = test_exactly (self, member);

  /* Student's t flatters rare events, so a count must also be beyond chance by itself. */
  else if (self->indicator->kind != TG_KIND_MEAN && verdict->log_p < log (TG_Q_AMBER))
    verdict->log_p = fmax (verdict->log_p, test_exactly (self, member));
}

static void
test_column (GArray *groups, TgRoleClass class, TgIndicatorId id, const GArray *parts,
             const Least *least)
{
  g_autofree TgScore **scores = g_new (TgScore *, groups->len + 1);
  g_autofree TgMoments *subjects = g_new0 (TgMoments, groups->len + 1);
  g_autofree TgPeerComparison *comparisons = g_new (TgPeerComparison, groups->len + 1);
  g_autofree guint32 *members = g_new (guint32, groups->len + 1);
  Column self = { .id = id,
                  .indicator = tg_indicator_get (id),
                  .least = least,
                  .scores = scores,
                  .subjects = subjects,
                  .comparisons = comparisons };

  for (guint i = 0; i < groups->len; i++)
    {
      TgScoredGroup *group = &g_array_index (groups, TgScoredGroup, i);
      const TgRatio own = group->scores[id].sum.ratio;

      members[i] = group->class == class && own.n > 0 ? self.n_members : TG_INDEX_NONE;
      if (members[i] == TG_INDEX_NONE)
        continue;
      scores[self.n_members++] = &group->scores[id];
      self.total = (TgRatio){ self.total.y + own.y, self.total.n + own.n };
    }
  if (self.n_members == 0)
    return;
  gather_subjects (&self, parts, members);
  tg_peers_compare_shaped (subjects, self.n_members, self.indicator->worry,
                           (TgPeerShape){ .least_errors = LEAST_ERRORS }, comparisons);
  self.usual = self.total;
  for (guint i = 0; i < self.n_members; i++)
    {
      tg_moments_merge (&self.all_subjects, subjects[i]);
      if (stands_out (&self, i))
        self.usual = subtract (self.usual, scores[i]->sum.ratio);
    }
  for (guint i = 0; i < self.n_members; i++)
    test_member (&self, i);
}

/* The exact tests know nothing of natural variation. Their small p must not ease the others' way,
 * so each ground is counted by itself. */
static void
control_discoveries (GArray *groups, TgGround ground)
{
  const gsize n_cells = (gsize) groups->len * TG_N_INDICATORS;
  g_autofree TgCellVerdict **tested = g_new (TgCellVerdict *, n_cells + 1);
  g_autofree double *log_ps = g_new (double, n_cells + 1);
  g_autofree double *qs = g_new (double, n_cells + 1);
  guint count = 0;

  TG_FOR_EACH (TgScoredGroup, group, groups)
    for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
      if (group->scores[id].verdict.ground == ground)
        {
          tested[count] = &group->scores[id].verdict;
          log_ps[count++] = group->scores[id].verdict.log_p;
        }
  tg_control_discoveries (log_ps, count, qs);
  for (guint i = 0; i < count; i++)
    tested[i]->q = qs[i];
}

static TgFlag
judge_comparison (const TgCellVerdict *verdict)
{
  if (verdict->ground < TG_GROUND_EXACT)
    return TG_FLAG_INSUFFICIENT;
  if (!verdict->matters)
    return TG_FLAG_GREEN;
  if (verdict->q <= TG_Q_RED)
    return verdict->ground == TG_GROUND_PEERS ? TG_FLAG_RED : TG_FLAG_AMBER;
  return verdict->ground == TG_GROUND_PEERS && verdict->q <= TG_Q_AMBER ? TG_FLAG_AMBER
                                                                        : TG_FLAG_GREEN;
}

static void
conclude (TgScore *score)
{
  TgCellVerdict *verdict = &score->verdict;
  const TgFlag by_limit = score->flags[TG_GAUGE_ABSOLUTE];

  verdict->flag = judge_comparison (verdict);

  /* Being within a limit clears no value that rests on too little. */
  if (by_limit >= MAX (verdict->flag, TG_FLAG_AMBER)
      || (by_limit == TG_FLAG_GREEN && verdict->ground == TG_GROUND_NO_PEERS))
    {
      verdict->flag = by_limit;
      verdict->ground = TG_GROUND_LIMIT;
    }
}

void
tg_verdicts_give (GArray *groups, GArray *const parts[TG_N_INDICATORS], const TgPlan *plan)
{
  const Least least = { tg_plan_get_number (plan, "scorecard", "least_ratio"),
                        tg_plan_get_number (plan, "scorecard", "least_occurrences"),
                        tg_plan_get_number (plan, "scorecard", "least_denominator"),
                        tg_plan_get_number (plan, "scorecard", "least_subjects") };

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    {
      TG_FOR_EACH (TgScoredGroup, group, groups)
        group->scores[id].verdict = (TgCellVerdict){ .peers = NAN, .log_p = NAN, .q = NAN };
      for (TgRoleClass class = 0; parts[id] != NULL && class < TG_ROLE_PATIENT; class ++)
        test_column (groups, class, id, parts[id], &least);
    }
  control_discoveries (groups, TG_GROUND_PEERS);
  control_discoveries (groups, TG_GROUND_EXACT);
  TG_FOR_EACH (TgScoredGroup, group, groups)
    for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
      if (parts[id] != NULL)
        conclude (&group->scores[id]);
}
