/* The summary's opening and its reservations. */
#include "report/kinds/tg-review-summary.h"

#include "study/tg-census.h"

const char *
tg_report_shorten (TgReport *report, const char *text, glong most)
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

const char *
tg_report_say_days (TgReport *report, TgTime first, TgTime last)
{
  if (tg_time_get_day (first) == tg_time_get_day (last))
    return tg_report_say (report, _ ("on %s"), say_day (report, first));
  return tg_report_say (report, _ ("from %s to %s"), say_day (report, first),
                        say_day (report, last));
}

static void
add_extent (const TgReviewSummary *self)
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
                          tg_report_say_days (report, extent.first, extent.last));
  if (!tg_filter_is_empty (report->filter))
    tg_text_add_sentence (text, _ ("Its scope is limited (%s)."),
                          tg_report_shorten (report, report->document->stamps[TG_STAMP_SCOPE],
                                             2 * TG_MOST_NAME_CHARACTERS));
  tg_document_add_paragraph (report->document,
                             tg_report_shorten (report, report->document->stamps[TG_STAMP_STUDY],
                                                2 * TG_MOST_NAME_CHARACTERS),
                             text->str);
}

static char *
name_red_sites (const TgReviewSummary *self)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();

  TG_FOR_EACH (const TgRankedGroup, group, self->sites->groups)
    if (group->flag == TG_FLAG_RED)
      g_ptr_array_add (names, (gpointer) tg_report_shorten (self->report, group->label,
                                                            TG_MOST_NAME_CHARACTERS));
  return tg_names_join (names, TG_MOST_NAMED);
}

static void
conclude_on_sites (const TgReviewSummary *self, GString *text)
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
add_conclusion (const TgReviewSummary *self)
{
  const TgEpisodeCounts *counts = &self->counts;
  const guint n_issues = counts->by_verdict[TG_VERDICT_ISSUE];
  const guint n_unmade = self->gaps.n_not_run + self->gaps.n_off;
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

/* What limits the review, other than its checks. */
static char *
list_reservations (const TgReviewSummary *self)
{
  TgReport *report = self->report;
  const guint n_unjudged = tg_ranking_count (self->sites, TG_FLAG_INSUFFICIENT);
  const guint n_assumed = tg_report_count_flagged (report, TG_FLAG_ZONE_ASSUMED);
  const guint n_unknown = tg_report_count_flagged (report, TG_FLAG_ACTION_UNKNOWN);
  g_autofree char *limits = tg_viewer_describe_limits (tg_snapshot_get_viewer (report->snapshot));
  GString *text = g_string_new (
      limits != NULL ? tg_report_shorten (report, limits, TG_MOST_TOLD_CHARACTERS) : NULL);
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
  const TgReviewSummary self = { report, sites, shares, tg_episode_shares_count (shares),
                                 tg_queue_tally_gaps (tg_snapshot_get_queue (report->snapshot)) };
  g_autofree char *reservations = list_reservations (&self);

  add_extent (&self);
  add_conclusion (&self);
  tg_review_summary_add_found (&self);
  tg_review_summary_add_work (&self);
  tg_document_add (report->document, TG_BLOCK_HEADING, _ ("What could not be checked"));
  tg_report_add_gaps (report, reservations, TG_RANK_OF_CAUSES);
  tg_document_add_break (report->document);
}
