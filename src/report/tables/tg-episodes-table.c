#include "report/tables/tg-episodes-table.h"

/* A cell is one of these, or a TgColumn whose key the findings share. */
enum
{
  CELL_ID = TG_N_ALL_COLUMNS,
  CELL_KIND,
  CELL_SEVERITY,
  CELL_STATUS,
  CELL_DECISION,
  CELL_FINDINGS,
  CELL_WAITING,
  CELL_NEW,
  CELL_TITLE,
  CELL_STORY,
  CELL_CHECKS,
};

static const TgTableColumn columns[] = {
  { .name = "episode", .id = CELL_ID, .meaning = "The episode's id." },
  { .name = "kind", .id = CELL_KIND, .meaning = "act, habit or chance." },
  { .name = "severity", .id = CELL_SEVERITY, .meaning = "That of its most severe finding." },
  { .name = "status", .id = CELL_STATUS, .meaning = "Where its review stands." },
  { .name = "findings",
    .type = TG_TABLE_COUNT,
    .id = CELL_FINDINGS,
    .meaning = "How many findings it has." },
  { .name = "waiting",
    .type = TG_TABLE_COUNT,
    .id = CELL_WAITING,
    .meaning = "How many of them wait for a decision." },
  { .name = "title", .id = CELL_TITLE, .meaning = "What it is, and whose." },
  { .name = "story", .id = CELL_STORY, .meaning = "What happened." },
  { .name = "checks",
    .flags = TG_TABLE_DETAIL,
    .id = CELL_CHECKS,
    .meaning = "The checks of its findings, with spaces between." },
  { .name = "decision",
    .flags = TG_TABLE_DETAIL,
    .id = CELL_DECISION,
    .meaning = "The gravest decision in force on any of its findings." },
  { .name = "new",
    .type = TG_TABLE_COUNT,
    .flags = TG_TABLE_DETAIL,
    .id = CELL_NEW,
    .meaning = "How many of the waiting findings the latest delivery brought." },
  { .name = "site",
    .flags = TG_TABLE_DETAIL,
    .id = TG_COLUMN_SITE,
    .meaning = "The site, if its findings name only one." },
  { .name = "subject",
    .flags = TG_TABLE_DETAIL,
    .id = TG_COLUMN_SUBJECT,
    .meaning = "The subject, if its findings name only one." },
  { .name = "user",
    .flags = TG_TABLE_DETAIL,
    .id = TG_COLUMN_USER,
    .meaning = "The user, if its findings name only one." },
  { 0 },
};

typedef struct
{
  TgSnapshot *snapshot;
  GPtrArray *episodes;
} Episodes;

static gboolean
append_taken (GString *out, char *text)
{
  g_string_append (out, text);
  g_free (text);
  return TRUE;
}

static gboolean
append_checks (GString *out, const TgEpisode *episode)
{
  g_autoptr (GArray) checks = tg_episode_list_checks (episode);

  for (guint i = 0; i < checks->len; i++)
    g_string_append_printf (out, "%s%s", i > 0 ? " " : "",
                            g_array_index (checks, TgEpisodeCheck, i).check->id);
  return TRUE;
}

static gboolean
append_decision (GString *out, const TgDecision *decision)
{
  return decision != NULL && tg_table_append_text (out, tg_verdict_get_name (decision->verdict));
}

static gboolean
append_cell (gconstpointer data, guint position, guint cell, GString *out)
{
  const TgEpisode *episode = ((const Episodes *) data)->episodes->pdata[position];

  switch (cell)
    {
    case CELL_ID:
      return tg_table_append_text (out, episode->id);
    case CELL_KIND:
      return tg_table_append_text (out, tg_episode_kind_get_name (episode->kind));
    case CELL_SEVERITY:
      return tg_table_append_text (out, tg_severity_get_name (episode->severity));
    case CELL_STATUS:
      return tg_table_append_text (out,
                                   tg_finding_status_get_name (tg_episode_get_status (episode)));
    case CELL_DECISION:
      return append_decision (out, tg_episode_get_decision (episode));
    case CELL_FINDINGS:
      return tg_table_append_count (out, episode->items->len);
    case CELL_WAITING:
      return tg_table_append_count (out, episode->n_waiting);
    case CELL_NEW:
      return tg_table_append_count (out, episode->n_new);
    case CELL_TITLE:
      return append_taken (out, tg_episode_dup_title (episode));
    case CELL_STORY:
      return append_taken (out, tg_episode_dup_story (episode));
    case CELL_CHECKS:
      return append_checks (out, episode);
    default:
      return tg_table_append_text (out, tg_episode_get_key (episode, cell));
    }
}

static void
free_episodes (gpointer data)
{
  g_ptr_array_unref (((Episodes *) data)->episodes);
  tg_snapshot_unref (((Episodes *) data)->snapshot);
  g_free (data);
}

static const TgTableSource source = { .append_value = append_cell, .free_data = free_episodes };

TgTable *
tg_episodes_table_new (TgSnapshot *snapshot, GPtrArray *episodes)
{
  const Episodes data = { tg_snapshot_ref (snapshot), g_ptr_array_ref (episodes) };
  TgTable *table =
      tg_table_new_lazy (columns, episodes->len, &source, g_memdup2 (&data, sizeof data));

  tg_table_set_name (table, "episodes");
  return table;
}
