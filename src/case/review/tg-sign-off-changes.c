/* What has changed under a sign-off. Its entry tells which others it had seen, so this holds for a
 * sign-off of any release and from any copy, whatever the clocks say.
 *
 * Work on what it listed as open is expected of it, and is no change. */
#include "case/entries/tg-evidence-history.h"
#include "case/review/tg-review-state-private.h"
#include "core/tg-i18n.h"
#include "log/tg-authority.h"

typedef enum
{
  RAISED,
  DECIDED_AGAIN,
  DECIDED_ELSEWHERE,
  OF_NEW_CHECK,
  WAITING,
  ACTIONS_OPEN,
  UNCHANGED,
} Fate;

typedef struct
{
  const TgSnapshot *shown; /* What the sentences quote comes from here. */
  const TgSnapshot *whole;
  const TgSignOff *sign_off; /* The whole snapshot's. */
  TgAuthority *authority;
  GPtrArray *sentences;
} Review;

static gboolean
had_seen (const Review *self, const TgLogEntry *entry)
{
  return tg_authority_had_seen (self->authority, self->sign_off->entry, entry);
}

gboolean
tg_snapshot_is_read_as_at (const TgSnapshot *whole, const TgLogEntry *signature)
{
  GPtrArray *entries = tg_snapshot_get_entries (whole);
  g_autoptr (TgAuthority) authority = tg_authority_new (entries);
  g_autoptr (GPtrArray) seen = g_ptr_array_new ();
  g_autofree char *then = NULL;
  g_autofree char *now = NULL;
  gboolean saw_all = TRUE;

  for (guint i = 0; i < entries->len; i++)
    if (!tg_entry_type_changes_evidence (((const TgLogEntry *) entries->pdata[i])->type))
      continue;
    else if (tg_authority_had_seen (authority, signature, entries->pdata[i]))
      g_ptr_array_add (seen, entries->pdata[i]);
    else
      saw_all = FALSE;
  if (saw_all)
    return TRUE;
  then = tg_entries_dup_reading_digest (seen);
  now = tg_entries_dup_reading_digest (entries);
  return g_strcmp0 (then, now) == 0;
}

static void
add_entry (const Review *self, const char *what, const TgLogEntry *entry, const char *details)
{
  g_autoptr (GString) time = g_string_new (NULL);

  tg_time_append_display (time, entry->time, NULL);
  g_ptr_array_add (self->sentences,
                   g_strchomp (g_strdup_printf (_ ("%s, by %s, %s UTC. %s"), what, entry->actor,
                                                time->str, details)));
}

static void
add_evidence (const Review *self)
{
  g_autofree char *digest = tg_snapshot_dup_evidence_digest (self->whole);
  g_autoptr (GArray) history = NULL;

  if (g_str_equal (digest, self->sign_off->evidence_digest)
      && tg_snapshot_is_read_as_at (self->whole, self->sign_off->entry))
    return;
  history = tg_evidence_history_new (tg_snapshot_get_entries_without_findings (self->shown));
  TG_FOR_EACH (const TgEvidenceChange, change, history)
    if (!had_seen (self, change->entry))
      add_entry (self, change->what, change->entry, change->details);
  if (self->sentences->len == 0)
    g_ptr_array_add (self->sentences, g_strdup (_ ("The evidence is not what was signed.")));
}

static void
add_plan (const Review *self)
{
  const GPtrArray *versions = tg_snapshot_get_plan_versions (self->whole);
  g_autofree char *digest = tg_snapshot_dup_plan_digest (self->whole);
  const guint n_before = self->sentences->len;

  if (g_str_equal (digest, self->sign_off->plan_digest))
    return;
  for (guint i = 0; i < versions->len; i++)
    {
      const TgPlanVersion *version = versions->pdata[i];
      g_autofree char *what = g_strdup_printf (_ ("Version %u of the plan"), version->number);

      if (version->entry != NULL && !had_seen (self, version->entry))
        add_entry (self, what, version->entry, "");
    }
  if (self->sentences->len == n_before)
    g_ptr_array_add (self->sentences, g_strdup (_ ("The plan is not the one that was signed.")));
}

/* A check is not named, since its name may be kept from the reader. */
static void
add_checks (const Review *self)
{
  const GPtrArray *entries = tg_snapshot_get_entries (self->whole);

  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];
      const gboolean saves = g_str_equal (entry->type, TG_ENTRY_CHECK_SAVED);

      if ((saves || g_str_equal (entry->type, TG_ENTRY_CHECK_RETIRED)) && !had_seen (self, entry))
        add_entry (self, saves ? _ ("A check was saved") : _ ("A check was retired"), entry, "");
    }
}

