/* Proposes a time zone for each site that has none, from its country and its name. */
#include "analysis/proposals/tg-drafter.h"
#include "analysis/proposals/tg-zone-table.h"

/* The zone of @country that is named after a city in the site's name. */
static char *
dup_zone_of_city (const char *country, const char *site_name)
{
  g_auto (GStrv) zones = tg_zone_table_dup_zones (country);

  for (GStrv zone = zones; *zone != NULL; zone++)
    {
      g_autofree char *city = g_strdelimit (g_path_get_basename (*zone), "_", ' ');
      g_autofree char *pattern = g_strdup_printf ("\\b\\Q%s\\E\\b", city);

      /* North Dakota's "Center" is a word in many a site's name. */
      if (strchr (*zone, '/') == strrchr (*zone, '/')
          && g_regex_match_simple (pattern, site_name, G_REGEX_CASELESS, 0))
        return g_strdup (*zone);
    }
  return NULL;
}

static gboolean
propose_zone (TgDrafter *drafter, const TgCatalogEntry *site)
{
  g_autofree char *code = tg_zone_table_dup_country_code (site->country);
  g_autofree char *of_city = code != NULL ? dup_zone_of_city (code, site->label) : NULL;
  g_autofree char *usual = code != NULL ? tg_zone_table_dup_main_zone (code) : NULL;

  if (usual != NULL && (of_city == NULL || g_str_equal (of_city, usual)))
    tg_drafter_propose (
        drafter, &(TgPlanSetting){ "zones", site->key, usual }, TG_PROPOSAL_FROM_DATA,
        N_ ("The site is in %s, where all or nearly all clocks keep this time."), site->country);
  else if (of_city != NULL)
    tg_drafter_propose (drafter, &(TgPlanSetting){ "zones", site->key, of_city },
                        TG_PROPOSAL_FROM_DATA,
                        N_ ("The site is in %s, and its name, “%s”, has this zone's city in it."),
                        site->country, site->label);
  return usual != NULL || of_city != NULL;
}

void
tg_draft_zones (TgDrafter *drafter)
{
  const GPtrArray *sites = tg_catalog_list (drafter->catalog, TG_CATALOG_SITES);
  g_autoptr (GPtrArray) unknown = g_ptr_array_new ();
  g_autofree char *names = NULL;

  if (tg_plan_get (drafter->plan, "zones", "*") != NULL)
    return;
  for (guint i = 0; i < sites->len; i++)
    {
      const TgCatalogEntry *site = g_ptr_array_index (sites, i);

      if (site->n_events > 0 && site->zone == NULL
          && tg_plan_get (drafter->plan, "zones", site->key) == NULL
          && (site->country == NULL || !propose_zone (drafter, site)))
        g_ptr_array_add (unknown, site->key);
    }
  names = tg_drafter_join_names (unknown);
  if (unknown->len > 0)
    tg_drafter_note (drafter,
                     N_ ("These sites have no known country, or one with several time zones: %s. "
                         "Choose their zones by hand."),
                     names);
}
