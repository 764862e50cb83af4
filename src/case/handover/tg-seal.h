/* A case as one signed ZIP, for the trial master file and as a backup. docs/handover.md gives the
 * format, which is permanent. Each function can be slow. */
#pragma once

#include "case/handover/tg-case-verify.h"
#include "case/tg-case.h"

#define TG_SEAL_FORMAT 1
#define TG_SEAL_FORMAT_LABEL "Trailglass-Seal-Format: "

typedef enum
{
  TG_SEAL_WITH_EVIDENCE,
  TG_SEAL_HASHES_ONLY,
} TgSealContents;

/* Gives the review as PDF. Reports lie above the case, so the caller hands this down. */
typedef GBytes *(*TgSealReviewFunc) (TgSnapshot *snapshot, const TgProgress *progress,
                                     GError **error);

/* Verifies the case, signs a "sealed" entry that vouches for the whole log, and writes @path. */
gboolean tg_case_seal (TgCase *self, const TgIdentity *signer, const char *path,
                       TgSealContents contents, TgSealReviewFunc render_review,
                       const TgProgress *progress, GError **error);

/* What the seal's signature says of its @entry. */
char *tg_seal_dup_trusted_comment (const TgLogEntry *entry);

/* Verifies a seal. Unless it is NULL, @evidence_folder gets its evidence. */
TgCaseReport *tg_seal_read (const char *path, const char *evidence_folder,
                            const TgProgress *progress, GError **error);

/* Makes a case at @folder, which must be absent or empty, from a seal that verifies. Evidence that
 * the seal lacks is not held. A failure leaves nothing behind. */
gboolean tg_seal_restore (const char *path, const char *folder, const TgProgress *progress,
                          GError **error);

/* Restores, or else opens the case at @folder if it already has all that the seal has. */
TgCase *tg_seal_open (const char *path, const char *folder, const TgProgress *progress,
                      GError **error);

/* Adds a problem to @report, of a case, for each chain that falls short of the seal's. */
gboolean tg_seal_compare (const char *path, TgCaseReport *report, const TgProgress *progress,
                          GError **error);
