/* The system's time zone database as a list: which zones there are, and in which country. */
#pragma once

#include <glib.h>

/* The zones of a country's two-letter code, or all zones if it is NULL; sorted. Empty where the
 * system has no such table. */
GStrv tg_zone_table_dup_zones (const char *country);

/* The two-letter code for a code of two or three letters, or an English name; else NULL. */
char *tg_zone_table_dup_country_code (const char *country);

/* The zone of a state or province that is a part of @address; NULL if there is none, if it has
 * several, or if either is NULL. */
char *tg_zone_table_dup_zone_of_region (const char *country, const char *address);

/* The zone of a city that @text names; else NULL. With no @country, only the cities that
 * countries.ini lists are known, since many names recur around the world. */
char *tg_zone_table_dup_zone_of_city (const char *country, const char *text);

/* The one zone that all, or nearly all, of a country keeps; else NULL. */
char *tg_zone_table_dup_main_zone (const char *country);
