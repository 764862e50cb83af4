/* The life of a TgMeasures, and where its subjects and sites lie. */
#include "analysis/indicators/tg-observe.h"

static TgCode
number_site (TgMeasures *self, const char *key)
{
  guint index;

  if (key == NULL)
    return TG_CODE_NULL;
  index = tg_study_find_key (self->study, TG_COLUMN_SITE, key);
  if (index != TG_CODE_ABSENT)
    return index;
  for (index = TG_CODE_EMPTY; index < self->site_keys->len; index++)
    if (g_str_equal (self->site_keys->pdata[index], key))
      return index;
  g_ptr_array_add (self->site_keys, (gpointer) key);
  return index;
}

static void
number_sites (TgMeasures *self)
{
  const TgDictionary *sites = tg_trail_get_dictionary (self->study->trail, TG_COLUMN_SITE);

  self->site_keys = g_ptr_array_new ();
  for (TgCode site = 0; site < tg_dictionary_get_size (sites); site++)
    g_ptr_array_add (self->site_keys, (gpointer) tg_dictionary_get (sites, site));
  self->subject_sites = g_new0 (TgCode, self->study->subjects->len + 1);
  for (guint32 i = 0; i < self->study->subjects->len; i++)
    {
      const TgSubject *subject = tg_study_get_subject (self->study, i);

      self->subject_sites[i] = subject->site != TG_CODE_ABSENT && subject->site != TG_CODE_NULL
                                   ? subject->site
                                   : number_site (self, subject->site_key);
    }
}

static void
place_site (TgMeasures *self, TgCode site, const char *country)
{
  if (country != NULL && site != TG_CODE_NULL && site != TG_CODE_ABSENT)
    self->site_countries[site] = tg_dictionary_intern (self->countries, tg_text (country));
}

/* The sites table outranks the countries of the site's subjects in DM. */
static void
find_countries (TgMeasures *self)
{
  const TgStudy *study = self->study;
  g_auto (TgRecords) sites = tg_records_collect (study->trail, "sites", "site", study->date_order);

  self->countries = tg_dictionary_new ();
  self->site_countries = g_new0 (TgCode, self->site_keys->len);
  for (guint32 i = 0; i < study->subjects->len; i++)
    if (tg_study_get_subject (study, i)->demographics.dataset != NULL)
      place_site (self, self->subject_sites[i],
                  tg_record_get (tg_study_get_subject (study, i)->demographics, "COUNTRY"));
  for (const TgRecord *site = sites.begin; site < sites.end; site++)
    place_site (self, tg_study_find_key (study, TG_COLUMN_SITE, tg_record_get (*site, "site")),
                tg_record_get (*site, "country"));
}

static void
find_staff (TgMeasures *self)
{
  const TgStudy *study = self->study;

  self->is_staff = g_new0 (guint8, tg_study_count_codes (study, TG_COLUMN_USER));
  for (TgRow row = 0; row < study->events->n_rows; row++)
    if (tg_study_is_staff (study, row))
      self->is_staff[tg_study_get_code (study, row, TG_COLUMN_USER)] = TRUE;
}

TgMeasures *
tg_measures_new (TgStudy *study)
{
  TgMeasures *self = g_atomic_rc_box_new0 (TgMeasures);

  self->study = tg_study_ref (study);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    self->measures[id].observations = g_array_new (FALSE, FALSE, sizeof (TgObservation));
  number_sites (self);
  find_countries (self);
  find_staff (self);
  tg_observe_fields (self);
  tg_observe_lags (self);
  tg_observe_calendars (self);
  return self;
}

TgMeasures *
tg_measures_ref (TgMeasures *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  TgMeasures *self = data;

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    g_array_unref (self->measures[id].observations);
  g_free (self->bits);
  g_array_unref (self->rewritten);
  g_ptr_array_unref (self->site_keys);
  g_free (self->subject_sites);
  tg_dictionary_free (self->countries);
  g_free (self->site_countries);
  g_free (self->is_staff);
  tg_study_unref (self->study);
}

void
tg_measures_unref (TgMeasures *self)
{
  g_atomic_rc_box_release_full (self, clear);
}
