/* One chain file, read as far as it is sound. */
#pragma once

#include "core/tg-text.h"
#include "review/tg-log-entry.h"

#define TG_CHAIN_SUFFIX ".log"

typedef struct
{
  char *id;
  char *path;
  GPtrArray *entries;
  GError *problem; /* What stopped the reading, or NULL. */

  gsize sound_length;       /* The bytes that hold @entries. */
  gboolean lacks_line_feed; /* The last entry is whole but for that. */
  GBytes *torn;             /* What an interrupted write left after the entries, or NULL. */
} TgLogChain;

/* A chain with no entries, whose file need not exist. */
TgLogChain *tg_log_chain_new (const char *folder, const char *id);
void tg_log_chain_free (TgLogChain *self);

/* Lines that are unchanged since @earlier, which may be NULL, are not checked again. */
void tg_log_chain_read (TgLogChain *self, const TgLogChain *earlier);
void tg_log_chain_parse (TgLogChain *self, TgText text, const TgLogChain *earlier);

/* Sets the chain's problem unless @entry is its next. */
gboolean tg_log_chain_add (TgLogChain *self, TgLogEntry *entry);

/* NULL if the chain has no such entry. */
TgLogEntry *tg_log_chain_get_entry (const TgLogChain *self, guint64 sequence);
TgLogEntry *tg_log_chain_get_head (const TgLogChain *self);

/* The error for @problem, a sentence, at @line of the chain's file. */
GError *tg_log_chain_describe_damage (const TgLogChain *self, guint64 line, const char *problem);

/* An array that owns its chains. */
GPtrArray *tg_log_chains_new (void);
TgLogChain *tg_log_chain_find (const GPtrArray *chains, const char *id);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgLogChain, tg_log_chain_free)
