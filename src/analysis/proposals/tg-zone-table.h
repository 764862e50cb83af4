/* The system's time zone database as a list: which zones there are, and in which country. */
#pragma once

#include <glib.h>

/* The zones of a country's two-letter code, or all zones if it is NULL; sorted. Empty where the
 * system has no such table. */
GStrv tg_zone_table_dup_zones (const char *country);

/* The two-letter code for a code of two or three letters, or an English name; else NULL. */
char *tg_zone_table_dup_country_code (const char *country);

/* The one zone that all, or nearly all, of a country keeps; else NULL. */
char *tg_zone_table_dup_main_zone (const char *country);
