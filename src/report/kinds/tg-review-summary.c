/* The review's first page: what was found, what was done about it, and what could not be checked.
 * Its paragraphs are of bounded length, and its points give way until it fits on one page. */
#include "report/charts/tg-activity-chart.h"
#include "report/charts/tg-ranking-chart.h"
#include "report/kinds/tg-report-episodes.h"
#include "report/kinds/tg-report-gaps.h"
#include "study/tg-census.h"

#define PICTURE_WIDTH 760
#define ACTIVITY_HEIGHT 170
#define MOST_NAMED 3
#define MOST_SITES_TOLD 5
#define MOST_EPISODES_TOLD 6
#define MOST_NAME_CHARACTERS 60
#define MOST_TOLD_CHARACTERS 300

/* Where each list of points starts. Episodes and causes of gaps then take turns. */
enum
{
  RANK_OF_RED_SITES = 1,
  RANK_OF_EPISODES = 3,
  RANK_OF_AMBER_SITES = 3,
  RANK_OF_CAUSES = 4,
};

typedef struct
{
  TgReport *report;
  const TgRanking *sites;
  const GArray *shares;
  TgEpisodeCounts counts;
  TgGapCounts gaps;
} Summary;

/* The chapters have it whole. It ends after a sentence if it can, else after a word. */
static const char *
shorten (TgReport *report, const char *text, glong most)
{
  g_autofree char *valid = g_strdelimit (g_utf8_make_valid (text, -1), "\n", ' ');
  char *end;

  if (g_utf8_strlen (valid, -1) <= most)
    return tg_report_say (report, "%s", valid);
  *g_utf8_offset_to_pointer (valid, most) = '\0';
  end = g_strrstr (valid, ". ");
  if (end != NULL && end > valid + most / 2)
    return tg_report_say (report, "%.*s. …", (int) (end - valid), valid);
  end = strrchr (valid, ' ');
  if (end != NULL && end > valid + most / 2)
    *end = '\0';
  return tg_report_say (report, "%s…", valid);
}

static const char *
say_day (TgReport *report, TgTime time)
{
  g_autoptr (GString) text = g_string_new (NULL);

  tg_day_append (text, tg_time_get_day (time));
  return tg_report_say (report, "%s", text->str);
}

static const char *
say_days (TgReport *report, TgTime first, TgTime last)
{
  if (tg_time_get_day (first) == tg_time_get_day (last))
    return tg_report_say (report, _ ("on %s"), say_day (report, first));
  return tg_report_say (report, _ ("from %s to %s"), say_day (report, first),
                        say_day (report, last));
}

static void
add_extent (const Summary *self)
{
  TgReport *report = self->report;
  g_autoptr (GString) text = g_string_new (NULL);
  const char *whom;
  TgSummary extent;

  tg_study_summarize (report->study, report->filter, report->rows, &extent);
  whom = tg_report_say (report, ngettext ("%s subject", "%s subjects", extent.subjects),
                        tg_report_say_count (report, extent.subjects));
  if (extent.sites > 0)
    whom = tg_report_say (report, ngettext ("%s at %s site", "%s at %s sites", extent.sites), whom,
                          tg_report_say_count (report, extent.sites));

  if (tg_trail_get_n_rows (report->trail) == 0)
    tg_text_add_sentence (text,
                          _ ("The case holds no audit trail, only the data as they stand, on %s. "
                             "It cannot show who entered or changed them, or when."),
                          whom);
  else if (extent.events == 0)
    tg_text_add_sentence (text, _ ("No event is in this scope."));
  else if (extent.first == TG_TIME_NONE)
    tg_text_add_sentence (text, _ ("This review covers %s on %s. None has a readable time."),
                          tg_report_say_events (report, extent.events), whom);
  else
    tg_text_add_sentence (text, _ ("This review covers %s on %s, recorded %s."),
                          tg_report_say_events (report, extent.events), whom,
                          say_days (report, extent.first, extent.last));
  if (!tg_filter_is_empty (report->filter))
    tg_text_add_sentence (
        text, _ ("Its scope is limited (%s)."),
        shorten (report, report->document->stamps[TG_STAMP_SCOPE], 2 * MOST_NAME_CHARACTERS));
  tg_document_add_paragraph (
      report->document,
      shorten (report, report->document->stamps[TG_STAMP_STUDY], 2 * MOST_NAME_CHARACTERS),
      text->str);
}

static char *
name_red_sites (const Summary *self)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();

  TG_FOR_EACH (const TgRankedGroup, group, self->sites->groups)
    if (group->flag == TG_FLAG_RED)
      g_ptr_array_add (names,
                       (gpointer) shorten (self->report, group->label, MOST_NAME_CHARACTERS));
  return tg_names_join (names, MOST_NAMED);
}

