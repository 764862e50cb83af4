/* Events of one type on one day make one line. An edit that is critical, a deletion or part of a
 * finding is told form by form; first entries, views and the like are not told at all. */
#include "core/tg-i18n.h"
#include "report/profiles/tg-story-private.h"
#include "store/tg-labels.h"
#include "store/tg-transition.h"

#define MOST_DETAILS 4

/* TG_N_STORY_KINDS for an event that the story leaves out. */
static TgStoryKind
classify (const TgEvents *events, TgRow row)
{
  const TgEventType type = tg_events_get_type (events, row);
  const TgEffect effect = tg_events_get_transition (events, row)->effect;
  const char *category = tg_event_type_get_category (type);

  if (tg_event_type_is_edit (type) || type == TG_EVENT_VISIT_DATE_CHANGED)
    return TG_STORY_CHANGE;
  if (effect == TG_EFFECT_MARK || effect == TG_EFFECT_UNMARK)
    return TG_STORY_MARK;
  if (g_str_equal (category, "SUBJECT") || type == TG_EVENT_CONSENT_SIGNED
      || !g_str_equal (tg_event_type_get_severity (type), "INFO"))
    return TG_STORY_STATUS;
  return TG_N_STORY_KINDS;
}

static TgTone
weigh (const TgStudy *study, TgRow row, TgStoryKind kind, GHashTable *cited)
{
  const TgEventType type = tg_events_get_type (study->events, row);

  if (type == TG_EVENT_ITEM_VALUE_DELETED || type == TG_EVENT_RECORD_DELETED)
    return TG_TONE_ALARM;
  if (!g_str_equal (tg_event_type_get_severity (type), "INFO"))
    return type == TG_EVENT_DATA_LOCK_APPROVED ? TG_TONE_DIM : TG_TONE_CAUTION;
  if (kind == TG_STORY_CHANGE
      && (g_hash_table_contains (cited, GUINT_TO_POINTER (row))
          || (tg_study_get_traits (study, row) & (TG_TRAIT_CRITICAL | TG_TRAIT_ELIGIBILITY)) != 0))
    return TG_TONE_CAUTION;
  return kind == TG_STORY_STATUS ? TG_TONE_PLAIN : TG_TONE_DIM;
}

/* The innermost level down to which two events of a subject are in the same place. */
static TgLevel
find_shared_level (const TgStudy *study, TgRow a, TgRow b)
{
  for (TgColumn column = TG_COLUMN_VISIT; column <= TG_COLUMN_ITEM; column++)
    if (tg_study_get_code (study, a, column) != tg_study_get_code (study, b, column))
      return TG_LEVEL_SUBJECT + (column - TG_COLUMN_VISIT) / 2;
  return TG_LEVEL_ITEM;
}

/* Its values would tell the arm. */
static gboolean
is_allocation (TgEventType type)
{
  return type == TG_EVENT_SUBJECT_RANDOMIZED || type == TG_EVENT_SUBJECT_GROUP_ASSIGNED;
}

static gboolean
belongs (const TgStudy *study, const TgStoryLine *line, TgRow row, TgTone tone)
{
  const TgRow first = g_array_index (line->rows, TgRow, 0);
  const TgEventType type = tg_events_get_type (study->events, row);

  return (line->kind != TG_STORY_STATUS || is_allocation (type)) && line->tone == tone
         && tg_events_get_type (study->events, first) == type
         && tg_study_get_code (study, first, TG_COLUMN_USER)
                == tg_study_get_code (study, row, TG_COLUMN_USER)
         && (tone == TG_TONE_DIM || line->kind != TG_STORY_CHANGE
             || find_shared_level (study, first, row) >= TG_LEVEL_FORM);
}

static void
add_reason (const TgStudy *study, TgStoryLine *line, TgRow row)
{
  const char *reason = tg_trail_get_text (study->trail, row, TG_COLUMN_REASON);

  if (reason == NULL || *reason == '\0')
    return;
  tg_text_separate (line->detail, " · ");
  g_string_append_printf (line->detail, _ ("“%s”"), reason);
}

