/* Users and their access. A last login or a deactivation is always that of the whole trail, since a
 * narrower scope would make an active account look idle. */
#include "report/kinds/tg-report-parts.h"

#define ACCESS_CHANGES                                                                             \
  "ROLE_ASSIGNED ROLE_REVOKED DELEGATION_GRANTED DELEGATION_REVOKED USER_CREATED USER_DEACTIVATED"

/* The latest event of @type for each text of @column. */
static GHashTable *
find_latest (const TgReport *report, TgEventType type, TgColumn column)
{
  GHashTable *latest = g_hash_table_new (g_str_hash, g_str_equal);

  TG_FOR_EACH_ROW (row, tg_study_get_rows (report->study, type))
    {
      const char *user = tg_trail_get_text (report->trail, row, column);

      if (user != NULL && !tg_study_is_failed_login (report->study, row)
          && (tg_study_get_time (report->study, row) != TG_TIME_NONE
              || !g_hash_table_contains (latest, user)))
        g_hash_table_insert (latest, (gpointer) user, GUINT_TO_POINTER (row));
    }
  return latest;
}

static TgRow
get_latest (GHashTable *latest, const char *user)
{
  gpointer row;

  return user != NULL && g_hash_table_lookup_extended (latest, user, NULL, &row)
             ? GPOINTER_TO_UINT (row)
             : TG_ROW_NONE;
}

static void
add_cell (TgReport *report, TgTable *table, TgRow row, TgColumn column)
{
  g_autofree char *value =
      row != TG_ROW_NONE ? tg_trail_dup_cell (report->trail, row, column) : NULL;

  if (row != TG_ROW_NONE)
    tg_table_add_labelled (table, value, tg_report_say_cell (report, row, column), TG_TONE_PLAIN);
  else
    tg_table_add_labelled (table, NULL, _ ("None on record"), TG_TONE_DIM);
}

static char *
list_roles (const TgReport *report, const GArray *rows)
{
  GString *roles = g_string_new (NULL);
  const char *previous = NULL;

  TG_FOR_EACH (const TgRow, row, rows)
    {
      const char *role = tg_trail_get_text (report->trail, *row, TG_COLUMN_ROLE);

      if (role != NULL && role != previous)
        tg_text_add_once (roles, ", ", role);
      previous = role;
    }
  return g_string_free (roles, FALSE);
}

static char *
describe_authority (const TgStudy *study, TgCode user)
{
  GString *text = g_string_new (NULL);

  for (const TgAuthorization *row = tg_study_get_authorization (study, user); row != NULL;
       row = tg_study_next_authorization (study, row))
    {
      tg_text_separate (text, "\n");
      g_string_append_printf (text, "%s, %s", row->role != NULL ? row->role : _ ("No role"),
                              row->site_key != NULL ? row->site_key : _ ("all sites"));
      if (row->period.first != G_MININT32)
        tg_day_append (g_string_append (text, _ (", from ")), row->period.first);
      if (row->period.last != G_MAXINT32)
        tg_day_append (g_string_append (text, _ (", to ")), row->period.last);
    }
  if (text->len == 0 && study->has_users_table)
    g_string_append (text, _ ("Not listed"));
  return g_string_free (text, FALSE);
}

