#include "report/tables/tg-conflicts-table.h"

#include "case/handover/tg-case-conflicts.h"

TgTable *
tg_conflicts_table_new (const TgSnapshot *snapshot)
{
  static const TgTableColumn columns[] = {
    { .name = "kind" },        { .name = "subject" }, { .name = "state" },
    { .name = "description" }, { .name = "remedy" },  { 0 },
  };
  g_autoptr (GPtrArray) conflicts = tg_snapshot_list_conflicts (snapshot);
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < conflicts->len; i++)
    {
      const TgConflict *conflict = conflicts->pdata[i];

      tg_table_add (table, tg_conflict_kind_get_name (conflict->kind));
      tg_table_add (table, conflict->subject);
      tg_table_add (table, conflict->remedy != NULL ? "open" : "kept");
      tg_table_add (table, conflict->description);
      tg_table_add (table, conflict->remedy);
    }
  return table;
}
