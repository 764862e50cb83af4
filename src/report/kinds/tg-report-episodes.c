/* Episodes on paper: each with its story and its decisions, and then the findings that they are
 * made of. An episode may reach beyond the scope, and only what lies within it is told. */
#include "report/kinds/tg-report-episodes.h"

#include "core/tg-noun.h"

static void
clear_share (gpointer share)
{
  g_ptr_array_unref (((TgEpisodeShare *) share)->items);
}

GArray *
tg_findings_share_out (const GPtrArray *list)
{
  g_autoptr (GPtrArray) episodes = tg_queue_list_episodes (list);
  g_autoptr (GHashTable) lists = g_hash_table_new (NULL, NULL);
  GArray *shares = g_array_new (FALSE, FALSE, sizeof (TgEpisodeShare));

  g_array_set_clear_func (shares, clear_share);
  for (guint i = 0; i < episodes->len; i++)
    {
      const TgEpisodeShare share = { episodes->pdata[i], g_ptr_array_new () };

      g_array_append_val (shares, share);
      g_hash_table_insert (lists, episodes->pdata[i], share.items);
    }
  for (guint i = 0; i < list->len; i++)
    g_ptr_array_add (g_hash_table_lookup (lists, ((const TgQueueItem *) list->pdata[i])->episode),
                     list->pdata[i]);
  return shares;
}

static gboolean
is_whole (const TgEpisodeShare *share)
{
  return share->items->len == share->episode->items->len;
}

const TgFinding *
tg_episode_share_get_lead (const TgEpisodeShare *self)
{
  return is_whole (self) ? self->episode->outline->lead
                         : ((const TgQueueItem *) self->items->pdata[0])->finding;
}

const char *
tg_report_say_title (TgReport *self, const TgEpisodeShare *share)
{
  g_autofree char *title = is_whole (share) ? tg_episode_dup_title (share->episode) : NULL;

  return tg_report_say (
      self, "%s",
      title != NULL ? title : tg_queue_get_title (tg_episode_share_get_lead (share)->check));
}

const char *
tg_report_say_story (TgReport *self, const TgEpisodeShare *share)
{
  g_autofree char *story = is_whole (share) ? tg_episode_dup_story (share->episode) : NULL;

  if (story != NULL && share->episode->kind == TG_EPISODE_HABIT)
    return tg_report_say (self, _ ("%s For example: %s"), story,
                          tg_finding_get_summary (share->episode->outline->lead));
  if (story != NULL)
    return tg_report_say (self, "%s", story);
  return tg_report_say (self, _ ("%s This scope holds %s of the episode’s %s findings."),
                        tg_finding_get_summary (tg_episode_share_get_lead (share)),
                        tg_report_say_count (self, share->items->len),
                        tg_report_say_count (self, share->episode->items->len));
}

/* Findings of one episode that stand alike. */
typedef struct
{
  const TgQueueItem *first;
  guint count;
} Standing;

/* Equal for findings with the same status, the same signed decisions and the same steps. */
static char *
dup_standing_key (const TgReport *self, const TgQueueItem *item)
{
  const GPtrArray *history =
      tg_decisions_get_history (tg_snapshot_get_decisions (self->snapshot), item->finding->id);
  GString *key = g_string_new (tg_finding_status_get_name (item->status));

  for (guint i = 0; history != NULL && i < history->len; i++)
    {
      const TgDecision *decision = history->pdata[i];

      if (decision->is_superseded)
        continue;
      g_string_append (key, decision->entry->hash);
      for (guint k = 0; decision->steps != NULL && k < decision->steps->len; k++)
        g_string_append (key, g_array_index (decision->steps, TgStep, k).entry->hash);
    }
  return g_string_free (key, FALSE);
}

static GArray *
list_standings (const TgReport *self, const TgEpisodeShare *share)
{
  g_autoptr (GHashTable) places = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  GArray *standings = g_array_new (FALSE, FALSE, sizeof (Standing));

  for (guint i = 0; i < share->items->len; i++)
    {
      g_autofree char *key = dup_standing_key (self, share->items->pdata[i]);
      gpointer place;

      if (g_hash_table_lookup_extended (places, key, NULL, &place))
        g_array_index (standings, Standing, GPOINTER_TO_UINT (place)).count++;
      else
        {
          g_hash_table_insert (places, g_steal_pointer (&key), GUINT_TO_POINTER (standings->len));
          g_array_append_val (standings, ((Standing){ share->items->pdata[i], 1 }));
        }
    }
  return standings;
}

