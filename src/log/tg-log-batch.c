#include "log/tg-log-batch.h"

#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json-writer.h"
#include "core/tg-json.h"
#include "identity/tg-signature.h"
#include "log/tg-authority.h"
#include "log/tg-log-memory.h"
#include "log/tg-signer.h"

#include <sodium.h>

char *
tg_log_dup_random_id (void)
{
  guint8 bytes[TG_LOG_ID_BYTES];
  GString *id = g_string_new (NULL);

  tg_sodium_ensure ();
  randombytes_buf (bytes, sizeof bytes);
  tg_append_hex (id, bytes, sizeof bytes);
  return g_string_free (id, FALSE);
}

static gboolean
has_recorded_head (const TgLogBatch *self, const TgLogEntry *head)
{
  const gboolean has_forked = tg_log_chain_find (self->log->chains, head->chain)->branches_at > 0;

  for (guint64 sequence = self->chain != NULL ? self->chain->entries->len : 0; sequence > 0;
       sequence--)
    {
      JsonObject *seen = tg_log_chain_get_entry (self->chain, sequence)->seen;
      const char *hash = tg_json_get_string (seen, head->chain);

      if (hash != NULL && (!has_forked || g_str_equal (hash, head->hash)))
        return g_str_equal (hash, head->hash);
    }
  return FALSE;
}

/* An entry can name one head of each chain. */
static JsonObject *
take_unseen (TgLogBatch *self)
{
  JsonObject *seen = json_object_new ();

  for (guint i = 0; i < self->unseen->len;)
    {
      const TgLogEntry *head = self->unseen->pdata[i];

      if (json_object_has_member (seen, head->chain))
        {
          i++;
          continue;
        }
      json_object_set_string_member (seen, head->chain, head->hash);
      g_ptr_array_remove_index (self->unseen, i);
    }
  return seen;
}

static gboolean
add (TgLogBatch *self, TgUnwrittenEntry unwritten, GError **error)
{
  g_autoptr (JsonObject) seen = take_unseen (self);
  TgLogEntry *entry;

  unwritten.case_id = self->case_id;
  unwritten.chain = self->chain_id;
  if (self->entries->len > 0)
    unwritten.previous = self->entries->pdata[self->entries->len - 1];
  else if (self->chain != NULL)
    unwritten.previous = tg_log_chain_get_head (self->chain);
  unwritten.seen = seen;
  unwritten.actor = self->actor;
  entry = tg_log_entry_new (&unwritten, error);
  if (entry != NULL)
    g_ptr_array_add (self->entries, entry);
  return entry != NULL;
}

/* With a body of one member. */
static gboolean
add_saying (TgLogBatch *self, TgUnwrittenEntry unwritten, const char *name, const char *text,
            GError **error)
{
  g_autoptr (GString) body = g_string_new ("{");

  tg_json_add_string (body, name, text);
  unwritten.body = g_string_append_c (body, '}')->str;
  return add (self, unwritten, error);
}

/* The entry keeps the torn bytes and, being longer than they are, overwrites them all. */
static gboolean
recover_torn_line (TgLogBatch *self, GBytes *torn, GError **error)
{
  g_autofree char *bytes = g_base64_encode (g_bytes_get_data (torn, NULL), g_bytes_get_size (torn));

  return add_saying (self, (TgUnwrittenEntry){ .type = TG_ENTRY_TORN_LINE }, "bytes", bytes, error);
}

/* Only this chain's times are known to come from this clock. */
static gboolean
check_clock (TgLogBatch *self, const TgLogEntry *last, GError **error)
{
  g_autofree char *time = NULL;

  if (last == NULL || last->time <= g_get_real_time ())
    return TRUE;
  time = tg_time_to_string (last->time);
  return add_saying (self, (TgUnwrittenEntry){ .type = TG_ENTRY_CLOCK }, "previous_time", time,
                     error);
}

/* NULL unless two of the heads that are yet to be recorded are of one chain. */
static const char *
find_unseen_fork (const TgLogBatch *self)
{
  for (guint i = 0; i < self->unseen->len; i++)
    for (guint j = 0; j < i; j++)
      if (g_str_equal (((const TgLogEntry *) self->unseen->pdata[i])->chain,
                       ((const TgLogEntry *) self->unseen->pdata[j])->chain))
        return ((const TgLogEntry *) self->unseen->pdata[i])->chain;
  return NULL;
}

static gboolean
record_branches (TgLogBatch *self, GError **error)
{
  const char *forked;

  while ((forked = find_unseen_fork (self)) != NULL)
    if (!add_saying (self, (TgUnwrittenEntry){ .type = TG_ENTRY_BRANCH_SEEN }, "chain", forked,
                     error))
      return FALSE;
  return TRUE;
}

