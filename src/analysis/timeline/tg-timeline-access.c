/* What a user was allowed: periods from the users table, and roles from the trail. */
#include "analysis/timeline/tg-timeline-private.h"
#include "core/tg-i18n.h"

static char *
describe_period (const char *from, const char *to)
{
  if (from != NULL && to != NULL)
    return g_strdup_printf (_ ("%s to %s"), from, to);
  if (from != NULL)
    return g_strdup_printf (_ ("from %s, with no end"), from);
  return to != NULL ? g_strdup_printf (_ ("until %s"), to) : g_strdup (_ ("at all times"));
}

static char *
dup_day (TgDay day)
{
  GString *text;

  if (day == G_MININT32 || day == G_MAXINT32)
    return NULL;
  text = g_string_new (NULL);
  tg_day_append (text, day);
  return g_string_free (text, FALSE);
}

static gboolean
differs_in_site_alone (const TgAuthorization *a, const TgAuthorization *b)
{
  return a->period.first == b->period.first && a->period.last == b->period.last
         && a->is_readable == b->is_readable && g_strcmp0 (a->role, b->role) == 0
         && a->site_key != NULL && b->site_key != NULL;
}

static int
compare_keys (gconstpointer a, gconstpointer b)
{
  return tg_text_compare_natural (*(const char *const *) a, *(const char *const *) b);
}

/* A monitor's many sites are one fact. NULL if an earlier row has already named this one's. */
static char *
describe_authorization (const TgStudy *study, const TgAuthorization *authorization)
{
  const char *role = authorization->role != NULL ? authorization->role : _ ("No role given");
  g_autoptr (GPtrArray) sites = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  g_autofree char *list = NULL;

  if (authorization->site_key == NULL)
    return g_strdup_printf (_ ("%s at every site"), role);
  for (const TgAuthorization *at = tg_study_get_authorization (study, authorization->code);
       at != NULL; at = tg_study_next_authorization (study, at))
    if (differs_in_site_alone (at, authorization))
      {
        if (sites->len == 0 && at != authorization)
          return NULL;
        g_ptr_array_add (sites, (gpointer) at->site_key);
      }
  g_ptr_array_sort (sites, compare_keys);
  list = g_strjoinv (", ", (GStrv) sites->pdata);
  return g_strdup_printf (ngettext ("%s at site %s", "%s at sites %s", sites->len), role, list);
}

static void
add_authorization (const TgTimeline *self, TgLane *lane, const TgAuthorization *authorization)
{
  const TgCode site = authorization->site_key != NULL || lane->n_events == 0
                          ? authorization->site
                          : tg_study_get_code (self->study, lane->first_row, TG_COLUMN_SITE);
  g_autofree char *from = dup_day (authorization->period.first);
  g_autofree char *to = dup_day (authorization->period.last);
  g_autofree char *dates = describe_period (from, to);
  g_autofree char *label = describe_authorization (self->study, authorization);

  if (label != NULL)
    tg_lane_add_fact (lane, TG_FACT_AUTHORIZED,
                      tg_timeline_place_days (self, site, authorization->period), label, dates,
                      TG_ROW_NONE);
}

static void
add_authorizations (const TgTimeline *self, TgLane *lane, TgCode user)
{
  const TgStudy *study = self->study;
  const TgAuthorization *first = tg_study_get_authorization (study, user);
  const char *note = NULL;

  /* Patients and programs are on no list of authorised staff. */
  if (first == NULL && lane->n_events > 0 && !tg_study_is_staff (study, lane->first_row))
    return;
  if (first == NULL)
    note = study->has_users_table ? _ ("Not in the users table") : _ ("No users table");
  lane->is_access = study->has_users_table;
  for (const TgAuthorization *at = first; at != NULL; at = tg_study_next_authorization (study, at))
    if (at->is_readable)
      add_authorization (self, lane, at);
    else
      {
        note = _ ("Authorised dates unreadable");
        lane->is_access = FALSE;
      }
  lane->note = g_strdup (note);
}

