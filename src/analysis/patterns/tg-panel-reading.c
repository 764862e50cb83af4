#include "analysis/patterns/tg-panel-reading.h"

#include "analysis/statistics/tg-statistics.h"

#include <math.h>

/* A longer whole number is a date or an identifier. */
#define MOST_DIGITS 7
#define MOST_CHARACTERS 31

typedef struct
{
  char *key;
  guint32 number; /* TG_INDEX_NONE if it is unscheduled. */
  TgMoments positions;
} Visit;

struct _TgPanelReader
{
  GHashTable *visits;   /* Visit, by key. */
  GPtrArray *scheduled; /* Visit, by number. */
  GStrv blinded, derived;
  GRegex *unscheduled, *no_measurement;
};

TgReading
tg_reading_parse (const char *text)
{
  const TgText trimmed = tg_text_trim (tg_text (text));
  char digits[MOST_CHARACTERS + 1] = "";
  TgReading reading = { .value = NAN };
  char *comma;
  double number;

  if (trimmed.length == 0 || trimmed.length > MOST_CHARACTERS)
    return reading;
  memcpy (digits, trimmed.data, trimmed.length);
  if (strpbrk (digits, "xX") != NULL || strspn (digits, "0123456789") > MOST_DIGITS)
    return reading;

  /* A comma before three digits might part thousands; any other is a decimal comma. */
  comma = strchr (digits, ',');
  if (comma != NULL)
    {
      reading.z = strlen (comma) == 4 && digits[0] != '0' ? NAN : 0;
      *comma = '.';
    }
  if (tg_value_read_number (digits, &number) && fabs (number) < FLT_MAX)
    reading.value = (float) number;
  return reading;
}

float
tg_measurement_read (const char *text)
{
  const TgReading reading = tg_reading_parse (text);

  return isnan (reading.z) ? NAN : reading.value;
}

static void
free_visit (gpointer visit)
{
  g_free (((Visit *) visit)->key);
  g_free (visit);
}

guint32
tg_panel_reader_add_visit (TgPanelReader *self, const char *key, const char *label, double position)
{
  Visit *visit = g_hash_table_lookup (self->visits, key);

  if (visit == NULL)
    {
      visit = g_new (Visit, 1);
      *visit = (Visit){ g_strdup (key), TG_INDEX_NONE, { 0, 0, 0 } };
      g_hash_table_insert (self->visits, visit->key, visit);
      if (label == NULL || !g_regex_match (self->unscheduled, label, 0, NULL))
        {
          visit->number = self->scheduled->len;
          g_ptr_array_add (self->scheduled, visit);
        }
    }
  if (!isnan (position))
    tg_moments_add (&visit->positions, position);
  return visit->number;
}

gboolean
tg_panel_reader_wants (const TgPanelReader *self, const char *form, const char *item,
                       const TgDesignEntry *definition)
{
  const char *name = definition != NULL && definition->name != NULL ? definition->name : item;

  return (definition == NULL || (definition->code_list == NULL && !definition->derived))
         && !tg_item_matches (form, item, self->blinded)
         && !tg_item_matches (form, name, self->blinded)
         && !tg_item_matches (form, item, self->derived)
         && !tg_item_matches (form, name, self->derived)
         && !g_regex_match (self->no_measurement, name, 0, NULL);
}

static int
compare_visits (gconstpointer a, gconstpointer b)
{
  const Visit *first = *(const Visit *const *) a;
  const Visit *second = *(const Visit *const *) b;
  const int order = tg_compare_doubles (&first->positions.mean, &second->positions.mean);

  return order != 0 ? order : tg_text_compare_natural (first->key, second->key);
}

static void
put_visits_in_order (TgPanelReader *self, TgPanel *panel)
{
  g_autofree guint32 *places = g_new (guint32, self->scheduled->len + 1);

  g_ptr_array_sort (self->scheduled, compare_visits);
  for (guint32 place = 0; place < self->scheduled->len; place++)
    places[((const Visit *) self->scheduled->pdata[place])->number] = place;
  for (guint i = 0; i < panel->items->len; i++)
    TG_FOR_EACH (TgReading, reading, tg_panel_get_item (panel, i)->readings)
      reading->visit = places[reading->visit];
}

/* An item that comes in several units, or from both the trail and a dataset, stays where it has
 * most values. */
static void
keep_usual_units (TgPanel *panel)
{
  g_autoptr (GHashTable) usual = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < panel->items->len; i++)
    {
      TgItemValues *item = panel->items->pdata[i];
      char *key = g_strjoin ("\n", item->form, item->key, NULL);
      TgItemValues *rival = g_hash_table_lookup (usual, key);
      const gboolean wins = rival == NULL || item->readings->len > rival->readings->len;

      if (rival != NULL)
        tg_list_clear ((wins ? rival : item)->readings);
      g_hash_table_replace (usual, key, wins ? item : rival);
    }
}

void
tg_panel_read (TgPanel *panel)
{
  g_autoptr (GHashTable) visits = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, free_visit);
  g_autoptr (GPtrArray) scheduled = g_ptr_array_new ();
  g_auto (GStrv) blinded = tg_plan_dup_list (panel->cohort->study->plan, "items", "blinded");
  g_auto (GStrv) derived = tg_plan_dup_list (panel->cohort->study->plan, "items", "derived");
  g_autoptr (GRegex) unscheduled =
      g_regex_new ("unsch|unplann|ungeplant|au(ß|ss)erplan|non programm|no programad",
                   G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GRegex) no_measurement =
      g_regex_new ("(^|[_. ])(id|no|nr|num|number|code|cd|kit|year|yr|dt|tm)([_. ]|$)"
                   "|(subj|site|pat|sp|ref|sample)id$|(rand|kit|scr|subj|ae|cm|mh)(no|nr)$"
                   "|(num|seq|dat|date|dtc|tim|time)$",
                   G_REGEX_CASELESS, 0, NULL);
  TgPanelReader reader = { visits, scheduled, blinded, derived, unscheduled, no_measurement };

  tg_panel_read_trail (&reader, panel);

  /* No dataset says who entered a value. */
  if (panel->cohort->by == TG_COLUMN_SITE)
    tg_panel_read_datasets (&reader, panel);
  put_visits_in_order (&reader, panel);
  keep_usual_units (panel);
}
