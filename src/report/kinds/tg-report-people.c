/* Users and their access. A last login or a deactivation is always that of the whole trail, since a
 * narrower scope would make an active account look idle. */
#include "report/kinds/tg-report-parts.h"
#include "report/profiles/tg-profile-tables.h"

#define ACCESS_CHANGES                                                                             \
  "ROLE_ASSIGNED ROLE_REVOKED DELEGATION_GRANTED DELEGATION_REVOKED USER_CREATED USER_DEACTIVATED"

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

void
tg_report_add_users (TgReport *self, const GArray *rows, const char *site)
{
  TgTable *table = tg_staff_table_new (self->study, rows, self->findings, site, self->site_time);

  tg_document_add (self->document, TG_BLOCK_NOTE, tg_table_get_notes (table)->pdata[0]);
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
  g_autoptr (GHashTable) logins =
      tg_study_index_latest (report->study, TG_EVENT_USER_LOGIN, TG_COLUMN_USER);
  g_autoptr (GHashTable) ends =
      tg_study_index_latest (report->study, TG_EVENT_USER_DEACTIVATED, TG_COLUMN_ITEM);

  TG_FOR_EACH (const TgRow, row, report->evidence)
    {
      const char *user = tg_trail_get_text (report->trail, *row, TG_COLUMN_ITEM);

      tg_table_add_labelled (table, user, user != NULL ? user : _ ("(not recorded)"),
                             TG_TONE_PLAIN);
      for (guint i = 1; i < tg_table_get_n_columns (table) - 2; i++)
        add_cell (report, table, *row, columns[i].id);
      add_cell (report, table, tg_latest_find (logins, user), TG_COLUMN_TIMESTAMP);
      add_cell (report, table, tg_latest_find (ends, user), TG_COLUMN_TIMESTAMP);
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
  tg_report_add_users (report, report->rows, NULL);
  tg_report_add_checks (report, "role-changed outside-authorization never-logged-in");
}
