#include "case/handover/tg-case-conflicts.h"

#include "core/tg-i18n.h"
#include "log/tg-authority.h"
#include "log/tg-log-branches.h"

static char *
dup_disputed (const TgDecision *decision)
{
  GString *names = g_string_new (NULL);

  for (guint field = 0; field <= TG_N_CAPA_FIELDS; field++)
    if ((decision->disputed & 1U << field) != 0)
      g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "",
                              field < TG_N_CAPA_FIELDS ? tg_capa_field_get_label (field)
                                                       : _ ("Whether they are closed"));
  return g_string_free (names, FALSE);
}

static char *
dup_verdicts (const GPtrArray *history)
{
  GString *verdicts = g_string_new (NULL);

  for (guint i = 0; i < history->len; i++)
    {
      const TgDecision *decision = history->pdata[i];

      if (decision->is_in_conflict)
        g_string_append_printf (verdicts, "%s%s (%s)", verdicts->len > 0 ? ", " : "",
                                tg_verdict_get_label (decision->verdict),
                                decision->entry->signer_name);
    }
  return g_string_free (verdicts, FALSE);
}

static void
add_decisions (GPtrArray *conflicts, const TgDecisions *decisions)
{
  for (guint i = 0; i < tg_decisions_get_count (decisions); i++)
    {
      const TgDecision *decision = tg_decisions_get (decisions, i);
      const char *id = decision->target.finding_id;
      g_autofree char *what = NULL;

      if (!decision->is_in_conflict || decision != tg_decisions_get_current (decisions, id))
        continue;
      what = decision->disputed != 0 ? dup_disputed (decision)
                                     : dup_verdicts (tg_decisions_get_history (decisions, id));
      tg_conflicts_add (
          conflicts, TG_CONFLICT_DECISION, id,
          _ ("Decide the finding again: with “decide”, or with Resolve on the "
             "Decisions page. Actions that you do not state anew all carry over."),
          decision->disputed != 0
              ? _ ("Its actions were signed apart, and differ in: %s. The finding: %s")
              : _ ("Its decisions were signed apart, and disagree: %s. The finding: %s"),
          what, decision->target.summary);
    }
}

static void
add_plan (GPtrArray *conflicts, const TgPlanVersion *version)
{
  for (guint i = 0; version != NULL && version->conflicts != NULL && i < version->conflicts->len;
       i++)
    {
      const TgConflict *conflict = version->conflicts->pdata[i];

      tg_conflicts_add (conflicts, conflict->kind, conflict->subject, conflict->remedy, "%s",
                        conflict->description);
    }
}

static void
add_forks (GPtrArray *conflicts, const GPtrArray *entries)
{
  g_autoptr (GPtrArray) chains = tg_log_chains_new_from_entries ("", entries);

  g_ptr_array_unref (tg_log_chains_arrange (chains));
  for (guint i = 0; i < chains->len; i++)
    {
      g_autofree char *fork = tg_log_chains_describe_fork (chains, i);

      if (fork != NULL)
        tg_conflicts_add (conflicts, TG_CONFLICT_FORK, ((const TgLogChain *) chains->pdata[i])->id,
                          NULL, "%s", fork);
    }
}

GPtrArray *
tg_snapshot_list_conflicts (const TgSnapshot *self)
{
  GPtrArray *entries = tg_snapshot_get_entries_without_findings (self);
  g_autoptr (TgAuthority) authority = tg_authority_new (entries);
  GPtrArray *conflicts = tg_conflicts_new ();

  tg_authority_list_conflicts (authority, conflicts);
  add_plan (conflicts, tg_plan_versions_get_current (tg_snapshot_get_plan_versions (self)));
  add_decisions (conflicts, tg_snapshot_get_decisions (self));
  add_forks (conflicts, entries);
  return conflicts;
}
