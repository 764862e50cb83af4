/* What the files that implement a case share. */
#pragma once

#include "case/entries/tg-manifest.h"
#include "case/evidence/tg-case-layout.h"
#include "case/snapshot/tg-snapshot-private.h"
#include "case/tg-case.h"

struct _TgCase
{
  char *folder;

  /* Held throughout a change. It guards the next three. */
  GMutex change_mutex;
  TgLog *log;     /* NULL until the first import has succeeded. */
  TgTrail *trail; /* As the index holds it: without the plan's zones. */
  char *stamp;    /* Of the manifest that @trail was read from. */

  /* Guards the rest. Only a change replaces the snapshots or the reader. */
  GMutex snapshot_mutex;
  TgSnapshot *snapshot; /* Whole. */
  TgSnapshot *view;     /* What the reader is given of it. */
  char *reader_id;      /* With the key, NULL while no one is signed in. */
  char *reader_key;
  GError *logging_problem;
  gboolean index_was_damaged;
  char *missing_evidence; /* A notice, or NULL. */
};

TgCase *tg_case_new (const char *folder);
char *tg_case_dup_path (const TgCase *self, const char *name);
gboolean tg_case_check_exists (const char *folder, GError **error);

/* Fails if writing @path could overwrite part of the case. */
gboolean tg_case_check_outside (const TgCase *self, const char *path, GError **error);

/* @signer, or with NULL the reader, as @entries leave them. */
TgViewer *tg_case_dup_viewer (TgCase *self, const TgIdentity *signer, GPtrArray *entries);

/* Begins a change that needs the findings: runs the checks if need be, and takes the lock. */
GMutexLocker *tg_case_lock_checked (TgCase *self, const TgProgress *progress, GError **error);

/* Reads the log again, and returns its manifest. */
TgManifest *tg_case_read_manifest (TgCase *self, GError **error);

/* The trail of @manifest from memory or from the index; NULL if neither has it. */
TgTrail *tg_case_recall_trail (TgCase *self, const TgManifest *manifest);

/* Fails if @options has a mapping with rules, and none of them fitted any of @files. */
gboolean tg_case_check_rules_used (const TgTrail *trail, const GPtrArray *files,
                                   const TgImportOptions *options, GError **error);

/* Makes @trail the case's, with @analysed as tg_snapshot_analyse() gave it. */
gboolean tg_case_adopt (TgCase *self, TgTrail *trail, const TgManifest *manifest,
                        const TgSnapshot *analysed, GError **error);

/* Makes @analysed, with what the log has now, the case's snapshot. If its checks have run, the
 * reader's view is checked too, so that no one who has seen findings waits for them again. */
gboolean tg_case_publish (TgCase *self, const TgSnapshot *analysed, GError **error);

/* The log's ids for the events that the reader knows as @ids. Only in the course of a change. */
GStrv tg_case_dup_true_event_ids (const TgCase *self, const char *const *ids, GError **error);

/* Fails with TG_ERROR_DENIED unless the reader may see the original of @row. With no @trail it
 * stands for any part of any file. */
gboolean tg_case_check_quotable (TgCase *self, const TgTrail *trail, TgRow row, GError **error);
