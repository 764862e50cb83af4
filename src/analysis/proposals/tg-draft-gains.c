/* Tries the proposals by running the checks: drops those that would stop one, and finds what the
 * rest gain. Each trial builds a study, and runs only the checks whose status is in question. */
#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-signal-findings.h"
#include "analysis/proposals/tg-drafter.h"

/* Settings that are answered together. A NULL key stands for all of the section. */
static const struct
{
  const char *section, *key;
  const char *title;
} topics[] = {
  { "roles", NULL, N_ ("Who is who") },
  { "users", NULL, N_ ("Who is who") },
  { "schedule", NULL, N_ ("Visit schedule") },
  { "study", "optional_visits", N_ ("Visit schedule") },
  { "zones", NULL, N_ ("Site time zones") },
  { "items", "completion_date", N_ ("How subjects left the study") },
  { "items", "withdrawal_date", N_ ("How subjects left the study") },
  { "items", "disposition", N_ ("How subjects left the study") },
};

typedef struct
{
  TgDrafter *drafter;
  GPtrArray *questions;
  GHashTable *omitted; /* TgQuestion */
} Trials;

static const char *
find_title (const TgProposal *proposal)
{
  for (gsize i = 0; i < G_N_ELEMENTS (topics); i++)
    if (g_str_equal (topics[i].section, proposal->section)
        && (topics[i].key == NULL || g_str_equal (topics[i].key, proposal->key)))
      return topics[i].title;
  return tg_plan_find_key (proposal->section, proposal->key)->label;
}

static void
group_proposals (TgDraft *draft)
{
  for (guint i = 0; i < draft->proposals->len; i++)
    {
      TgProposal *proposal = g_ptr_array_index (draft->proposals, i);
      const char *title = find_title (proposal);
      TgQuestion *question = NULL;

      for (guint j = 0; j < draft->questions->len; j++)
        if (g_str_equal (((TgQuestion *) draft->questions->pdata[j])->title, title))
          question = draft->questions->pdata[j];
      if (question == NULL)
        {
          question = g_new (TgQuestion, 1);
          *question = (TgQuestion){ title, g_ptr_array_new (), g_ptr_array_new (),
                                    g_str_equal (proposal->section, "systems") };
          g_ptr_array_add (draft->questions, question);
        }
      g_ptr_array_add (question->proposals, proposal);
    }
}

/* With the proposals that are not omitted. Only @checks are run; NULL stands for all. */
static TgResults *
run_trial (const Trials *self, const GPtrArray *checks)
{
  g_autoptr (TgPlanText) text = tg_plan_text_new (self->drafter->plan_text);
  g_autoptr (TgStudy) study = NULL;
  TgResults *results;

  for (guint i = 0; i < self->questions->len; i++)
    {
      const TgQuestion *question = g_ptr_array_index (self->questions, i);

      for (guint j = 0; j < question->proposals->len; j++)
        if (!g_hash_table_contains (self->omitted, question))
          tg_proposal_apply (question->proposals->pdata[j], text);
    }
  study = tg_drafter_new_study (self->drafter, text);
  if (checks == NULL)
    return tg_results_new_for_study (study, NULL, NULL);
  results = tg_results_new_empty (study->trail, study->plan);
  for (guint i = 0; i < checks->len; i++)
    {
      TgCheckResult *result = (TgCheckResult *) tg_results_get_check (results, checks->pdata[i]);

      result->check = checks->pdata[i];
      g_ptr_array_extend_and_steal (results->findings, tg_check_run (result, study));
    }
  return results;
}

static gboolean
is_blocked (const TgResults *results, const TgCheck *check)
{
  return tg_results_get_check (results, check)->status == TG_CHECK_NOT_ASSESSABLE;
}

/* The checks that are not assessable in @one, and are in @other. */
static GPtrArray *
list_blocked_only (const TgResults *one, const TgResults *other)
{
  GPtrArray *checks = g_ptr_array_new ();

  for (guint i = 0; i < tg_checks_get_count (); i++)
    if (is_blocked (one, tg_checks_get (i)) && !is_blocked (other, tg_checks_get (i)))
      g_ptr_array_add (checks, (gpointer) tg_checks_get (i));
  return checks;
}

/* Adds to @blocked those of @checks that a trial leaves not assessable. */
static gboolean
blocks_any (const Trials *self, const GPtrArray *checks, GPtrArray *blocked)
{
  g_autoptr (TgResults) results = run_trial (self, checks);

  for (guint i = 0; i < checks->len; i++)
    if (is_blocked (results, checks->pdata[i]))
      g_ptr_array_add (blocked, checks->pdata[i]);
  return blocked->len > 0;
}

