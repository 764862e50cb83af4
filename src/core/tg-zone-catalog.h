/* What CLDR calls the world's zones. Each part is read on its first use, and kept. */
#pragma once

#include "core/tg-time.h"

typedef enum
{
  TG_SEASON_ANY, /* The zone itself, with its changes of the clocks. */
  TG_SEASON_STANDARD,
  TG_SEASON_DAYLIGHT,
} TgSeason;

typedef struct
{
  const char *id;       /* Of the zone that stands for it. */
  const char *metazone; /* The zones that share the name, such as "Europe_Central"; may be NULL. */
  TgSeason season;
} TgZoneMeaning;

typedef enum
{
  TG_ZONE_NAMES_IDS,     /* EUROPE/BERLIN, W. Europe Standard Time */
  TG_ZONE_NAMES_CITIES,  /* Berlin */
  TG_ZONE_NAMES_ENGLISH, /* Central European Summer Time, CEST */
  TG_ZONE_NAMES_OTHER,   /* Mitteleuropäische Sommerzeit */
  TG_N_ZONE_NAMES,
} TgZoneNames;

/* Each TgZoneMeaning of @name, whatever its case, accents and punctuation; NULL if it has none. */
const GArray *tg_zone_catalog_find (TgZoneNames names, const char *name);

/* Ids of zones, at least one for each way in which clocks are set today. */
GStrv tg_zone_catalog_list_rules (void);

/* NULL for a fixed offset, or if CLDR does not say. */
char *tg_zone_dup_metazone (const TgZone *zone);
char *tg_zone_dup_language (const TgZone *zone);
