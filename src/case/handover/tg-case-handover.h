/* Carrying a review between computers without a network. Each can be slow. */
#pragma once

#include "case/entries/tg-access-entries.h"
#include "case/tg-case.h"

gboolean tg_case_export_log (TgCase *self, const char *path, GError **error);

typedef struct
{
  guint n_entries;   /* Merged or cited. */
  guint n_decisions; /* New ones, counted by finding. */
  guint n_unmatched; /* Findings that the other case decided, and this one does not have. */
  guint n_conflicts; /* Findings in conflict afterwards. */
  guint n_not_held;
} TgIntake;

/* Sentences for people. */
char *tg_intake_describe (const TgIntake *self);

/* Whether @path, an exported log, a seal or a case's folder, is to be merged. One of another case
 * is to be cited, and so is one that would give someone's rights to another key. */
gboolean tg_case_probe_log (TgCase *self, const char *path, const TgProgress *progress,
                            gboolean *can_merge, GError **error);

/* Verifies @path and adds what this copy lacks: from a seal or a folder, evidence too. A refusal
 * changes nothing. */
gboolean tg_case_merge (TgCase *self, const char *path, const TgProgress *progress,
                        TgIntake *intake, GError **error);

/* Takes in another case's decisions, with their later steps, on findings that this case has. */
gboolean tg_case_cite (TgCase *self, const char *path, const TgIdentity *signer,
                       const TgProgress *progress, TgIntake *intake, GError **error);
