/* A last login or a deactivation is always that of the whole trail, since a narrower scope would
 * make an active account look idle. */
#include "core/tg-i18n.h"
#include "report/profiles/tg-profile-tables.h"
#include "report/profiles/tg-profile-words.h"
#include "report/tables/tg-event-tables.h"

GHashTable *
tg_study_index_latest (const TgStudy *self, TgEventType type, TgColumn column)
{
  GHashTable *latest = g_hash_table_new (g_str_hash, g_str_equal);

  TG_FOR_EACH_ROW (row, tg_study_get_rows (self, type))
    {
      const char *user = tg_trail_get_text (self->trail, row, column);

      if (user != NULL && !tg_study_is_failed_login (self, row)
          && (tg_study_get_time (self, row) != TG_TIME_NONE
              || !g_hash_table_contains (latest, user)))
        g_hash_table_insert (latest, (gpointer) user, GUINT_TO_POINTER (row));
    }
  return latest;
}

TgRow
tg_latest_find (GHashTable *latest, const char *user)
{
  gpointer row;

  return user != NULL && g_hash_table_lookup_extended (latest, user, NULL, &row)
             ? GPOINTER_TO_UINT (row)
             : TG_ROW_NONE;
}

char *
tg_authorization_describe (const TgAuthorization *self, const TgStudy *study)
{
  const char *site = self->site_key == NULL ? _ ("all sites")
                     : self->site == TG_CODE_ABSENT
                         ? self->site_key
                         : tg_trail_get_label (study->trail, TG_COLUMN_SITE, self->site);
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%s, %s", self->role != NULL ? self->role : _ ("No role"), site);
  if (self->period.first != G_MININT32)
    tg_day_append (g_string_append (text, _ (", from ")), self->period.first);
  if (self->period.last != G_MAXINT32)
    tg_day_append (g_string_append (text, _ (", to ")), self->period.last);
  if (!self->is_readable)
    g_string_append_printf (text, " (%s)", _ ("Authorised dates unreadable"));
  return g_string_free (text, FALSE);
}

typedef struct
{
  TgName name;
  GString *roles, *authority;
  const char *last_role;
  gboolean is_listed_elsewhere;
  guint n_events;
  TgPeriod active;
  GPtrArray *findings;
} Member;

static void
free_member (gpointer data)
{
  Member *member = data;

  g_string_free (member->roles, TRUE);
  g_string_free (member->authority, TRUE);
  g_ptr_array_unref (member->findings);
  g_free (member);
}

/* @staff is by the address of the study's own text. */
static Member *
take_member (GHashTable *staff, const TgStudy *study, const char *key)
{
  Member *member = g_hash_table_lookup (staff, key);

  if (member == NULL)
    {
      member = g_new (Member, 1);
      *member =
          (Member){ tg_study_find_name (study, TG_COLUMN_USER, key), g_string_new (NULL),
                    g_string_new (NULL), .active = TG_PERIOD_NONE, .findings = g_ptr_array_new () };
      g_hash_table_insert (staff, (gpointer) key, member);
    }
  return member;
}

static void
read_events (GHashTable *staff, const TgStudy *study, const GArray *rows)
{
  TG_FOR_EACH (const TgRow, row, rows)
    if (study->classes[*row] != TG_ROLE_PATIENT
        && !tg_code_is_blank (tg_study_get_code (study, *row, TG_COLUMN_USER)))
      {
        Member *member =
            take_member (staff, study, tg_trail_get_text (study->trail, *row, TG_COLUMN_USER));
        const char *role = tg_trail_get_text (study->trail, *row, TG_COLUMN_ROLE);

        if (role != member->last_role)
          tg_text_add_once (member->roles, ", ", role);
        member->last_role = role;
        member->n_events++;
        member->active.first = MIN (member->active.first, tg_study_get_day (study, *row));
        if (tg_study_get_day (study, *row) != TG_DAY_NONE)
          member->active.last = tg_study_get_day (study, *row);
      }
}

static void
read_listings (GHashTable *staff, const TgStudy *study, const char *site)
{
  const TgCode code = tg_study_find_key (study, TG_COLUMN_SITE, site);

  TG_FOR_EACH (const TgAuthorization, listing, study->authorizations)
    {
      const char *key = tg_study_find_name (study, TG_COLUMN_USER, listing->user).key;
      const gboolean is_here = site != NULL && listing->site_key != NULL
                               && (code != TG_CODE_ABSENT ? listing->site == code
                                                          : g_str_equal (listing->site_key, site));
      Member *member = is_here && listing->class != TG_ROLE_PATIENT
                           ? take_member (staff, study, key)
                           : g_hash_table_lookup (staff, key);
      g_autofree char *text = member != NULL ? tg_authorization_describe (listing, study) : NULL;

      if (member != NULL && (is_here || site == NULL || listing->site_key == NULL))
        tg_text_add_once (member->authority, "\n", text);
      else if (member != NULL)
        member->is_listed_elsewhere = TRUE;
    }
}

