/* Access is taken from the users table, else from role events. Those often begin after the first
 * accounts were made, which shows where someone acts as an investigator and was never made one. */
#include "analysis/checks/tg-investigators.h"

/* A time in which one investigator had access to a site, or to all for TG_CODE_NULL. */
typedef struct
{
  TgCode site;
  TgCode item; /* The user as role events name them; else TG_CODE_ABSENT. */
  TgCode user; /* As their own events do. */
  TgPeriod period;
} Access;

static const TgEventType role_types[] = { TG_EVENT_ROLE_ASSIGNED, TG_EVENT_ROLE_REVOKED,
                                          TG_EVENT_USER_DEACTIVATED };

/* A grant is left out unless @takes_grants. */
static void
follow_role_event (const TgCheckRun *run, TgRow row, GArray *accesses, gboolean takes_grants)
{
  const TgStudy *study = run->study;
  const TgEventType type = tg_check_get_type (run, row);
  const char *role = tg_check_get_text (run, row, TG_COLUMN_NEW_VALUE);
  const Access access = { tg_study_get_code (study, row, TG_COLUMN_SITE),
                          tg_study_get_code (study, row, TG_COLUMN_ITEM),
                          tg_study_find_key (study, TG_COLUMN_USER,
                                             tg_check_get_text (run, row, TG_COLUMN_ITEM)),
                          { tg_study_get_day (study, row), G_MAXINT32 } };
  gboolean is_investigator;

  if (tg_string_is_blank (role) && type == TG_EVENT_ROLE_REVOKED)
    role = tg_check_get_text (run, row, TG_COLUMN_OLD_VALUE);
  is_investigator = tg_plan_classify_role (study->plan, role) == TG_ROLE_INVESTIGATOR;
  if (type == TG_EVENT_ROLE_ASSIGNED && is_investigator && takes_grants)
    g_array_append_val (accesses, access);
  if (type == TG_EVENT_USER_DEACTIVATED
      || (type == TG_EVENT_ROLE_REVOKED && (is_investigator || tg_string_is_blank (role))))
    TG_FOR_EACH (Access, held, accesses)
      if ((takes_grants ? held->item == access.item : held->user == access.user)
          && (access.site == TG_CODE_NULL || held->site == access.site))
        held->period.last = MIN (held->period.last, access.period.first);
}

static void
follow_role_events (const TgCheckRun *run, GArray *accesses, gboolean takes_grants)
{
  g_autoptr (TgList) rows = tg_study_dup_rows (run->study, role_types, G_N_ELEMENTS (role_types));

  TG_FOR_EACH (const TgRow, row, rows)
    follow_role_event (run, *row, accesses, takes_grants);
}

static gboolean
was_granted (const GArray *granted, TgCode user, TgCode site)
{
  TG_FOR_EACH (const Access, access, granted)
    if (access->user == user && (access->site == site || access->site == TG_CODE_NULL))
      return TRUE;
  return FALSE;
}

/* Adds those who act as investigators at a site with no grant. Theirs may be of any earlier day. */
static void
find_ungranted (const TgCheckRun *run, const GArray *granted, GArray *ungranted)
{
  const TgStudy *study = run->study;
  const guint8 *end = study->classes + study->events->n_rows;
  g_autofree TgCode *last_sites = g_new0 (TgCode, tg_study_count_codes (study, TG_COLUMN_USER));
  g_autoptr (GHashTable) met = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);

  for (const guint8 *at = study->classes;
       (at = memchr (at, TG_ROLE_INVESTIGATOR, (gsize) (end - at))) != NULL; at++)
    {
      const TgRow row = (TgRow) (at - study->classes);
      const TgCode user = tg_study_get_code (study, row, TG_COLUMN_USER);
      const TgCode site = tg_study_get_code (study, row, TG_COLUMN_SITE);
      const guint64 key = (guint64) user << 32 | site;

      if (user == TG_CODE_NULL || site == TG_CODE_NULL || site == last_sites[user])
        continue;
      last_sites[user] = site;
      if (g_hash_table_add (met, g_memdup2 (&key, sizeof key))
          && !was_granted (granted, user, site))
        g_array_append_val (ungranted,
                            ((Access){ site, TG_CODE_ABSENT, user, { G_MININT32, G_MAXINT32 } }));
    }
  follow_role_events (run, ungranted, FALSE);
}

