/* Late entry and its like are a site's habit if its staff share them. Where one coordinator is slow
 * and the others are prompt, the habit is that person's. What was left undone is no one person's.
 */
#include "analysis/episodes/tg-outline-private.h"

/* Colleagues share a fault from this part of the rate of the user who has most of it. */
#define SHARED_RATE (1.0 / 3)

/* One site's findings of one check. */
typedef struct
{
  GHashTable *counts; /* By user. */
  guint n_all, n_most;
  const char *user; /* Who has most. */
} Site;

static void
free_site (gpointer site)
{
  g_hash_table_unref (((Site *) site)->counts);
  g_free (site);
}

static const char *
get_site_key (const TgFinding *finding)
{
  const char *key = tg_finding_get_owner (finding, TG_COLUMN_SITE);

  return key != NULL ? key : "";
}

static void
count_finding (GHashTable *sites, const TgFinding *finding)
{
  const char *user = tg_finding_get_owner (finding, TG_COLUMN_USER);
  Site *site = g_hash_table_lookup (sites, get_site_key (finding));
  guint count;

  if (site == NULL)
    {
      site = g_new0 (Site, 1);
      site->counts = g_hash_table_new (g_str_hash, g_str_equal);
      g_hash_table_insert (sites, (gpointer) get_site_key (finding), site);
    }
  site->n_all++;
  if (user == NULL)
    return;
  count = GPOINTER_TO_UINT (g_hash_table_lookup (site->counts, user)) + 1;
  g_hash_table_insert (site->counts, (gpointer) user, GUINT_TO_POINTER (count));
  if (count > site->n_most || (count == site->n_most && strcmp (user, site->user) < 0))
    {
      site->n_most = count;
      site->user = user;
    }
}

static gboolean
is_one_users (const Site *site, const char *key, TgOccasions occasions, TgOccasionCounter *counter)
{
  const guint n_others = site->n_all - site->n_most;
  double own, all;

  if (site->user == NULL)
    return FALSE;
  if (n_others == 0 || site->n_all < TG_FEWEST_FOR_HABIT)
    return TRUE;
  own = tg_occasion_counter_count (counter, occasions, TG_COLUMN_USER, site->user);
  all = tg_occasion_counter_count (counter, occasions, TG_COLUMN_SITE, key);

  /* With no rates to compare, the others share it if theirs would be a habit too. */
  if (own == 0 || all <= own)
    return n_others < TG_FEWEST_FOR_HABIT;
  return n_others / (all - own) < SHARED_RATE * site->n_most / own;
}

/* The findings from @first to before @end are of one check. */
static void
single_out (TgSorting *sorting, TgOccasionCounter *counter, guint first, guint end)
{
  g_autoptr (GHashTable) sites = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, free_site);

  for (guint i = first; i < end; i++)
    count_finding (sites, sorting->findings[i]);
  for (guint i = first; i < end; i++)
    {
      const char *key = get_site_key (sorting->findings[i]);

      if (is_one_users (g_hash_table_lookup (sites, key), key, sorting->manners[i].occasions,
                        counter))
        sorting->manners[i].flags &= ~(TgMannerFlags) TG_MANNER_OF_SITE;
    }
}

void
tg_sorting_single_out_users (TgSorting *self, TgOccasionCounter *counter)
{
  for (guint first = 0, end = 0; first < self->n_standing; first = end)
    {
      while (end < self->n_standing && self->findings[end]->check == self->findings[first]->check)
        end++;
      if ((self->manners[first].flags & (TG_MANNER_OF_SITE | TG_MANNER_OMISSION))
          == TG_MANNER_OF_SITE)
        single_out (self, counter, first, end);
    }
}
