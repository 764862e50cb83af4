#include "case/review/tg-later-entries.h"

#include "case/entries/tg-import-entries.h"
#include "case/queue/tg-finding-entries.h"
#include "case/snapshot/tg-snapshot-private.h"
#include "core/tg-i18n.h"
#include "log/tg-authority.h"

static const struct
{
  const char *label;
  gboolean is_progress;
  const char *types[4];
} kinds[] = {
  { N_ ("Deliveries added since"), FALSE, { TG_ENTRY_IMPORT } },
  { N_ ("Deliveries withdrawn or read again since"),
    FALSE,
    { TG_ENTRY_WITHDRAWAL, TG_ENTRY_REREAD } },
  { N_ ("Changes to the plan or the checks since"),
    FALSE,
    { TG_ENTRY_PLAN, TG_ENTRY_CHECK_SAVED, TG_ENTRY_CHECK_RETIRED } },
  { N_ ("Findings raised since"), FALSE, { TG_ENTRY_FINDING_RAISED } },
  { N_ ("Decisions signed since"), TRUE, { TG_ENTRY_DECISION, TG_ENTRY_DECISIONS_CITED } },
  { N_ ("Actions updated, closed or reopened since"),
    TRUE,
    { TG_ENTRY_ACTIONS_UPDATED, TG_ENTRY_ACTIONS_CLOSED, TG_ENTRY_ACTIONS_REOPENED } },
  { N_ ("Reviews of clear checks signed since"), TRUE, { TG_ENTRY_CHECKS_REVIEWED } },
  { N_ ("Sign-offs since"), FALSE, { TG_ENTRY_SIGN_OFF } },
  { N_ ("Approvals and acknowledgements since"),
    TRUE,
    { TG_ENTRY_DECISION_APPROVED, TG_ENTRY_DECISION_ACKNOWLEDGED, TG_ENTRY_SIGN_OFF_APPROVED } },
};

void
tg_snapshot_count_later_entries (const TgSnapshot *self, const TgLogEntry *entry,
                                 gboolean only_progress, GPtrArray *sentences)
{
  GPtrArray *entries = tg_snapshot_get_entries (tg_snapshot_get_whole (self));
  g_autoptr (TgAuthority) authority = tg_authority_new (entries);

  for (gsize kind = 0; kind < G_N_ELEMENTS (kinds); kind++)
    {
      guint count = 0;

      if (only_progress && !kinds[kind].is_progress)
        continue;
      for (guint i = 0; i < entries->len; i++)
        {
          const TgLogEntry *other = entries->pdata[i];

          count += g_strv_contains (kinds[kind].types, other->type)
                   && !tg_authority_had_seen (authority, entry, other);
        }
      if (count > 0)
        g_ptr_array_add (sentences, g_strdup_printf ("%s: %u.", _ (kinds[kind].label), count));
    }
}
