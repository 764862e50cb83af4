/* The sites, whether events or datasets name them, and their countries. */
#include "study/tg-study-private.h"

/* @others numbers those that no event names. TG_CODE_ABSENT if it is new. */
static TgCode
find_site (const TgStudy *self, GHashTable *others, const char *key)
{
  const TgCode code = tg_study_find_key (self, TG_COLUMN_SITE, key);
  gpointer number;

  return code == TG_CODE_ABSENT && g_hash_table_lookup_extended (others, key, NULL, &number)
             ? GPOINTER_TO_UINT (number)
             : code;
}

static void
number_sites (TgStudy *self, GHashTable *others)
{
  const TgDictionary *sites = tg_trail_get_dictionary (self->trail, TG_COLUMN_SITE);

  self->site_keys = g_ptr_array_new ();
  for (TgCode site = 0; site < tg_dictionary_get_size (sites); site++)
    g_ptr_array_add (self->site_keys, (gpointer) tg_dictionary_get (sites, site));
  TG_FOR_EACH (TgSubject, subject, self->subjects)
    {
      subject->site_number = subject->site != TG_CODE_NULL
                                 ? subject->site
                                 : find_site (self, others, subject->site_key);
      if (subject->site_number != TG_CODE_ABSENT)
        continue;
      subject->site_number = self->site_keys->len;
      g_ptr_array_add (self->site_keys, (gpointer) subject->site_key);
      g_hash_table_insert (others, (gpointer) subject->site_key,
                           GUINT_TO_POINTER (subject->site_number));
    }
}

static void
place_site (TgStudy *self, TgCode site, const char *country)
{
  if (country != NULL && site != TG_CODE_NULL && site != TG_CODE_ABSENT)
    self->site_countries[site] = tg_dictionary_intern (self->countries, tg_text (country));
}

/* The sites table outranks the countries of the site's subjects. */
void
tg_study_read_sites (TgStudy *self)
{
  g_autoptr (GHashTable) others = g_hash_table_new (g_str_hash, g_str_equal);
  g_auto (TgRecords) sites = tg_records_collect (self->trail, "sites", "site", self->date_order);

  number_sites (self, others);
  self->countries = tg_dictionary_new ();
  self->site_countries = g_new0 (TgCode, self->site_keys->len);
  TG_FOR_EACH (const TgSubject, subject, self->subjects)
    place_site (self, subject->site_number, subject->country);
  for (const TgRecord *site = sites.begin; site < sites.end; site++)
    place_site (self, find_site (self, others, tg_record_get (*site, "site")),
                tg_record_get (*site, "country"));
}