typedef enum
{
  LACKING,
  AUTHORIZED,
  IN_DOUBT,
} Cover;

/* A site's last answer, and the days for which it holds. */
typedef struct
{
  Cover cover;
  TgPeriod period;
} Answer;

/* Narrows @same to days that have the same answer. */
static gboolean
covers (const GArray *accesses, TgCode site, TgDay day, TgPeriod *same, gboolean *has_any)
{
  gboolean is_covered = FALSE;

  TG_FOR_EACH (const Access, access, accesses)
    {
      const TgPeriod period = access->period;

      if (access->site != site && access->site != TG_CODE_NULL)
        continue;
      *has_any = TRUE;
      if (day < period.first)
        same->last = MIN (same->last, period.first - 1);
      else if (day > period.last)
        same->first = MAX (same->first, period.last + 1);
      else
        {
          *same = (TgPeriod){ MAX (same->first, period.first), MIN (same->last, period.last) };
          is_covered = TRUE;
        }
    }
  return is_covered;
}

/* Once some grants are known to be missing, so may be that of a site where no investigator acted.
 */
static Answer
judge_day (const GArray *granted, const GArray *ungranted, TgCode site, TgDay day)
{
  Answer answer = { LACKING, { G_MININT32, G_MAXINT32 } };
  gboolean has_any = FALSE;

  if (covers (granted, site, day, &answer.period, &has_any))
    answer.cover = AUTHORIZED;
  else if (covers (ungranted, site, day, &answer.period, &has_any)
           || (!has_any && ungranted->len > 0))
    answer.cover = IN_DOUBT;
  return answer;
}

static void
gather_uncovered (TgCheckRun *run, const GArray *granted, const GArray *ungranted)
{
  const TgStudy *study = run->study;
  const guint n_sites = tg_study_count_codes (study, TG_COLUMN_SITE);
  g_autofree Answer *answers = g_new (Answer, n_sites);

  for (guint site = 0; site < n_sites; site++)
    answers[site] = (Answer){ LACKING, TG_PERIOD_NONE };
  TG_FOR_EACH_ROW (row, study->values)
    {
      const TgCode site = tg_study_get_code (study, row, TG_COLUMN_SITE);
      const TgDay day = tg_study_get_day (study, row);
      Answer *answer = &answers[site];

      if (site == TG_CODE_NULL || !tg_check_is_dated (run, row))
        continue;
      if (day < answer->period.first || day > answer->period.last)
        *answer = judge_day (granted, ungranted, site, day);
      if (answer->cover == LACKING)
        tg_check_gather (run, row);
      else if (answer->cover == IN_DOUBT)
        tg_check_skip (run, N_ ("Some users act as investigators, but the trail does not show when "
                                "they were given that role. Ask for the users table with dates."));
    }
}

void
tg_check_find_sites_without_investigator (TgCheckRun *run)
{
  g_autoptr (GArray) granted = g_array_new (FALSE, FALSE, sizeof (Access));
  g_autoptr (GArray) ungranted = g_array_new (FALSE, FALSE, sizeof (Access));
  gboolean is_listed;

  TG_FOR_EACH (const TgAuthorization, listing, run->study->authorizations)
    if (listing->class == TG_ROLE_INVESTIGATOR)
      g_array_append_val (
          granted, ((Access){ listing->site, TG_CODE_ABSENT, listing->code, listing->period }));
  is_listed = granted->len > 0;
  if (!is_listed)
    follow_role_events (run, granted, TRUE);
  if (granted->len == 0)
    {
      tg_check_give_up (run,
                        N_ ("No one is known to be an investigator. Class that role in the plan."));
      return;
    }
  if (!is_listed)
    find_ungranted (run, granted, ungranted);
  gather_uncovered (run, granted, ungranted);
  for (tg_check_group_by (run, TG_COLUMN_SITE, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const char *site = tg_check_get_text (run, tg_check_get_first (run), TG_COLUMN_SITE);

      tg_check_report_key (run, (TgKey){ .site = site },
                           N_ ("Site %s had no authorised investigator when it recorded %s."), site,
                           tg_say_values (run));
    }
}