/* The first theme of use cases is access: roles, sites, periods, training and logins. */
static void
read_findings (GHashTable *staff, const TgStudy *study, const GPtrArray *findings)
{
  for (guint i = 0; i < findings->len; i++)
    {
      const TgQueueItem *item = findings->pdata[i];
      const char *use_case = item->finding->check->use_case;
      const char *user =
          item->status != TG_FINDING_LAPSED && use_case != NULL && g_str_has_prefix (use_case, "1.")
              ? tg_finding_get_text (item->finding, study->trail, TG_COLUMN_USER)
              : NULL;
      const Member *member =
          g_hash_table_lookup (staff, tg_study_find_name (study, TG_COLUMN_USER, user).key);

      if (member != NULL)
        g_ptr_array_add (member->findings, (gpointer) item);
    }
}

static int
compare_members (gconstpointer a, gconstpointer b)
{
  return tg_text_compare_natural (((const Member *) a)->name.label,
                                  ((const Member *) b)->name.label);
}

static void
add_authority (TgTable *table, const TgStudy *study, const Member *member)
{
  if (member->authority->len > 0 || !study->has_users_table)
    tg_table_add (table, member->authority->str);
  else
    tg_table_add_toned (table,
                        member->is_listed_elsewhere ? _ ("Only for other sites") : _ ("Not listed"),
                        member->findings->len > 0 ? TG_TONE_CAUTION : TG_TONE_DIM);
}

static void
add_moment (TgTable *table, const TgStudy *study, TgRow row, gboolean site_time, const char *none)
{
  g_autoptr (GString) label = g_string_new (NULL);
  g_autofree char *value = tg_time_to_string (tg_study_get_time (study, row));

  if (row != TG_ROW_NONE)
    tg_event_append_label (study->trail, row, TG_COLUMN_TIMESTAMP, site_time, label);
  tg_table_add_labelled (table, row != TG_ROW_NONE ? value : NULL,
                         row != TG_ROW_NONE ? label->str : none,
                         row != TG_ROW_NONE ? TG_TONE_PLAIN : TG_TONE_DIM);
}

TgTable *
tg_staff_table_new (const TgStudy *study, const GArray *rows, const GPtrArray *findings,
                    const char *site, gboolean site_time)
{
  static const TgTableColumn columns[] = {
    { .name = "user", .title = N_ ("User"), .flags = TG_TABLE_STRONG },
    { .name = "roles", .title = N_ ("Roles in the trail"), .flags = TG_TABLE_OPTIONAL },
    { .name = "listed", .title = N_ ("In the list of users"), .flags = TG_TABLE_OPTIONAL },
    { .name = "active", .title = N_ ("Active") },
    { .name = "events", .title = N_ ("Events"), .type = TG_TABLE_COUNT, .flags = TG_TABLE_NUMBER },
    { .name = "findings",
      .title = N_ ("Findings on access"),
      .flags = TG_TABLE_OPTIONAL | TG_TABLE_EXPANDS },
    { .name = "last_login", .title = N_ ("Last login"), .flags = TG_TABLE_OPTIONAL },
    { .name = "deactivated", .title = N_ ("Deactivated"), .flags = TG_TABLE_OPTIONAL },
    { 0 },
  };
  const gboolean has_logins = tg_study_has (study, TG_EVENT_USER_LOGIN);
  g_autoptr (GHashTable) logins =
      tg_study_index_latest (study, TG_EVENT_USER_LOGIN, TG_COLUMN_USER);
  g_autoptr (GHashTable) ends =
      tg_study_index_latest (study, TG_EVENT_USER_DEACTIVATED, TG_COLUMN_ITEM);
  g_autoptr (GHashTable) staff = g_hash_table_new_full (NULL, NULL, NULL, free_member);
  g_autoptr (GList) members = NULL;
  TgTable *table = tg_table_new (columns);

  read_events (staff, study, rows);
  read_listings (staff, study, site);
  read_findings (staff, study, findings);
  members = g_list_sort (g_hash_table_get_values (staff), compare_members);
  for (const GList *link = members; link != NULL; link = link->next)
    {
      const Member *member = link->data;
      g_autoptr (GString) active = g_string_new (NULL);
      g_autofree char *checks = tg_findings_name_checks (member->findings);

      tg_days_append (active, member->active);
      tg_table_add_labelled (table, member->name.key, member->name.label, TG_TONE_PLAIN);
      tg_table_add (table, member->roles->str);
      add_authority (table, study, member);
      tg_table_add (table, active->str);
      tg_table_add_count (table, member->n_events);
      tg_table_add_toned (table, checks, TG_TONE_CAUTION);
      add_moment (table, study, tg_latest_find (logins, member->name.key), site_time,
                  has_logins ? _ ("None on record") : "");
      add_moment (table, study, tg_latest_find (ends, member->name.key), site_time, "");
    }
  tg_table_set_name (table, "staff");
  tg_table_add_note (
      table, "%s",
      has_logins ? _ ("Patients are left out. Logins and deactivations are from the whole trail.")
                 : _ ("Patients are left out. The trail records no logins at all."));
  return table;
}
