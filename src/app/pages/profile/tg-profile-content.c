#include "app/pages/profile/tg-profile-content.h"

#include "analysis/compare/tg-casebook.h"
#include "core/tg-parallel.h"
#include "report/charts/timeline/tg-timeline-chart.h"
#include "report/profiles/tg-profile-tables.h"
#include "report/profiles/tg-profile-words.h"
#include "report/profiles/tg-subject-story.h"

TgProfileContent *
tg_profile_content_new (TgSession *session)
{
  TgColumn column;
  const char *key = tg_session_get_profile (session, &column);
  TgProfileContent *self = key != NULL ? g_new (TgProfileContent, 1) : NULL;

  if (self != NULL)
    *self = (TgProfileContent){ tg_snapshot_ref (tg_session_get_snapshot (session)), column,
                                g_strdup (key), .site_time = tg_session_get_site_time (session) };
  return self;
}

void
tg_profile_content_free (gpointer data)
{
  TgProfileContent *self = data;

  g_clear_pointer (&self->signatures, g_array_unref);
  g_clear_pointer (&self->changes, g_array_unref);
  g_clear_pointer (&self->sections, g_ptr_array_unref);
  g_clear_pointer (&self->datasets, g_array_unref);
  g_clear_pointer (&self->casebooks, g_ptr_array_unref);
  g_clear_pointer (&self->story, g_ptr_array_unref);
  g_clear_pointer (&self->visit, tg_visit_list_unref);
  g_clear_pointer (&self->subjects, tg_table_unref);
  g_clear_pointer (&self->staff, tg_table_unref);
  g_clear_pointer (&self->news, tg_section_free);
  g_clear_pointer (&self->patterns, tg_section_free);
  g_clear_pointer (&self->verdicts, tg_section_free);
  g_clear_pointer (&self->ranking, tg_ranking_free);
  g_clear_pointer (&self->timeline, tg_chart_unref);
  g_clear_pointer (&self->queries, g_array_unref);
  g_clear_pointer (&self->actions, g_ptr_array_unref);
  g_clear_pointer (&self->episodes, g_ptr_array_unref);
  g_clear_pointer (&self->introduction, tg_section_free);
  g_clear_pointer (&self->profile, tg_profile_unref);
  g_clear_pointer (&self->snapshot, tg_snapshot_unref);
  g_free (self->key);
  g_free (self);
}

gboolean
tg_profile_content_is_about (const TgProfileContent *self, const TgProfileContent *other)
{
  return self->column == other->column && g_str_equal (self->key, other->key)
         && tg_snapshot_get_trail (self->snapshot) == tg_snapshot_get_trail (other->snapshot);
}

gboolean
tg_profile_content_equal (const TgProfileContent *self, const TgProfileContent *other)
{
  return tg_profile_content_is_about (self, other) && self->snapshot == other->snapshot
         && self->site_time == other->site_time;
}

static GArray *
keep_rows (const TgProfile *profile, gboolean (*is_kept) (const TgStudy *study, TgRow row))
{
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (TgRow));

  TG_FOR_EACH (const TgRow, row, profile->rows)
    if (is_kept (profile->study, *row))
      g_array_append_val (rows, *row);
  return rows;
}

static gboolean
is_edit (const TgStudy *study, TgRow row)
{
  return tg_event_type_is_edit (tg_events_get_type (study->events, row));
}

static gboolean
is_signature (const TgStudy *study, TgRow row)
{
  return tg_events_get_type (study->events, row) == TG_EVENT_DATA_SIGNED;
}

static void
draw_timeline (TgProfileContent *self, TgColumn lanes, const GArray *rows)
{
  const TgTimelineOptions options = { .column = lanes, .site_time = self->site_time };

  self->timeline =
      &tg_timeline_chart_new (self->snapshot, self->profile->scope, rows, &options)->chart;
}

static void
compare_with_peers (TgProfileContent *self, TgSplit by)
{
  g_autoptr (TgFilter) everything = tg_filter_new ();

  self->ranking = tg_ranking_new (self->snapshot, everything, by);
  self->verdicts = tg_profile_list_verdicts (self->profile, self->ranking);
  self->patterns = tg_profile_list_patterns (self->profile);
  self->news = tg_profile_describe_news (self->profile);
}

static gpointer
prepare_visit (gpointer data)
{
  TgProfileContent *self = data;

  self->visit = tg_visit_list_new (self->snapshot);
  tg_visit_list_add_site (self->visit, self->profile);
  self->subjects = tg_subjects_table_new (self->profile);
  return NULL;
}

static void
gather_site (TgProfileContent *self, const TgProfile *site)
{
  TgJob *preparing = tg_job_start (prepare_visit, self);
  g_autoptr (GArray) by_staff = keep_rows (site, tg_study_is_staff);

  compare_with_peers (self, TG_SPLIT_SITE);
  draw_timeline (self, TG_COLUMN_USER, by_staff);
  self->staff =
      tg_staff_table_new (site->study, site->rows, site->findings, site->name.key, self->site_time);
  tg_job_finish (preparing);
}

static void
gather_subject (TgProfileContent *self, const TgProfile *profile)
{
  g_autoptr (TgFilter) everything = tg_filter_new ();

  draw_timeline (self, TG_LANES_AUTOMATIC, profile->rows);
  self->story = tg_story_new (profile);
  self->datasets = tg_profile_list_datasets (profile);
  self->casebooks = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_sheet_unref);
  for (guint i = 0; i < profile->subjects->len; i++)
    {
      const TgSubject *subject = profile->subjects->pdata[i];
      g_autoptr (TgCasebook) casebook =
          subject->key_row != TG_ROW_NONE
              ? tg_casebook_new (profile->study, subject->key_row, everything)
              : NULL;

      if (casebook != NULL && casebook->fields->len > 0)
        g_ptr_array_add (self->casebooks, tg_casebook_open_at (casebook, TG_MOMENT_END));
    }
}

static void
gather_user (TgProfileContent *self, const TgProfile *user)
{
  compare_with_peers (self, TG_SPLIT_USER);
  draw_timeline (self, TG_LANES_AUTOMATIC, user->rows);
  self->sections = tg_profile_describe_user (user);
  self->changes = keep_rows (user, is_edit);
  self->signatures = keep_rows (user, is_signature);
}

gboolean
tg_profile_content_gather (gpointer data, const TgProgress *progress, GError **error)
{
  TgProfileContent *self = data;

  self->profile = tg_profile_new (self->snapshot, self->column, self->key, NULL, error);
  if (self->profile == NULL || g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  self->introduction = tg_profile_introduce (self->profile);
  self->episodes = tg_profile_list_episodes (self->profile, &self->n_waiting);
  self->actions = tg_profile_list_open_actions (self->profile);
  self->queries = tg_profile_list_open_queries (self->profile);
  if (self->column == TG_COLUMN_SITE)
    gather_site (self, self->profile);
  else if (self->column == TG_COLUMN_SUBJECT)
    gather_subject (self, self->profile);
  else
    gather_user (self, self->profile);
  return TRUE;
}
