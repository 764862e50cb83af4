#include "report/profiles/tg-profile-sections.h"

#include "case/review/tg-since-sign-off.h"
#include "core/tg-i18n.h"
#include "report/profiles/tg-profile-words.h"

static void
free_line (gpointer data)
{
  TgProfileLine *line = data;

  g_clear_pointer (&line->findings, g_ptr_array_unref);
  g_clear_pointer (&line->rows, g_array_unref);
  g_clear_pointer (&line->events, tg_filter_free);
  g_free (line->text);
  g_free (line->name);
  g_free (line);
}

TgSection *
tg_section_new (const char *title, const char *why_empty)
{
  const TgSection self = { title, why_empty, g_ptr_array_new_with_free_func (free_line), NULL };

  return g_memdup2 (&self, sizeof self);
}

TgProfileLine *
tg_section_add (TgSection *self, const char *name, char *text)
{
  TgProfileLine *line = g_new0 (TgProfileLine, 1);

  line->name = g_strdup (name);
  line->text = text;
  g_ptr_array_add (self->lines, line);
  return line;
}

void
tg_section_free (TgSection *self)
{
  g_clear_pointer (&self->chart, tg_chart_unref);
  g_ptr_array_unref (self->lines);
  g_free (self);
}

static void
add_known (TgSection *section, const char *name, const char *text)
{
  if (text != NULL && *text != '\0')
    tg_section_add (section, name, g_strdup (text));
}

static void
introduce_subject (TgSection *section, const TgProfile *self, const TgSubject *subject)
{
  const TgName site = tg_study_find_name (self->study, TG_COLUMN_SITE, subject->site_key);

  if (site.key != NULL)
    tg_section_add (section, _ ("Site"), g_strdup (site.label))->link = site;
  tg_section_add (section, _ ("Status"), tg_subject_dup_status (subject));
  if (subject->demographics.dataset == NULL)
    return;
  add_known (section, _ ("Age"), tg_record_get (subject->demographics, "AGE"));
  add_known (section, _ ("Sex"), tg_record_get (subject->demographics, "SEX"));
}

static void
introduce_site (TgSection *section, const TgProfile *self)
{
  const TgStudy *study = self->study;

  for (guint site = TG_CODE_EMPTY + 1; site < study->site_keys->len; site++)
    if (g_str_equal (study->site_keys->pdata[site], self->name.key))
      add_known (section, _ ("Country"),
                 tg_dictionary_get (study->countries, study->site_countries[site]));
}

static void
introduce_user (TgSection *section, const TgProfile *self)
{
  g_autoptr (GArray) counts =
      tg_trail_count_by (self->study->trail, self->rows, &(TgColumn){ TG_COLUMN_ROLE }, 1);
  g_autoptr (GString) roles = g_string_new (NULL);

  TG_FOR_EACH (const TgCount, count, counts)
    tg_text_add_once (roles, ", ",
                      tg_trail_get_text (self->study->trail, count->row, TG_COLUMN_ROLE));
  add_known (section, _ ("Role"), roles->str);
}

TgSection *
tg_profile_introduce (const TgProfile *self)
{
  TgSection *section = tg_section_new (NULL, NULL);
  g_autoptr (GString) active = g_string_new (NULL);
  TgPeriod days = TG_PERIOD_NONE;

  if (self->name.column == TG_COLUMN_SITE)
    introduce_site (section, self);
  else if (self->name.column == TG_COLUMN_USER)
    introduce_user (section, self);
  else if (self->subjects->len == 1)
    introduce_subject (section, self, self->subjects->pdata[0]);
  else if (self->subjects->len > 1)
    tg_section_add (section, _ ("Studies"),
                    g_strdup (_ ("Several studies of this case have a subject with this key")))
        ->tone = TG_TONE_CAUTION;
  if (strstr (self->name.label, self->name.key) == NULL)
    add_known (section, _ ("Key"), self->name.key);

  TG_FOR_EACH (const TgRow, row, self->rows)
    if (tg_study_get_day (self->study, *row) != TG_DAY_NONE)
      days = (TgPeriod){ MIN (days.first, tg_study_get_day (self->study, *row)),
                         tg_study_get_day (self->study, *row) };
  tg_days_append (active, days);
  add_known (section, _ ("Events"), self->rows->len > 0 ? active->str : _ ("None in the trail"));
  return section;
}

static void
add_rows (TgSection *section, const char *name, GArray *rows)
{
  tg_section_add (section, name, tg_text_format_count (rows->len))->rows = g_array_ref (rows);
}

TgSection *
tg_profile_describe_news (const TgProfile *self)
{
  TgSection *section =
      tg_section_new (_ ("Since the Last Sign-Off"),
                      _ ("No review has been signed off yet, so all of this is new."));
  g_auto (TgSinceSignOff) since =
      tg_snapshot_find_since_sign_off (self->snapshot, self->rows, self->findings);
  g_autoptr (GArray) changes = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (GPtrArray) episodes = tg_queue_list_episodes (since.findings);
  g_autoptr (GString) day = g_string_new (NULL);
  TgProfileLine *line;

  if (since.sign_off == NULL)
    {
      if (tg_profile_is_limited (self))
        section->why_empty = _ ("No sign-off is among the entries that you may see.");
      return section;
    }
  tg_day_append (day, tg_time_get_day (since.sign_off->entry->time));
  tg_section_add (section, _ ("Signed off"),
                  g_strjoin (" · ", day->str, since.sign_off->entry->signer_name, NULL));
  line = tg_section_add (section, _ ("Episodes with new findings"),
                         tg_text_format_count (episodes->len));
  line->findings = g_ptr_array_ref (since.findings);
  line->tone = episodes->len > 0 ? TG_TONE_CAUTION : TG_TONE_PLAIN;
  if (self->rows->len == 0)
    return section;
  TG_FOR_EACH (const TgRow, row, since.rows)
    if (tg_event_type_is_edit (tg_events_get_type (self->study->events, *row)))
      g_array_append_val (changes, *row);
  add_rows (section, _ ("New events"), since.rows);
  add_rows (section, _ ("New changes and deletions"), changes);
  return section;
}