static const char *
say_findings (TgReport *self, guint count)
{
  return tg_report_say (self, ngettext ("%s finding", "%s findings", count),
                        tg_report_say_count (self, count));
}

static char *
describe_standings (TgReport *self, const GArray *standings)
{
  GString *text = g_string_new (NULL);

  TG_FOR_EACH (const Standing, standing, standings)
    {
      g_autoptr (GString) one = g_string_new (NULL);

      tg_report_append_standing (self, standing->first, one);
      tg_text_separate (text, "\n");
      if (standings->len > 1)
        g_string_append_printf (text, "%s – ", say_findings (self, standing->count));
      g_string_append (text, one->str);
    }
  return g_string_free (text, FALSE);
}

/* With the id under which it can be looked up. */
static char *
describe_share (TgReport *self, const TgEpisodeShare *share)
{
  return g_strdup_printf ("%s  [%s]", tg_report_say_story (self, share),
                          share->items->len == 1 ? tg_episode_share_get_lead (share)->id
                                                 : share->episode->id);
}

void
tg_report_add_episodes (TgReport *self, const GArray *shares, const char *why_empty)
{
  static const TgTableColumn columns[] = { { .title = N_ ("No."), .flags = TG_TABLE_NUMBER },
                                           { .title = N_ ("Severity"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Episode"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("What happened") },
                                           { .title = N_ ("Decision") },
                                           { 0 } };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < shares->len; i++)
    {
      const TgEpisodeShare *share = &g_array_index (shares, TgEpisodeShare, i);
      const TgSeverity severity = tg_episode_share_get_lead (share)->severity;
      g_autoptr (GArray) standings = list_standings (self, share);

      tg_table_add_count (table, i + 1);
      tg_table_add_toned (table, tg_severity_get_label (severity),
                          severity == TG_SEVERITY_HIGH ? TG_TONE_ALARM : TG_TONE_PLAIN);
      tg_table_add (table, tg_report_say_title (self, share));
      tg_table_take (table, describe_share (self, share));
      tg_table_take (table, describe_standings (self, standings));
    }
  tg_document_add_table (self->document, table, why_empty);
}

void
tg_report_add_episode_parts (TgReport *self, const GArray *shares, TgBlockType heading,
                             const char *title)
{
  static const TgTableColumn columns[] = { { .title = N_ ("No."), .flags = TG_TABLE_NUMBER },
                                           { .title = N_ ("Check"), .flags = TG_TABLE_STRONG },
                                           { .title = N_ ("Finding") },
                                           { .title = N_ ("Decision") },
                                           { 0 } };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < shares->len; i++)
    {
      const TgEpisodeShare *share = &g_array_index (shares, TgEpisodeShare, i);
      g_autoptr (GArray) standings = list_standings (self, share);

      for (guint k = 0; share->items->len > 1 && k < share->items->len; k++)
        {
          const TgQueueItem *item = share->items->pdata[k];
          GString *standing = g_string_new (NULL);

          if (standings->len == 1 && item->status == TG_FINDING_DECIDED)
            g_string_printf (standing, _ ("%s, as its episode"),
                             tg_verdict_get_label (item->decision->verdict));
          else
            tg_report_append_standing (self, item, standing);
          tg_table_add_count (table, i + 1);
          tg_table_add (table, tg_queue_get_title (item->finding->check));
          tg_table_take (table, g_strdup_printf ("%s  [%s]", tg_finding_get_summary (item->finding),
                                                 item->finding->id));
          tg_table_take (table, g_string_free (standing, FALSE));
        }
    }
  if (tg_table_get_n_rows (table) > 0)
    {
      tg_document_add (self->document, heading, title);
      tg_document_add (
          self->document, TG_BLOCK_NOTE,
          _ ("Each finding of the episodes that have several, under its episode’s number."));
    }
  tg_document_add_table (self->document, table, NULL);
}

