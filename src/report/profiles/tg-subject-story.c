/* Tells what the data say of a subject, adds what its events do, and pins each finding to the line
 * that it is about. */
#include "core/tg-i18n.h"
#include "report/profiles/tg-story-private.h"
#include "store/tg-labels.h"

static const struct
{
  const char *name, *label;
} kinds[TG_N_STORY_KINDS] = {
  [TG_STORY_STATUS] = { "status", N_ ("Consent and status") },
  [TG_STORY_VISIT] = { "visits", N_ ("Visits") },
  [TG_STORY_ADVERSE_EVENT] = { "adverse-events", N_ ("Adverse events") },
  [TG_STORY_CHANGE] = { "edits", N_ ("Changes") },
  [TG_STORY_QUERY] = { "queries", N_ ("Queries") },
  [TG_STORY_MARK] = { "marks", N_ ("Signatures and locks") },
};

const char *
tg_story_kind_get_name (TgStoryKind kind)
{
  return kinds[kind].name;
}

const char *
tg_story_kind_get_label (TgStoryKind kind)
{
  return _ (kinds[kind].label);
}

static void
free_line (gpointer data)
{
  TgStoryLine *line = data;

  g_ptr_array_unref (line->findings);
  g_array_unref (line->rows);
  g_string_free (line->detail, TRUE);
  g_free (line->title);
  g_free (line);
}

TgStoryLine *
tg_story_add (GPtrArray *story, TgStoryKind kind, TgDay day, guint order, char *title)
{
  TgStoryLine *line = g_new (TgStoryLine, 1);

  *line = (TgStoryLine){ kind,
                         .days = { day, day },
                         .title = title,
                         .detail = g_string_new (NULL),
                         .rows = g_array_new (FALSE, FALSE, sizeof (TgRow)),
                         .findings = g_ptr_array_new (),
                         .order = order };
  g_ptr_array_add (story, line);
  return line;
}

/* NULL if it is not known, or if an event of its own tells it. */
static TgStoryLine *
add_milestone (GPtrArray *story, const TgStudy *study, TgMilestone milestone, guint order,
               const char *title)
{
  TgStoryLine *line;

  if (milestone.day == TG_DAY_NONE
      || (milestone.row != TG_ROW_NONE
          && !tg_event_type_is_value (tg_events_get_type (study->events, milestone.row))))
    return NULL;
  line = tg_story_add (story, TG_STORY_STATUS, milestone.day, order, g_strdup (title));
  line->record = milestone.record;
  if (milestone.row != TG_ROW_NONE)
    g_array_append_val (line->rows, milestone.row);
  return line;
}

static void
add_milestones (GPtrArray *story, const TgStudy *study, const TgSubject *subject)
{
  const TgRecord listing = subject->demographics;
  const TgDay death = tg_subject_get_day_of_death (subject);
  TgStoryLine *line;

  add_milestone (story, study, subject->consent, TG_ORDER_CONSENT, _ ("Consented"));
  add_milestone (story, study, (TgMilestone){ subject->start_day, TG_ROW_NONE, listing },
                 TG_ORDER_CLINICAL, _ ("Started the study"));
  add_milestone (story, study, subject->completion, TG_ORDER_END, _ ("Completed the study"));
  line = add_milestone (story, study, subject->withdrawal, TG_ORDER_END, _ ("Withdrew"));
  if (line != NULL)
    {
      const TgRecord record = subject->withdrawal.record;

      line->tone = TG_TONE_CAUTION;
      tg_text_add_once (line->detail, " · ", subject->withdrawal_reason);
      if (record.dataset != NULL)
        tg_text_add_once (line->detail, " · ", tg_record_get (record, "DSTERM"));
    }
  line = add_milestone (story, study, (TgMilestone){ death, TG_ROW_NONE, listing }, TG_ORDER_END,
                        _ ("Died"));
  if (line != NULL)
    line->tone = TG_TONE_ALARM;
  if (subject->end_day != death)
    add_milestone (story, study, (TgMilestone){ subject->end_day, TG_ROW_NONE, listing },
                   TG_ORDER_END, _ ("Last day on study"));
}

static void
describe_entry (const TgStudy *study, TgStoryLine *line, const TgVisit *visit, TgRow first_entry)
{
  const TgDay entered = tg_study_get_day (study, first_entry);

  if (visit->date.day == TG_DAY_NONE)
    {
      line->days = (TgPeriod){ entered, entered };
      g_string_append (line->detail, entered != TG_DAY_NONE ? _ (
                                         "First entered on this day; its own date is not known")
                                                            : _ ("Its date is not known"));
    }
  else if (entered != TG_DAY_NONE && entered != visit->date.day)
    {
      const guint n_days = (guint) ABS (entered - visit->date.day);

      g_string_append_printf (
          line->detail,
          entered > visit->date.day
              ? ngettext ("First entered %u day later", "First entered %u days later", n_days)
              : ngettext ("First entered %u day earlier", "First entered %u days earlier", n_days),
          n_days);
    }
}

