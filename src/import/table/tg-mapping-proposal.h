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
} TgMappingProposal;

/* Borrows @sample. */
TgMappingProposal *tg_mapping_proposal_new (const TgTableSample *sample,
                                            const TgImportOptions *options);
void tg_mapping_proposal_free (TgMappingProposal *self);

/* TG_KIND_EVENTS, or that of a reference table. Setting it proposes the columns anew. */
const char *tg_mapping_proposal_get_kind (const TgMappingProposal *self);
void tg_mapping_proposal_set_kind (TgMappingProposal *self, const char *kind);

/* @name, which must outlive the proposal, is taken from any column that had it. */
void tg_mapping_proposal_set_name (TgMappingProposal *self, guint column, const char *name);

/* The different words of the action column; NULL if there is none, or they are too many. */
const GPtrArray *tg_mapping_proposal_get_words (const TgMappingProposal *self);

/* FALSE, and TG_EVENT_OTHER, for a word that is not known. */
gboolean tg_mapping_proposal_find_type (const TgMappingProposal *self, const char *word,
                                        TgEventType *type);

/* The proposal's rule, then the earlier ones for other tables. */
TgMapping *tg_mapping_proposal_dup_mapping (const TgMappingProposal *self);

/* A mapping file for every TgTableSample that may be a trail, else for all, with comments on what
 * to check. */
char *tg_mapping_proposals_dup_text (const GPtrArray *samples, const TgImportOptions *options);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgMappingProposal, tg_mapping_proposal_free)
