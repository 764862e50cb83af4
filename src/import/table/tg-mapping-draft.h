/* A mapping for one table while a person works on it. It starts as what is known and proposed. */
#pragma once

#include "import/table/tg-column-survey.h"

typedef struct
{
  const TgTableSample *sample;
  TgMapping *earlier; /* What the table is read with now; may be NULL. */
  TgLayout *layout;   /* As that reads it. */
  TgColumnSurvey *survey;
  const char **names; /* What each column is to be, or NULL. */
  TgTableRule *rule;  /* Holds the settings and action words. */
} TgMappingDraft;

/* Borrows @sample. */
TgMappingDraft *tg_mapping_draft_new (const TgTableSample *sample, const TgImportOptions *options);
void tg_mapping_draft_free (TgMappingDraft *self);

/* @name, which must outlive the draft, is taken from any column that had it. */
void tg_mapping_draft_set_name (TgMappingDraft *self, guint column, const char *name);

/* The different words of the action column; NULL if there is none, or they are too many. */
const GPtrArray *tg_mapping_draft_get_words (const TgMappingDraft *self);

/* FALSE, and TG_EVENT_OTHER, for a word that is not known. */
gboolean tg_mapping_draft_find_type (const TgMappingDraft *self, const char *word,
                                     TgEventType *type);

/* The draft's rule, then the earlier ones for other tables. */
TgMapping *tg_mapping_draft_dup_mapping (const TgMappingDraft *self);

/* A mapping file for every TgTableSample that may be a trail, else for all, with comments on what
 * to check. */
char *tg_mapping_drafts_dup_proposal (const GPtrArray *samples, const TgImportOptions *options);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgMappingDraft, tg_mapping_draft_free)
