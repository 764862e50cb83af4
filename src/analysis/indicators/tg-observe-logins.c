/* Logins over the days on which each site user was active at each site. A login that names no site
 * belongs to the one where the user last worked, else to the first where they will. */
#include "analysis/indicators/tg-observe.h"

typedef struct
{
  const TgStudy *study;
  TgList *observations;
  GHashTable *spans;   /* The index of a user's span at a site, by both codes. */
  guint32 *current;    /* By user: the index of their latest span, or TG_INDEX_NONE. */
  TgCode *first_sites; /* By user. Made only if some user's first event names no site. */
} Walk;

static gboolean
is_site_user (const TgStudy *study, TgRow row)
{
  return study->classes[row] <= TG_ROLE_COORDINATOR && row < study->n_dated
         && !tg_code_is_blank (tg_study_get_code (study, row, TG_COLUMN_USER));
}

static void
enter_site (Walk *walk, TgRow row, TgCode user, TgCode site)
{
  const guint64 key = (guint64) user << 32 | site;
  const TgDay day = tg_study_get_day (walk->study, row);
  const TgObservation span = { row, TG_INDEX_NONE, site, day, day, 0, 1 };
  gpointer index;

  if (!g_hash_table_lookup_extended (walk->spans, &key, NULL, &index))
    {
      index = GUINT_TO_POINTER (walk->observations->len);
      g_hash_table_insert (walk->spans, g_memdup2 (&key, sizeof key), index);
      tg_list_add (walk->observations, TgObservation, span);
    }
  walk->current[user] = GPOINTER_TO_UINT (index);
}

static TgCode
find_first_site (Walk *walk, TgCode user)
{
  const TgStudy *study = walk->study;

  if (walk->first_sites != NULL)
    return walk->first_sites[user];
  walk->first_sites = g_new0 (TgCode, tg_study_count_codes (study, TG_COLUMN_USER));
  for (TgRow row = study->n_dated; row-- > 0;)
    if (tg_study_get_code (study, row, TG_COLUMN_SITE) != TG_CODE_NULL && is_site_user (study, row))
      walk->first_sites[tg_study_get_code (study, row, TG_COLUMN_USER)] =
          tg_study_get_code (study, row, TG_COLUMN_SITE);
  return walk->first_sites[user];
}

/* Returns whether the event is a login. */
static gboolean
follow (Walk *walk, TgRow row)
{
  const TgStudy *study = walk->study;
  const TgCode user = tg_study_get_code (study, row, TG_COLUMN_USER);
  const TgCode named = tg_study_get_code (study, row, TG_COLUMN_SITE);
  const TgDay day = tg_study_get_day (study, row);
  TgObservation *span, login;

  if (walk->current[user] == TG_INDEX_NONE)
    enter_site (walk, row, user, named != TG_CODE_NULL ? named : find_first_site (walk, user));
  if (named != TG_CODE_NULL
      && named != g_array_index (walk->observations, TgObservation, walk->current[user]).site)
    enter_site (walk, row, user, named);
  span = &g_array_index (walk->observations, TgObservation, walk->current[user]);
  span->first = MIN (span->first, day);
  span->last = MAX (span->last, day);
  if (tg_events_get_type (study->events, row) != TG_EVENT_USER_LOGIN
      || tg_study_is_failed_login (study, row))
    return FALSE;
  login = (TgObservation){ row, TG_INDEX_NONE, span->site, day, day, 1, 0 };
  tg_list_add (walk->observations, TgObservation, login);
  return TRUE;
}

void
tg_observe_logins (TgMeasures *self)
{
  const TgStudy *study = self->study;
  const guint n_rows = tg_study_has (study, TG_EVENT_USER_LOGIN) ? study->n_dated : 0;
  g_autoptr (GHashTable) spans = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  g_autofree guint32 *current = tg_study_new_code_table (study, TG_COLUMN_USER);
  Walk walk = { study, self->measures[TG_INDICATOR_LOGIN_RATE].observations, spans, current, NULL };
  guint n_logins = 0;

  for (TgRow row = 0; row < n_rows; row++)
    if (is_site_user (study, row))
      n_logins += follow (&walk, row);
  g_free (walk.first_sites);
  tg_measures_finish (self, TG_INDICATOR_LOGIN_RATE, TG_BASIS_USERS);
  tg_measures_require (self, TG_INDICATOR_LOGIN_RATE, n_logins > 0,
                       tg_need_get_request (TG_NEED_LOGINS));
}
