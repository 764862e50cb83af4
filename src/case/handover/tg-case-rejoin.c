#include "case/handover/tg-case-rejoin.h"

#include "case/handover/tg-new-evidence.h"
#include "case/tg-case-health.h"
#include "case/tg-case-private.h"
#include "case/tg-incoming.h"
#include "core/tg-i18n.h"
#include "log/tg-log-rejoin.h"

gboolean
tg_case_can_rejoin (const char *folder)
{
  g_autofree char *log = g_build_filename (folder, TG_LOG_FOLDER, NULL);

  return tg_case_exists (folder) && tg_log_can_rejoin (log);
}

static gboolean
prepare (GPtrArray *before, GPtrArray *after, gpointer folder, GError **error)
{
  return tg_entries_check_readable (after, error)
         && tg_new_evidence_mark (folder, before, after, error);
}

static char *
describe (const TgRejoining *outcome)
{
  GString *text = g_string_new (NULL);

  if (outcome->n_recovered == 0 && !outcome->was_refused)
    g_string_append (text, _ ("This computer has nothing to add to this copy."));
  else
    g_string_append_printf (text, _ ("Rejoined. Entries recovered: %u. Signed among them: %u."),
                            outcome->n_recovered, outcome->n_signed);
  if (outcome->n_chains_short > 0)
    g_string_append_printf (
        g_string_append_c (text, ' '),
        ngettext (
            "%u chain once reached further than this computer can recover. Merge a copy that "
            "has the rest.",
            "%u chains once reached further than this computer can recover. Merge a copy that "
            "has the rest.",
            outcome->n_chains_short),
        outcome->n_chains_short);
  return g_string_free (text, FALSE);
}

char *
tg_case_rejoin (const char *folder, GError **error)
{
  g_autoptr (TgCase) self = tg_case_new (folder);
  g_autofree char *log = tg_case_dup_path (self, TG_LOG_FOLDER);
  g_autoptr (TgFolderLock) lock =
      tg_case_check_exists (folder, error) ? tg_case_lock (self, NULL, error) : NULL;
  TgRejoining outcome;

  return lock != NULL && tg_log_rejoin (log, prepare, self->folder, &outcome, error)
             ? describe (&outcome)
             : NULL;
}
