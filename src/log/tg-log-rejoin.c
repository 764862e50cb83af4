/* A cut tail looks the same whether by accident or by design. So nothing is mended unasked, and the
 * log says for good that it was mended and what is still missing. */
#include "log/tg-log-rejoin.h"

#include "log/tg-log-branches.h"
#include "log/tg-log-memory.h"
#include "log/tg-log-merge.h"
#include "log/tg-log-spare.h"

typedef struct
{
  TgLogReport *held;
  TgLogReport *united;
  GString *missing; /* "CHAIN:SEQUENCE:HASH" for each head that the spare lacks too. */
  TgRejoining outcome;
} Plan;

static void
plan_clear (Plan *self)
{
  g_clear_pointer (&self->held, tg_log_report_free);
  g_clear_pointer (&self->united, tg_log_report_free);
  if (self->missing != NULL)
    g_string_free (self->missing, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Plan, plan_clear)

/* NULL if a file is damaged. The entry that began the case may be among those that were lost. */
static const char *
find_case_id (const TgLogReport *held)
{
  const char *case_id = held->case_id;

  for (guint i = 0; i < held->chains->len; i++)
    {
      const TgLogChain *chain = held->chains->pdata[i];

      if (chain->problem != NULL)
        return NULL;
      if (case_id == NULL && chain->entries->len > 0)
        case_id = tg_log_chain_get_head (chain)->case_id;
    }
  return case_id;
}

static void
add_entries (GPtrArray *entries, GHashTable *hashes, const TgLogChain *chain, guint64 count)
{
  for (guint i = 0; i < count; i++)
    if (g_hash_table_add (hashes, ((TgLogEntry *) chain->entries->pdata[i])->hash))
      g_ptr_array_add (entries, chain->entries->pdata[i]);
}

static void
unite_with_spare (Plan *self, const char *folder, const char *case_id)
{
  g_autoptr (TgLogReport) spare = tg_log_spare_read (case_id);
  g_autoptr (GArray) lost = tg_log_memory_list_lost (folder, case_id, self->held->chains);
  g_autoptr (GHashTable) hashes = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) entries = g_ptr_array_new ();
  guint n_held;

  for (guint i = 0; i < self->held->chains->len; i++)
    {
      const TgLogChain *chain = self->held->chains->pdata[i];

      add_entries (entries, hashes, chain, chain->entries->len);
    }
  n_held = entries->len;
  for (guint i = 0; i < lost->len; i++)
    {
      const TgRememberedHead *head = &g_array_index (lost, TgRememberedHead, i);
      const TgLogChain *chain =
          tg_log_chains_find_holder (spare->chains, head->chain, head->sequence, head->hash);

      if (chain != NULL)
        {
          add_entries (entries, hashes, chain, head->sequence);
          continue;
        }
      g_string_append_printf (self->missing, "%s%s:%lu:%s", self->missing->len > 0 ? " " : "",
                              head->chain, (gulong) head->sequence, head->hash);
      self->outcome.n_chains_short++;
    }

  self->outcome.n_recovered = entries->len - n_held;
  for (guint i = n_held; i < entries->len; i++)
    self->outcome.n_signed += ((const TgLogEntry *) entries->pdata[i])->public_key != NULL;
  self->united = tg_log_verify_entries (folder, entries);
}

/* The caller holds the folder's lock. */
static gboolean
make_plan (Plan *self, const char *folder, GError **error)
{
  g_autoptr (TgLogReport) as_opened = tg_log_read_locked (folder, NULL);
  const char *case_id;

  self->held = tg_log_read_files (folder);
  self->missing = g_string_new (NULL);
  self->outcome.was_refused = as_opened->problems->len > 0;
  case_id = find_case_id (self->held);
  if (case_id == NULL)
    {
      tg_log_report_check (self->held, error);
      return FALSE;
    }
  unite_with_spare (self, folder, case_id);
  return tg_log_report_check (self->united, error);
}

gboolean
tg_log_can_rejoin (const char *folder)
{
  g_autofree char *resolved = tg_path_resolve (folder);
  G_GNUC_UNUSED g_autoptr (TgFolderLock) lock = tg_folder_lock_new (resolved, TG_LOCK_READ, NULL);
  g_auto (Plan) plan = { 0 };

  return make_plan (&plan, resolved, NULL) && plan.outcome.was_refused;
}

static gboolean
note_rejoining (const char *folder, const Plan *plan, GError **error)
{
  g_autoptr (TgLog) log = tg_log_open (folder, error);
  g_autoptr (JsonObject) body = json_object_new ();

  json_object_set_int_member (body, "recovered", plan->outcome.n_recovered);
  if (plan->missing->len > 0)
    json_object_set_string_member (body, "missing", plan->missing->str);
  return log != NULL && tg_log_append (log, TG_ENTRY_COPY_REJOINED, body, error);
}

gboolean
tg_log_rejoin (const char *folder, TgLogMergeFunc prepare, gpointer user_data, TgRejoining *outcome,
               GError **error)
{
  g_autofree char *resolved = tg_path_resolve (folder);
  g_autoptr (TgFolderLock) lock = tg_folder_lock_new (resolved, TG_LOCK_WRITE, error);
  g_auto (Plan) plan = { 0 };

  if (lock == NULL || !tg_log_settle_merge (resolved, error) || !make_plan (&plan, resolved, error))
    return FALSE;
  *outcome = plan.outcome;
  if (outcome->n_recovered == 0 && !outcome->was_refused)
    return TRUE;
  if (!prepare (plan.held->entries, plan.united->entries, user_data, error)
      || !tg_log_write_united (resolved, plan.held, plan.united, error))
    return FALSE;

  /* What is still missing may exist elsewhere, so the old chain must not be continued. */
  if (outcome->n_chains_short > 0)
    tg_log_memory_retire (resolved, plan.united->case_id);
  tg_log_memory_set_heads (resolved, plan.united);
  g_clear_pointer (&lock, tg_folder_lock_free);
  return note_rejoining (resolved, &plan, error);
}
