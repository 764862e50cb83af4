/* What a user's profile says. A reader who is limited to some sites sees no row or event that names
 * none, so for them what is missing is not said to be lacking. */
#include "core/tg-i18n.h"
#include "report/charts/tg-heat-chart.h"
#include "report/profiles/tg-profile-sections.h"
#include "report/profiles/tg-profile-tables.h"
#include "report/profiles/tg-profile-words.h"
#include "store/tg-labels.h"

#define MOST_ACTIONS 12

/* The usual hours leave out this share of the events at either end of the day. */
#define UNUSUAL_SHARE 0.05

static const char *
explain_absence (const TgProfile *self, const char *why)
{
  return tg_profile_is_limited (self) ? _ ("None among the rows that you may see.") : why;
}

static char *
say_events (guint count)
{
  return tg_text_with_count (ngettext ("%s event", "%s events", count), count);
}

static TgFilter *
narrow (const TgProfile *self, TgColumn column, const char *const *values)
{
  TgFilter *scope = tg_filter_copy (self->scope);

  tg_filter_keep_values (scope, column, values);
  return scope;
}

static TgSection *
list_actions (const TgProfile *self)
{
  TgSection *section = tg_section_new (_ ("What They Did"), _ ("No event names this user."));
  g_autoptr (GArray) counts =
      tg_trail_count_by (self->study->trail, self->rows, &(TgColumn){ TG_COLUMN_TYPE }, 1);
  g_autoptr (GPtrArray) others = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  guint n_others = 0;

  /* What is rare and grave must not be lost among the others. */
  TG_FOR_EACH (const TgCount, count, counts)
    {
      const TgEventType type = tg_events_get_type (self->study->events, count->row);
      const gboolean is_grave = !g_str_equal (tg_event_type_get_severity (type), "INFO");

      if (section->lines->len < MOST_ACTIONS || is_grave || tg_event_type_is_edit (type)
          || type == TG_EVENT_DATA_SIGNED)
        tg_section_add (section, tg_event_type_get_label (type),
                        tg_text_format_count (count->count))
            ->events = tg_profile_dup_scope_of (self, type, type);
      else
        {
          g_ptr_array_add (others, (gpointer) tg_event_type_get_name (type));
          n_others += count->count;
        }
    }
  if (n_others > 0)
    tg_section_add (section, _ ("All other actions"), tg_text_format_count (n_others))->events =
        narrow (self, TG_COLUMN_TYPE, (const char *const *) others->pdata);
  return section;
}

static gboolean
is_user (const TgProfile *self, const char *text)
{
  return g_strcmp0 (tg_study_find_name (self->study, TG_COLUMN_USER, text).key, self->name.key)
         == 0;
}

static void
add_access_change (TgSection *section, const TgStudy *study, TgRow row)
{
  g_autoptr (GString) text = g_string_new (NULL), day = g_string_new (NULL);
  TgProfileLine *line;

  tg_event_append_values (study->trail, row, text);
  tg_text_add_once (text, ", ", tg_trail_get_row_label (study->trail, row, TG_COLUMN_SITE));
  tg_days_append (day, (TgPeriod){ tg_study_get_day (study, row), tg_study_get_day (study, row) });
  tg_text_add_once (text, ", ", day->len > 0 ? day->str : _ ("(undated)"));
  line = tg_section_add (section, tg_trail_get_action (study->trail, row), g_strdup (text->str));
  line->rows = g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (TgRow)), &row, 1);
}

static TgSection *
list_access (const TgProfile *self)
{
  const TgStudy *study = self->study;
  TgSection *section = tg_section_new (
      _ ("Roles and Access"),
      explain_absence (
          self, _ ("The case has no list of users, and no event changes this user’s access.")));
  g_autoptr (GArray) changes = g_array_new (FALSE, FALSE, sizeof (TgRow));
  const gboolean is_staff =
      self->rows->len > 0 && tg_study_is_staff (study, g_array_index (self->rows, TgRow, 0));

  TG_FOR_EACH (const TgAuthorization, listing, study->authorizations)
    if (is_user (self, listing->user))
      tg_section_add (section, _ ("Authorised as"), tg_authorization_describe (listing, study));
  if (section->lines->len == 0 && study->has_users_table && !tg_profile_is_limited (self))
    tg_section_add (section, _ ("In the list of users"), g_strdup (_ ("Not listed")))->tone =
        is_staff ? TG_TONE_CAUTION : TG_TONE_PLAIN;
  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    if (g_str_equal (tg_event_type_get_category (type), "AUTHORIZATION"))
      TG_FOR_EACH_ROW (row, tg_study_get_rows (study, type))
        if (is_user (self, tg_trail_get_text (study->trail, row, TG_COLUMN_ITEM)))
          g_array_append_val (changes, row);
  g_array_sort (changes, tg_row_compare);
  TG_FOR_EACH (const TgRow, row, changes)
    add_access_change (section, study, *row);
  return section;
}

