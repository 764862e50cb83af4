/* Checks of who was active against who was listed, authorised and trained. */
#include "analysis/checks/tg-check-run.h"

static const char unreadable_date[] =
    N_ ("A date in the users or training table cannot be read. Ask for dates as YYYY-MM-DD.");

static TgKey
get_user_key (const TgCheckRun *run)
{
  return (TgKey){ .user = tg_check_get_text (run, tg_check_get_first (run), TG_COLUMN_USER) };
}

static const TgAuthorization *
get_listing (const TgStudy *study, TgRow row)
{
  return tg_study_get_authorization (study, tg_study_get_code (study, row, TG_COLUMN_USER));
}

static void
cite_listings (TgCheckRun *run, TgRow row)
{
  for (const TgAuthorization *listing = get_listing (run->study, row); listing != NULL;
       listing = tg_study_next_authorization (run->study, listing))
    tg_check_cite (run, listing->record);
}

static void
find_unlisted (TgCheckRun *run)
{
  const TgStudy *study = run->study;

  for (TgRow row = 0; row < study->events->n_rows; row++)
    if (tg_study_is_staff (study, row) && get_listing (study, row) == NULL
        && tg_study_get_code (study, row, TG_COLUMN_USER) != TG_CODE_NULL)
      tg_check_gather (run, row);
  for (tg_check_group_by (run, TG_COLUMN_USER, TG_NO_COLUMN); tg_check_next_group (run);)
    tg_check_report_key (run, get_user_key (run), N_ ("%s is not in the users table, yet has %s."),
                         tg_say_labels (run, TG_COLUMN_USER), tg_say_events (run));
}

static gboolean
covers_site (const TgAuthorization *listing, TgCode site)
{
  return listing->site == TG_CODE_NULL || site == TG_CODE_NULL || listing->site == site;
}

static gboolean
is_at_wrong_site (const TgStudy *study, TgRow row)
{
  const TgAuthorization *listing = get_listing (study, row);
  const gboolean is_listed = listing != NULL;

  while (listing != NULL && !covers_site (listing, tg_study_get_code (study, row, TG_COLUMN_SITE)))
    listing = tg_study_next_authorization (study, listing);
  return is_listed && listing == NULL;
}

static void
find_wrong_sites (TgCheckRun *run)
{
  for (TgRow row = 0; row < run->study->events->n_rows; row++)
    if (is_at_wrong_site (run->study, row))
      tg_check_gather (run, row);
  for (tg_check_group_by (run, TG_COLUMN_USER, TG_COLUMN_SITE); tg_check_next_group (run);)
    {
      const TgRow row = tg_check_get_first (run);
      TgKey key = get_user_key (run);

      key.site = tg_check_get_text (run, row, TG_COLUMN_SITE);
      cite_listings (run, row);
      tg_check_report_key (run, key, N_ ("%s is not listed for site %s, yet has %s there."),
                           tg_say_label (run, row, TG_COLUMN_USER), key.site, tg_say_events (run));
    }
}

/* Of the user's rows for that site, or of all of them at a site that is wrong anyway. Returns one
 * that the event falls outside, if it falls within none. */
static const TgAuthorization *
find_missed_period (TgCheckRun *run, TgRow row)
{
  const TgStudy *study = run->study;
  const TgCode site = tg_study_get_code (study, row, TG_COLUMN_SITE);
  const TgDay day = tg_study_get_day (study, row);
  const TgAuthorization *missed = NULL;

  for (const TgAuthorization *listing = get_listing (study, row); listing != NULL;
       listing = tg_study_next_authorization (study, listing))
    {
      if (!covers_site (listing, site) && !is_at_wrong_site (study, row))
        continue;
      if (!tg_check_is_dated (run, row))
        return NULL;
      if (day >= listing->period.first && day <= listing->period.last)
        {
          if (!listing->is_readable)
            tg_check_skip (run, unreadable_date);
          return NULL;
        }
      missed = listing;
    }
  return missed;
}

static gboolean
has_periods (const TgStudy *study)
{
  TG_FOR_EACH (const TgAuthorization, listing, study->authorizations)
    if (listing->period.first != G_MININT32 || listing->period.last != G_MAXINT32
        || !listing->is_readable)
      return TRUE;
  return FALSE;
}