static void
describe_edits (const TgStudy *study, TgStoryLine *line, TgLevel shared)
{
  for (guint i = 0; i < MIN (line->rows->len, MOST_DETAILS); i++)
    {
      const TgRow row = g_array_index (line->rows, TgRow, i);
      g_autofree char *place = tg_event_dup_place (study->trail, row, TG_LEVEL_ITEM);
      g_autoptr (GString) text = g_string_new (shared < TG_LEVEL_FORM ? place : NULL);
      g_autoptr (GString) values = g_string_new (NULL);

      if (shared >= TG_LEVEL_FORM)
        tg_event_append_step (study->trail, row, TG_LEVEL_ITEM, text);
      tg_event_append_values (study->trail, row, values);
      g_string_append (text, text->len > 0 && values->len > 0 ? ": " : "");
      tg_text_separate (line->detail, "\n");
      g_string_append (line->detail, text->str);
      g_string_append (line->detail, values->str);
      add_reason (study, line, row);
    }
  if (line->rows->len > MOST_DETAILS)
    {
      const guint n_more = line->rows->len - MOST_DETAILS;
      g_autofree char *more =
          tg_text_with_count (ngettext ("and %s more", "and %s more", n_more), n_more);

      g_string_append_printf (line->detail, "\n%s", more);
    }
}

/* Marks on several visits are told by visit. */
static void
describe_marks (const TgStudy *study, TgStoryLine *line, TgLevel shared)
{
  g_autoptr (GString) step = g_string_new (NULL);

  if (shared < TG_LEVEL_FORM)
    TG_FOR_EACH (const TgRow, row, line->rows)
      {
        g_string_truncate (step, 0);
        tg_event_append_step (study->trail, *row, shared + 1, step);
        if (step->len == 0)
          tg_event_append_step (study->trail, *row, TG_LEVEL_FORM, step);
        tg_text_add_once (line->detail, ", ", step->str);
      }
  if (line->tone != TG_TONE_DIM)
    add_reason (study, line, g_array_index (line->rows, TgRow, 0));
}

static void
describe (const TgStudy *study, TgStoryLine *line)
{
  const TgRow first = g_array_index (line->rows, TgRow, 0);
  const TgEventType type = tg_events_get_type (study->events, first);
  const char *action = tg_trail_get_action (study->trail, first);
  TgLevel shared = line->kind == TG_STORY_CHANGE ? TG_LEVEL_FORM : TG_LEVEL_ITEM;
  g_autofree char *place = NULL;

  TG_FOR_EACH (const TgRow, row, line->rows)
    shared = MIN (shared, find_shared_level (study, first, *row));
  place =
      tg_event_dup_place (study->trail, first, shared == TG_LEVEL_GROUP ? TG_LEVEL_FORM : shared);
  line->title = *place != '\0' ? g_strdup_printf (_ ("%s: %s"), action, place) : g_strdup (action);
  if (line->kind == TG_STORY_CHANGE)
    describe_edits (study, line, shared);
  else if (line->kind == TG_STORY_MARK)
    describe_marks (study, line, shared);
  else if (type == TG_EVENT_CONSENT_SIGNED && tg_study_get_value (study, first) != NULL)
    g_string_append_printf (line->detail, _ ("Version %s"), tg_study_get_value (study, first));
  else if (!is_allocation (type))
    {
      tg_event_append_values (study->trail, first, line->detail);
      add_reason (study, line, first);
    }
}

