/* Logins over the days on which each site user was active at each site. A login that names no site
 * belongs to the one where the user last worked, else to the first where they will. */
#include "analysis/indicators/tg-observe.h"

typedef struct
{
  const TgStudy *study;
  GArray *observations;
  GHashTable *spans; /* The index of a user's span at a site, by both codes. */
  guint32 *current;  /* By user: the index of their latest span, or TG_INDEX_NONE. */
} Walk;

static gboolean
is_site_user (const TgStudy *study, TgRow row)
{
  return study->classes[row] <= TG_ROLE_COORDINATOR && study->days[row] != TG_DAY_NONE
         && !tg_code_is_blank (tg_study_get_code (study, row, TG_COLUMN_USER));
}

static void
enter_site (Walk *walk, TgRow row, TgCode user, TgCode site)
{
  const guint64 key = (guint64) user << 32 | site;
  const TgDay day = walk->study->days[row];
  const TgObservation span = { row, TG_INDEX_NONE, site, day, day, 0, 1 };
  gpointer index;

  if (!g_hash_table_lookup_extended (walk->spans, &key, NULL, &index))
    {
      index = GUINT_TO_POINTER (walk->observations->len);
      g_hash_table_insert (walk->spans, g_memdup2 (&key, sizeof key), index);
      g_array_append_val (walk->observations, span);
    }
  walk->current[user] = GPOINTER_TO_UINT (index);
}

/* The site to which the event is put down. */
static TgCode
follow (Walk *walk, TgRow row, const TgCode *first_sites)
{
  const TgCode user = tg_study_get_code (walk->study, row, TG_COLUMN_USER);
  const TgCode named = tg_study_get_code (walk->study, row, TG_COLUMN_SITE);
  TgObservation *span;

  if (walk->current[user] == TG_INDEX_NONE)
    enter_site (walk, row, user, first_sites[user]);
  if (named != TG_CODE_NULL
      && named != g_array_index (walk->observations, TgObservation, walk->current[user]).site)
    enter_site (walk, row, user, named);
  span = &g_array_index (walk->observations, TgObservation, walk->current[user]);
  span->first = MIN (span->first, walk->study->days[row]);
  span->last = MAX (span->last, walk->study->days[row]);
  return span->site;
}

void
tg_observe_logins (TgMeasures *self)
{
  const TgStudy *study = self->study;
  const guint n_users = tg_study_count_codes (study, TG_COLUMN_USER);
  const guint n_rows = tg_study_has (study, TG_EVENT_USER_LOGIN) ? study->events->n_rows : 0;
  g_autoptr (GHashTable) spans = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  g_autofree TgCode *first_sites = g_new0 (TgCode, n_users);
  g_autofree guint32 *current = g_new (guint32, n_users);
  Walk walk = { study, self->measures[TG_INDICATOR_LOGIN_RATE].observations, spans, current };
  guint n_logins = 0;

  for (TgCode user = 0; user < n_users; user++)
    current[user] = TG_INDEX_NONE;
  for (TgRow row = n_rows; row-- > 0;)
    if (tg_study_get_code (study, row, TG_COLUMN_SITE) != TG_CODE_NULL && is_site_user (study, row))
      first_sites[tg_study_get_code (study, row, TG_COLUMN_USER)] =
          tg_study_get_code (study, row, TG_COLUMN_SITE);
  for (TgRow row = 0; row < n_rows; row++)
    if (is_site_user (study, row))
      {
        const TgDay day = study->days[row];
        const TgObservation login = { row, TG_INDEX_NONE, follow (&walk, row, first_sites),
                                      day, day,           1,
                                      0 };

        if (tg_events_get_type (study->events, row) != TG_EVENT_USER_LOGIN
            || tg_study_is_failed_login (study, row))
          continue;
        g_array_append_val (walk.observations, login);
        n_logins++;
      }
  self->measures[TG_INDICATOR_LOGIN_RATE].basis = TG_BASIS_USERS;
  tg_measures_require (self, TG_INDICATOR_LOGIN_RATE, n_logins > 0,
                       tg_need_get_request (TG_NEED_LOGINS));
}
