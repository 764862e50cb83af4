#include "case/review/tg-close-out.h"

#include "case/entries/tg-access-entries.h"
#include "case/queue/tg-queue-episode.h"
#include "case/review/tg-later-entries.h"
#include "case/review/tg-review-state-private.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"

typedef struct
{
  const char *name;
  const char *label;
} Word;

static const Word steps[TG_N_CLOSE_OUT_STEPS] = {
  [TG_CLOSE_OUT_QUEUE] = { "queue", N_ ("Decide the findings") },
  [TG_CLOSE_OUT_ACTIONS] = { "actions", N_ ("Close the actions") },
  [TG_CLOSE_OUT_SIGN_OFF] = { "sign-off", N_ ("Sign off the review") },
  [TG_CLOSE_OUT_REPORT] = { "report", N_ ("Save the review report") },
  [TG_CLOSE_OUT_SEAL] = { "seal", N_ ("Seal the case") },
};

static const Word states[] = {
  [TG_CLOSE_OUT_TO_DO] = { "to-do", N_ ("To do") },
  [TG_CLOSE_OUT_OVERDUE] = { "overdue", N_ ("Overdue") },
  [TG_CLOSE_OUT_OUTDATED] = { "outdated", N_ ("No longer current") },
  [TG_CLOSE_OUT_DONE] = { "done", N_ ("Done") },
  [TG_CLOSE_OUT_NOT_SHOWN] = { "not-shown", N_ ("Not shown") },
};

const char *
tg_close_out_step_get_name (TgCloseOutStep step)
{
  return steps[step].name;
}

const char *
tg_close_out_step_get_label (TgCloseOutStep step)
{
  return _ (steps[step].label);
}

const char *
tg_close_out_state_get_name (TgCloseOutState state)
{
  return states[state].name;
}

const char *
tg_close_out_state_get_label (TgCloseOutState state)
{
  return _ (states[state].label);
}

G_GNUC_PRINTF (2, 3)
static void
say (TgCloseOutStatus *status, const char *format, ...)
{
  g_autofree char *before = status->summary;
  g_autofree char *sentence = NULL;
  va_list args;

  va_start (args, format);
  sentence = g_strdup_vprintf (format, args);
  va_end (args);
  status->summary =
      before != NULL ? g_strjoin (" ", before, sentence, NULL) : g_steal_pointer (&sentence);
}

static void
judge_queue (TgCloseOutStatus *status, const TgSnapshot *snapshot)
{
  const TgQueue *queue = tg_snapshot_get_queue (snapshot);
  const guint n_episodes = tg_queue_get_n_waiting_episodes (queue);
  const guint n_findings = tg_queue_get_n_waiting (queue);
  g_autofree char *episodes = tg_text_format_count (n_episodes);
  g_autofree char *findings = tg_text_format_count (n_findings);
  guint n_unable = 0, n_off = 0;

  status->state = n_findings > 0 ? TG_CLOSE_OUT_TO_DO : TG_CLOSE_OUT_DONE;
  if (n_findings > 0)
    say (status,
         ngettext ("%s episode waits for a decision.", "%s episodes wait for a decision.",
                   n_episodes),
         episodes);
  else
    say (status, "%s",
         tg_queue_get_count (queue) > 0 ? _ ("No finding waits for a decision.")
                                        : _ ("There are no findings."));
  if (n_findings > n_episodes)
    say (status, ngettext ("That is %s finding.", "That is %s findings.", n_findings), findings);
  for (guint i = 0; i < tg_queue_get_n_checks (queue); i++)
    {
      n_unable += tg_queue_get_check (queue, i)->status == TG_CHECK_NOT_ASSESSABLE;
      n_off += tg_queue_get_check (queue, i)->status == TG_CHECK_OFF;
    }
  if (n_unable > 0)
    say (status, ngettext ("%u check could not run.", "%u checks could not run.", n_unable),
         n_unable);
  if (n_off > 0)
    say (status, ngettext ("%u check is off.", "%u checks are off.", n_off), n_off);
}

static void
judge_actions (TgCloseOutStatus *status, const TgSnapshot *snapshot)
{
  g_autoptr (GPtrArray) open = tg_snapshot_list_decisions (snapshot, TG_DECISIONS_OPEN_ACTIONS);
  g_autoptr (GPtrArray) overdue = tg_snapshot_list_decisions (snapshot, TG_DECISIONS_OVERDUE);
  const char *first_due =
      open->len > 0 ? ((const TgDecision *) open->pdata[0])->capa.fields[TG_CAPA_DUE] : NULL;

  if (open->len == 0)
    {
      status->state = TG_CLOSE_OUT_DONE;
      say (status, "%s", _ ("No issue or follow-up is open."));
      return;
    }
  status->state = overdue->len > 0 ? TG_CLOSE_OUT_OVERDUE : TG_CLOSE_OUT_TO_DO;
  say (status,
       ngettext ("%u finding has open actions.", "%u findings have open actions.", open->len),
       open->len);
  if (overdue->len > 0)
    say (status,
         ngettext ("%u is overdue; it was due on %s.", "%u are overdue; the first was due on %s.",
                   overdue->len),
         overdue->len, first_due);
  else if (first_due != NULL)
    say (status, _ ("The next due date is %s."), first_due);
}

static char *
dup_when (const TgLogEntry *entry)
{
  GString *text = g_string_new (NULL);

  tg_time_append_display (text, entry->time, NULL);
  return g_string_free (text, FALSE);
}

/* Takes @changes. */
static void
set_changes (TgCloseOutStatus *status, GStrv changes)
{
  status->state = changes[0] != NULL ? TG_CLOSE_OUT_OUTDATED : TG_CLOSE_OUT_DONE;
  if (changes[0] != NULL)
    status->changes = changes;
  else
    g_strfreev (changes);
}