static TgStoryLine *
add_line (GPtrArray *story, const TgStudy *study, TgStoryKind kind, TgRow row, TgTone tone)
{
  TgStoryLine *line =
      tg_story_add (story, kind, tg_study_get_day (study, row), TG_ORDER_EVENTS + row, NULL);

  line->tone = tone;
  line->user = tg_study_find_name (study, TG_COLUMN_USER,
                                   tg_trail_get_text (study->trail, row, TG_COLUMN_USER));
  if (tg_events_get_type (study->events, row) == TG_EVENT_CONSENT_SIGNED
      || tg_events_get_type (study->events, row) == TG_EVENT_SUBJECT_CREATED)
    line->order = TG_ORDER_CONSENT;
  return line;
}

static void
add_queries (GPtrArray *story, const TgProfile *profile, const TgSubject *subject)
{
  const TgStudy *study = profile->study;

  TG_FOR_EACH (const TgQuerySpan, query, study->queries)
    if (query->field >= subject->first_field && query->field < subject->end_field
        && tg_profile_has_row (profile, query->opened))
      {
        const gboolean is_open = query->closed == TG_ROW_NONE;
        const TgRow last = is_open ? query->answered : query->closed;
        TgStoryLine *line = add_line (story, study, TG_STORY_QUERY, query->opened,
                                      is_open ? TG_TONE_CAUTION : TG_TONE_DIM);
        g_autofree char *place = tg_event_dup_place (study->trail, query->opened, TG_LEVEL_ITEM);
        g_autoptr (GString) day = g_string_new (NULL);

        line->title = *place != '\0' ? g_strdup_printf (_ ("%s: %s"), _ ("Query"), place)
                                     : g_strdup (_ ("Query"));
        g_array_append_val (line->rows, query->opened);
        if (query->answered != TG_ROW_NONE)
          g_array_append_val (line->rows, query->answered);
        if (!is_open)
          g_array_append_val (line->rows, query->closed);
        add_reason (study, line, query->opened);
        tg_text_separate (line->detail, " · ");
        tg_period_append (
            day, (TgPeriod){ tg_study_get_day (study, last), tg_study_get_day (study, last) });
        if (day->len > 0)
          g_string_append_printf (
              line->detail, is_open ? _ ("Answered on %s, and not yet closed") : _ ("Closed on %s"),
              day->str);
        else
          g_string_append (line->detail, is_open ? _ ("Not yet closed") : _ ("Closed"));
      }
}

static GHashTable *
find_cited_rows (const TgProfile *profile)
{
  GHashTable *cited = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < profile->findings->len; i++)
    TG_FOR_EACH (const TgRow, row,
                 ((const TgQueueItem *) profile->findings->pdata[i])->finding->rows)
      if (tg_profile_has_row (profile, *row))
        g_hash_table_add (cited, GUINT_TO_POINTER (*row));
  return cited;
}

void
tg_story_add_events (GPtrArray *story, const TgProfile *profile, const TgSubject *subject)
{
  const TgStudy *study = profile->study;
  const guint first_line = story->len;
  g_autoptr (GHashTable) cited = find_cited_rows (profile);
  guint first_of_day = first_line;

  TG_FOR_EACH (const TgRow, row, profile->rows)
    {
      const TgStoryKind kind = classify (study->events, *row);
      TgStoryLine *line = NULL;
      TgTone tone;

      if (kind == TG_N_STORY_KINDS
          || tg_study_get_subject (study, tg_study_get_row_subject (study, *row)) != subject)
        continue;
      tone = weigh (study, *row, kind, cited);
      if (first_of_day < story->len
          && ((const TgStoryLine *) story->pdata[first_of_day])->days.first
                 != tg_study_get_day (study, *row))
        first_of_day = story->len;
      for (guint i = first_of_day; line == NULL && i < story->len; i++)
        if (belongs (study, story->pdata[i], *row, tone))
          line = story->pdata[i];
      if (line == NULL)
        line = add_line (story, study, kind, *row, tone);
      g_array_append_val (line->rows, *row);
    }
  for (guint i = first_line; i < story->len; i++)
    describe (study, story->pdata[i]);
  add_queries (story, profile, subject);
}