static Fate
judge_decisions (const Review *self, const GPtrArray *history)
{
  gboolean has_earlier = FALSE, has_later = FALSE, has_concurrent = FALSE;

  for (guint i = 0; history != NULL && i < history->len; i++)
    {
      const TgDecision *decision = history->pdata[i];
      const TgLogEntry *entry = decision->cited_by != NULL ? decision->cited_by : decision->entry;

      if (had_seen (self, entry))
        has_earlier = TRUE;
      else if (tg_authority_had_seen (self->authority, entry, self->sign_off->entry))
        has_later = TRUE;
      else
        has_concurrent = TRUE;
    }
  if (has_concurrent)
    return DECIDED_ELSEWHERE;
  return has_earlier && has_later ? DECIDED_AGAIN : UNCHANGED;
}

/* @listed is its status among the sign-off's open items, or NULL. It ran @checks. */
static Fate
judge_finding (const Review *self, const TgQueueItem *item, const char *listed, GHashTable *checks)
{
  const Fate fate = judge_decisions (
      self, tg_decisions_get_history (tg_snapshot_get_decisions (self->whole), item->finding->id));
  const gboolean was_waiting = listed != NULL && !g_str_equal (listed, TG_OPEN_ITEM_ACTIONS);

  if (item->raised != NULL && !had_seen (self, item->raised))
    return RAISED;
  if (fate == DECIDED_ELSEWHERE || (fate == DECIDED_AGAIN && !was_waiting))
    return fate;
  if (tg_queue_item_is_waiting (item) && tg_checks_find (item->finding->check->id) != NULL
      && !g_hash_table_contains (checks, item->finding->check->id))
    return OF_NEW_CHECK;
  if (tg_queue_item_is_waiting (item))
    return was_waiting ? UNCHANGED : WAITING;
  return listed == NULL && item->decision != NULL && tg_decision_has_open_actions (item->decision)
             ? ACTIONS_OPEN
             : UNCHANGED;
}

static void
add_findings (const Review *self)
{
  static const char *const labels[UNCHANGED] = {
    [RAISED] = N_ ("Findings raised since"),
    [DECIDED_AGAIN] = N_ ("Findings decided again since"),
    [DECIDED_ELSEWHERE] = N_ ("Findings with a decision that was merged from another copy"),
    [OF_NEW_CHECK] =
        N_ ("Findings of checks that Trailglass did not have then, which wait for a decision"),
    [WAITING] = N_ ("Findings that now wait for a decision, and did not then"),
    [ACTIONS_OPEN] = N_ ("Findings that now have open actions, and had none then"),
  };
  const TgQueue *queue = tg_snapshot_get_queue (self->whole);
  const TgTime from = tg_sign_off_read_bound (self->sign_off->from, TG_TIME_NONE);
  const TgTime to = tg_sign_off_read_bound (self->sign_off->to, TG_TIME_NONE);
  g_autoptr (GHashTable) listed =
      tg_sign_off_read_list (self->sign_off, "open_items", "id", "status");
  g_autoptr (GHashTable) checks =
      tg_sign_off_read_list (self->sign_off, "coverage", "check", "status");
  guint counts[UNCHANGED + 1] = { 0 };

  for (guint i = 0; i < tg_queue_get_count (queue); i++)
    {
      const TgQueueItem *item = tg_queue_get (queue, i);

      if (tg_finding_is_in_period (item->finding, tg_snapshot_get_trail (self->whole), from, to))
        counts[judge_finding (self, item, g_hash_table_lookup (listed, item->finding->id),
                              checks)]++;
    }
  for (Fate fate = 0; fate < UNCHANGED; fate++)
    if (counts[fate] > 0)
      g_ptr_array_add (self->sentences,
                       g_strdup_printf ("%s: %u.", _ (labels[fate]), counts[fate]));
}

GStrv
tg_snapshot_list_changes (const TgSnapshot *self, const TgSignOff *sign_off)
{
  const TgSnapshot *whole = tg_snapshot_get_whole (self);
  g_autoptr (TgAuthority) authority = tg_authority_new (tg_snapshot_get_entries (whole));
  const Review review = { self, whole, tg_snapshot_find_sign_off (whole, sign_off->entry->hash),
                          authority, g_ptr_array_new () };

  add_evidence (&review);
  add_plan (&review);
  add_checks (&review);
  add_findings (&review);
  g_ptr_array_add (review.sentences, NULL);
  return (GStrv) g_ptr_array_free (review.sentences, FALSE);
}

char *
tg_snapshot_describe_changes (const TgSnapshot *self, const TgSignOff *sign_off)
{
  g_auto (GStrv) changes = tg_snapshot_list_changes (self, sign_off);
  g_autofree char *joined = g_strjoinv (" ", changes);

  return changes[0] != NULL ? g_strdup_printf (_ ("This sign-off is no longer current. %s"), joined)
                            : NULL;
}
