/* One thing that Draft Plan suggests, with its grounds. */
#pragma once

#include "core/tg-message.h"
#include "plan/tg-plan-text.h"

typedef enum
{
  TG_PROPOSAL_FROM_DESIGN,
  TG_PROPOSAL_FROM_NAMES, /* CDASH and SDTM conventions. */
  TG_PROPOSAL_FROM_SCHEDULE,
  TG_PROPOSAL_FROM_DATA,
  TG_N_PROPOSAL_SOURCES
} TgProposalSource;

/* "standard-names", and its translation for people. */
const char *tg_proposal_source_get_name (TgProposalSource source);
const char *tg_proposal_source_get_label (TgProposalSource source);
gboolean tg_proposal_source_parse (const char *name, TgProposalSource *source);

typedef struct
{
  char *section;
  char *key;
  char *value;
  char *reason; /* In English, as it is logged. */
  TgProposalSource source;
  gboolean is_entry;  /* @value joins the key's list; otherwise it is the key's whole value. */
  char *edited_from;  /* What was proposed, if a person changed it; else NULL. */
  TgMessage *message; /* The reason; NULL if it was read from the log. */
} TgProposal;

/* An array that owns its TgProposal. */
GPtrArray *tg_proposals_new (void);

/* Appends a copy of @proposal, and returns the copy. */
TgProposal *tg_proposals_add (GPtrArray *proposals, const TgProposal *proposal);

/* For people. */
const char *tg_proposal_get_reason (const TgProposal *self);

void tg_proposal_edit (TgProposal *self, const char *value);
void tg_proposal_apply (const TgProposal *self, TgPlanText *text);

/* Whether @text says what the proposal does. */
gboolean tg_proposal_is_applied (const TgProposal *self, const TgPlanText *text);
