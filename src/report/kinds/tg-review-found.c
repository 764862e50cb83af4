/* What a review found: its counts, its picture, its sites and the episodes that weigh most. */
#include "report/charts/tg-activity-chart.h"
#include "report/charts/tg-ranking-chart.h"
#include "report/kinds/tg-review-summary.h"
#include "store/tg-labels.h"

#define PICTURE_WIDTH 760
#define ACTIVITY_HEIGHT 170
#define MOST_SITES_TOLD 5
#define MOST_EPISODES_TOLD 6

static const char *
say_severity (TgReport *report, TgSeverity severity, guint count)
{
  const char *number = tg_report_say_count (report, count);

  if (severity == TG_SEVERITY_HIGH)
    return tg_report_say (report, ngettext ("%s of high severity", "%s of high severity", count),
                          number);
  if (severity == TG_SEVERITY_MEDIUM)
    return tg_report_say (
        report, ngettext ("%s of medium severity", "%s of medium severity", count), number);
  return tg_report_say (report, ngettext ("%s of low severity", "%s of low severity", count),
                        number);
}

static void
add_counts (const TgReviewSummary *self)
{
  TgReport *report = self->report;
  const TgEpisodeCounts *counts = &self->counts;
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();
  g_autofree char *list = NULL;

  for (TgSeverity severity = 0; severity <= TG_SEVERITY_LOW; severity++)
    if (counts->by_severity[severity] > 0)
      g_ptr_array_add (parts,
                       (gpointer) say_severity (report, severity, counts->by_severity[severity]));
  list = tg_names_join (parts, parts->len);
  if (counts->n_standing == 0)
    tg_text_add_sentence (text, _ ("No check has a finding in this scope."));
  else
    tg_text_add_sentence (
        text,
        ngettext ("The checks found %s episode, which is one act or one habit: %s.",
                  "The checks found %s episodes, each one act or one habit: %s.",
                  counts->n_standing),
        tg_report_say_count (report, counts->n_standing), list);
  if (counts->n_findings > counts->n_standing)
    tg_text_add_sentence (text,
                          ngettext ("In all there is %s finding.", "In all there are %s findings.",
                                    counts->n_findings),
                          tg_report_say_count (report, counts->n_findings));
  if (tg_ranking_count (self->sites, TG_FLAG_RED) + tg_ranking_count (self->sites, TG_FLAG_AMBER)
      > 0)
    tg_text_add_sentence (text, _ ("A site’s flag is a reason to look, and no proof of a fault."));
  tg_document_add (report->document, TG_BLOCK_TEXT, text->str);
}

static void
add_picture (const TgReviewSummary *self)
{
  guint by_type[TG_N_EVENT_TYPES] = { 0 };
  double height = ACTIVITY_HEIGHT;
  g_autoptr (TgChart) picture = NULL;

  if (self->sites->groups->len > 0)
    picture = tg_ranking_chart_new (self->sites, self->report->findings, &height);
  else if (self->report->rows->len > 0)
    picture = tg_activity_chart_new (self->report->trail, self->report->rows, by_type);
  if (picture != NULL)
    tg_document_add_chart (self->report->document, picture, PICTURE_WIDTH, height);
}

static void
tell_site (const TgReviewSummary *self, const TgRankedGroup *group, guint rank)
{
  TgReport *report = self->report;
  g_autofree char *name =
      tg_site_label_dup_title (tg_report_shorten (report, group->label, TG_MOST_NAME_CHARACTERS));
  const char *why = tg_report_say_reasons (report, self->sites, group);

  if (g_array_index (group->reasons, TgReason, 0).signal != NULL)
    why = tg_report_say (report, _ ("It is unlike its peers. %s"), why);
  tg_document_add_point (report->document, name,
                         tg_report_shorten (report, why, TG_MOST_TOLD_CHARACTERS), rank);
}

/* The red sites, or where none is red the amber ones. */
static void
tell_sites (const TgReviewSummary *self)
{
  const gboolean has_red = tg_ranking_count (self->sites, TG_FLAG_RED) > 0;
  guint n_told = 0;

  TG_FOR_EACH (const TgRankedGroup, group, self->sites->groups)
    if (group->flag == (has_red ? TG_FLAG_RED : TG_FLAG_AMBER)
        && n_told < (has_red ? MOST_SITES_TOLD : TG_MOST_NAMED))
      tell_site (self, group, (has_red ? TG_RANK_OF_RED_SITES : TG_RANK_OF_AMBER_SITES) + n_told++);
}

