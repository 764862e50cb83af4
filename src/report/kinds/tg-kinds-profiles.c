/* The list for a visit and the report on users, and what other kinds take from a profile. */
#include "report/kinds/tg-report-episodes.h"
#include "report/profiles/tg-visit-list.h"
#include "study/tg-census.h"

static int
compare_profiles (gconstpointer a, gconstpointer b)
{
  return tg_text_compare_natural ((*(const TgProfile *const *) a)->name.label,
                                  (*(const TgProfile *const *) b)->name.label);
}

static void
add_profile (TgReport *self, GPtrArray *profiles, TgColumn column, const char *key)
{
  TgProfile *profile =
      key != NULL ? tg_profile_new (self->snapshot, column, key, self->filter, NULL) : NULL;

  if (profile != NULL)
    g_ptr_array_add (profiles, profile);
}

GPtrArray *
tg_report_list_profiles (TgReport *self, TgColumn column)
{
  GPtrArray *profiles = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_profile_unref);
  g_autoptr (GArray) counts = tg_trail_count_by (self->trail, self->rows, &column, 1);
  g_auto (TgUnlogged) unlogged = tg_study_find_unlogged (self->study, self->filter, self->rows);

  TG_FOR_EACH (const TgCount, count, counts)
    if (column == TG_COLUMN_SITE || counts->len == 1
        || self->study->classes[count->row] != TG_ROLE_PATIENT)
      add_profile (self, profiles, column, tg_trail_get_text (self->trail, count->row, column));
  for (guint i = 0; column == TG_COLUMN_SITE && i < unlogged.sites->len; i++)
    add_profile (self, profiles, column, unlogged.sites->pdata[i]);
  g_ptr_array_sort (profiles, compare_profiles);
  return profiles;
}

void
tg_report_add_section (TgReport *self, TgSection *section)
{
  if (section->title != NULL)
    tg_document_add (self->document, TG_BLOCK_HEADING, section->title);
  if (section->lines->len == 0 && section->why_empty != NULL)
    tg_document_add (self->document, TG_BLOCK_TEXT, section->why_empty);
  for (guint i = 0; i < section->lines->len; i++)
    tg_document_add_fact (self->document, ((const TgProfileLine *) section->lines->pdata[i])->name,
                          ((const TgProfileLine *) section->lines->pdata[i])->text);
  if (section->chart != NULL)
    tg_document_add_chart (self->document, section->chart, 760, 200);
}

void
tg_report_start_profile (TgReport *self, const TgProfile *profile)
{
  g_autofree char *title = tg_name_dup_title (&profile->name);
  g_autoptr (TgSection) introduction = tg_profile_introduce (profile);

  tg_document_add (self->document, TG_BLOCK_CHAPTER, title);
  tg_report_add_section (self, introduction);
}

static void
add_visit_lines (TgReport *report, TgVisitList *list)
{
  const TgVisitLine *lines = (gconstpointer) list->lines->data;

  for (guint first = 0, end = 1; first < list->lines->len; first = end++)
    {
      g_autofree char *title = tg_name_dup_title (&lines[first].subject);

      while (end < list->lines->len && lines[end].subject_index == lines[first].subject_index)
        end++;
      tg_document_add (report->document, TG_BLOCK_HEADING, title);
      tg_document_add_table (
          report->document,
          tg_visit_table_new_for_paper (list, first, end - first, report->site_time), NULL);
    }
}

void
tg_write_visit (TgReport *report)
{
  g_autoptr (GPtrArray) sites = tg_report_list_profiles (report, TG_COLUMN_SITE);
  g_autoptr (TgVisitList) all = tg_visit_list_new (report->snapshot);

  tg_report_add_gaps_caution (report);
  if (sites->len == 0)
    tg_document_add (report->document, TG_BLOCK_CAUTION, _ ("No event in scope names a site."));
  for (guint i = 0; i < sites->len; i++)
    {
      const TgProfile *site = sites->pdata[i];
      g_autoptr (TgVisitList) list = tg_visit_list_new (report->snapshot);
      g_autofree char *title = tg_name_dup_title (&site->name);
      g_autofree char *summary = NULL;

      tg_visit_list_add_site (list, site);
      tg_visit_list_add_site (all, site);
      summary = tg_visit_list_summarize (list);
      if (i > 0)
        tg_document_add_break (report->document);
      tg_document_add (report->document, TG_BLOCK_CHAPTER, title);
      tg_document_add (report->document, TG_BLOCK_ANSWER, summary);
      add_visit_lines (report, list);
    }
  tg_report_list_table (report, tg_visit_table_new (all, FALSE));
}

static void
add_user (TgReport *report, const TgProfile *user, const TgRanking *ranking)
{
  g_autoptr (GPtrArray) sections = tg_profile_describe_user (user);
  g_autoptr (GArray) shares = tg_findings_share_out (user->findings);

  tg_report_start_profile (report, user);
  tg_report_add_standing (report, ranking, user->name.key);
  tg_report_add_finding_figures (report, user->findings);
  for (guint i = 0; i < sections->len; i++)
    tg_report_add_section (report, sections->pdata[i]);
  tg_report_add_signals (report, user->findings, NULL);
  tg_document_add (report->document, TG_BLOCK_HEADING, _ ("Episodes, by risk"));
  tg_report_add_episodes (report, shares, _ ("No check has a finding on this user."));
  tg_report_add_episode_parts (report, shares, TG_BLOCK_HEADING, _ ("Findings within episodes"));
}

void
tg_write_user (TgReport *report)
{
  g_autoptr (GPtrArray) users = tg_report_list_profiles (report, TG_COLUMN_USER);
  g_autoptr (TgRanking) ranking = tg_ranking_new (report->snapshot, report->filter, TG_SPLIT_USER);

  tg_report_add_gaps_caution (report);
  if (users->len == 0)
    tg_document_add (report->document, TG_BLOCK_CAUTION,
                     _ ("No event here names a member of staff."));
  for (guint i = 0; i < users->len; i++)
    {
      if (i > 0)
        tg_document_add_break (report->document);
      add_user (report, users->pdata[i], ranking);
    }
}
