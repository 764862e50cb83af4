/* The queue's findings with their status and decisions, as the findings command lists them. */
#include "report/export/tg-case-tables.h"
#include "report/export/tg-column-meaning.h"

/* A cell is one of these, or a TgColumn of the finding's keys. */
enum
{
  CELL_ID = TG_N_ALL_COLUMNS,
  CELL_CHECK,
  CELL_SEVERITY,
  CELL_STATUS,
  CELL_DECISION,
  CELL_EVENTS,
  CELL_SUMMARY,
  CELL_NEW,
  CELL_USE_CASE,
  CELL_DECIDED_BY,
  CELL_DECIDED_AT,
  CELL_COMMENT,
};

static const struct
{
  guint cell;
  const char *name;
  const char *meaning;
} columns[] = {
  { CELL_ID, "id", "The finding's id, which later deliveries do not change." },
  { CELL_CHECK, "check", "The check that raised it." },
  { CELL_SEVERITY, "severity", "high, medium or low." },
  { CELL_STATUS, "status", "Where its review stands." },
  { CELL_DECISION, "decision", "The decision in force, if there is one." },
  { CELL_EVENTS, "events", "How many events it rests on." },
  { CELL_SUMMARY, "summary", "What was found." },
  { CELL_NEW, "new", "Whether the latest delivery brought it." },
  { CELL_USE_CASE, "use_case", "The use case of audit trail review that the check serves." },
  { CELL_DECIDED_BY, "decided_by", "Who signed the decision." },
  { CELL_DECIDED_AT, "decided_at", "When, in UTC." },
  { CELL_COMMENT, "comment", "The decision's comment." },
};

typedef struct
{
  TgSnapshot *snapshot;
  GPtrArray *items;
  gboolean is_brief;
} Findings;

static const char *
get_text (const TgQueueItem *item, const TgTrail *trail, guint cell)
{
  const TgFinding *finding = item->finding;
  const TgDecision *decision = item->decision;

  switch (cell)
    {
    case CELL_ID:
      return finding->id;
    case CELL_CHECK:
      return finding->check->id;
    case CELL_SEVERITY:
      return tg_severity_get_name (finding->severity);
    case CELL_STATUS:
      return tg_finding_status_get_name (item->status);
    case CELL_DECISION:
      return decision != NULL ? tg_verdict_get_name (decision->verdict) : NULL;
    case CELL_SUMMARY:
      return finding->summary;
    case CELL_NEW:
      return item->is_new ? "yes" : "no";
    case CELL_USE_CASE:
      return finding->check->use_case;
    case CELL_DECIDED_BY:
      return decision != NULL ? decision->entry->actor : NULL;
    case CELL_COMMENT:
      return decision != NULL ? decision->comment : NULL;
    default:
      return cell < TG_N_TEXT_COLUMNS ? tg_finding_get_text (finding, trail, cell) : NULL;
    }
}

static gboolean
append_cell (gconstpointer data, guint position, guint cell, GString *out)
{
  const Findings *findings = data;
  const TgQueueItem *item = findings->items->pdata[position];
  const char *text = get_text (item, tg_snapshot_get_trail (findings->snapshot), cell);

  if (cell == CELL_EVENTS)
    g_string_append_printf (out, "%u", item->finding->rows->len);
  else if (cell == CELL_DECIDED_AT && item->decision != NULL)
    tg_time_append (out, item->decision->entry->time);
  else if (text != NULL)
    g_string_append (out, text);
  else
    return FALSE;
  if (cell == CELL_STATUS && findings->is_brief && item->is_new)
    g_string_append (out, " (new)");
  return TRUE;
}

static void
free_findings (gpointer data)
{
  g_ptr_array_unref (((Findings *) data)->items);
  tg_snapshot_unref (((Findings *) data)->snapshot);
  g_free (data);
}

TgExportTable *
tg_findings_table_new (TgSnapshot *snapshot, GPtrArray *items, gboolean is_brief)
{
  TgExportTable *table = tg_export_table_new ("findings", items->len);
  const Findings findings = { tg_snapshot_ref (snapshot), g_ptr_array_ref (items), is_brief };

  table->append_cell = append_cell;
  table->data = g_memdup2 (&findings, sizeof findings);
  table->free_data = free_findings;
  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    {
      const guint cell = columns[i].cell;

      tg_export_table_add_column (table, cell, columns[i].name,
                                  cell == CELL_EVENTS ? TG_EXPORT_COUNT : TG_EXPORT_TEXT,
                                  columns[i].meaning);
      if (cell == CELL_SUMMARY && is_brief)
        break;
      for (guint key = 0; cell == CELL_SUMMARY && key < TG_N_FINDING_KEYS; key++)
        tg_export_table_add_column (table, tg_finding_keys[key],
                                    tg_column_get_name (tg_finding_keys[key]), TG_EXPORT_TEXT,
                                    tg_column_get_meaning (tg_finding_keys[key]));
    }
  return table;
}

gboolean
tg_is_findings_table (const TgExportTable *table)
{
  return table->append_cell == append_cell;
}

TgExportTable *
tg_findings_table_new_like (const TgExportTable *table, TgSnapshot *snapshot)
{
  const Findings *findings = table->data;
  g_autoptr (GPtrArray) items = g_ptr_array_new ();

  for (guint i = 0; i < findings->items->len; i++)
    {
      const TgQueueItem *shown = findings->items->pdata[i];
      const TgQueueItem *item =
          tg_queue_find (tg_snapshot_get_queue (snapshot), shown->finding->id);

      if (item != NULL)
        g_ptr_array_add (items, (gpointer) item);
    }
  return tg_findings_table_new (snapshot, items, findings->is_brief);
}