/* The episodes that one check leads, and that stand alike. The first is told for all. */
typedef struct
{
  const TgEpisodeShare *first;
  const TgCheck *check;
  TgVerdict verdict; /* TG_N_VERDICTS while they wait. */
  guint count;
  int weight; /* If the first is at a red site, the checks that it trips beyond one. */
} Example;

/* Confirmed issues, then what is still open, then what was set aside. */
static int
get_tier (const Example *example)
{
  if (example->verdict == TG_VERDICT_ISSUE)
    return 0;
  return example->verdict == TG_VERDICT_FOLLOW_UP || example->verdict == TG_N_VERDICTS ? 1 : 2;
}

/* Among the equally severe, an act at a red site that trips several checks leads. Ties stay in
 * order of risk. */
static int
compare_examples (gconstpointer a, gconstpointer b)
{
  const Example *first = a, *second = b;
  const TgSeverity severity = tg_episode_share_get_lead (first->first)->severity;
  const TgSeverity other = tg_episode_share_get_lead (second->first)->severity;

  if (get_tier (first) != get_tier (second))
    return get_tier (first) - get_tier (second);
  if (severity != other)
    return severity < other ? -1 : 1;
  return second->weight - first->weight;
}

static void
count_example (const TgReviewSummary *self, GArray *examples, const TgEpisodeShare *share)
{
  const TgFinding *lead = tg_episode_share_get_lead (share);
  const TgEpisodeState state = tg_episode_share_get_state (share);
  const TgVerdict verdict = state.is_waiting ? TG_N_VERDICTS : state.verdict;
  const char *site = tg_finding_get_text (lead, lead->trail, TG_COLUMN_SITE);
  const TgRankedGroup *group = site != NULL ? tg_ranking_find (self->sites, site) : NULL;
  const gboolean is_at_red_site = group != NULL && group->flag == TG_FLAG_RED;
  g_autoptr (GArray) checks = tg_episode_list_checks (share->episode);

  /* It has been told with its site. */
  if (state.is_waiting && is_at_red_site && tg_finding_get_pattern_test (lead) != NULL
      && tg_finding_get_signal_group (lead) == TG_COLUMN_SITE)
    return;
  TG_FOR_EACH (Example, example, examples)
    if (example->check == lead->check && example->verdict == verdict)
      {
        example->count++;
        return;
      }
  g_array_append_val (examples, ((Example){ share, lead->check, verdict, 1,
                                            is_at_red_site ? (int) checks->len - 1 : 0 }));
}

static void
tell_example (TgReport *report, const Example *example, guint rank)
{
  const guint n_more = example->count - 1;
  const char *title = example->first->episode->kind == TG_EPISODE_ACT
                          ? tg_queue_get_title (example->check)
                          : tg_report_say_title (report, example->first);
  g_autoptr (GString) text = g_string_new (tg_report_shorten (
      report, tg_report_say_story (report, example->first), TG_MOST_TOLD_CHARACTERS));

  title = tg_report_shorten (report, title, 2 * TG_MOST_NAME_CHARACTERS);
  if (example->verdict != TG_N_VERDICTS)
    title = tg_report_say (report, _ ("%s (decided: %s)"), title,
                           tg_verdict_get_label (example->verdict));
  if (n_more > 0)
    tg_text_add_sentence (
        text,
        ngettext ("%u more episode is of this kind.", "%u more episodes are of this kind.", n_more),
        n_more);
  tg_document_add_point (report->document, title, text->str, rank);
}

static void
tell_episodes (const TgReviewSummary *self)
{
  g_autoptr (GArray) examples = g_array_new (FALSE, FALSE, sizeof (Example));

  TG_FOR_EACH (const TgEpisodeShare, share, self->shares)
    if (!share->episode->has_lapsed)
      count_example (self, examples, share);
  g_array_sort (examples, compare_examples);
  if (examples->len > 0)
    tg_document_add_point (self->report->document, NULL, _ ("These episodes weigh most:"),
                           TG_RANK_OF_EPISODES);
  for (guint i = 0; i < MIN (examples->len, MOST_EPISODES_TOLD); i++)
    tell_example (self->report, &g_array_index (examples, Example, i), TG_RANK_OF_EPISODES + 2 * i);
}

void
tg_review_summary_add_found (const TgReviewSummary *self)
{
  tg_document_add (self->report->document, TG_BLOCK_HEADING, _ ("What was found"));
  add_counts (self);
  add_picture (self);
  tell_sites (self);
  tell_episodes (self);
}