static void
add_action (TgReport *self, TgTable *table, const TgEpisodeShare *share, const Standing *standing)
{
  const TgQueueItem *item = standing->first;
  const char *due = item->decision->capa.fields[TG_CAPA_DUE];
  GString *text = g_string_new (NULL);

  if (standing->count == share->items->len)
    tg_table_take (table, describe_share (self, share));
  else if (standing->count == 1)
    tg_table_take (table, g_strdup_printf ("%s  [%s]", tg_finding_get_summary (item->finding),
                                           item->finding->id));
  else
    tg_table_take (table,
                   g_strdup_printf ("%s, %s  [%s]", tg_report_say_title (self, share),
                                    say_findings (self, standing->count), share->episode->id));
  tg_report_append_decision (self, item->decision, text);
  tg_table_take (table, g_string_free (text, FALSE));
  if (tg_capa_is_overdue (&item->decision->capa, g_get_real_time ()))
    tg_table_add_toned (table, tg_report_say (self, _ ("%s, overdue"), due), TG_TONE_ALARM);
  else
    tg_table_add (table, due != NULL ? due : _ ("Not set"));
}

void
tg_report_add_open_actions (TgReport *self, const GPtrArray *list)
{
  static const TgTableColumn columns[] = { { .title = N_ ("What happened") },
                                           { .title = N_ ("Decision and actions") },
                                           { .title = N_ ("Due"), .flags = TG_TABLE_STRONG },
                                           { 0 } };
  g_autoptr (GArray) shares = tg_findings_share_out (list);
  TgTable *table = tg_table_new (columns);

  TG_FOR_EACH (const TgEpisodeShare, share, shares)
    {
      g_autoptr (GArray) standings = list_standings (self, share);

      TG_FOR_EACH (const Standing, standing, standings)
        if (standing->first->decision != NULL
            && tg_decision_has_open_actions (standing->first->decision))
          add_action (self, table, share, standing);
    }
  tg_document_add_table (self->document, table, _ ("No issue or follow-up is open."));
}

TgEpisodeState
tg_episode_share_get_state (const TgEpisodeShare *self)
{
  TgEpisodeState state = { .verdict = TG_N_VERDICTS };

  for (guint i = 0; i < self->items->len; i++)
    {
      const TgQueueItem *item = self->items->pdata[i];
      const TgDecision *decision = item->decision;

      state.is_waiting |= tg_queue_item_is_waiting (item);
      if (decision == NULL)
        continue;
      if (state.verdict == TG_N_VERDICTS || decision->verdict > state.verdict)
        state.verdict = decision->verdict;
      if (!tg_decision_has_open_actions (decision))
        continue;
      state.has_open_actions = TRUE;
      state.is_overdue |= tg_capa_is_overdue (&decision->capa, g_get_real_time ());
    }
  return state;
}

TgEpisodeCounts
tg_episode_shares_count (const GArray *shares)
{
  TgEpisodeCounts counts = { 0 };

  TG_FOR_EACH (const TgEpisodeShare, share, shares)
    {
      const TgSeverity severity = tg_episode_share_get_lead (share)->severity;
      const TgEpisodeState state = tg_episode_share_get_state (share);

      counts.n_open_actions += state.has_open_actions;
      counts.n_overdue += state.is_overdue;
      counts.n_lapsed += share->episode->has_lapsed;
      if (share->episode->has_lapsed)
        continue;
      counts.n_standing++;
      counts.n_findings += share->items->len;
      counts.by_severity[severity]++;
      if (!state.is_waiting)
        counts.by_verdict[state.verdict]++;
      counts.n_waiting += state.is_waiting;
      counts.n_high_waiting += state.is_waiting && severity == TG_SEVERITY_HIGH;
      counts.n_begun += state.is_waiting && state.verdict != TG_N_VERDICTS;
    }
  return counts;
}

void
tg_report_add_finding_figures (TgReport *self, const GPtrArray *list)
{
  g_autoptr (GArray) shares = tg_findings_share_out (list);
  const TgEpisodeCounts counts = tg_episode_shares_count (shares);

  tg_document_add_figure (self->document, tg_noun_get_label (TG_NOUN_EPISODE, counts.n_standing),
                          counts.n_standing);
  tg_document_add_figure (self->document, _ ("Of high severity"),
                          counts.by_severity[TG_SEVERITY_HIGH]);
  tg_document_add_figure (self->document, _ ("Waiting for a decision"), counts.n_waiting);
  tg_document_add_figure (self->document, _ ("With open actions"), counts.n_open_actions);
  tg_document_add_figure (self->document,
                          ngettext ("Finding in all", "Findings in all", counts.n_findings),
                          counts.n_findings);
}
