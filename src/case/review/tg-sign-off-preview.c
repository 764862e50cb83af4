#include "case/review/tg-sign-off-preview.h"

#include "case/queue/tg-queue-episode.h"
#include "case/review/tg-later-entries.h"
#include "case/review/tg-review-state-private.h"
#include "core/tg-i18n.h"

typedef struct
{
  const TgSnapshot *snapshot;
  TgTime from, to;
} Period;

const char *
tg_preview_part_get_name (TgPreviewPart part)
{
  static const char *const names[TG_N_PREVIEW_PARTS] = {
    [TG_PREVIEW_UNDECIDED] = "undecided",
    [TG_PREVIEW_ACTIONS] = "open-action",
    [TG_PREVIEW_CHANGES] = "change",
    [TG_PREVIEW_UNRUN_CHECKS] = "check-not-run",
  };

  return names[part];
}

static gboolean
covers (const Period *period, const TgQueueItem *item)
{
  return item != NULL
         && tg_finding_is_in_period (item->finding, tg_snapshot_get_trail (period->snapshot),
                                     period->from, period->to);
}

static void
add_line (GArray *lines, TgPreviewLine line)
{
  g_array_append_val (lines, line);
}

static char *
list_undecided (GArray *lines, const Period *period)
{
  const TgQueue *queue = tg_snapshot_get_queue (period->snapshot);
  g_autoptr (GPtrArray) waiting = g_ptr_array_new ();
  g_autoptr (GPtrArray) episodes = NULL;

  for (guint i = 0; i < tg_queue_get_count (queue); i++)
    if (tg_queue_item_is_waiting (tg_queue_get (queue, i))
        && covers (period, tg_queue_get (queue, i)))
      g_ptr_array_add (waiting, (gpointer) tg_queue_get (queue, i));
  episodes = tg_queue_list_episodes (waiting);
  for (guint i = 0; i < episodes->len; i++)
    {
      const TgEpisode *episode = episodes->pdata[i];

      add_line (lines, (TgPreviewLine){ episode->id, tg_episode_dup_title (episode),
                                        tg_episode_dup_story (episode), FALSE });
    }
  if (lines->len == 0)
    return g_strdup (_ ("No finding is undecided"));
  return g_strdup_printf (
      ngettext ("%u episode is undecided", "%u episodes are undecided", lines->len), lines->len);
}

static char *
describe_actions (const TgDecision *decision, gboolean is_overdue, guint n_findings)
{
  const char *const *fields = decision->capa.fields;
  GString *text = g_string_new (tg_verdict_get_label (decision->verdict));

  if (n_findings > 1)
    g_string_append_printf (g_string_append (text, " · "),
                            ngettext ("%u finding", "%u findings", n_findings), n_findings);
  if (fields[TG_CAPA_OWNER] != NULL)
    g_string_append_printf (g_string_append (text, " · "), _ ("Owner: %s"), fields[TG_CAPA_OWNER]);
  g_string_append (text, " · ");
  if (fields[TG_CAPA_DUE] == NULL)
    g_string_append (text, _ ("No due date"));
  else
    g_string_append_printf (text, is_overdue ? _ ("Overdue since %s") : _ ("Due on %s"),
                            fields[TG_CAPA_DUE]);
  return g_string_free (text, FALSE);
}

static gboolean
share_actions (const TgDecision *a, const TgDecision *b)
{
  return a->entry == b->entry
         && g_strcmp0 (a->capa.fields[TG_CAPA_OWNER], b->capa.fields[TG_CAPA_OWNER]) == 0
         && g_strcmp0 (a->capa.fields[TG_CAPA_DUE], b->capa.fields[TG_CAPA_DUE]) == 0;
}