static const char *
get_role (const TgStudy *study, TgRow row)
{
  const char *role = tg_trail_get_text (study->trail, row, TG_COLUMN_NEW_VALUE);

  return role != NULL && *role != '\0' ? role
                                       : tg_trail_get_text (study->trail, row, TG_COLUMN_OLD_VALUE);
}

static char *
dup_time (TgTime time)
{
  GString *text;

  if (time == TG_TIME_EVER || time == -TG_TIME_EVER)
    return NULL;
  text = g_string_new (NULL);
  tg_time_append_display (text, time, NULL);
  return g_string_free (text, FALSE);
}

static void
set_role_dates (TgFact *fact)
{
  g_autofree char *from = dup_time (fact->range.from);
  g_autofree char *to = dup_time (fact->range.to);

  g_free (fact->dates);
  fact->dates = describe_period (from, to);
}

/* Ends the roles that the event takes away: the one that it names, else all. */
static void
end_roles (const TgTimeline *self, TgLane *lane, TgRow row, const char *role)
{
  const TgTime time = tg_timeline_place_row (self, row);
  gboolean was_held = FALSE;

  if (lane->facts != NULL)
    TG_FOR_EACH (TgFact, fact, lane->facts)
      if (fact->kind == TG_FACT_ROLE && fact->range.to == TG_TIME_EVER
          && (role == NULL || g_strcmp0 (role, get_role (self->study, fact->row)) == 0))
        {
          fact->range.to = MAX (time, fact->range.from + 1);
          set_role_dates (fact);
          was_held = TRUE;
        }
  if (!was_held && role != NULL)
    set_role_dates (tg_lane_add_fact (lane, TG_FACT_ROLE, (TgTimeRange){ -TG_TIME_EVER, time },
                                      role, NULL, row));
}

static void
apply_role_event (const TgTimeline *self, TgLane *lane, TgRow row)
{
  const TgEventType type = tg_events_get_type (self->study->events, row);
  const char *role = get_role (self->study, row);

  if (type == TG_EVENT_ROLE_ASSIGNED)
    set_role_dates (tg_lane_add_fact (
        lane, TG_FACT_ROLE, (TgTimeRange){ tg_timeline_place_row (self, row), TG_TIME_EVER },
        role != NULL ? role : _ ("No role given"), NULL, row));
  else
    end_roles (self, lane, row, type == TG_EVENT_ROLE_REVOKED ? role : NULL);
}

static void
add_roles (const TgTimeline *self, GHashTable *lanes)
{
  static const TgEventType types[] = { TG_EVENT_ROLE_ASSIGNED, TG_EVENT_ROLE_REVOKED,
                                       TG_EVENT_USER_DEACTIVATED };
  const TgStudy *study = self->study;
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (TgRow));

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    g_array_append_vals (rows, tg_study_get_rows (study, types[i]).begin,
                         tg_rows_count (tg_study_get_rows (study, types[i])));
  g_array_sort (rows, tg_rows_compare);
  TG_FOR_EACH (const TgRow, row, rows)
    {
      const TgCode user = tg_study_find_key (
          study, TG_COLUMN_USER, tg_trail_get_text (study->trail, *row, TG_COLUMN_ITEM));
      TgLane *lane = g_hash_table_lookup (lanes, GUINT_TO_POINTER (user));

      if (lane != NULL && study->events->times[*row] != TG_TIME_NONE)
        apply_role_event (self, lane, *row);
    }
}

void
tg_timeline_add_access (const TgTimeline *self, const GPtrArray *lanes)
{
  const TgDictionary *users = tg_trail_get_dictionary (self->study->trail, TG_COLUMN_USER);
  g_autoptr (GHashTable) by_user = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < lanes->len; i++)
    {
      TgLane *lane = lanes->pdata[i];
      const TgCode user = tg_dictionary_find (users, lane->key);

      if (tg_code_is_blank (user))
        continue;
      g_hash_table_insert (by_user, GUINT_TO_POINTER (user), lane);
      add_authorizations (self, lane, user);
    }
  add_roles (self, by_user);
}