/* A chain that some other program has renamed, recoded or forked is left as it is. */
static gboolean
can_continue (const TgLogChain *chain, const char *folder)
{
  g_autoptr (TgLogChain) plain = tg_log_chain_new (folder, chain->id);

  return chain->branches_at == 0 && !chain->is_recoded && g_str_equal (chain->path, plain->path);
}

static gboolean
choose_chain (TgLogBatch *self, const char *folder, GError **error)
{
  self->chain_id = tg_log_memory_dup_own_chain (folder, self->case_id);
  self->chain = tg_log_chain_find (self->log->chains, self->chain_id);
  if (self->chain_id != NULL && (self->chain == NULL || can_continue (self->chain, folder)))
    return TRUE;
  g_free (self->chain_id);
  self->chain_id = tg_log_dup_random_id ();
  self->chain = NULL;
  return tg_log_memory_set_own_chain (folder, self->case_id, self->chain_id, error);
}

gboolean
tg_log_batch_begin (TgLogBatch *self, const char *folder, GError **error)
{
  self->entries = tg_log_entries_copy (NULL);
  self->unseen = g_ptr_array_new ();
  if (!choose_chain (self, folder, error))
    return FALSE;
  for (guint i = 0; i < self->log->heads->len; i++)
    {
      TgLogEntry *head = self->log->heads->pdata[i];

      if (!g_str_equal (head->chain, self->chain_id) && !has_recorded_head (self, head))
        g_ptr_array_add (self->unseen, head);
    }
  return (self->chain == NULL
          || ((self->chain->torn == NULL || recover_torn_line (self, self->chain->torn, error))
              && check_clock (self, tg_log_chain_get_head (self->chain), error)))
         && record_branches (self, error);
}

/* An administrator may have given the id to this key, while another signed under it elsewhere. */
static gboolean
check_id_is_free (const TgLogBatch *self, const TgIdentity *signer, GError **error)
{
  const char *id = tg_identity_get_id (signer);
  const TgLogEntry *namesake = tg_signer_find_enrolment (self->log->signers, id);
  g_autoptr (TgAccounts) accounts =
      namesake != NULL ? tg_accounts_new_from_entries (self->log->entries) : NULL;
  const TgAccount *account = accounts != NULL ? tg_accounts_find (accounts, id) : NULL;

  return namesake == NULL
         || (account != NULL
             && g_str_equal (account->public_key, tg_identity_get_public_key (signer)))
         || tg_fail (error, TG_ERROR_DENIED,
                     _ ("This case knows “%s” (%s) by another key. Sign with the identity that was "
                        "enrolled, or create one with another id."),
                     id, namesake->signer_name);
}

static gboolean
enrol_if_new (TgLogBatch *self, const TgIdentity *signer, GError **error)
{
  const GPtrArray *signers = self->log->signers;
  const TgUnwrittenEntry unwritten = { .type = TG_ENTRY_SIGNER_ENROLLED,
                                       .signer = signer,
                                       .meaning = "enrolled" };
  const TgSignerStanding standing = signers->len == 0 ? TG_SIGNER_OWNER : TG_SIGNER_SELF_ENROLLED;

  return tg_signer_find_key (signers, tg_identity_get_id (signer),
                             tg_identity_get_public_key (signer))
             != NULL
         || (check_id_is_free (self, signer, error)
             && add_saying (self, unwritten, "standing", tg_signer_standing_get_name (standing),
                            error));
}

gboolean
tg_log_batch_add (TgLogBatch *self, TgUnwrittenEntry unwritten, GError **error)
{
  return (unwritten.signer == NULL || enrol_if_new (self, unwritten.signer, error))
         && add (self, unwritten, error);
}

static gsize
get_offset (const TgLogBatch *self)
{
  return self->chain != NULL ? self->chain->sound_length : 0;
}

gboolean
tg_log_batch_write (const TgLogBatch *self, const char *folder, GError **error)
{
  g_autoptr (TgLogChain) file = tg_log_chain_new (folder, self->chain_id);
  g_autoptr (GString) text =
      g_string_new (self->chain != NULL && self->chain->lacks_line_feed ? "\n" : "");

  tg_log_append_lines (text, self->entries);
  return tg_durable_write_at (file->path, get_offset (self), text->str, error);
}

void
tg_log_batch_unwrite (const TgLogBatch *self, const char *folder)
{
  g_autoptr (TgLogChain) file = tg_log_chain_new (folder, self->chain_id);

  tg_durable_cut (file->path, get_offset (self));
}

void
tg_log_batch_clear (TgLogBatch *self)
{
  g_free (self->chain_id);
  g_clear_pointer (&self->unseen, g_ptr_array_unref);
  g_clear_pointer (&self->entries, g_ptr_array_unref);
}