void
tg_report_add_users (TgReport *self, const GArray *rows)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("User"), .flags = TG_TABLE_STRONG },
    { .title = N_ ("Roles in the trail"), .flags = TG_TABLE_OPTIONAL },
    { .title = N_ ("In the list of users"), .flags = TG_TABLE_OPTIONAL },
    { .title = N_ ("Events"), .flags = TG_TABLE_NUMBER },
    { .title = N_ ("Last login") },
    { .title = N_ ("Deactivated") },
    { 0 },
  };
  g_autoptr (GHashTable) logins = find_latest (self, TG_EVENT_USER_LOGIN, TG_COLUMN_USER);
  g_autoptr (GHashTable) ends = find_latest (self, TG_EVENT_USER_DEACTIVATED, TG_COLUMN_ITEM);
  g_autoptr (GPtrArray) users = tg_report_split (self, rows, TG_COLUMN_USER);
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < users->len; i++)
    {
      const GArray *own = users->pdata[i];
      const TgRow row = tg_first_row (own);
      const char *user = tg_trail_get_text (self->trail, row, TG_COLUMN_USER);

      if (user == NULL || self->study->classes[row] == TG_ROLE_PATIENT)
        continue;
      tg_table_add (table, tg_report_say_cell (self, row, TG_COLUMN_USER));
      tg_table_take (table, list_roles (self, own));
      tg_table_take (table, describe_authority (
                                self->study, tg_study_get_code (self->study, row, TG_COLUMN_USER)));
      tg_table_add_count (table, own->len);
      add_cell (self, table, get_latest (logins, user), TG_COLUMN_TIMESTAMP);
      add_cell (self, table, get_latest (ends, user), TG_COLUMN_TIMESTAMP);
    }
  tg_document_add (
      self->document, TG_BLOCK_NOTE,
      tg_study_has (self->study, TG_EVENT_USER_LOGIN)
          ? _ ("Patients are left out. Logins and deactivations are from the whole trail.")
          : _ ("Patients are left out. The trail records no logins at all."));
  tg_document_add_table (self->document, table, _ ("No event here names a member of staff."));
}

/* The first column is the user concerned, and the last two are that user's latest events. */
static TgTable *
tabulate_changes (TgReport *report)
{
  static const TgTableColumn columns[] = {
    { .name = "user", .title = N_ ("User"), .flags = TG_TABLE_STRONG },
    { .name = "timestamp", .title = N_ ("When"), .id = TG_COLUMN_TIMESTAMP },
    { .name = "type", .title = N_ ("Action"), .id = TG_COLUMN_TYPE },
    { .name = "old_role",
      .title = N_ ("Old role"),
      .flags = TG_TABLE_OPTIONAL,
      .id = TG_COLUMN_OLD_VALUE },
    { .name = "new_role",
      .title = N_ ("New role"),
      .flags = TG_TABLE_OPTIONAL,
      .id = TG_COLUMN_NEW_VALUE },
    { .name = "site", .title = N_ ("Site"), .flags = TG_TABLE_OPTIONAL, .id = TG_COLUMN_SITE },
    { .name = "changed_by", .title = N_ ("Changed by"), .id = TG_COLUMN_USER },
    { .name = "reason",
      .title = N_ ("Reason"),
      .flags = TG_TABLE_OPTIONAL,
      .id = TG_COLUMN_REASON },
    { .name = "event", .id = TG_COLUMN_ID },
    { .name = "last_login", .title = N_ ("Last login") },
    { .name = "deactivated", .title = N_ ("Deactivated") },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);
  g_autoptr (GHashTable) logins = find_latest (report, TG_EVENT_USER_LOGIN, TG_COLUMN_USER);
  g_autoptr (GHashTable) ends = find_latest (report, TG_EVENT_USER_DEACTIVATED, TG_COLUMN_ITEM);

  TG_FOR_EACH (const TgRow, row, report->evidence)
    {
      const char *user = tg_trail_get_text (report->trail, *row, TG_COLUMN_ITEM);

      tg_table_add_labelled (table, user, user != NULL ? user : _ ("(not recorded)"),
                             TG_TONE_PLAIN);
      for (guint i = 1; i < tg_table_get_n_columns (table) - 2; i++)
        add_cell (report, table, *row, columns[i].id);
      add_cell (report, table, get_latest (logins, user), TG_COLUMN_TIMESTAMP);
      add_cell (report, table, get_latest (ends, user), TG_COLUMN_TIMESTAMP);
    }
  return table;
}

void
tg_write_role_changes (TgReport *report)
{
  const char *missing = tg_report_say_missing (report, ACCESS_CHANGES);
  TgTable *changes;

  report->evidence = tg_report_find (report, report->rows, ACCESS_CHANGES);
  changes = tabulate_changes (report);
  tg_report_list_table (report, changes);

  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Changes to access"));
  if (*missing != '\0')
    tg_document_add (report->document, TG_BLOCK_CAUTION, missing);
  tg_document_add_table (report->document, tg_table_ref (changes), NULL);
  tg_document_add (report->document, TG_BLOCK_CHAPTER, _ ("Users who acted"));
  tg_report_add_users (report, report->rows);
  tg_report_add_checks (report, "role-changed outside-authorization never-logged-in");
}
