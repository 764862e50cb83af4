/* Checks on logins and on integrations. */
#include "analysis/checks/tg-check-run.h"

static void
find_login_failures (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  const int count = tg_check_get_integer (run, "count");
  const int minutes = tg_check_get_integer (run, "minutes");
  gboolean has_outcomes = FALSE;

  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, TG_EVENT_USER_LOGIN))
    {
      has_outcomes |= tg_study_get_code (study, row, TG_COLUMN_OUTCOME) != TG_CODE_NULL;
      if (tg_study_is_failed_login (study, row) && tg_check_is_dated (run, row))
        tg_check_gather (run, row);
    }
  if (!has_outcomes)
    tg_check_give_up (run, N_ ("The logins have no outcome. Ask for the log of failed attempts."));

  for (tg_check_group_by (run, TG_COLUMN_USER, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const guint most = tg_check_keep_bursts (run, count, minutes * G_TIME_SPAN_MINUTE);

      if (run->gathered->len > 0)
        tg_check_report_key (
            run,
            (TgKey){ .user = tg_check_get_text (run, tg_check_get_first (run), TG_COLUMN_USER) },
            N_ ("%s failed to log in %u times within %d min, %s."),
            tg_say_labels (run, TG_COLUMN_USER), most, minutes, tg_say_period (run));
    }
}

static void
find_never_logged_in (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_autofree gboolean *has_login = g_new0 (gboolean, tg_study_count_codes (study, TG_COLUMN_USER));
  g_autoptr (GHashTable) reported = g_hash_table_new (g_str_hash, g_str_equal);

  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, TG_EVENT_USER_LOGIN))
    has_login[tg_study_get_code (study, row, TG_COLUMN_USER)] |=
        !tg_study_is_failed_login (study, row);

  TG_FOR_EACH (const TgAuthorization, listing, study->authorizations)
    {
      if ((listing->code != TG_CODE_ABSENT && has_login[listing->code])
          || listing->class > TG_ROLE_PATIENT
          || listing->period.first > tg_study_get_today (study, listing->site)
          || !g_hash_table_add (reported, (gpointer) listing->user))
        continue;
      tg_check_cite (run, listing->record);
      tg_check_report_key (run, (TgKey){ .user = listing->user, .shown_site = listing->site_key },
                           N_ ("%s is in the users table, but had not logged in by %s."),
                           listing->user,
                           tg_say_day (run, tg_study_get_today (study, listing->site)));
    }
}

/* A site gains or loses a subject on study, or someone logs in there. */
typedef struct
{
  TgCode site;
  TgDay day;
  int subjects;
  TgRow login;
} Happening;

static int
compare_happenings (gconstpointer a, gconstpointer b)
{
  const Happening *first = a, *second = b;

  if (first->site != second->site)
    return first->site < second->site ? -1 : 1;
  return (first->day > second->day) - (first->day < second->day);
}

static void
add_login (const TgStudy *study, TgRow row, TgCode site, TgDay *latest, GArray *happenings)
{
  if (site == TG_CODE_NULL || site == TG_CODE_ABSENT
      || latest[site] == tg_study_get_day (study, row))
    return;
  latest[site] = tg_study_get_day (study, row);
  g_array_append_val (happenings, ((Happening){ site, tg_study_get_day (study, row), 0, row }));
}

/* A login that names no site counts for the sites that its user is listed for. */
static void
add_logins (TgCheckRun *run, GArray *happenings)
{
  const TgStudy *study = run->study;
  g_autofree TgDay *latest = g_new0 (TgDay, tg_study_count_codes (study, TG_COLUMN_SITE));

  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, TG_EVENT_USER_LOGIN))
    {
      const TgCode site = tg_study_get_code (study, row, TG_COLUMN_SITE);

      if (study->classes[row] > TG_ROLE_COORDINATOR || tg_study_is_failed_login (study, row)
          || !tg_check_is_dated (run, row))
        continue;
      add_login (study, row, site, latest, happenings);
      for (const TgAuthorization *listing =
               tg_study_get_authorization (study, tg_study_get_code (study, row, TG_COLUMN_USER));
           site == TG_CODE_NULL && listing != NULL;
           listing = tg_study_next_authorization (study, listing))
        add_login (study, row, listing->site, latest, happenings);
    }
}

static gboolean
knows_any_end (const TgStudy *study)
{
  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    if (tg_subject_get_last_day (subject) != TG_DAY_NONE)
      return TRUE;
  return FALSE;
}

/* TG_DAY_NONE unless some visit's date is stated by a table. */
static TgDay
find_last_stated_visit (const TgSubject *subject)
{
  TgDay last = TG_DAY_NONE;

  TG_FOR_EACH (const TgVisit, visit, subject->visits)
    if (visit->date.row == TG_ROW_NONE && visit->date.day != TG_DAY_NONE)
      last = last != TG_DAY_NONE ? MAX (last, visit->date.day) : visit->date.day;
  return last;
}

/* Tables that date visits and end nobody's study, as OpenClinica's, do not show that a subject
 * stayed on after its last visit. */