static void
find_outside_periods (TgCheckRun *run)
{
  if (!has_periods (run->study))
    {
      tg_check_give_up (run, N_ ("The users table has no dates. Ask when each user's access began "
                                 "and ended."));
      return;
    }
  for (TgRow row = 0; row < run->study->events->n_rows; row++)
    if (find_missed_period (run, row) != NULL)
      tg_check_gather (run, row);
  for (tg_check_group_by (run, TG_COLUMN_USER, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const TgRow row = tg_check_get_last (run);
      const TgPeriod period = find_missed_period (run, row)->period;
      const gboolean is_late = tg_study_get_day (run->study, row) > period.last;

      cite_listings (run, row);
      tg_check_report_key (
          run, get_user_key (run),
          is_late ? N_ ("%s was authorised until %s, yet has %s outside that time.")
                  : N_ ("%s was authorised from %s, yet has %s outside that time."),
          tg_say_label (run, row, TG_COLUMN_USER),
          tg_say_day (run, is_late ? period.last : period.first), tg_say_events (run));
    }
}

typedef struct
{
  TgPeriod first;
  TgRecord record;
  gboolean is_unreadable;
} Training;

static Training *
read_training (const TgStudy *study)
{
  g_auto (TgRecords) table = tg_records_collect (study->trail, "training", NULL, study->date_order);
  Training *by_user = g_new0 (Training, tg_study_count_codes (study, TG_COLUMN_USER));

  for (const TgRecord *record = table.begin; record < table.end; record++)
    {
      const TgCode user =
          tg_study_find_key (study, TG_COLUMN_USER, tg_record_get (*record, "user"));
      const TgPeriod day = tg_records_get_date (&table, *record, "completed");

      if (user == TG_CODE_ABSENT)
        continue;
      if (day.first == TG_DAY_NONE)
        by_user[user].is_unreadable |= tg_record_get (*record, "completed") != NULL
                                       || tg_dataset_find_column (record->dataset, "completed") < 0;
      else if (by_user[user].record.dataset == NULL || day.first < by_user[user].first.first)
        by_user[user] = (Training){ day, *record, by_user[user].is_unreadable };
    }
  return by_user;
}

static void
find_untrained (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_autofree Training *by_user = read_training (study);

  TG_FOR_EACH_ROW (row, study->values)
    {
      const TgCode user = tg_study_get_code (study, row, TG_COLUMN_USER);
      const Training *training = &by_user[user];
      const gboolean is_trained = training->record.dataset != NULL;

      if (user == TG_CODE_NULL || !tg_study_is_staff (study, row)
          || (is_trained
              && (!tg_check_is_dated (run, row)
                  || tg_study_get_day (study, row) >= training->first.last)))
        continue;
      if (training->is_unreadable
          || (is_trained && tg_study_get_day (study, row) >= training->first.first))
        tg_check_skip (run, unreadable_date);
      else
        tg_check_gather (run, row);
    }

  for (tg_check_group_by (run, TG_COLUMN_USER, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const Training *training =
          &by_user[tg_study_get_code (study, tg_check_get_first (run), TG_COLUMN_USER)];

      tg_check_cite (run, training->record);
      tg_check_report_key (run, get_user_key (run), N_ ("%s wrote %s, %s."),
                           tg_say_labels (run, TG_COLUMN_USER), tg_say_values (run),
                           training->record.dataset == NULL
                               ? tg_say (run, N_ ("with no training on record"))
                               : tg_say (run, N_ ("before completing training on %s"),
                                         tg_say_day (run, training->first.first)));
    }
}

static void
find_shared_accounts (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  const GTimeSpan limit = tg_check_get_integer (run, "minutes") * G_TIME_SPAN_MINUTE;
  g_autofree TgRow *previous = tg_study_new_code_table (study, TG_COLUMN_USER);

  TG_FOR_EACH_ROW (row, study->values)
    {
      const TgCode user = tg_study_get_code (study, row, TG_COLUMN_USER);
      const TgCode site = tg_study_get_code (study, row, TG_COLUMN_SITE);
      const TgRow before = previous[user];

      if (study->classes[row] > TG_ROLE_COORDINATOR || user == TG_CODE_NULL || site == TG_CODE_NULL
          || !tg_check_is_dated (run, row))
        continue;
      previous[user] = row;
      if (before == TG_ROW_NONE || tg_study_get_code (study, before, TG_COLUMN_SITE) == site
          || study->events->times[row] - study->events->times[before] > limit)
        continue;
      if (tg_check_has_flag (run, row, TG_FLAG_DATE_ONLY))
        tg_check_skip_zone (run);
      else
        g_array_append_vals (run->gathered, (const TgRow[]){ before, row }, 2);
    }

  for (tg_check_group_by (run, TG_COLUMN_USER, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const TgRow *pair = tg_check_get_gathered (run).begin;

      tg_check_report_key (
          run, get_user_key (run),
          N_ ("%s entered data at site %s and, %s later, at site %s on %s."),
          tg_say_label (run, pair[0], TG_COLUMN_USER), tg_say_label (run, pair[0], TG_COLUMN_SITE),
          tg_say_duration (run, study->events->times[pair[1]] - study->events->times[pair[0]]),
          tg_say_label (run, pair[1], TG_COLUMN_SITE), tg_say_date (run, pair[1]));
    }
}

const TgCheck tg_access_checks[] = {
  { "user-unlisted",
    N_ ("Unlisted user"),
    "1.1",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("Any event by a member of staff who is not in the users table."),
    N_ ("user"),
    { TG_NEED_USERS, TG_NEED_ORIGINATORS },
    find_unlisted,
    NULL },
  { "wrong-site",
    N_ ("Activity at the wrong site"),
    "1.1",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("Any event by a listed user at a site that they are not listed for."),
    N_ ("user and site"),
    { TG_NEED_USERS, TG_NEED_ORIGINATORS, TG_NEED_SITES },
    find_wrong_sites,
    NULL },
  { "outside-authorization",
    N_ ("Activity outside the authorised period"),
    "1.1",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("Any event by a listed user, logins included, on a day outside their authorised period."),
    N_ ("user"),
    { TG_NEED_USERS, TG_NEED_ORIGINATORS },
    find_outside_periods,
    NULL },
  { "shared-account",
    N_ ("Shared account"),
    "1.1",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("One investigator, coordinator or unclassed account writing values at two sites within "
        "minutes."),
    N_ ("user"),
    { TG_NEED_VALUES, TG_NEED_ORIGINATORS, TG_NEED_SITES },
    find_shared_accounts,
    TG_SETTINGS (TG_MINUTES_SETTING (N_ ("Longest time between the two sites"), 5)) },
  { "untrained",
    N_ ("Data written before training"),
    "1.2",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A value written by staff before the day of their first training, or with none on record."),
    N_ ("user"),
    { TG_NEED_TRAINING, TG_NEED_VALUES, TG_NEED_ORIGINATORS },
    find_untrained,
    NULL },
  { 0 },
};