static void
omit_all (Trials *self)
{
  for (guint i = 0; i < self->questions->len; i++)
    g_hash_table_add (self->omitted, self->questions->pdata[i]);
}

/* Takes the answers one by one, and drops each that stops one of the checks in @lost. */
static gboolean
drop_harmful (Trials *self, const GPtrArray *lost)
{
  const guint n_before = self->questions->len;

  omit_all (self);
  for (guint i = 0; i < self->questions->len;)
    {
      TgQuestion *question = g_ptr_array_index (self->questions, i);
      g_autoptr (GPtrArray) blocked = g_ptr_array_new ();

      g_hash_table_remove (self->omitted, question);
      if (!blocks_any (self, lost, blocked))
        {
          i++;
          continue;
        }
      tg_drafter_note (self->drafter,
                       N_ ("Nothing is proposed for “%s”, since what was found would stop the "
                           "check “%s” from running."),
                       TG_WORDS (question->title),
                       TG_WORDS (((const TgCheck *) blocked->pdata[0])->title));
      for (guint j = 0; j < question->proposals->len; j++)
        g_ptr_array_remove (self->drafter->draft->proposals, question->proposals->pdata[j]);
      g_ptr_array_remove_index (self->questions, i);
    }
  return self->questions->len < n_before;
}

/* An answer that the rest can do without stays out of later trials, so that those left with a gain
 * are enough for all of it. */
static void
share_out (Trials *self, const GPtrArray *gained)
{
  for (guint i = self->questions->len; gained->len > 0 && i-- > 0;)
    {
      TgQuestion *question = g_ptr_array_index (self->questions, i);

      g_hash_table_add (self->omitted, question);
      if (blocks_any (self, gained, question->gains))
        g_hash_table_remove (self->omitted, question);
    }
}

/* No trial can read the files again, so the gain of their zone is whatever lacks only local times.
 * The sites' zones are needed for it too. */
static void
credit_zones (TgDraft *draft, const TgResults *after)
{
  for (guint i = 0; draft->zone.sources->len > 0 && i < tg_checks_get_count (); i++)
    if (after->checks[i].lacks_only_zone)
      g_ptr_array_add (draft->zone.gains, (gpointer) tg_checks_get (i));
  for (guint i = 0; i < draft->questions->len; i++)
    {
      TgQuestion *question = g_ptr_array_index (draft->questions, i);

      if (g_str_equal (((TgProposal *) question->proposals->pdata[0])->section, "zones"))
        g_ptr_array_extend (question->gains, draft->zone.gains, NULL, NULL);
    }
}

static int
compare_questions (gconstpointer a, gconstpointer b)
{
  const TgQuestion *one = *(TgQuestion *const *) a;
  const TgQuestion *other = *(TgQuestion *const *) b;

  return one->turns_off != other->turns_off ? one->turns_off - other->turns_off
                                            : (int) other->gains->len - (int) one->gains->len;
}

void
tg_draft_gains (TgDrafter *drafter)
{
  TgDraft *draft = drafter->draft;
  g_autoptr (GHashTable) omitted = g_hash_table_new (NULL, NULL);
  Trials self = { drafter, draft->questions, omitted };
  g_autoptr (TgResults) before = run_trial (&self, NULL);
  g_autoptr (TgResults) after = NULL;
  g_autoptr (GPtrArray) gained = NULL;

  for (guint i = 0; i < tg_checks_get_count (); i++)
    draft->n_running += before->checks[i].status <= TG_CHECK_CLEAR;
  group_proposals (draft);
  while (after == NULL)
    {
      g_autoptr (GPtrArray) lost = NULL;

      after = draft->questions->len > 0 ? run_trial (&self, NULL) : tg_results_ref (before);
      lost = list_blocked_only (after, before);

      /* A pattern that ran only for not knowing who is who, or what is blinded, is no loss. */
      for (guint i = lost->len; i-- > 0;)
        if (tg_check_get_pattern_test (lost->pdata[i]) != NULL)
          g_ptr_array_remove_index (lost, i);
      if (lost->len > 0 && drop_harmful (&self, lost))
        g_clear_pointer (&after, tg_results_unref);
    }
  gained = list_blocked_only (before, after);
  share_out (&self, gained);
  credit_zones (draft, after);
  g_ptr_array_sort (draft->questions, compare_questions);
}
