/* Each plan keeps its own share of the blinding, so that a signature lifts only what its signer had
 * seen, in whichever order copies are merged. */
#include "case/blinding/tg-blinding-rules.h"

#include "case/blinding/tg-package-plans.h"
#include "case/entries/tg-plan-versions.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "log/tg-authority.h"

typedef struct
{
  const TgLogEntry *entry;
  TgBlindedNames *names; /* What is left of its blinding. */
  char *unreadable;      /* Its name, if it could not be read; else NULL. */

  /* These two are NULL unless it came in a package. */
  char *import;
  char *reading; /* The file's hash, and its text. */
  gboolean is_withdrawn;
} Share;

typedef struct
{
  TgAuthority *authority;
  GPtrArray *shares;
  const TgLogEntry *entry;
  const TgDelivery *delivery; /* The entry's, while that is an import. */
} Replay;

static void
free_share (gpointer data)
{
  Share *share = data;

  tg_blinded_names_free (share->names);
  g_free (share->unreadable);
  g_free (share->import);
  g_free (share->reading);
  g_free (share);
}

/* @text is NULL if the plan cannot be had. */
static Share *
add_share (Replay *self, const char *text, const char *name)
{
  Share *share = g_new0 (Share, 1);

  share->entry = self->entry;
  share->names = text != NULL ? tg_blinded_names_read_plan (text) : NULL;
  if (share->names == NULL)
    {
      share->names = tg_blinded_names_new_everything ();
      share->unreadable = g_strdup (name);
    }
  g_ptr_array_add (self->shares, share);
  return share;
}

/* The same file again undoes no later edit, and so blinds nothing anew. */
static void
follow_package_plan (const TgPackageFile *file, const char *text, gpointer data)
{
  Replay *self = data;
  g_autofree char *reading = g_strconcat (file->sha256, text, NULL);
  Share *share;

  if (text != NULL && *text == '\0')
    return;
  for (guint i = 0; i < self->shares->len; i++)
    {
      share = self->shares->pdata[i];
      if ((!share->is_withdrawn || self->delivery->is_reread)
          && g_strcmp0 (share->reading, reading) == 0)
        return;
    }
  share = add_share (self, text, file->path);
  share->import = g_strdup (self->delivery->key);
  share->reading = g_steal_pointer (&reading);
}

static void
follow_import (Replay *self, const char *case_folder, GHashTable *sources)
{
  g_autoptr (TgDelivery) delivery = tg_delivery_new (tg_log_entry_get_body (self->entry));

  if (delivery == NULL)
    {
      add_share (self, NULL, _ ("the log"));
      return;
    }
  delivery->is_reread = g_str_equal (self->entry->type, TG_ENTRY_REREAD);
  self->delivery = delivery;
  if (!delivery->is_reread || delivery->options.encoding != NULL)
    tg_package_plans_foreach (delivery, case_folder, sources, follow_package_plan, self);
  self->delivery = NULL;
}

static void
follow_withdrawal (Replay *self)
{
  g_autofree const char **keys =
      tg_json_dup_strings (tg_log_entry_get_body (self->entry), "imports");

  for (guint i = 0; keys != NULL && i < self->shares->len; i++)
    {
      Share *share = self->shares->pdata[i];

      share->is_withdrawn |= share->import != NULL && g_strv_contains (keys, share->import);
    }
}

/* Otherwise a blinded person could see an item by taking it out of the plan. */
static gboolean
may_lift (const Replay *self, const GPtrArray *seen)
{
  const TgLogEntry *entry = self->entry;
  g_autoptr (TgBlindedNames) names = tg_blinded_names_new ();

  for (guint i = 0; i < seen->len; i++)
    tg_blinded_names_add_all (names, ((const Share *) seen->pdata[i])->names);
  return tg_authority_check (self->authority, entry, TG_ACTION_PLAN, NULL)
         && !tg_authority_is_by_namesake (self->authority, entry)
         && tg_authority_find_concurrent_revocation (self->authority, entry) == NULL
         && !tg_blinded_names_cover (
             names,
             tg_accounts_find (tg_authority_get_accounts (self->authority, entry), entry->actor));
}

/* A plan that the first release signed does not say what it lifts. It replaced all that that
 * release still went by. */