static void
add_subjects (const TgStudy *study, GArray *happenings)
{
  const gboolean knows_ends = knows_any_end (study);

  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    {
      const TgDay end =
          knows_ends ? tg_subject_get_last_day (subject) : find_last_stated_visit (subject);
      const TgDay last = MIN (end, tg_study_get_today (study, subject->site));

      if (subject->site == TG_CODE_NULL || last == TG_DAY_NONE || subject->first_day > last)
        continue;
      g_array_append_val (happenings,
                          ((Happening){ subject->site, subject->first_day, 1, TG_ROW_NONE }));
      g_array_append_val (happenings, ((Happening){ subject->site, last + 1, -1, TG_ROW_NONE }));
    }
}

/* Judges the site at @begin, and returns where the next one starts. */
static const Happening *
judge_site (TgCheckRun *run, const Happening *begin, const Happening *end, int limit)
{
  const char *site =
      tg_dictionary_get (tg_trail_get_dictionary (run->study->trail, TG_COLUMN_SITE), begin->site);
  TgDay silent_from = TG_DAY_NONE, longest_from = 0;
  TgRow last_login = TG_ROW_NONE;
  const Happening *at = begin;
  int on_study = 0, longest = 0;

  while (at < end && at->site == begin->site)
    {
      const TgDay day = at->day;
      TgRow login = TG_ROW_NONE;

      for (; at < end && at->site == begin->site && at->day == day; at++)
        {
          on_study += at->subjects;
          login = MIN (login, at->login);
        }
      if (login == TG_ROW_NONE && on_study > 0)
        {
          silent_from = MIN (silent_from, day);
          continue;
        }
      if (silent_from != TG_DAY_NONE && day - silent_from >= limit)
        {
          tg_check_gather (run, last_login);
          tg_check_gather (run, login);
          longest_from = day - silent_from > longest ? silent_from : longest_from;
          longest = MAX (longest, day - silent_from);
        }
      silent_from = on_study > 0 ? day + 1 : TG_DAY_NONE;
      last_login = login != TG_ROW_NONE ? login : last_login;
    }

  if (longest > 0)
    tg_check_report_key (
        run, (TgKey){ .site = site },
        N_ ("No one at site %s logged in for %s from %s, while subjects were on study."), site,
        tg_say_days (run, longest), tg_say_day (run, longest_from));
  tg_check_drop (run);
  return at;
}

static void
find_inactive_sites (TgCheckRun *run)
{
  g_autoptr (GArray) happenings = g_array_new (FALSE, FALSE, sizeof (Happening));
  const int limit = tg_check_get_integer (run, "days");
  const Happening *at, *end;

  add_logins (run, happenings);
  if (happenings->len == 0)
    {
      tg_check_give_up (
          run, N_ ("No login can be placed at a site. Ask for the users table with sites."));
      return;
    }
  add_subjects (run->study, happenings);
  g_array_sort (happenings, compare_happenings);
  at = (gpointer) happenings->data;
  for (end = at + happenings->len; at < end;)
    at = judge_site (run, at, end, limit);
}

static void
find_integration_failures (TgCheckRun *run)
{
  tg_check_gather_type (run, TG_EVENT_IMPORT_FAILED);
  for (tg_check_group_by (run, TG_COLUMN_ITEM, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const TgRow last = tg_check_get_last (run);
      const char *reason = tg_check_get_text (run, last, TG_COLUMN_REASON);

      tg_check_report_key (
          run, (TgKey){ .item = tg_check_get_text (run, last, TG_COLUMN_ITEM) },
          NN_ ("Loading %s failed %u time %s, %s.", "Loading %s failed %u times %s, the last %s.",
               run->gathered->len),
          tg_say_label (run, last, TG_COLUMN_ITEM), run->gathered->len, tg_say_period (run),
          reason != NULL ? tg_say (run, N_ ("with the message %s"), tg_say_quoted (run, reason))
                         : tg_say (run, N_ ("with no message")));
    }
}

const TgCheck tg_login_checks[] = {
  { "login-failures",
    N_ ("Repeated failed logins"),
    "1.3",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("Several failed logins by one user in a short time."),
    N_ ("user"),
    { TG_NEED_LOGINS },
    find_login_failures,
    TG_SETTINGS (TG_COUNT_SETTING (N_ ("Fewest failed logins"), 5),
                 TG_MINUTES_SETTING (N_ ("Within"), 15)) },
  { "never-logged-in",
    N_ ("Never logged in"),
    "1.3",
    TG_PRINCIPLE_AVAILABLE,
    TG_SEVERITY_LOW,
    1,
    N_ ("A listed user whose authorisation has begun, with no successful login."),
    N_ ("user"),
    { TG_NEED_USERS, TG_NEED_LOGINS },
    find_never_logged_in,
    NULL },
  { "site-inactive",
    N_ ("Inactive site"),
    "1.3",
    TG_PRINCIPLE_CONTEMPORANEOUS,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A run of days with subjects on study and no login by the site's own staff."),
    N_ ("site"),
    { TG_NEED_LOGINS, TG_NEED_SITES, TG_NEED_VISIT_DATES },
    find_inactive_sites,
    TG_SETTINGS (TG_SETTING ("days", N_ ("Fewest days without a login"), INTEGER, 30, N_ ("days"),
                             1, 36500)) },
  { "integration-failure",
    N_ ("Failed data load"),
    "1.4",
    TG_PRINCIPLE_COMPLETE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A load from another system that failed."),
    N_ ("feed"),
    { TG_NEED_IMPORTS },
    find_integration_failures,
    NULL },
  { 0 },
};