static void
judge_sign_off (TgCloseOutStatus *status, const TgSnapshot *snapshot)
{
  const TgSignOff *latest = tg_snapshot_find_sign_off (snapshot, NULL);
  g_autofree char *when = latest != NULL ? dup_when (latest->entry) : NULL;
  g_autofree char *period = latest != NULL ? tg_sign_off_describe_period (latest) : NULL;
  guint n_open;

  if (latest == NULL)
    {
      say (status, "%s",
           _ ("A sign-off records the evidence, the plan, each check’s result and whatever is "
              "still open."));
      return;
    }
  set_changes (status, tg_snapshot_list_changes (snapshot, latest));
  say (status, _ ("%s: signed off by %s, %s UTC."), period, latest->entry->signer_name, when);
  n_open = latest->n_waiting + latest->n_open_actions;
  if (n_open > 0)
    say (status,
         ngettext ("It lists %u finding as still open.", "It lists %u findings as still open.",
                   n_open),
         n_open);
  if (latest->approval != NULL)
    say (status, _ ("%s approved it."), latest->approval->signer_name);
}

static gboolean
is_report (const TgLogEntry *entry)
{
  return g_str_equal (entry->type, TG_ENTRY_EXPORTED)
         && g_strcmp0 (tg_json_get_string (tg_log_entry_get_body (entry), TG_EXPORT_COVERS),
                       TG_EXPORT_WHOLE_REVIEW)
                == 0;
}

static gboolean
is_seal (const TgLogEntry *entry)
{
  return g_str_equal (entry->type, TG_ENTRY_SEALED);
}

/* A file is a picture of the case, so any later work outdates it. Returns the latest's entry. */
static const TgLogEntry *
judge_file (TgCloseOutStatus *status, const TgSnapshot *snapshot,
            gboolean (*matches) (const TgLogEntry *entry))
{
  const GPtrArray *entries = tg_snapshot_get_entries (tg_snapshot_get_whole (snapshot));

  for (guint i = entries->len; i-- > 0;)
    if (matches (entries->pdata[i]))
      {
        GPtrArray *changes = g_ptr_array_new ();

        tg_snapshot_count_later_entries (snapshot, entries->pdata[i], FALSE, changes);
        g_ptr_array_add (changes, NULL);
        set_changes (status, (GStrv) g_ptr_array_free (changes, FALSE));
        return entries->pdata[i];
      }
  return NULL;
}

/* Who saved it, and where, belongs to the access trail, which not every reader is given. */
static void
judge_report (TgCloseOutStatus *status, const TgSnapshot *snapshot)
{
  const TgLogEntry *entry = judge_file (status, snapshot, is_report);
  g_autofree char *when = entry != NULL ? dup_when (entry) : NULL;

  if (entry != NULL)
    say (status, _ ("It was saved %s UTC."), when);
  else
    say (status, "%s", _ ("One PDF gives the whole review to someone who was not there."));
}

static void
judge_seal (TgCloseOutStatus *status, const TgSnapshot *snapshot)
{
  const TgLogEntry *entry = judge_file (status, snapshot, is_seal);
  g_autofree char *when = entry != NULL ? dup_when (entry) : NULL;
  const char *file =
      entry != NULL ? tg_json_get_string (tg_log_entry_get_body (entry), "file") : NULL;

  if (entry != NULL)
    say (status, _ ("Sealed as “%s” by %s, %s UTC."), file != NULL ? file : "?", entry->signer_name,
         when);
  else
    say (status, "%s",
         _ ("A seal is the whole case as one signed ZIP, for the trial master file."));
}

static TgCloseOutStep
find_next (const TgCloseOut *self)
{
  const guint first =
      self->steps[TG_CLOSE_OUT_SIGN_OFF].state == TG_CLOSE_OUT_DONE ? TG_CLOSE_OUT_REPORT : 0;

  for (guint i = 0; i < TG_N_CLOSE_OUT_STEPS; i++)
    if (self->steps[(first + i) % TG_N_CLOSE_OUT_STEPS].state < TG_CLOSE_OUT_DONE)
      return (first + i) % TG_N_CLOSE_OUT_STEPS;
  return TG_N_CLOSE_OUT_STEPS;
}

TgCloseOut *
tg_close_out_new (const TgSnapshot *snapshot)
{
  static void (*const judges[TG_N_CLOSE_OUT_STEPS]) (TgCloseOutStatus *, const TgSnapshot *) = {
    judge_queue, judge_actions, judge_sign_off, judge_report, judge_seal
  };
  const TgViewer *viewer = tg_snapshot_get_viewer (snapshot);
  const gboolean sees_none = viewer != NULL && viewer->refusal != NULL;
  const gboolean is_limited = viewer != NULL && viewer->sites != NULL;
  TgCloseOut *self = g_new0 (TgCloseOut, 1);

  for (TgCloseOutStep step = 0; step < TG_N_CLOSE_OUT_STEPS; step++)
    if (sees_none || (is_limited && step >= TG_CLOSE_OUT_SIGN_OFF))
      {
        self->steps[step].state = TG_CLOSE_OUT_NOT_SHOWN;
        say (&self->steps[step], "%s",
             sees_none ? viewer->refusal->message
                       : _ ("This is done for every site, and you are limited to some."));
      }
    else
      judges[step](&self->steps[step], snapshot);
  self->next = find_next (self);
  return self;
}

void
tg_close_out_free (TgCloseOut *self)
{
  for (TgCloseOutStep step = 0; step < TG_N_CLOSE_OUT_STEPS; step++)
    {
      g_free (self->steps[step].summary);
      g_strfreev (self->steps[step].changes);
    }
  g_free (self);
}
