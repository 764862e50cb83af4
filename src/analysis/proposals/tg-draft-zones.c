/* Proposes a time zone for each site that has none, from its address and its name, and asks for the
 * zone of times that name none. */
#include "analysis/proposals/tg-drafter.h"
#include "analysis/proposals/tg-zone-table.h"

/* A zone is believed to be that of every site only if staff then work by day. */
#define DAY_BEGINS 6
#define DAY_ENDS 22
#define PERCENT_BY_DAY 90
#define LEAST_TIMED_VALUES 20

/* The zone of a country, an address and a name, of which any may be NULL. */
static char *
dup_zone_of_place (const char *country, const char *address, const char *name)
{
  const char *last_part = address != NULL ? strrchr (address, ',') : NULL;
  g_autofree char *text = g_strjoin (", ", address != NULL ? address : "", name, NULL);
  g_autofree char *code = country != NULL ? tg_zone_table_dup_country_code (country) : NULL;
  char *zone;

  /* Two letters at the end of an address are as likely a state. */
  if (country == NULL && last_part != NULL && strlen (last_part) > strlen (", US"))
    code = tg_zone_table_dup_country_code (last_part + 1);
  if (country != NULL && code == NULL)
    return NULL;
  zone = tg_zone_table_dup_zone_of_region (code, address);
  zone = zone != NULL ? zone : tg_zone_table_dup_zone_of_city (code, text);
  return zone != NULL || code == NULL ? zone : tg_zone_table_dup_main_zone (code);
}

static gboolean
propose_zone (TgDrafter *drafter, const TgCatalogEntry *site)
{
  g_autofree char *zone = dup_zone_of_place (site->country, site->address, site->label);
  g_autofree char *usual = dup_zone_of_place (site->country, NULL, NULL);
  const TgPlanSetting setting = { "zones", site->key, zone };

  if (zone == NULL)
    return FALSE;
  if (g_strcmp0 (zone, usual) == 0)
    tg_drafter_propose (drafter, &setting, TG_PROPOSAL_FROM_DATA,
                        N_ ("The site is in %s, all or nearly all of which is in this zone."),
                        site->country);
  else if (site->address != NULL)
    tg_drafter_propose (drafter, &setting, TG_PROPOSAL_FROM_DATA, N_ ("Its address is %s."),
                        site->address);
  else
    tg_drafter_propose (drafter, &setting, TG_PROPOSAL_FROM_DATA,
                        N_ ("The site's name mentions a city in this zone."));
  return TRUE;
}

/* The share of staff's values, at sites with no zone, that fall by day in @zone; 0 if they are few.
 * Times that name no zone are read in @written_in. */
static guint
find_percent_by_day (const TgStudy *study, const char *zone, const char *written_in,
                     gboolean of_all)
{
  const TgZone *local = tg_zone_lookup (zone, NULL);
  const TgZone *source = tg_zone_lookup (written_in != NULL ? written_in : zone, NULL);
  guint64 n_timed = 0, n_by_day = 0;

  TG_FOR_EACH_ROW (row, study->values)
    {
      const TgEventFlags flags = tg_events_get_flags (study->events, row);
      const TgCode site = tg_study_get_code (study, row, TG_COLUMN_SITE);
      TgTime time = study->events->times[row];
      gint64 hour;

      if (row >= study->n_dated || !tg_study_is_staff (study, row)
          || (flags & TG_FLAG_DATE_ONLY) != 0
          || (!of_all && tg_trail_get_site_zone (study->trail, site) != NULL))
        continue;
      if ((flags & TG_FLAG_ZONE_ASSUMED) != 0)
        time = tg_zone_to_utc (source, time, &(TgWallTime){ 0 });
      time = tg_zone_to_local (local, time);
      hour = (time - tg_time_get_day (time) * G_TIME_SPAN_DAY) / G_TIME_SPAN_HOUR;
      n_timed++;
      n_by_day += hour >= DAY_BEGINS && hour < DAY_ENDS;
    }
  return n_timed >= LEAST_TIMED_VALUES ? (guint) (100 * n_by_day / n_timed) : 0;
}

/* The first site's zone, if every site that has one keeps the same time in winter and summer. */
static const char *
find_common_zone (const TgDrafter *drafter, TgTime now)
{
  const GPtrArray *sites = tg_catalog_list (drafter->catalog, TG_CATALOG_SITES);
  const char *common = NULL;

  for (guint i = 0; i < sites->len; i++)
    {
      const TgCatalogEntry *site = g_ptr_array_index (sites, i);
      const char *name = tg_plan_text_get (drafter->text, "zones", site->key);

      name = name != NULL ? name : site->zone;
      if (name == NULL || tg_zone_lookup (name, NULL) == NULL)
        continue;
      common = common != NULL ? common : name;
      for (TgTime time = now; time > now - 365 * G_TIME_SPAN_DAY; time -= 91 * G_TIME_SPAN_DAY)
        if (tg_zone_to_local (tg_zone_lookup (name, NULL), time)
            != tg_zone_to_local (tg_zone_lookup (common, NULL), time))
          return NULL;
    }
  return common;
}