static void
conclude_on_sites (const Summary *self, GString *text)
{
  const guint n_sites = self->sites->groups->len;
  const guint n_red = tg_ranking_count (self->sites, TG_FLAG_RED);
  const guint n_amber = tg_ranking_count (self->sites, TG_FLAG_AMBER);
  const guint n_green = tg_ranking_count (self->sites, TG_FLAG_GREEN);
  g_autofree char *names = name_red_sites (self);

  if (n_red > 0 && n_sites == 1)
    tg_text_add_sentence (text, _ ("The site %s needs a close look."), names);
  else if (n_red > 0)
    tg_text_add_sentence (text,
                          ngettext ("%u of the %u sites needs a close look: %s.",
                                    "%u of the %u sites need a close look: %s.", n_red),
                          n_red, n_sites, names);
  else if (n_amber > 0)
    tg_text_add_sentence (text,
                          ngettext ("No site is red, but %u is amber and worth a look.",
                                    "No site is red, but %u are amber and worth a look.", n_amber),
                          n_amber);
  else if (n_green > 0)
    tg_text_add_sentence (text, n_green == n_sites
                                    ? _ ("No site is flagged.")
                                    : _ ("No site that could be judged is flagged."));
  else if (n_sites > 0)
    tg_text_add_sentence (text, _ ("No site has enough data to be judged."));
}

/* What someone who reads nothing else must know. */
static void
add_conclusion (const Summary *self)
{
  const TgEpisodeCounts *counts = &self->counts;
  const guint n_issues = counts->by_verdict[TG_VERDICT_ISSUE];
  const guint n_unmade = self->gaps.n_not_made + self->gaps.n_off;
  const gboolean is_thin = 2 * n_unmade > self->gaps.n_checks;
  g_autoptr (GString) text = g_string_new (NULL);

  conclude_on_sites (self, text);
  if (n_issues > 0)
    tg_text_add_sentence (
        text,
        ngettext ("The review confirmed %u issue.", "The review confirmed %u issues.", n_issues),
        n_issues);
  if (counts->n_waiting > 0)
    tg_text_add_sentence (text,
                          ngettext ("The review is not finished: %s episode waits for a decision.",
                                    "The review is not finished: %s episodes wait for a decision.",
                                    counts->n_waiting),
                          tg_report_say_count (self->report, counts->n_waiting));
  else if (counts->n_standing > 0)
    tg_text_add_sentence (text, _ ("Everything that was found has been decided."));
  else if (n_unmade < self->gaps.n_checks)
    tg_text_add_sentence (text, _ ("The checks that could be made found nothing."));
  if (counts->n_overdue > 0)
    tg_text_add_sentence (text, _ ("There are overdue actions."));
  else if (counts->n_open_actions > 0)
    tg_text_add_sentence (text, _ ("There are open actions."));
  if (n_unmade == self->gaps.n_checks)
    tg_text_add_sentence (text, _ ("No check could be made, so nothing can be concluded."));
  else if (is_thin)
    tg_text_add_sentence (text, _ ("Most checks were not made, so this is a partial review."));
  tg_document_add (self->report->document,
                   counts->n_waiting > 0 || counts->n_open_actions > 0 || is_thin ? TG_BLOCK_CAUTION
                                                                                  : TG_BLOCK_ANSWER,
                   text->str);
}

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
add_counts (const Summary *self)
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
add_picture (const Summary *self)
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
tell_site (const Summary *self, const TgRankedGroup *group, guint rank)
{
  TgReport *report = self->report;
  const char *name = shorten (report, group->label, MOST_NAME_CHARACTERS);
  const char *why = tg_report_say_reasons (report, self->sites, group);

  if (g_array_index (group->reasons, TgReason, 0).signal != NULL)
    why = tg_report_say (report, _ ("It is unlike its peers. %s"), why);
  tg_document_add_point (report->document,
                         g_ascii_isdigit (*name) ? tg_report_say (report, _ ("Site %s"), name)
                                                 : name,
                         shorten (report, why, MOST_TOLD_CHARACTERS), rank);
}