static void
follow_signature (Replay *self)
{
  JsonObject *stated = tg_json_get_object (tg_log_entry_get_body (self->entry), TG_PLAN_UNBLINDS);
  g_autoptr (TgBlindedNames) lifted = tg_blinded_names_from_json (stated);
  g_autoptr (GPtrArray) seen = g_ptr_array_new ();

  for (guint i = 0; i < self->shares->len; i++)
    if (tg_authority_had_seen (self->authority, self->entry,
                               ((const Share *) self->shares->pdata[i])->entry))
      g_ptr_array_add (seen, self->shares->pdata[i]);
  if (!may_lift (self, seen))
    return;
  for (guint i = 0; i < seen->len; i++)
    {
      const Share *share = seen->pdata[i];

      if (share->unreadable != NULL || (stated == NULL && share->is_withdrawn))
        continue;
      if (stated == NULL)
        tg_blinded_names_add_all (lifted, share->names);
      tg_blinded_names_remove_all (share->names, lifted);
    }
}

static void
follow_entry (Replay *self, const char *case_folder, GHashTable *sources)
{
  const char *type = self->entry->type;

  if (g_str_equal (type, TG_ENTRY_IMPORT) || g_str_equal (type, TG_ENTRY_REREAD))
    follow_import (self, case_folder, sources);
  else if (g_str_equal (type, TG_ENTRY_WITHDRAWAL))
    follow_withdrawal (self);
  else if (g_str_equal (type, TG_ENTRY_PLAN))
    {
      if (self->entry->public_key != NULL)
        follow_signature (self);
      add_share (self, tg_json_get_string (tg_log_entry_get_body (self->entry), "text"),
                 _ ("the log"));
    }
}

/* Of files with the same bytes, the first is the one that was read. */
static GHashTable *
map_sources (const TgTrail *trail)
{
  GHashTable *sources = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = tg_trail_get_n_sources (trail); i-- > 0;)
    g_hash_table_insert (sources, tg_trail_get_source (trail, i)->sha256,
                         (gpointer) tg_trail_get_source (trail, i));
  return sources;
}

TgBlindingRules *
tg_blinding_rules_new (GPtrArray *entries, const char *case_folder, const TgTrail *trail,
                       const char *plan_text)
{
  g_autoptr (TgAuthority) authority = tg_authority_new (entries);
  g_autoptr (GPtrArray) shares = g_ptr_array_new_with_free_func (free_share);
  g_autoptr (GHashTable) sources = trail != NULL ? map_sources (trail) : NULL;
  Replay replay = { authority, shares, NULL, NULL };
  TgBlindingRules *self = g_atomic_rc_box_new (TgBlindingRules);

  for (guint i = 0; i < entries->len; i++)
    {
      replay.entry = entries->pdata[i];
      follow_entry (&replay, case_folder, sources);
    }
  *self = (TgBlindingRules){ tg_blinded_names_new (), tg_blinded_names_read_plan (plan_text),
                             g_ptr_array_new_with_free_func (g_free) };
  if (self->of_plan == NULL)
    self->of_plan = tg_blinded_names_new_everything ();
  for (guint i = 0; i < shares->len; i++)
    {
      Share *share = shares->pdata[i];

      tg_blinded_names_add_all (self->standing, share->names);
      if (share->unreadable != NULL)
        g_ptr_array_add (self->unreadable, g_steal_pointer (&share->unreadable));
    }
  tg_blinded_names_add_all (self->standing, self->of_plan);
  return self;
}

TgBlindingRules *
tg_blinding_rules_ref (TgBlindingRules *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_rules (gpointer data)
{
  TgBlindingRules *self = data;

  tg_blinded_names_free (self->standing);
  tg_blinded_names_free (self->of_plan);
  g_ptr_array_unref (self->unreadable);
}

void
tg_blinding_rules_unref (TgBlindingRules *self)
{
  g_atomic_rc_box_release_full (self, clear_rules);
}

gboolean
tg_blinding_rules_blind (const TgBlindingRules *self, const TgAccount *account)
{
  return self->standing->lists[TG_BLINDED_ITEMS]->len > 0
         && tg_blinded_names_cover (self->standing, account);
}
