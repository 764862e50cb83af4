/* Checks what holds between chains: one case, one order, and enrolled signers. Opening a
 * log runs the same checks, so nothing is ever shown that verification would refuse. */
#include "log/tg-log-verify.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "log/tg-authority.h"
#include "log/tg-log-branches.h"
#include "log/tg-log-order.h"
#include "log/tg-signer.h"

static void
add_problem (TgLogReport *self, const TgLogEntry *entry, const char *problem)
{
  const TgLogChain *chain =
      tg_log_chains_find_holder (self->chains, entry->chain, entry->sequence, entry->hash);

  g_ptr_array_add (self->problems, tg_log_chain_describe_damage (chain, entry->sequence, problem));
}

static void
add_chain_result (TgLogReport *self, const TgLogChain *chain)
{
  g_autofree char *shown = g_filename_display_name (chain->path);

  if (chain->problem != NULL)
    g_ptr_array_add (self->problems, g_error_copy (chain->problem));
  else if (chain->torn != NULL || chain->entries->len == 0)
    g_ptr_array_add (self->notes,
                     g_strdup_printf (_ ("%s, line %u: The last line is incomplete, as after an "
                                         "interrupted write. It does not count as an entry."),
                                      shown, chain->entries->len + 1));
  if (chain->is_recoded)
    g_ptr_array_add (self->notes,
                     g_strdup_printf (_ ("%s: Some program changed its line ends or encoding. That "
                                         "changes no entry."),
                                      shown));
  if (chain->entries->len > 0)
    g_ptr_array_add (self->heads, tg_log_chain_get_head (chain));
}

static void
note_copies (TgLogReport *self)
{
  for (guint i = 0; i < self->chains->len; i++)
    {
      char *fork = tg_log_chains_describe_fork (self->chains, i);

      if (fork != NULL)
        g_ptr_array_add (self->notes, fork);
    }
  for (guint i = 0; i < self->redundant->len; i++)
    {
      g_autofree char *shown =
          g_filename_display_name (((const TgLogChain *) self->redundant->pdata[i])->path);

      g_ptr_array_add (self->notes, g_strdup_printf (_ ("%s: Another file of the log holds every "
                                                        "entry that this one does."),
                                                     shown));
    }
}

static void
note_rejoining (TgLogReport *self, const TgLogEntry *entry)
{
  JsonObject *body = tg_log_entry_get_body (entry);
  const char *missing = tg_json_get_string (body, "missing");
  g_autofree char *time = tg_time_to_string (entry->time);
  GString *note = g_string_new (NULL);

  g_string_printf (note,
                   _ ("At %s, %s rejoined a copy that had lost entries or been replaced. Entries "
                      "recovered: %ld."),
                   time, entry->actor, (long) tg_json_get_int (body, "recovered", 0));
  if (missing != NULL)
    g_string_append_printf (g_string_append_c (note, ' '),
                            _ ("Heads that could not be recovered then: %s."), missing);
  g_ptr_array_add (self->notes, g_string_free (note, FALSE));
}

static void
order_entries (TgLogReport *self)
{
  g_autoptr (TgSeenHeads) heads = tg_seen_heads_new ();
  g_autofree guint *n_taken = g_new0 (guint, self->chains->len);
  const gboolean chains_are_sound = self->problems->len == 0;

  tg_log_order (self->chains, heads, self->entries, n_taken);
  for (guint i = 0; chains_are_sound && i < self->chains->len; i++)
    {
      const TgLogEntry *entry = tg_log_chain_get_entry (self->chains->pdata[i], n_taken[i] + 1);
      g_autofree char *problem = NULL;

      if (entry == NULL)
        continue;
      problem = g_strdup_printf (_ ("The entry follows one in chain %s, which was deleted, cut "
                                    "short or rewritten. If an older copy was put over this one, "
                                    "“trailglass-cli rejoin CASE” may take back what was lost."),
                                 tg_seen_heads_find_awaited_chain (heads, entry));
      add_problem (self, entry, problem);
    }
}

/* Two computers may enrol one id by accident. It is no accident if the enrolment had already seen
 * that id under another key. */
static gboolean
takes_known_id (const TgLogReport *self, const TgLogEntry *enrolment)
{
  g_autoptr (TgAuthority) authority = NULL;
  const TgAccount *account;

  if (tg_signer_find_enrolment (self->signers, enrolment->actor) == NULL)
    return FALSE;
  authority = tg_authority_new (self->entries);
  account = tg_accounts_find (tg_authority_get_accounts (authority, enrolment), enrolment->actor);
  return account != NULL && !g_str_equal (account->public_key, enrolment->public_key);
}

static void
check_signer (TgLogReport *self, TgLogEntry *entry)
{
  const TgLogEntry *enrolment = tg_signer_find_key (self->signers, entry->actor, entry->public_key);

  if (enrolment == NULL && g_str_equal (entry->type, TG_ENTRY_SIGNER_ENROLLED)
      && !takes_known_id (self, entry))
    g_ptr_array_add (self->signers, entry);
  else if (enrolment == NULL && tg_signer_find_enrolment (self->signers, entry->actor) == NULL)
    add_problem (self, entry, _ ("The signer was never enrolled in this case."));
  else if (enrolment == NULL || !g_str_equal (entry->signer_name, enrolment->signer_name))
    add_problem (self, entry, _ ("The signer’s id was enrolled with another key or name."));
}