static void
list_zoneless_sources (const TgStudy *study, GPtrArray *sources)
{
  for (TgRow row = 0; row < study->n_dated; row++)
    if ((tg_events_get_flags (study->events, row) & (TG_FLAG_ZONE_ASSUMED | TG_FLAG_DATE_ONLY))
        == TG_FLAG_ZONE_ASSUMED)
      {
        const TgSource *source = tg_trail_get_row_source (study->trail, row);

        if (!g_ptr_array_find (sources, source, NULL))
          g_ptr_array_add (sources, tg_source_ref ((TgSource *) source));
      }
}

static void
ask_source_zone (TgDrafter *drafter, const TgStudy *study)
{
  TgZoneQuestion *question = &drafter->draft->zone;
  const char *created, *common;

  list_zoneless_sources (study, question->sources);
  if (question->sources->len == 0)
    return;
  created = tg_source_get_property (question->sources->pdata[0], "created");
  common = find_common_zone (drafter, study->now);
  if (created != NULL && g_str_has_suffix (created, "+00:00"))
    {
      question->zone = g_strdup ("UTC");
      question->reason = tg_message_new (N_ ("The file gives its own creation time in UTC."));
    }
  else if (common != NULL && find_percent_by_day (study, common, NULL, TRUE) >= PERCENT_BY_DAY)
    {
      question->zone = g_strdup (common);
      question->reason = tg_message_new (
          N_ ("The sites are in this zone, and in it the staff's entries fall in the daytime."));
    }
  if (question->zone != NULL)
    tg_drafter_note (drafter,
                     N_ ("Some times are written without a zone, so their hour at the site is not "
                         "known. The zone may be %s. %s If so, read the files again in that zone."),
                     question->zone, tg_message_as_phrase (question->reason));
  else
    tg_drafter_note (drafter,
                     N_ ("Some times are written without a zone, so their hour at the site is not "
                         "known. Ask which time zone the system used, and read the files again in "
                         "that zone."));
}

static const char *
find_study_address (const TgDrafter *drafter)
{
  const TgDesign *design = tg_trail_get_design (drafter->trail);

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    if (tg_design_get_entry (design, i)->kind == TG_DESIGN_STUDY
        && tg_design_get_entry (design, i)->data_type != NULL)
      return tg_design_get_entry (design, i)->data_type;
  return NULL;
}

static gboolean
propose_for_rest (TgDrafter *drafter, const TgStudy *study, const char *zone, const char *ground)
{
  const guint percent =
      zone != NULL ? find_percent_by_day (study, zone, drafter->draft->zone.zone, FALSE) : 0;

  if (percent >= PERCENT_BY_DAY)
    tg_drafter_propose (drafter, &(TgPlanSetting){ "zones", "*", zone }, TG_PROPOSAL_FROM_DATA,
                        N_ ("%s In this zone, %u%% of the staff's entries at these sites fall in "
                            "the daytime. Reject it if a site lies elsewhere."),
                        ground, percent);
  return percent >= PERCENT_BY_DAY;
}

/* For the sites that have no zone, and for events that have no site. */
static gboolean
draft_rest (TgDrafter *drafter, const char *import_zone)
{
  g_autoptr (TgStudy) study = tg_drafter_new_study (drafter, drafter->text);
  const char *address = find_study_address (drafter);
  g_autofree char *home = address != NULL ? dup_zone_of_place (NULL, address, NULL) : NULL;
  g_autofree char *at_home =
      tg_phrase_new (N_ ("The study's address is %s."), home != NULL ? address : "");

  ask_source_zone (drafter, study);
  if (tg_plan_get (drafter->plan, "zones", "*") != NULL
      || propose_for_rest (drafter, study, home, at_home)
      || propose_for_rest (drafter, study, import_zone,
                           TG_WORDS (N_ ("The files were read in this zone."))))
    return TRUE;
  drafter->draft->zone.suits_sites =
      drafter->draft->zone.sources->len > 0
      && find_percent_by_day (study, "UTC", NULL, FALSE) >= PERCENT_BY_DAY;
  return FALSE;
}

void
tg_draft_zones (TgDrafter *drafter, const char *import_zone)
{
  const GPtrArray *sites = tg_catalog_list (drafter->catalog, TG_CATALOG_SITES);
  g_autoptr (GPtrArray) unknown = g_ptr_array_new ();
  g_autofree char *names = NULL;

  for (guint i = 0; tg_plan_get (drafter->plan, "zones", "*") == NULL && i < sites->len; i++)
    {
      const TgCatalogEntry *site = g_ptr_array_index (sites, i);

      if (site->n_events > 0 && site->zone == NULL
          && tg_plan_get (drafter->plan, "zones", site->key) == NULL
          && !propose_zone (drafter, site))
        g_ptr_array_add (unknown, (gpointer) site);
    }
  names = tg_drafter_join_entries (unknown);
  if (!draft_rest (drafter, import_zone) && unknown->len > 0)
    tg_drafter_note (drafter,
                     N_ ("These sites have no known country, or one with several time zones: %s. "
                         "Choose their zones by hand."),
                     names);
}