static TgSection *
list_sites (const TgProfile *self)
{
  const TgTrail *trail = self->study->trail;
  TgSection *section = tg_section_new (_ ("Sites"), _ ("None of their events names a site."));
  g_autoptr (GArray) counts =
      tg_trail_count_by (trail, self->rows, &(TgColumn){ TG_COLUMN_SITE }, 1);

  TG_FOR_EACH (const TgCount, count, counts)
    {
      const TgName site = tg_study_find_name (
          self->study, TG_COLUMN_SITE, tg_trail_get_text (trail, count->row, TG_COLUMN_SITE));
      TgProfileLine *line;

      if (site.key == NULL)
        continue;
      line = tg_section_add (section, site.label, say_events (count->count));
      line->link = site;
      line->events = narrow (self, TG_COLUMN_SITE, (const char *const[]){ site.key, NULL });
    }
  return section;
}

static TgSection *
list_training (const TgProfile *self)
{
  g_auto (TgRecords) table =
      tg_records_collect (self->study->trail, "training", NULL, self->study->date_order);
  TgSection *section = tg_section_new (
      _ ("Training"),
      table.is_present ? explain_absence (self, _ ("The training table has no row for this user."))
                       : _ ("The case has no training table, so their training is not known."));

  for (const TgRecord *record = table.begin; record < table.end; record++)
    if (is_user (self, tg_record_get (*record, "user")))
      {
        const char *course = tg_record_get (*record, "course");
        const char *completed = tg_record_get (*record, "completed");

        tg_section_add (section, course != NULL ? course : _ ("Training"),
                        completed != NULL ? g_strdup_printf (_ ("Completed on %s"), completed)
                                          : g_strdup (_ ("No date of completion")));
      }
  return section;
}

static char *
describe_usual_hours (const guint32 *counts, guint n_placed)
{
  guint by_hour[24] = { 0 };
  guint first = 0, last = 23;

  for (guint hour = 0; hour < TG_HOURS_PER_WEEK; hour++)
    by_hour[hour % 24] += counts[hour];
  for (guint n_before = 0; n_before + by_hour[first] <= UNUSUAL_SHARE * n_placed;)
    n_before += by_hour[first++];
  for (guint n_after = 0; n_after + by_hour[last] <= UNUSUAL_SHARE * n_placed;)
    n_after += by_hour[last--];
  return g_strdup_printf (_ ("%02u:00 to %02u:00"), first, last + 1);
}

static TgSection *
describe_hours (const TgProfile *self)
{
  const guint saturday = 5 * 24, sunday = 6 * 24;
  const TgVector *hours = tg_trail_get_week_hours (self->study->trail);
  TgSection *section = tg_section_new (
      _ ("Working Hours"),
      self->rows->len > 0 ? _ ("Their hours are not known: no event of theirs has both a time with "
                               "a zone and a site with one. The plan can give each site’s zone.")
                          : _ ("No event names this user."));
  guint32 counts[TG_HOURS_PER_WEEK + 1] = { 0 };
  guint n_weekend = 0;

  TG_FOR_EACH (const TgRow, row, self->rows)
    counts[tg_vector_get (hours, *row)]++;
  if (counts[TG_HOURS_PER_WEEK] == self->rows->len)
    return section;
  for (guint hour = saturday; hour < TG_HOURS_PER_WEEK; hour++)
    n_weekend += counts[hour];
  section->chart = tg_heat_chart_new (counts);
  tg_section_add (section, _ ("Nine events in ten"),
                  describe_usual_hours (counts, self->rows->len - counts[TG_HOURS_PER_WEEK]));
  tg_section_add (section, _ ("Saturdays and Sundays"), say_events (n_weekend))->events =
      n_weekend > 0 ? narrow (self, TG_COLUMN_WEEKDAY,
                              (const char *const[]){ tg_week_hour_get_weekday (saturday),
                                                     tg_week_hour_get_weekday (sunday), NULL })
                    : NULL;
  if (counts[TG_HOURS_PER_WEEK] > 0)
    tg_section_add (section, _ ("Hour not known"), say_events (counts[TG_HOURS_PER_WEEK]))->events =
        narrow (self, TG_COLUMN_HOUR, (const char *const[]){ "", NULL });
  return section;
}

GPtrArray *
tg_profile_describe_user (const TgProfile *self)
{
  GPtrArray *sections = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_section_free);

  g_ptr_array_add (sections, list_actions (self));
  g_ptr_array_add (sections, list_access (self));
  g_ptr_array_add (sections, list_sites (self));
  g_ptr_array_add (sections, list_training (self));
  g_ptr_array_add (sections, describe_hours (self));
  return sections;
}