static void
check_entry (TgLogReport *self, TgLogEntry *entry)
{
  const gboolean is_first = self->case_id == NULL;
  const gboolean follows_nothing =
      entry->previous == NULL && (entry->seen == NULL || json_object_get_size (entry->seen) == 0);

  if (is_first)
    self->case_id = entry->case_id;

  if (!g_str_equal (entry->case_id, self->case_id))
    add_problem (self, entry, _ ("The entry belongs to another case than the log’s first."));
  else if (follows_nothing != is_first
           || g_str_equal (entry->type, TG_ENTRY_CASE_CREATED) != is_first)
    add_problem (self, entry, _ ("The entry does not descend from the one that began the case."));
  else if (entry->public_key != NULL)
    {
      self->n_signed++;
      check_signer (self, entry);
    }
  else if (tg_log_type_needs_signature (entry->type))
    add_problem (self, entry, _ ("An entry of this type must be signed, and this one is not."));
  else if (g_str_equal (entry->type, TG_ENTRY_COPY_REJOINED))
    note_rejoining (self, entry);
}

/* A signature vouches for its entry and, through the hashes, for all that the entry had seen. */
GHashTable *
tg_log_report_list_unvouched (const TgLogReport *self)
{
  const GPtrArray *entries = self->entries;
  g_autoptr (GHashTable) vouched = g_hash_table_new (g_str_hash, g_str_equal);
  GHashTable *unvouched = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = entries->len; i-- > 0;)
    {
      const TgLogEntry *entry = g_ptr_array_index (entries, i);
      JsonObjectIter iter;
      JsonNode *hash;

      if (entry->public_key == NULL && !g_hash_table_contains (vouched, entry->hash))
        {
          g_hash_table_add (unvouched, entry->hash);
          continue;
        }
      if (entry->previous != NULL)
        g_hash_table_add (vouched, (gpointer) entry->previous);
      if (entry->seen != NULL)
        for (json_object_iter_init (&iter, entry->seen);
             json_object_iter_next (&iter, NULL, &hash);)
          g_hash_table_add (vouched, (gpointer) json_node_get_string (hash));
    }
  return unvouched;
}

guint
tg_log_report_count_unvouched (const TgLogReport *self)
{
  g_autoptr (GHashTable) unvouched = tg_log_report_list_unvouched (self);

  return g_hash_table_size (unvouched);
}

static void
report_no_entries (TgLogReport *self, const char *folder)
{
  GError *error = NULL;

  tg_fail_in_file (&error, TG_ERROR_DAMAGED, folder, NULL,
                   _ ("Restore the log from a copy that you trust."),
                   _ ("The log is missing, unreadable or empty."));
  g_ptr_array_add (self->problems, error);
}

TgLogReport *
tg_log_report_new (GPtrArray *chains, const char *folder)
{
  TgLogReport *self = g_new0 (TgLogReport, 1);

  self->problems = g_ptr_array_new_with_free_func ((GDestroyNotify) g_error_free);
  self->notes = g_ptr_array_new_with_free_func (g_free);
  self->entries = tg_log_entries_copy (NULL);
  self->heads = g_ptr_array_new ();
  self->signers = g_ptr_array_new ();
  self->chains = g_ptr_array_ref (chains);
  self->redundant = tg_log_chains_arrange (chains);

  for (guint i = 0; i < chains->len; i++)
    add_chain_result (self, g_ptr_array_index (chains, i));
  note_copies (self);
  order_entries (self);
  for (guint i = 0; i < self->entries->len; i++)
    check_entry (self, g_ptr_array_index (self->entries, i));
  if (self->case_id == NULL && self->problems->len == 0)
    report_no_entries (self, folder);
  return self;
}

/* The @written entries had seen every head, so they come last in the order. */
void
tg_log_report_follow_write (TgLogReport *self, TgLogChain *chain, const GPtrArray *written)
{
  g_autoptr (GPtrArray) shared = g_steal_pointer (&self->entries);

  g_ptr_array_remove (self->heads, tg_log_chain_get_head (chain));
  tg_log_chain_follow_write (chain, written);
  g_ptr_array_add (self->heads, tg_log_chain_get_head (chain));
  self->entries = tg_log_entries_copy (shared);
  for (guint i = 0; i < written->len; i++)
    {
      g_ptr_array_add (self->entries, tg_log_entry_ref (written->pdata[i]));
      check_entry (self, written->pdata[i]);
    }
}

TgLogReport *
tg_log_verify_entries (const char *source, const GPtrArray *entries)
{
  g_autoptr (GPtrArray) chains = tg_log_chains_new_from_entries (source, entries);

  return tg_log_report_new (chains, source);
}

gboolean
tg_log_report_check (const TgLogReport *self, GError **error)
{
  if (self->problems->len > 0)
    g_propagate_error (error, g_error_copy (self->problems->pdata[0]));
  return self->problems->len == 0;
}

void
tg_log_report_free (TgLogReport *self)
{
  g_ptr_array_unref (self->problems);
  g_ptr_array_unref (self->notes);
  g_ptr_array_unref (self->entries);
  g_ptr_array_unref (self->heads);
  g_ptr_array_unref (self->signers);
  g_ptr_array_unref (self->chains);
  g_ptr_array_unref (self->redundant);
  g_free (self);
}
