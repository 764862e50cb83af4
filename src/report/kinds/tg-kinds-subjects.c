/* The reports that go subject by subject: each one's timeline, and each one's consent. */
#include "report/charts/timeline/tg-timeline-chart.h"
#include "report/kinds/tg-report-parts.h"
#include "report/profiles/tg-subject-story.h"
#include "study/tg-census.h"

/* Each chart and story costs a pass over the scope. */
#define MOST_CHARTED 10

static const TgTableColumn timeline_columns[] = {
  { .title = N_ ("When"), .id = TG_COLUMN_TIMESTAMP },
  { .title = N_ ("System"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_SYSTEM },
  { .title = N_ ("Action"), .flags = TG_TABLE_STRONG, .id = TG_COLUMN_TYPE },
  { .title = N_ ("Concerning"), .flags = TG_TABLE_OPTIONAL, .id = TG_PART_PLACE },
  { .title = N_ ("Value"), .flags = TG_TABLE_OPTIONAL, .id = TG_PART_CHANGE },
  { .title = N_ ("Reason or text"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_REASON },
  { .title = N_ ("Who"), .id = TG_PART_WHO },
  { 0 },
};

/* The scope's rows for each subject. Two studies in one case may use the same key. */
static GPtrArray *
split_by_subject (TgReport *report)
{
  g_autoptr (GPtrArray) studies = tg_report_split (report, report->rows, TG_COLUMN_STUDY);
  GPtrArray *subjects = g_ptr_array_new ();
  guint n_named = 0;

  for (guint i = 0; i < studies->len; i++)
    n_named += tg_trail_get_text (report->trail, tg_first_row (studies->pdata[i]), TG_COLUMN_STUDY)
               != NULL;
  for (guint i = 0; i < (n_named > 1 ? studies->len : 1); i++)
    {
      g_autoptr (GPtrArray) groups = tg_report_split (
          report, n_named > 1 ? studies->pdata[i] : report->rows, TG_COLUMN_SUBJECT);

      for (guint k = 0; k < groups->len; k++)
        if (tg_study_get_row_subject (report->study, tg_first_row (groups->pdata[k]))
            != TG_INDEX_NONE)
          g_ptr_array_add (subjects, groups->pdata[k]);
    }
  return subjects;
}

static void
add_chart (TgReport *report, const GArray *rows)
{
  const TgTimelineOptions options = { TG_LANES_AUTOMATIC, TG_LANES_IN_ORDER, report->site_time,
                                      NULL };
  g_autoptr (TgFilter) scope = tg_filter_copy (report->filter);
  g_autoptr (TgChart) shown = NULL, whole = NULL;
  double width = 0, height = 0;

  tg_filter_keep_values (
      scope, TG_COLUMN_SUBJECT,
      (const char *const[]){
          tg_trail_get_text (report->trail, tg_first_row (rows), TG_COLUMN_SUBJECT), NULL });
  shown = &tg_timeline_chart_new (report->snapshot, scope, rows, &options)->chart;
  whole = shown->dup_for_file (shown, &width, &height);
  tg_document_add_chart (report->document, whole, width, height);
}

/* Of the whole trail, as a part of a story would mislead. */
static void
add_story (TgReport *report, const TgProfile *subject)
{
  g_autoptr (GPtrArray) story = tg_story_new (subject);

  tg_document_add (report->document, TG_BLOCK_HEADING, _ ("What happened"));
  tg_document_add_table (report->document, tg_story_table_new (story),
                         _ ("Nothing but first entries is recorded of this subject."));
}

/* Those that only datasets name have a story, but no events. */
static void
add_unlogged (TgReport *report, const GPtrArray *keys)
{
  for (guint i = 0; i < keys->len; i++)
    {
      g_autoptr (TgProfile) subject =
          tg_profile_new (report->snapshot, TG_COLUMN_SUBJECT, keys->pdata[i], NULL, NULL);

      tg_report_start_profile (report, subject);
      add_story (report, subject);
    }
}

static void
add_profile (TgReport *report, const GArray *rows)
{
  g_autoptr (TgProfile) subject = tg_profile_new (
      report->snapshot, TG_COLUMN_SUBJECT,
      tg_trail_get_text (report->trail, tg_first_row (rows), TG_COLUMN_SUBJECT), NULL, NULL);

  add_chart (report, rows);
  if (subject != NULL)
    add_story (report, subject);
  tg_document_add (report->document, TG_BLOCK_HEADING, _ ("Every event in scope"));
}

void
tg_write_participant (TgReport *report)
{
  g_autoptr (GPtrArray) subjects = split_by_subject (report);
  g_auto (TgUnlogged) unlogged =
      tg_study_find_unlogged (report->study, report->filter, report->rows);
  GArray *all = tg_report_new_rows (report);

  if (subjects->len + unlogged.subjects->len == 0)
    tg_document_add (report->document, TG_BLOCK_CAUTION, _ ("No event in scope names a subject."));
  if (subjects->len > MOST_CHARTED)
    tg_document_addf (
        report->document, TG_BLOCK_NOTE,
        _ ("The scope has %s subjects. With %d or fewer, each also gets a chart and a story."),
        tg_report_say_count (report, subjects->len), MOST_CHARTED);
  for (guint i = 0; i < subjects->len; i++)
    {
      const GArray *rows = subjects->pdata[i];

      if (i > 0)
        tg_document_add_break (report->document);
      tg_document_addf (report->document, TG_BLOCK_CHAPTER, _ ("Subject %s"),
                        tg_report_say_cell (report, tg_first_row (rows), TG_COLUMN_SUBJECT));
      tg_document_add_fact (report->document, _ ("Site"),
                            tg_report_say_cell (report, tg_first_row (rows), TG_COLUMN_SITE));
      tg_document_add_fact (report->document, _ ("In scope"),
                            tg_report_say (report, "%s, %s",
                                           tg_report_say_events (report, rows->len),
                                           tg_report_say_period (report, rows)));
      if (subjects->len <= MOST_CHARTED)
        add_profile (report, rows);
      tg_report_add_events (report, rows, timeline_columns);
      g_array_append_vals (all, rows->data, rows->len);
    }
  add_unlogged (report, unlogged.subjects);
  tg_report_list_events (report, all);
}

/* For each subject's index, a line for each of its events of @type in the whole trail. */
static GPtrArray *
describe_by_subject (TgReport *report, TgEventType type)
{
  GPtrArray *texts = g_ptr_array_new_with_free_func (g_free);

  g_ptr_array_set_size (texts, (int) report->study->subjects->len);
  TG_FOR_EACH_ROW (row, tg_study_get_rows (report->study, type))
    {
      const guint32 subject = tg_study_get_row_subject (report->study, row);
      const char *version = tg_trail_get_text (report->trail, row, TG_COLUMN_NEW_VALUE);
      GString *text;

      if (subject == TG_INDEX_NONE)
        continue;
      text = g_string_new (texts->pdata[subject]);
      tg_text_separate (text, "\n");
      tg_report_append_cell (report, row, TG_COLUMN_TIMESTAMP, text);
      if (version != NULL && *version != '\0')
        g_string_append_printf (text, " (%s)", version);
      g_free (texts->pdata[subject]);
      texts->pdata[subject] = g_string_free (text, FALSE);
    }
  return texts;
}

static void
add_signed (TgReport *report, TgTable *table, const TgSubject *subject, const char *signatures)
{
  g_autoptr (GString) day = g_string_new (NULL);

  if (signatures != NULL)
    tg_table_add (table, signatures);
  else if (subject->consent.day != TG_DAY_NONE)
    {
      tg_day_append (day, subject->consent.day);
      tg_table_add (table, tg_report_say (report, _ ("%s, by the datasets"), day->str));
    }
  else
    tg_table_add_toned (table, _ ("None on record"), TG_TONE_CAUTION);
}

static void
add_consents (TgReport *report)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("Subject"), .flags = TG_TABLE_STRONG },
    { .title = N_ ("Site"), .flags = TG_TABLE_OPTIONAL },
    { .title = N_ ("Signed (version)") },
    { .title = N_ ("First data entered") },
    { .title = N_ ("Called to re-consent"), .flags = TG_TABLE_OPTIONAL },
    { .title = N_ ("Withdrawn"), .flags = TG_TABLE_OPTIONAL },
    { 0 },
  };
  g_autoptr (GPtrArray) subjects = split_by_subject (report);
  g_autoptr (GPtrArray) signatures = describe_by_subject (report, TG_EVENT_CONSENT_SIGNED);
  g_autoptr (GPtrArray) calls = describe_by_subject (report, TG_EVENT_RECONSENT_TRIGGERED);
  g_autoptr (GPtrArray) withdrawals = describe_by_subject (report, TG_EVENT_CONSENT_WITHDRAWN);
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < subjects->len; i++)
    {
      const TgRow row = tg_first_row (subjects->pdata[i]);
      const guint32 index = tg_study_get_row_subject (report->study, row);
      const TgSubject *subject = tg_study_get_subject (report->study, index);

      tg_table_add (table, tg_report_say_cell (report, row, TG_COLUMN_SUBJECT));
      tg_table_add (table, tg_report_say_cell (report, row, TG_COLUMN_SITE));
      add_signed (report, table, subject, signatures->pdata[index]);
      tg_table_add (table, subject->first_value != TG_ROW_NONE ? tg_report_say_cell (
                               report, subject->first_value, TG_COLUMN_TIMESTAMP)
                                                               : _ ("None"));
      tg_table_add (table, calls->pdata[index]);
      tg_table_add (table, withdrawals->pdata[index]);
    }
  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Each subject"));
  tg_document_add (report->document, TG_BLOCK_NOTE,
                   _ ("The subjects are those in scope. Their dates are from the whole trail."));
  tg_document_add_table (report->document, table, _ ("No event in scope names a subject."));
}

void
tg_write_consent (TgReport *report)
{
  tg_answer_reconsent (report);
  tg_report_add_checks (report, "data-before-consent data-without-valid-consent");
  add_consents (report);
  tg_report_add_topic (report, _ ("Every consent event"), "CONSENT CONSENT_OVERRIDE",
                       tg_event_columns);
  tg_report_list_events (report, tg_report_find (report, report->rows, "CONSENT CONSENT_OVERRIDE"));
}