/* The red sites, or where none is red the amber ones. */
static void
tell_sites (const Summary *self)
{
  const gboolean has_red = tg_ranking_count (self->sites, TG_FLAG_RED) > 0;
  guint n_told = 0;

  TG_FOR_EACH (const TgRankedGroup, group, self->sites->groups)
    if (group->flag == (has_red ? TG_FLAG_RED : TG_FLAG_AMBER)
        && n_told < (has_red ? MOST_SITES_TOLD : MOST_NAMED))
      tell_site (self, group, (has_red ? RANK_OF_RED_SITES : RANK_OF_AMBER_SITES) + n_told++);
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
count_example (const Summary *self, GArray *examples, const TgEpisodeShare *share)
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
  g_autoptr (GString) text = g_string_new (
      shorten (report, tg_report_say_story (report, example->first), MOST_TOLD_CHARACTERS));

  title = shorten (report, title, 2 * MOST_NAME_CHARACTERS);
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
tell_episodes (const Summary *self)
{
  g_autoptr (GArray) examples = g_array_new (FALSE, FALSE, sizeof (Example));

  TG_FOR_EACH (const TgEpisodeShare, share, self->shares)
    if (!share->episode->has_lapsed)
      count_example (self, examples, share);
  g_array_sort (examples, compare_examples);
  if (examples->len > 0)
    tg_document_add_point (self->report->document, NULL, _ ("These episodes weigh most:"),
                           RANK_OF_EPISODES);
  for (guint i = 0; i < MIN (examples->len, MOST_EPISODES_TOLD); i++)
    tell_example (self->report, &g_array_index (examples, Example, i), RANK_OF_EPISODES + 2 * i);
}

static const char *
say_verdicts (TgReport *report, TgVerdict verdict, guint count)
{
  switch (verdict)
    {
    case TG_VERDICT_ISSUE:
      return tg_report_say (
          report, ngettext ("%u confirmed as an issue", "%u confirmed as issues", count), count);
    case TG_VERDICT_FOLLOW_UP:
      return tg_report_say (
          report, ngettext ("%u to be followed up", "%u to be followed up", count), count);
    case TG_VERDICT_EXPLAINED:
      return tg_report_say (report, ngettext ("%u explained", "%u explained", count), count);
    default:
      return tg_report_say (
          report, ngettext ("%u found to be no issue", "%u found to be no issue", count), count);
    }
}

static void
tell_verdicts (const Summary *self, GString *text)
{
  const TgEpisodeCounts *counts = &self->counts;
  const guint *n = counts->by_verdict;
  const guint n_decided = counts->n_standing - counts->n_waiting;
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();
  g_autofree char *list = NULL;

  for (TgVerdict verdict = TG_N_VERDICTS; verdict-- > 0;)
    if (n[verdict] > 0)
      g_ptr_array_add (parts, (gpointer) say_verdicts (self->report, verdict, n[verdict]));
  list = tg_names_join (parts, TG_N_VERDICTS);
  if (counts->n_standing == 0)
    tg_text_add_sentence (text, _ ("There is nothing to decide."));
  else if (n_decided == 0)
    tg_text_add_sentence (text, counts->n_begun > 0 ? _ ("No episode stands decided.")
                                                    : _ ("No episode has been decided yet."));
  else
    tg_text_add_sentence (text,
                          ngettext ("%u episode has been decided: %s.",
                                    "%u episodes have been decided: %s.", n_decided),
                          n_decided, list);
  if (n_decided > 0 && counts->n_waiting > 0)
    tg_text_add_sentence (text,
                          ngettext ("%u is waiting (of high severity: %u).",
                                    "%u are waiting (of high severity: %u).", counts->n_waiting),
                          counts->n_waiting, counts->n_high_waiting);
  if (counts->n_begun > 0)
    tg_text_add_sentence (text,
                          ngettext ("Of those waiting, %u is decided in part, has changed since, "
                                    "or has decisions that conflict.",
                                    "Of those waiting, %u are decided in part, have changed since, "
                                    "or have decisions that conflict.",
                                    counts->n_begun),
                          counts->n_begun);
}

static void
tell_signers (const Summary *self, GString *text)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  g_autofree char *list = NULL;
  TgTime first = G_MAXINT64, last = G_MININT64;

  for (guint i = 0; i < self->report->findings->len; i++)
    {
      const TgDecision *decision =
          ((const TgQueueItem *) self->report->findings->pdata[i])->decision;
      const char *name;

      if (decision == NULL)
        continue;
      name = shorten (self->report, decision->entry->signer_name, MOST_NAME_CHARACTERS);
      if (!g_ptr_array_find_with_equal_func (names, name, g_str_equal, NULL))
        g_ptr_array_add (names, (gpointer) name);
      first = MIN (first, decision->entry->time);
      last = MAX (last, decision->entry->time);
    }
  list = tg_names_join (names, MOST_NAMED);
  if (names->len > 0)
    tg_text_add_sentence (text, _ ("Decisions were signed by %s, %s."), list,
                          say_days (self->report, first, last));
}