/* Findings that were decided together, and have one owner and due date, make one line. */
static char *
list_actions (GArray *lines, const Period *period)
{
  const TgQueue *queue = tg_snapshot_get_queue (period->snapshot);
  g_autoptr (GPtrArray) all =
      tg_snapshot_list_decisions (period->snapshot, TG_DECISIONS_OPEN_ACTIONS);
  g_autoptr (GPtrArray) open = g_ptr_array_new ();

  for (guint i = 0; i < all->len; i++)
    if (covers (period,
                tg_queue_find (queue, ((const TgDecision *) all->pdata[i])->target.finding_id)))
      g_ptr_array_add (open, all->pdata[i]);
  for (guint first = 0, end = 0; first < open->len; first = end)
    {
      const TgDecision *decision = open->pdata[first];
      const TgFinding *finding = tg_queue_find (queue, decision->target.finding_id)->finding;
      const gboolean is_overdue = tg_capa_is_overdue (&decision->capa, g_get_real_time ());

      while (end < open->len && share_actions (decision, open->pdata[end]))
        end++;
      add_line (lines, (TgPreviewLine){ finding->id, g_strdup (tg_finding_get_summary (finding)),
                                        describe_actions (decision, is_overdue, end - first),
                                        is_overdue });
    }
  if (open->len == 0)
    return g_strdup (_ ("No action is open"));
  return g_strdup_printf (
      ngettext ("%u finding has open actions", "%u findings have open actions", open->len),
      open->len);
}

static char *
list_changes (GArray *lines, const Period *period)
{
  const TgSignOff *latest = tg_snapshot_find_sign_off (period->snapshot, NULL);
  g_autoptr (GPtrArray) sentences = g_ptr_array_new ();
  g_autoptr (GString) day = g_string_new (NULL);
  g_autofree char **changes = NULL;

  if (latest == NULL)
    return g_strdup (_ ("There is no earlier sign-off"));
  changes = tg_snapshot_list_changes (period->snapshot, latest);
  for (char **change = changes; *change != NULL; change++)
    g_ptr_array_add (sentences, *change);
  tg_snapshot_count_later_entries (
      period->snapshot,
      tg_snapshot_find_sign_off (tg_snapshot_get_whole (period->snapshot), latest->entry->hash)
          ->entry,
      TRUE, sentences);
  for (guint i = 0; i < sentences->len; i++)
    add_line (lines, (TgPreviewLine){ .title = sentences->pdata[i] });
  tg_day_append (day, tg_time_get_day (latest->entry->time));
  return g_strdup_printf (lines->len > 0 ? _ ("Changes since %s signed off on %s")
                                         : _ ("Nothing has changed since %s signed off on %s"),
                          latest->entry->signer_name, day->str);
}

static char *
list_unrun_checks (GArray *lines, const Period *period)
{
  const TgQueue *queue = tg_snapshot_get_queue (period->snapshot);

  for (guint i = 0; i < tg_queue_get_n_checks (queue); i++)
    {
      const TgCheckResult *result = tg_queue_get_check (queue, i);

      if (!tg_check_result_has_run (result))
        add_line (lines,
                  (TgPreviewLine){ result->check->id, g_strdup (tg_queue_get_title (result->check)),
                                   g_strdup (tg_message_get_text (result->why)), FALSE });
    }
  if (lines->len == 0)
    return g_strdup (_ ("Every check ran"));
  return g_strdup_printf (ngettext ("%u check did not run", "%u checks did not run", lines->len),
                          lines->len);
}

static void
clear_line (gpointer line)
{
  g_free (((TgPreviewLine *) line)->title);
  g_free (((TgPreviewLine *) line)->detail);
}

TgSignOffPreview *
tg_sign_off_preview_new (const TgSnapshot *snapshot, TgTime from, TgTime to)
{
  static char *(*const listers[TG_N_PREVIEW_PARTS]) (
      GArray *, const Period *) = { list_undecided, list_actions, list_changes, list_unrun_checks };
  const Period period = { snapshot, from, to };
  TgSignOffPreview *self = g_new0 (TgSignOffPreview, 1);

  for (TgPreviewPart part = 0; part < TG_N_PREVIEW_PARTS; part++)
    {
      self->lines[part] = g_array_new (FALSE, FALSE, sizeof (TgPreviewLine));
      g_array_set_clear_func (self->lines[part], clear_line);
      self->headings[part] = listers[part](self->lines[part], &period);
    }
  return self;
}

void
tg_sign_off_preview_free (TgSignOffPreview *self)
{
  for (TgPreviewPart part = 0; part < TG_N_PREVIEW_PARTS; part++)
    {
      g_free (self->headings[part]);
      g_array_unref (self->lines[part]);
    }
  g_free (self);
}
