/* Everyone is blinded until a signed entry says otherwise. */
#include "case/access/tg-viewer.h"

#include "analysis/tg-plan.h"
#include "case/tg-plan-versions.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "review/access/tg-authority.h"

static gboolean
is_signed_by_unblinded (TgAuthority *authority, const TgPlanVersion *version)
{
  const TgLogEntry *entry = version->entry;
  const TgAccount *author =
      entry != NULL && entry->public_key != NULL
          ? tg_accounts_find (tg_authority_get_accounts (authority, entry), entry->actor)
          : NULL;

  return author != NULL && author->is_unblinded;
}

/* Otherwise a blinded person could see an item by taking it out of the plan. */
static GStrv
dup_ever_blinded (TgAuthority *authority, const GPtrArray *versions)
{
  g_autoptr (GPtrArray) patterns = g_ptr_array_new_null_terminated (0, g_free, TRUE);

  for (guint i = 0; versions != NULL && i < versions->len; i++)
    {
      const TgPlanVersion *version = versions->pdata[i];
      g_autoptr (TgPlan) plan = tg_plan_parse (version->revision.text, "", NULL);
      g_auto (GStrv) listed = plan != NULL ? tg_plan_dup_list (plan, "items", "blinded") : NULL;

      if (is_signed_by_unblinded (authority, version))
        g_ptr_array_set_size (patterns, 0);
      for (guint j = 0; listed != NULL && listed[j] != NULL; j++)
        if (!g_ptr_array_find_with_equal_func (patterns, listed[j], g_str_equal, NULL))
          g_ptr_array_add (patterns, g_strdup (listed[j]));
    }
  return patterns->len > 0 ? g_strdupv ((GStrv) patterns->pdata) : NULL;
}

TgViewer *
tg_viewer_new (const char *id, const char *public_key, GPtrArray *entries,
               const GPtrArray *plan_versions)
{
  g_autoptr (TgAuthority) authority = tg_authority_new (entries);
  TgViewer *self = g_new0 (TgViewer, 1);

  self->accounts = tg_accounts_ref (tg_authority_get_accounts (authority, NULL));
  self->id = g_strdup (id);
  self->account = tg_accounts_find (self->accounts, id);
  tg_accounts_allow (self->accounts, id, public_key, TG_ACTION_READ, &self->refusal);
  if (self->account != NULL)
    self->sites = self->account->sites;
  if (self->account == NULL || !self->account->is_unblinded)
    self->blinded = dup_ever_blinded (authority, plan_versions);
  return self;
}

void
tg_viewer_free (TgViewer *self)
{
  g_clear_error (&self->refusal);
  g_strfreev (self->blinded);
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
tg_viewer_may (const TgViewer *self, TgAction action, GError **error)
{
  if (!tg_accounts_allow (self->accounts, self->id, NULL, action, error))
    return FALSE;
  return self->blinded == NULL || !tg_action_unblinds (action)
         || tg_fail (error, TG_ERROR_DENIED,
                     _ ("Someone who is blinded may not %s, since that would show blinded values. "
                        "Ask someone who has been unblinded."),
                     tg_action_get_label (action));
}

char *
tg_viewer_describe_limits (const TgViewer *self)
{
  const char *masked = _ ("Blinded items are masked, and findings that rest on their values are "
                          "left out.");
  g_autofree char *sites = self->sites != NULL ? g_strjoinv (", ", self->sites) : NULL;
  g_autofree char *limited =
      sites != NULL ? g_strdup_printf (_ ("Only these sites are shown: %s."), sites) : NULL;

  if (self->refusal != NULL)
    return g_strdup (self->refusal->message);
  return self->blinded != NULL ? g_strjoin (" ", masked, limited, NULL) : g_strdup (limited);
}
