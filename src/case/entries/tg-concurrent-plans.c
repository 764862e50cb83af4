/* Each edit is measured from the plan that both sides last had in common, which may itself be a
 * combination. A set of versions is a string with a letter for each. */
#include "case/entries/tg-concurrent-plans.h"

#include "case/entries/tg-plan-versions.h"
#include "core/tg-i18n.h"
#include "log/tg-authority.h"
#include "log/tg-conflict.h"
#include "plan/tg-plan-merge.h"
#include "plan/tg-plan.h"

#define IN 'y'
#define OUT 'n'

#define REMEDY                                                                                           \
  N_ ("Apply the plan again, changed or as it is: with “plan CASE export” and “plan CASE set”, " \
      "or "                                                                                              \
      "with Keep This Plan under Conflicts on the Decisions page.")

typedef struct
{
  const GPtrArray *versions;
  TgAuthority *authority;
  GHashTable *texts; /* A set to its combined text. */
} Combining;

typedef struct
{
  GPtrArray *conflicts;
  guint number; /* Of the version whose value stays. */
} Clashing;

static const TgPlanVersion *
get_version (const Combining *self, guint index)
{
  return self->versions->pdata[index];
}

/* An import that is under way has no entry yet, and follows everything. */
static gboolean
follows (const Combining *self, guint later, guint earlier)
{
  const TgLogEntry *a = get_version (self, later)->entry, *b = get_version (self, earlier)->entry;

  return later > earlier
         && (a == NULL || b == NULL || a == b || tg_authority_had_seen (self->authority, a, b));
}

static gboolean
is_head (const Combining *self, const char *set, guint index)
{
  for (guint i = index + 1; set[i] != '\0'; i++)
    if (set[i] == IN && follows (self, i, index))
      return FALSE;
  return set[index] == IN;
}

static void
add_clash (const char *section, const char *key, const char *earlier, const char *later,
           gpointer user_data)
{
  const Clashing *clashing = user_data;
  g_autofree char *subject = g_strdup_printf ("[%s] %s", section, key);

  tg_conflicts_add (
      clashing->conflicts, TG_CONFLICT_PLAN, subject, _ (REMEDY),
      _ ("One copy set %s to “%s”, and another to “%s”. For now it is the second, from "
         "version %u."),
      subject, earlier != NULL ? earlier : "", later != NULL ? later : "", clashing->number);
}

static char *
merge (const char *base, const char *earlier, const TgPlanVersion *later, GPtrArray *conflicts)
{
  g_autofree char *text =
      tg_plan_merge (base, earlier, later->revision.text, conflicts != NULL ? add_clash : NULL,
                     &(Clashing){ conflicts, later->number });
  g_autoptr (GError) error = NULL;
  g_autoptr (TgPlan) plan = tg_plan_parse (text, _ ("The merged plan"), &error);

  if (plan != NULL)
    return g_steal_pointer (&text);
  if (conflicts != NULL)
    tg_conflicts_add (conflicts, TG_CONFLICT_PLAN, "plan", _ (REMEDY),
                      _ ("The plans of two copies do not fit together, so version %u holds for now "
                         "without the other’s changes. %s"),
                      later->number, error->message);
  return g_strdup (later->revision.text);
}

/* NULL for an empty @set. @conflicts may be NULL. */
static const char *
combine (Combining *self, const char *set, GPtrArray *conflicts)
{
  g_autofree char *covered = g_strnfill (self->versions->len, OUT);
  char *text = g_hash_table_lookup (self->texts, set);

  if (text != NULL)
    return text;
  for (guint head = 0; set[head] != '\0'; head++)
    {
      g_autofree char *common = NULL;
      g_autofree char *earlier = NULL;

      if (!is_head (self, set, head))
        continue;
      common = g_strnfill (self->versions->len, OUT);
      for (guint i = 0; i <= head; i++)
        if (i == head || follows (self, head, i))
          {
            common[i] = covered[i];
            covered[i] = IN;
          }
      earlier = text;
      text = earlier == NULL ? g_strdup (get_version (self, head)->revision.text)
                             : merge (combine (self, common, NULL), earlier,
                                      get_version (self, head), conflicts);
    }
  g_hash_table_insert (self->texts, g_strdup (set), text);
  return text;
}

char *
tg_plan_versions_combine (const GPtrArray *versions, const GPtrArray *entries, GPtrArray *conflicts)
{
  g_autoptr (TgAuthority) authority =
      versions->len > 1 && entries != NULL ? tg_authority_new ((GPtrArray *) entries) : NULL;
  g_autoptr (GHashTable) texts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autofree char *all = g_strnfill (versions->len, IN);
  Combining self = { versions, authority, texts };

  for (guint i = 0; authority != NULL && i + 1 < versions->len; i++)
    if (!follows (&self, versions->len - 1, i))
      return g_strdup (combine (&self, all, conflicts));
  return NULL;
}