static void
add_visit (GPtrArray *story, const TgStudy *study, const TgVisit *visit, GHashTable *by_key)
{
  g_autoptr (GString) name = g_string_new (visit->key_row == TG_ROW_NONE ? visit->key : NULL);
  TgRow first_value = TG_ROW_NONE;
  TgStoryLine *line;

  for (guint i = visit->first_form; i < visit->end_form; i++)
    first_value = MIN (first_value, g_array_index (study->forms, TgForm, i).first_value);

  /* One that was only scheduled has not happened. */
  if (!visit->has_date && first_value == TG_ROW_NONE)
    return;
  if (visit->key_row != TG_ROW_NONE)
    tg_event_append_step (study->trail, visit->key_row, TG_LEVEL_VISIT, name);
  line = tg_story_add (story, TG_STORY_VISIT, visit->date.day, TG_ORDER_VISIT,
                       g_strdup_printf (_ ("%s: %s"), _ ("Visit"), name->str));
  line->record = visit->date.record;
  describe_entry (study, line, visit,
                  visit->date.day != TG_DAY_NONE ? visit->first_staff_entry : first_value);
  for (guint i = visit->first_form; i < visit->end_form; i++)
    {
      const TgForm *form = &g_array_index (study->forms, TgForm, i);
      const TgRows rows = tg_study_get_span (study, form->first_field, form->end_field);

      g_array_append_vals (line->rows, rows.begin, tg_rows_count (rows));
    }
  g_array_sort (line->rows, tg_row_compare);

  /* A finding names a visit by its key, which does not tell repeats apart. */
  if (visit->key != NULL)
    g_hash_table_insert (by_key, (gpointer) visit->key,
                         g_hash_table_contains (by_key, visit->key) ? NULL : line);
}

static void
add_adverse_event (GPtrArray *story, const TgStudy *study, const TgOccurrence *event)
{
  TgStoryLine *line = tg_story_add (
      story, TG_STORY_ADVERSE_EVENT, TG_DAY_NONE, TG_ORDER_CLINICAL,
      g_strdup_printf (_ ("%s: %s"),
                       event->is_serious ? _ ("Serious adverse event") : _ ("Adverse event"),
                       event->term != NULL ? event->term : _ ("No term given")));
  g_autoptr (GString) end = g_string_new (NULL);

  line->days = event->start;
  line->tone = event->is_serious ? TG_TONE_ALARM : TG_TONE_PLAIN;
  line->record = event->record;
  if (event->term_row != TG_ROW_NONE)
    g_array_append_val (line->rows, event->term_row);
  if (event->serious_row != TG_ROW_NONE && event->serious_row != event->term_row)
    g_array_append_val (line->rows, event->serious_row);
  g_array_sort (line->rows, tg_row_compare);
  if (event->record.dataset != NULL)
    {
      tg_text_add_once (line->detail, " · ", tg_record_get (event->record, "AESEV"));
      tg_text_add_once (line->detail, " · ", tg_record_get (event->record, "AEOUT"));
    }
  tg_period_append (end, event->end);
  if (end->len > 0)
    {
      tg_text_separate (line->detail, " · ");
      g_string_append_printf (line->detail, _ ("Ended %s"), end->str);
    }
  if (event->start.first == TG_DAY_NONE && tg_study_get_day (study, event->term_row) != TG_DAY_NONE)
    {
      line->days.first = line->days.last = tg_study_get_day (study, event->term_row);
      tg_text_add_once (line->detail, " · ", _ ("Entered on this day; its start is not known"));
    }
}

static gboolean
is_about (const TgFinding *finding, const TgStoryLine *line)
{
  if (line->record.dataset != NULL && finding->records != NULL)
    TG_FOR_EACH (const TgRecord, record, finding->records)
      if (record->dataset == line->record.dataset && record->row == line->record.row)
        return line->kind != TG_STORY_STATUS;

  /* A change after a lock cites the lock too, but is about the change. */
  if (line->kind != TG_STORY_VISIT)
    TG_FOR_EACH (const TgRow, row, line->rows)
      if (*row == finding->key_row
          || (line->kind == TG_STORY_CHANGE
              && g_array_binary_search (finding->rows, row, tg_row_compare, NULL)))
        return TRUE;
  return FALSE;
}

