/* One file of a chain, read as far as it is sound. */
#pragma once

#include "core/tg-durable.h"
#include "log/tg-log-entry.h"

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
  gboolean is_recoded;      /* Its line ends or encoding were changed, and the above ignore that. */

  guint branches_at; /* The first entry that no other branch has; 0 unless the chain has forked. */
  guint n_checked;   /* The first entries, whose signatures are known to hold. */
  TgFileStamp stamp; /* Of the file that was read. */
} TgLogChain;

/* A chain with no entries, whose file need not exist. */
TgLogChain *tg_log_chain_new (const char *folder, const char *id);
void tg_log_chain_free (TgLogChain *self);

/* The same for the file @name, which may have more than the id before the suffix, as a sync
 * client's copy has. NULL if it is no chain's name. */
TgLogChain *tg_log_chain_new_for_file (const char *folder, const char *name);

/* Reads the file, all but its signatures, which must be checked next. Lines that are unchanged
 * since @earlier, which may be NULL, are not checked again. */
void tg_log_chain_read (TgLogChain *self, const TgLogChain *earlier);

/* Ends the chain before the first entry, after those already checked, whose signature fails. */
void tg_log_chain_check_signatures (TgLogChain *self);

/* Both of those, for a chain that is in no file. */
void tg_log_chain_parse (TgLogChain *self, TgText text);

/* Whether the file is still as it was read. */
gboolean tg_log_chain_is_current (const TgLogChain *self);

/* Takes in @entries, which have just been written after the chain's own. */
void tg_log_chain_follow_write (TgLogChain *self, const GPtrArray *entries);

/* The SHA-256 of the hashes and signatures of the signed entries among the first @n_entries. */
char *tg_log_chain_dup_signatures_digest (const TgLogChain *self, guint n_entries);

/* What the file of a chain with these TgLogEntry holds. */
void tg_log_append_lines (GString *text, const GPtrArray *entries);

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
