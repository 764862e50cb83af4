/* Counts and lists a lane's events by binary search. */
#include "analysis/timeline/tg-lane.h"

#include "core/tg-i18n.h"

/* The events of one kind in one strand, or a part of them. */
typedef struct
{
  const TgRow *begin, *end;
  const TgTime *times;
  TgTime offset;
} Run;

static char *
dup_printable (const char *text)
{
  GString *out = g_string_new (NULL);

  tg_text_append_printable (out, text != NULL ? text : "");
  return g_string_free (out, FALSE);
}

TgLane *
tg_lane_new (const char *title, const char *key)
{
  TgLane *self = g_new0 (TgLane, 1);

  self->title = dup_printable (title);
  self->key = key;
  self->strands = g_array_new (FALSE, TRUE, sizeof (TgStrand));
  return self;
}

void
tg_lane_free (TgLane *self)
{
  for (guint i = 0; self->facts != NULL && i < self->facts->len; i++)
    {
      g_free (g_array_index (self->facts, TgFact, i).label);
      g_free (g_array_index (self->facts, TgFact, i).dates);
    }
  g_clear_pointer (&self->facts, g_array_unref);
  g_array_unref (self->strands);
  g_free (self->title);
  g_free (self->note);
  g_free (self);
}

TgFact *
tg_lane_add_fact (TgLane *self, TgFactKind kind, TgTimeRange range, const char *label,
                  const char *dates, TgRow row)
{
  const TgFact fact = { kind, range, dup_printable (label), dup_printable (dates), 0, row, 0 };

  if (self->facts == NULL)
    self->facts = g_array_new (FALSE, FALSE, sizeof (TgFact));
  g_array_append_val (self->facts, fact);
  return &g_array_index (self->facts, TgFact, self->facts->len - 1);
}

static int
compare_facts (gconstpointer a, gconstpointer b)
{
  const TgTime first = ((const TgFact *) a)->range.from;
  const TgTime second = ((const TgFact *) b)->range.from;

  return (first > second) - (first < second);
}

void
tg_lane_arrange_facts (TgLane *self)
{
  g_autofree TgTime *ends = NULL;

  if (self->facts == NULL)
    return;
  g_array_sort (self->facts, compare_facts);
  ends = g_new (TgTime, self->facts->len);
  for (guint i = 0; i < self->facts->len; i++)
    {
      TgFact *fact = &g_array_index (self->facts, TgFact, i);

      while (fact->level < self->n_levels && ends[fact->level] > fact->range.from)
        fact->level++;
      ends[fact->level] = fact->range.to;
      self->n_levels = MAX (self->n_levels, fact->level + 1);
    }
}

const char *
tg_fact_kind_get_label (TgFactKind kind)
{
  static const char *const labels[TG_N_FACT_KINDS] = {
    [TG_FACT_VISIT] = N_ ("Visit"),
    [TG_FACT_CONSENT] = N_ ("Consent"),
    [TG_FACT_END] = N_ ("End of study"),
    [TG_FACT_DOSE] = N_ ("Dose"),
    [TG_FACT_ADVERSE_EVENT] = N_ ("Adverse event"),
    [TG_FACT_SERIOUS_EVENT] = N_ ("Serious adverse event"),
    [TG_FACT_MEDICATION] = N_ ("Medication"),
    [TG_FACT_VALUE] = N_ ("Value"),
    [TG_FACT_EARLIER_VALUE] = N_ ("Earlier value"),
    [TG_FACT_AUTHORIZED] = N_ ("Authorised"),
    [TG_FACT_ROLE] = N_ ("Role held"),
  };

  return _ (labels[kind]);
}

guint
tg_bin_sum (const TgBin *self, TgKinds kinds)
{
  guint sum = 0;

  for (TgKind kind = 0; kind < TG_N_KINDS; kind++)
    sum += (kinds & TG_KINDS_OF (kind)) != 0 ? self->counts[kind] : 0;
  return sum;
}