static void
pin_finding (GPtrArray *lines, const TgStudy *study, const TgQueueItem *item, GHashTable *visits)
{
  const TgFinding *finding = item->finding;
  const char *visit = tg_finding_get_text (finding, study->trail, TG_COLUMN_VISIT);
  TgStoryLine *of_visit = visit != NULL ? g_hash_table_lookup (visits, visit) : NULL;
  gboolean is_pinned = FALSE;

  for (guint i = 0; i < lines->len; i++)
    if (is_about (finding, lines->pdata[i]))
      {
        g_ptr_array_add (((TgStoryLine *) lines->pdata[i])->findings, (gpointer) item);
        is_pinned = TRUE;
      }
  if (!is_pinned && of_visit != NULL
      && (finding->key_row == TG_ROW_NONE || of_visit->rows->len == 0
          || g_array_binary_search (of_visit->rows, &finding->key_row, tg_row_compare, NULL)))
    g_ptr_array_add (of_visit->findings, (gpointer) item);
}

static GPtrArray *
tell (const TgProfile *profile, const TgSubject *subject)
{
  const TgStudy *study = profile->study;
  GPtrArray *lines = g_ptr_array_new_with_free_func (free_line);
  g_autoptr (GHashTable) visits = g_hash_table_new (g_str_hash, g_str_equal);

  TG_FOR_EACH (const TgVisit, visit, subject->visits)
    add_visit (lines, study, visit, visits);
  add_milestones (lines, study, subject);
  TG_FOR_EACH (const TgOccurrence, event, study->adverse_events)
    if (tg_study_get_subject (study, event->subject) == subject)
      add_adverse_event (lines, study, event);
  tg_story_add_events (lines, profile, subject);
  for (guint i = 0; i < profile->findings->len; i++)
    pin_finding (lines, study, profile->findings->pdata[i], visits);
  return lines;
}

static int
compare_lines (gconstpointer a, gconstpointer b)
{
  const TgStoryLine *first = *(const TgStoryLine *const *) a;
  const TgStoryLine *second = *(const TgStoryLine *const *) b;

  if (first->days.first != second->days.first)
    return first->days.first < second->days.first ? -1 : 1;
  return (first->order > second->order) - (first->order < second->order);
}

GPtrArray *
tg_story_new (const TgProfile *profile)
{
  GPtrArray *story = g_ptr_array_new_with_free_func (free_line);

  /* Studies that share a key have different people under it, whose stories must not mix. */
  for (guint i = 0; i < profile->subjects->len; i++)
    {
      const TgSubject *subject = profile->subjects->pdata[i];
      GPtrArray *lines = tell (profile, subject);

      g_ptr_array_sort (lines, compare_lines);
      for (guint k = 0; profile->subjects->len > 1 && k < lines->len; k++)
        {
          TgStoryLine *line = lines->pdata[k];
          g_autofree char *title = line->title;
          const char *name =
              tg_trail_get_row_label (profile->study->trail, subject->key_row, TG_COLUMN_STUDY);

          line->title = g_strjoin (" · ", name != NULL ? name : _ ("(not recorded)"), title, NULL);
        }
      g_ptr_array_extend_and_steal (story, lines);
    }
  return story;
}

char *
tg_story_line_dup_date (const TgStoryLine *self)
{
  GString *date = g_string_new (self->days.first == TG_DAY_NONE ? _ ("Undated") : NULL);

  tg_period_append (date, self->days);
  return g_string_free (date, FALSE);
}

TgTable *
tg_story_table_new (const GPtrArray *story)
{
  static const TgTableColumn columns[] = {
    { .name = "day", .title = N_ ("Day") },
    { .name = "what", .title = N_ ("What happened"), .flags = TG_TABLE_STRONG },
    { .name = "detail", .title = N_ ("Detail"), .flags = TG_TABLE_OPTIONAL },
    { .name = "user", .title = N_ ("User"), .flags = TG_TABLE_OPTIONAL },
    { .name = "findings", .title = N_ ("Findings"), .flags = TG_TABLE_OPTIONAL },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, "story");
  for (guint i = 0; i < story->len; i++)
    {
      const TgStoryLine *line = story->pdata[i];

      tg_table_take (table, tg_story_line_dup_date (line));
      tg_table_add_toned (table, line->title, line->tone);
      tg_table_add (table, line->detail->str);
      tg_table_add_labelled (table, line->user.key, line->user.label, TG_TONE_PLAIN);
      tg_table_take (table, tg_findings_name_checks (line->findings));
    }
  return table;
}
