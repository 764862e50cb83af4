/* Runs this very program against built-in cases with known answers. It works in a temporary folder,
 * and neither reads nor changes the user's identities, cases or state. */
#pragma once

#include "core/tg-progress.h"
#include "core/tg-time.h"

typedef enum
{
  TG_SELFTEST_READERS,
  TG_SELFTEST_CHECKS,
  TG_SELFTEST_EPISODES,
  TG_SELFTEST_INDICATORS,
  TG_SELFTEST_STATISTICS,
  TG_SELFTEST_SIGNATURES,
  TG_SELFTEST_TAMPERING,
  TG_N_SELFTEST_PARTS
} TgSelftestPart;

/* Both are translated: "Readers", and sentences on how it is tested. */
const char *tg_selftest_part_get_title (TgSelftestPart part);
const char *tg_selftest_part_get_method (TgSelftestPart part);

/* One case, in words for people. */
typedef struct
{
  char *number;   /* "2.17" */
  char *subject;  /* The id of a reader, check or the like; may be NULL. */
  char *preamble; /* What all cases of the subject are given; may be NULL. */
  char *name;
  char *given; /* May be NULL. */
  char *expected, *actual;
  gboolean passed;
} TgSelftestResult;

typedef struct
{
  GPtrArray *results[TG_N_SELFTEST_PARTS]; /* TgSelftestResult */
  guint n_cases, n_failed;
  TgTime started;

  /* The known wording is English, with decimal points. Without it, outcomes alone are compared. */
  gboolean compares_wording;
} TgSelftest;

/* A case that fails is a result. It is an error only to be cancelled, or to have nowhere to work.
 * Either takes seconds. */
TgSelftest *tg_selftest_run (const TgProgress *progress, GError **error);
TgSelftest *tg_selftest_run_part (TgSelftestPart part, GError **error);
void tg_selftest_free (TgSelftest *self);

guint tg_selftest_count_failures (const TgSelftest *self, TgSelftestPart part);

/* One sentence, translated. */
char *tg_selftest_dup_verdict (const TgSelftest *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSelftest, tg_selftest_free)