/* The first that is shown at or after @time. */
static const TgRow *
seek (Run run, TgTime time)
{
  while (run.begin < run.end)
    {
      const TgRow *middle = run.begin + (run.end - run.begin) / 2;

      if (run.times[*middle] + run.offset < time)
        run.begin = middle + 1;
      else
        run.end = middle;
    }
  return run.begin;
}

/* Runs are numbered strand by strand, then by kind. One of a kind not in @kinds is empty. */
static Run
get_run (const TgLane *self, const TgEvents *events, guint number, TgKinds kinds, TgTimeRange range)
{
  const TgStrand *strand = &g_array_index (self->strands, TgStrand, number / TG_N_KINDS);
  const TgKind kind = number % TG_N_KINDS;
  Run run = { strand->rows[kind], strand->rows[kind], events->times, strand->offset };

  if ((kinds & TG_KINDS_OF (kind)) != 0)
    run.end += strand->counts[kind];
  run.begin = seek (run, range.from);
  run.end = seek (run, range.to);
  return run;
}

static guint
count_runs (const TgLane *self)
{
  return self->strands->len * TG_N_KINDS;
}

/* Halving the bins and the run together leaves empty stretches unvisited. */
static void
fill_bins (Run run, const TgTime *edges, TgBin *bins, guint n_bins, TgKind kind)
{
  while (run.begin < run.end && n_bins > 1)
    {
      const guint half = n_bins / 2;
      Run earlier = run;

      earlier.end = run.begin = seek (run, edges[half]);
      fill_bins (earlier, edges, bins, half, kind);
      edges += half;
      bins += half;
      n_bins -= half;
    }
  bins->counts[kind] += (guint) (run.end - run.begin);
}

TgBin *
tg_lane_bin (const TgLane *self, const TgEvents *events, const GArray *edges)
{
  const TgTime *times = &g_array_index (edges, TgTime, 0);
  const TgTimeRange range = { times[0], times[edges->len - 1] };
  TgBin *bins = g_new0 (TgBin, edges->len);

  for (guint i = 0; i < count_runs (self); i++)
    fill_bins (get_run (self, events, i, G_MAXUINT, range), times, bins, edges->len - 1,
               i % TG_N_KINDS);
  return bins;
}

guint
tg_lane_count (const TgLane *self, const TgEvents *events, TgKinds kinds, TgTimeRange range)
{
  guint count = 0;

  for (guint i = 0; i < count_runs (self); i++)
    {
      const Run run = get_run (self, events, i, kinds, range);

      count += (guint) (run.end - run.begin);
    }
  return count;
}

static int
compare_events (gconstpointer a, gconstpointer b)
{
  const TgLaneEvent *first = a;
  const TgLaneEvent *second = b;

  if (first->time != second->time)
    return first->time < second->time ? -1 : 1;
  return (first->row > second->row) - (first->row < second->row);
}

GArray *
tg_lane_list (const TgLane *self, const TgEvents *events, TgKinds kinds, TgTimeRange range)
{
  GArray *list = g_array_new (FALSE, FALSE, sizeof (TgLaneEvent));

  for (guint i = 0; i < count_runs (self); i++)
    for (Run run = get_run (self, events, i, kinds, range); run.begin < run.end; run.begin++)
      {
        const TgLaneEvent event = { run.times[*run.begin] + run.offset, *run.begin,
                                    i % TG_N_KINDS };

        g_array_append_val (list, event);
      }
  g_array_sort (list, compare_events);
  return list;
}

TgTimeRange
tg_lane_get_extent (const TgLane *self, const TgEvents *events, TgKinds kinds, TgTimeRange range)
{
  TgTimeRange extent = { TG_TIME_EVER, -TG_TIME_EVER };

  for (guint i = 0; i < count_runs (self); i++)
    {
      const Run run = get_run (self, events, i, kinds, range);

      if (run.begin < run.end)
        {
          extent.from = MIN (extent.from, run.times[*run.begin] + run.offset);
          extent.to = MAX (extent.to, run.times[run.end[-1]] + run.offset + 1);
        }
    }
  return extent;
}
