#include "report/tables/tg-findings-table.h"

#include "report/tables/tg-event-tables.h"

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
  CELL_EPISODE,
};

static const TgTableColumn columns[] = {
  { .name = "id",
    .id = CELL_ID,
    .meaning = "The finding's id, which later deliveries do not change." },
  { .name = "check", .id = CELL_CHECK, .meaning = "The check that raised it." },
  { .name = "severity", .id = CELL_SEVERITY, .meaning = "high, medium or low." },
  { .name = "status", .id = CELL_STATUS, .meaning = "Where its review stands." },
  { .name = "decision", .id = CELL_DECISION, .meaning = "The decision in force, if there is one." },
  { .name = "events",
    .type = TG_TABLE_COUNT,
    .id = CELL_EVENTS,
    .meaning = "How many events it rests on." },
  { .name = "summary", .id = CELL_SUMMARY, .meaning = "What was found." },
  { 0 },
};

/* They follow the finding's keys. */
static const TgTableColumn details[] = {
  { .name = "new",
    .flags = TG_TABLE_DETAIL,
    .id = CELL_NEW,
    .meaning = "Whether the latest delivery brought it." },
  { .name = "use_case",
    .flags = TG_TABLE_DETAIL,
    .id = CELL_USE_CASE,
    .meaning = "The use case of audit trail review that the check serves." },
  { .name = "decided_by",
    .flags = TG_TABLE_DETAIL,
    .id = CELL_DECIDED_BY,
    .meaning = "Who signed the decision." },
  { .name = "decided_at",
    .flags = TG_TABLE_DETAIL,
    .id = CELL_DECIDED_AT,
    .meaning = "When, in UTC." },
  { .name = "comment",
    .flags = TG_TABLE_DETAIL,
    .id = CELL_COMMENT,
    .meaning = "The decision's comment." },
  { .name = "episode",
    .id = CELL_EPISODE,
    .meaning = "The id of the episode that it is reviewed in." },
};

typedef struct
{
  TgSnapshot *snapshot;
  GPtrArray *items;
  gboolean status_says_new;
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
      return tg_finding_get_summary (finding);
    case CELL_NEW:
      return item->is_new ? "yes" : "no";
    case CELL_USE_CASE:
      return finding->check->use_case;
    case CELL_DECIDED_BY:
      return decision != NULL ? decision->entry->actor : NULL;
    case CELL_EPISODE:
      return item->episode->id;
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
  if (cell == CELL_STATUS && findings->status_says_new && item->is_new)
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

static const TgTableSource source = { .append_value = append_cell, .free_data = free_findings };

TgTable *
tg_findings_table_new (TgSnapshot *snapshot, GPtrArray *items, gboolean status_says_new)
{
  const Findings findings = { tg_snapshot_ref (snapshot), g_ptr_array_ref (items),
                              status_says_new };
  TgTable *table =
      tg_table_new_lazy (columns, items->len, &source, g_memdup2 (&findings, sizeof findings));

  tg_table_set_name (table, "findings");
  for (guint i = 0; i < TG_N_FINDING_KEYS; i++)
    {
      const TgTableColumn key = tg_event_table_column (tg_finding_keys[i], 0, TG_TABLE_DETAIL);

      tg_table_add_column (table, &key);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (details); i++)
    tg_table_add_column (table, &details[i]);
  return table;
}
