#include "log/tg-account-precedence.h"

/* Anyone can put any time on an entry, but not put one into the chain that began the case without
 * forking it. */
static guint
weigh_claim (const TgAccountChange *claim)
{
  return (claim->is_in_first_chain ? 2U : 0U)
         + (tg_account_change_is (claim, TG_ENTRY_ACCOUNT_ENROLLED) ? 1U : 0U);
}

/* An administrator who had seen a claim may choose another. */
static const char *
find_key (const TgAccountHistory *self, const char *marks, const char *id)
{
  const char *key = NULL;
  guint holder = 0, weight = 0;

  for (guint i = 0; marks[i] != '\0'; i++)
    {
      const TgAccountChange *claim = tg_account_history_get (self, i);
      const gboolean is_account = tg_account_change_is (claim, TG_ENTRY_ACCOUNT_ENROLLED);

      if (marks[i] == TG_CHANGE_UNSEEN || !tg_account_change_is_about (claim, id)
          || (!is_account && !tg_account_change_is (claim, TG_ENTRY_SIGNER_ENROLLED)))
        continue;
      if (key == NULL
          || (tg_account_change_saw (claim, holder) ? is_account : weigh_claim (claim) > weight))
        {
          key = claim->key;
          holder = i;
          weight = MAX (weight, weigh_claim (claim));
        }
    }
  return key;
}

/* Whoever owes their account to a void enrolment has none. */
static gboolean
has_standing (const TgAccountHistory *self, const char *marks, const TgAccountChange *change)
{
  if (tg_account_change_is (change, TG_ENTRY_SIGNER_ENROLLED)
      || (tg_account_change_is_about (change, change->entry->actor)
          && (tg_account_change_is (change, TG_ENTRY_ACCOUNT_ENROLLED)
              || !change->left->is_administered)))
    return TRUE;
  if (tg_account_change_is (change, TG_ENTRY_ACCOUNT_ENROLLED)
      && tg_accounts_find (change->left, change->entry->actor) == change->left->all->pdata[0]
      && tg_accounts_find (change->left, change->entry->actor)->roles == 0)
    return TRUE; /* The owner, who names another as the first administrator. */
  for (guint i = 0; change->marks[i] != '\0'; i++)
    if (change->marks[i] != TG_CHANGE_UNSEEN && marks[i] == TG_CHANGE_COUNTS
        && tg_account_change_is (tg_account_history_get (self, i), TG_ENTRY_ACCOUNT_ENROLLED)
        && tg_account_change_is_about (tg_account_history_get (self, i), change->entry->actor))
      return TRUE;
  return FALSE;
}

void
tg_account_history_void_namesakes (const TgAccountHistory *self, char *marks)
{
  gboolean is_any_void = FALSE;

  for (guint i = 0; self->has_namesakes && marks[i] != '\0'; i++)
    {
      const TgAccountChange *change = tg_account_history_get (self, i);
      const char *signers_key = find_key (self, marks, change->entry->actor);

      if (marks[i] == TG_CHANGE_UNSEEN)
        continue;
      if ((signers_key != NULL && !g_str_equal (signers_key, change->entry->public_key))
          || (change->account != NULL
              && g_strcmp0 (find_key (self, marks, change->account), change->key) != 0)
          || (is_any_void && !has_standing (self, marks, change)))
        {
          marks[i] = TG_CHANGE_VOID;
          is_any_void = TRUE;
        }
    }
}

/* Whether each later change either follows the one at @index or was seen by one that does. Only
 * then had every copy heard of it before its last change. */
static gboolean
is_common_ground (const TgAccountHistory *self, const char *marks, guint index)
{
  const guint length = (guint) strlen (marks);

  for (guint i = 0; i < length; i++)
    {
      const TgAccountChange *other = tg_account_history_get (self, i);
      gboolean is_followed = FALSE;

      if (i == index || marks[i] != TG_CHANGE_COUNTS || other->left == NULL
          || tg_account_change_saw (other, index))
        continue;
      for (guint j = i + 1; j < length && !is_followed; j++)
        is_followed = marks[j] == TG_CHANGE_COUNTS && tg_account_history_get (self, j)->left != NULL
                      && tg_account_change_saw (tg_account_history_get (self, j), i);
      if (!is_followed)
        return FALSE;
    }
  return TRUE;
}

static gboolean
is_removal (const TgAccountChange *change)
{
  return tg_account_change_is (change, TG_ENTRY_ACCOUNT_DISABLED)
         || tg_account_change_is (change, TG_ENTRY_KEY_REVOKED)
         || (tg_account_change_is (change, TG_ENTRY_ACCOUNT_CHANGED)
             && (tg_accounts_find (change->left, change->account)->roles
                 & TG_ROLE_SET (TG_ACCOUNT_ADMINISTRATOR))
                    == 0);
}

/* Of removals that cannot all hold, the lightest gives way first. Any revocation of a key outweighs
 * any other removal, since that key may be in other hands. Within each kind, a removal weighs least
 * if its own signer's key was revoked meanwhile, and next least if the person removed was changing
 * accounts meanwhile. */
static guint
weigh_removal (const TgAccountHistory *self, const char *marks, guint index)
{
  const TgAccountChange *removal = tg_account_history_get (self, index);
  guint weight = 3;

  for (guint i = 0; marks[i] != '\0'; i++)
    {
      const TgAccountChange *other = tg_account_history_get (self, i);

      if (i == index || marks[i] != TG_CHANGE_COUNTS || tg_account_change_saw (removal, i)
          || tg_account_change_saw (other, index))
        continue;
      if (tg_account_change_is (other, TG_ENTRY_KEY_REVOKED)
          && tg_account_change_is_about (other, removal->entry->actor))
        weight = 1;
      else if (tg_account_change_is_about (removal, other->entry->actor))
        weight = MIN (weight, 2);
    }
  return weight + (tg_account_change_is (removal, TG_ENTRY_KEY_REVOKED) ? 3 : 0);
}

/* Suspends in @trial each removal of @id that has a weight, and returns the greatest. */
static guint
restore_account (const TgAccountHistory *self, const guint *weights, const char *id, char *trial)
{
  guint heaviest = 0;

  for (guint i = 0; trial[i] != '\0'; i++)
    if (weights[i] > 0 && tg_account_change_is_about (tg_account_history_get (self, i), id))
      {
        trial[i] = TG_CHANGE_SUSPENDED;
        heaviest = MAX (heaviest, weights[i]);
      }
  return heaviest;
}

/* Administrators with an equal claim all stay. */
void
tg_account_history_suspend_removals (const TgAccountHistory *self, char *marks,
                                     TgAccountTrialFunc leaves_administrator)
{
  const guint length = (guint) strlen (marks);
  g_autofree guint *weights = g_new0 (guint, length);
  g_autofree guint *costs = g_new0 (guint, length);
  guint least = G_MAXUINT;

  for (guint i = 0; i < length; i++)
    if (marks[i] == TG_CHANGE_COUNTS && is_removal (tg_account_history_get (self, i))
        && !is_common_ground (self, marks, i))
      weights[i] = weigh_removal (self, marks, i);
  for (guint i = 0; i < length; i++)
    {
      g_autofree char *trial = weights[i] > 0 ? g_strdup (marks) : NULL;

      if (trial == NULL)
        continue;
      costs[i] = restore_account (self, weights, tg_account_history_get (self, i)->account, trial);
      if (leaves_administrator (self, trial))
        least = MIN (least, costs[i]);
      else
        costs[i] = 0;
    }
  for (guint i = 0; i < length; i++)
    if (costs[i] == least)
      marks[i] = TG_CHANGE_SUSPENDED;
}
