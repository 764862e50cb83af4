#include "case/blinding/tg-viewer.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "log/tg-authority.h"

TgViewer *
tg_viewer_new (const char *id, const char *public_key, GPtrArray *entries, TgBlindingRules *rules)
{
  TgViewer *self = g_new0 (TgViewer, 1);

  self->accounts = tg_accounts_new_from_entries (entries);
  self->rules = tg_blinding_rules_ref (rules);
  self->id = g_strdup (id);
  self->account = tg_accounts_find (self->accounts, id);
  tg_accounts_allow (self->accounts, id, public_key, TG_ACTION_READ, &self->refusal);
  if (self->account != NULL)
    self->sites = self->account->sites;
  if (tg_blinding_rules_blind (rules, self->account))
    self->blinded = tg_blinded_names_get (rules->standing, TG_BLINDED_ITEMS);
  self->is_bound_by_blinding =
      self->blinded != NULL
      && (id == NULL || self->accounts->is_administered
          || tg_blinded_names_list_user (rules->standing, id,
                                         self->account != NULL ? self->account->name : NULL));
  return self;
}

void
tg_viewer_free (TgViewer *self)
{
  g_clear_error (&self->refusal);
  tg_blinding_rules_unref (self->rules);
  g_free (self->id);
  tg_accounts_unref (self->accounts);
  g_free (self);
}

gboolean
tg_viewer_is_restricted (const TgViewer *self)
{
  return self->refusal != NULL || self->blinded != NULL || self->sites != NULL;
}

gboolean
tg_viewer_may_read_log_file (const TgViewer *self)
{
  return !self->is_bound_by_blinding && self->sites == NULL;
}

char *
tg_viewer_describe_account (const TgViewer *self, const TgAccount *account)
{
  g_autofree char *grant = tg_account_describe (account);

  return g_strjoin (" · ", grant,
                    tg_blinding_rules_blind (self->rules, account) ? _ ("Blinded") : NULL, NULL);
}

gboolean
tg_viewer_may (const TgViewer *self, TgAction action, GError **error)
{
  if (!tg_accounts_allow (self->accounts, self->id, NULL, action, error))
    return FALSE;
  if (self->id == NULL && self->is_bound_by_blinding && tg_action_unblinds (action))
    return tg_fail (error, TG_ERROR_DENIED, _ ("This case has blinded items. Sign in to %s."),
                    tg_action_get_label (action));
  return !self->is_bound_by_blinding || !tg_action_unblinds (action)
         || tg_fail (error, TG_ERROR_DENIED,
                     _ ("Someone who is blinded may not %s, since that would show blinded values. "
                        "Ask someone who is not."),
                     tg_action_get_label (action));
}

TgMessage *
tg_viewer_dup_limits (const TgViewer *self)
{
  g_autofree char *sites = self->sites != NULL ? g_strjoinv (", ", self->sites) : NULL;
  g_autoptr (TgMessages) limits = tg_messages_new ();

  if (self->refusal != NULL)
    return tg_message_new_text (self->refusal->message);
  if (self->blinded != NULL)
    tg_messages_add (limits,
                     N_ ("Blinded items are masked, and findings that rest on their values are "
                         "left out."));
  if (sites != NULL)
    tg_messages_add (limits, N_ ("Only these sites are shown: %s."), sites);
  return limits->len > 0 ? tg_messages_join (limits, " ") : NULL;
}

char *
tg_viewer_describe_limits (const TgViewer *self)
{
  g_autoptr (TgMessage) limits = tg_viewer_dup_limits (self);

  return g_strdup (tg_message_get_text (limits));
}