static void
tell_sign_off (const Summary *self, GString *text)
{
  TgReport *report = self->report;
  const TgSignOff *latest = tg_snapshot_find_sign_off (report->snapshot, NULL);
  g_autofree char *period = latest != NULL ? tg_sign_off_describe_period (latest) : NULL;
  g_autofree char *changes =
      latest != NULL ? tg_snapshot_describe_changes (report->snapshot, latest) : NULL;
  g_autoptr (GString) signature = g_string_new (NULL);

  if (latest == NULL)
    {
      tg_text_add_sentence (text, "%s", tg_report_explain_no_sign_off (report));
      return;
    }
  tg_report_append_signature (report, latest->entry, signature);
  tg_text_add_sentence (text, _ ("The review was signed off (%s): %s."), period,
                        shorten (report, signature->str, MOST_TOLD_CHARACTERS));
  if (latest->approval != NULL)
    tg_text_add_sentence (text, _ ("A second person approved that."));
  if (changes != NULL)
    tg_text_add_sentence (text,
                          _ ("The case has changed since, so that sign-off is no longer current."));
}

static void
add_work (const Summary *self)
{
  const TgEpisodeCounts *counts = &self->counts;
  g_autoptr (GString) text = g_string_new (NULL);

  tell_verdicts (self, text);
  tell_signers (self, text);
  if (counts->n_open_actions > 0)
    tg_text_add_sentence (text,
                          ngettext ("Actions are open on %u episode.",
                                    "Actions are open on %u episodes.", counts->n_open_actions),
                          counts->n_open_actions);
  else if (counts->by_verdict[TG_VERDICT_ISSUE] + counts->by_verdict[TG_VERDICT_FOLLOW_UP] > 0)
    tg_text_add_sentence (text, _ ("All actions are closed."));
  if (counts->n_overdue > 0)
    tg_text_add_sentence (
        text, ngettext ("They are overdue on %u.", "They are overdue on %u.", counts->n_overdue),
        counts->n_overdue);
  if (counts->n_lapsed > 0)
    tg_text_add_sentence (
        text,
        ngettext ("%u earlier episode is no longer found; its decision is kept.",
                  "%u earlier episodes are no longer found; their decisions are kept.",
                  counts->n_lapsed),
        counts->n_lapsed);
  tell_sign_off (self, text);
  tg_document_add (self->report->document, TG_BLOCK_TEXT, text->str);
}

/* What limits the review, other than its checks. */
static char *
list_reservations (const Summary *self)
{
  TgReport *report = self->report;
  const guint n_unjudged = tg_ranking_count (self->sites, TG_FLAG_INSUFFICIENT);
  const guint n_assumed = tg_report_count_flagged (report, TG_FLAG_ZONE_ASSUMED);
  const guint n_unknown = tg_report_count_flagged (report, TG_FLAG_ACTION_UNKNOWN);
  g_autofree char *limits = tg_viewer_describe_limits (tg_snapshot_get_viewer (report->snapshot));
  GString *text =
      g_string_new (limits != NULL ? shorten (report, limits, MOST_TOLD_CHARACTERS) : NULL);
  guint64 n_rejected = 0;

  for (guint i = 0; i < tg_trail_get_n_sources (report->trail); i++)
    n_rejected += tg_trail_get_source (report->trail, i)->rejected;
  if (n_rejected > 0)
    tg_text_add_sentence (
        text,
        ngettext ("%s record could not be read.", "%s records could not be read.", n_rejected),
        tg_report_say_count (report, n_rejected));
  if (n_unknown > 0)
    tg_text_add_sentence (text, _ ("The action is not understood in %s."),
                          tg_report_say_events (report, n_unknown));
  if (n_assumed > 0)
    tg_text_add_sentence (text, _ ("The time zone of %s is not known."),
                          tg_report_say_events (report, n_assumed));
  if (n_unjudged > 0)
    tg_text_add_sentence (text,
                          ngettext ("%u site has too little data to be judged.",
                                    "%u sites have too little data to be judged.", n_unjudged),
                          n_unjudged);
  return g_string_free (text, FALSE);
}

void
tg_report_add_summary (TgReport *report, const TgRanking *sites, const GArray *shares)
{
  const Summary self = { report, sites, shares, tg_episode_shares_count (shares),
                         tg_report_count_gaps (report) };
  g_autofree char *reservations = list_reservations (&self);

  add_extent (&self);
  add_conclusion (&self);
  tg_document_add (report->document, TG_BLOCK_HEADING, _ ("What was found"));
  add_counts (&self);
  add_picture (&self);
  tell_sites (&self);
  tell_episodes (&self);
  tg_document_add (report->document, TG_BLOCK_HEADING, _ ("What was done about it"));
  add_work (&self);
  tg_document_add (report->document, TG_BLOCK_HEADING, _ ("What could not be checked"));
  tg_report_add_gaps (report, reservations, RANK_OF_CAUSES);
  tg_document_add_break (report->document);
}
