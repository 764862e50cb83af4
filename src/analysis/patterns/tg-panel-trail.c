/* The latest value of each field, in one pass over the forms. */
#include "analysis/patterns/tg-panel-reading.h"

#include "store/tg-labels.h"
#include "study/tg-study-cache.h"

#include <math.h>

#define MOST_VARIANTS 24

/* So many forms tell where a visit lies among the others. */
#define FORMS_TO_PLACE_VISIT 1000

#define UNWANTED (TG_TRAIT_BLINDED | TG_TRAIT_DERIVED)

/* Each row of a repeating group is a time point, and so an item of its own. */
typedef struct
{
  TgCode row, unit;
  TgItemValues *values; /* NULL if they are not wanted. */
} Variant;

typedef struct
{
  TgCode keys[3]; /* The visit, its repeat and the form's. */
  guint32 number;
  guint n_forms;
} KnownVisit;

/* As in a TgReading. */
typedef struct
{
  float value, z;
} Number;

typedef struct
{
  TgPanelReader *reader;
  TgPanel *panel;
  const TgStudy *study;
  GArray **variants;     /* By item of the study. */
  const Number *numbers; /* By the code of a new value. */
  GString *key;
  GHashTable *visits; /* KnownVisit */
} Pass;

static const char *
get_text (const Pass *pass, TgRow row, TgColumn column)
{
  const char *text = tg_trail_get_text (pass->study->trail, row, column);

  return text != NULL ? text : "";
}

static TgItemValues *
add_item (const Pass *pass, TgRow row)
{
  const TgTrail *trail = pass->study->trail;
  const char *form = get_text (pass, row, TG_COLUMN_FORM);
  const char *item = get_text (pass, row, TG_COLUMN_ITEM);
  const char *repeat = get_text (pass, row, TG_COLUMN_GROUP_REPEAT);
  const gboolean is_first = *repeat == '\0' || g_str_equal (repeat, "1");
  const char *name = tg_trail_get_row_label (trail, row, TG_COLUMN_ITEM);
  g_autofree char *key = is_first ? g_strdup (item) : g_strdup_printf ("%s[%s]", item, repeat);
  g_autofree char *label = is_first ? g_strdup (name) : g_strdup_printf ("%s [%s]", name, repeat);

  if (!tg_panel_reader_wants (
          pass->reader, form, item,
          tg_trail_find_definition (trail, tg_trail_get_scope (trail, row), TG_DESIGN_ITEM, item)))
    return NULL;
  return tg_panel_add_item (
      pass->panel,
      &(TgItemValues){ .form = (char *) form,
                       .key = key,
                       .form_label =
                           (char *) (*form != '\0'
                                         ? tg_trail_get_row_label (trail, row, TG_COLUMN_FORM)
                                         : get_text (pass, row, TG_COLUMN_STUDY)),
                       .label = label,
                       .unit = (char *) tg_trail_get_text (trail, row, TG_COLUMN_UNIT) });
}

static TgItemValues *
find_item (const Pass *pass, guint field, TgRow row)
{
  GArray **variants = &pass->variants[tg_study_get_item_index (pass->study, field)];
  Variant wanted = { tg_study_get_code (pass->study, row, TG_COLUMN_GROUP_REPEAT),
                     tg_study_get_code (pass->study, row, TG_COLUMN_UNIT), NULL };

  if (*variants == NULL)
    *variants = g_array_new (FALSE, FALSE, sizeof (Variant));
  TG_FOR_EACH (const Variant, variant, *variants)
    if (variant->row == wanted.row && variant->unit == wanted.unit)
      return variant->values;

  /* The rows of a long log are no time points. */
  if ((*variants)->len >= MOST_VARIANTS)
    return NULL;
  wanted.values = add_item (pass, row);
  g_array_append_val (*variants, wanted);
  return wanted.values;
}

/* A form that repeats, as a diary does, counts as a visit each time. */
static guint32
add_visit (const Pass *pass, const TgForm *form)
{
  const TgStudy *study = pass->study;
  const TgSubject *subject = tg_study_get_subject (study, form->subject);
  const TgVisit *visit = tg_study_get_form_visit (study, form);
  const TgRow row = form->first_value;
  const gboolean is_dated = visit != NULL && visit->date.day != TG_DAY_NONE;
  const TgDay day = is_dated ? visit->date.day : tg_study_get_day (study, row);
  const TgDay first =
      is_dated ? subject->first_day : tg_study_get_day (study, subject->first_value);

  g_string_assign (pass->key, get_text (pass, row, TG_COLUMN_VISIT));
  g_string_append_c (pass->key, '\n');
  g_string_append (pass->key, get_text (pass, row, TG_COLUMN_VISIT_REPEAT));
  g_string_append_c (pass->key, '\n');
  g_string_append (pass->key, get_text (pass, row, TG_COLUMN_FORM_REPEAT));
  return tg_panel_reader_add_visit (
      pass->reader, pass->key->str,
      visit != NULL ? tg_trail_get_row_label (study->trail, row, TG_COLUMN_VISIT) : NULL,
      day != TG_DAY_NONE && first != TG_DAY_NONE ? (double) day - first : NAN);
}

static guint
hash_visit (gconstpointer visit)
{
  const TgCode *keys = ((const KnownVisit *) visit)->keys;

  return (keys[0] * 8191 + keys[1]) * 8191 + keys[2];
}

static gboolean
equal_visits (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof ((const KnownVisit *) a)->keys) == 0;
}

static guint32
find_visit (const Pass *pass, const TgForm *form)
{
  const KnownVisit
      wanted = { .keys = {
                     tg_study_get_code (pass->study, form->first_value, TG_COLUMN_VISIT),
                     tg_study_get_code (pass->study, form->first_value, TG_COLUMN_VISIT_REPEAT),
                     tg_study_get_code (pass->study, form->first_value, TG_COLUMN_FORM_REPEAT),
                 } };
  KnownVisit *known = g_hash_table_lookup (pass->visits, &wanted);

  if (known == NULL)
    g_hash_table_add (pass->visits, known = g_memdup2 (&wanted, sizeof wanted));
  if (known->n_forms++ < FORMS_TO_PLACE_VISIT)
    known->number = add_visit (pass, form);
  return known->number;
}

static void
read_form (const Pass *pass, const TgForm *form)
{
  const TgStudy *study = pass->study;
  const guint32 visit = find_visit (pass, form);

  for (guint field = form->first_field; visit != TG_INDEX_NONE && field < form->end_field; field++)
    {
      const TgRow row = study->latest_values[field];
      const Number number = pass->numbers[study->latest_codes[field]];
      TgItemValues *item;
      guint32 unit;

      if (isnan (number.value) || tg_study_get_item (study, field)->traits & UNWANTED)
        continue;
      unit = tg_cohort_find_unit (pass->panel->cohort, form->subject, row);
      item = unit != TG_INDEX_NONE ? find_item (pass, field, row) : NULL;
      if (item != NULL)
        tg_list_add (item->readings, TgReading,
                     (TgReading){ unit, visit, row, number.value, number.z });
    }
}

static gpointer
read_numbers (TgStudy *study, TgCached slot)
{
  const TgDictionary *values = tg_trail_get_dictionary (study->trail, TG_COLUMN_NEW_VALUE);
  Number *numbers = tg_array_new (Number, tg_dictionary_get_size (values));

  for (TgCode code = 0; code < tg_dictionary_get_size (values); code++)
    {
      const TgReading reading = tg_reading_parse (tg_dictionary_get (values, code));

      numbers[code] = (Number){ reading.value, reading.z };
    }
  tg_array_spill (numbers);
  return numbers;
}

static inline void
prefetch_form (const Pass *pass, const TgForm *form)
{
  static const TgColumn columns[] = { TG_COLUMN_VISIT,       TG_COLUMN_VISIT_REPEAT,
                                      TG_COLUMN_FORM_REPEAT, TG_COLUMN_GROUP_REPEAT,
                                      TG_COLUMN_UNIT,        TG_COLUMN_USER };

  if (form->first_value == TG_ROW_NONE)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    tg_vector_prefetch (&pass->study->events->codes[columns[i]], form->first_value);
  __builtin_prefetch (&pass->study->classes[form->first_value]);
}

void
tg_panel_read_trail (TgPanelReader *reader, TgPanel *panel)
{
  const TgStudy *study = panel->cohort->study;
  const Number *numbers =
      tg_study_get_cached (study, TG_CACHED_NUMBERS, read_numbers, (GDestroyNotify) tg_array_unref);
  g_autofree GArray **variants = g_new0 (GArray *, study->items->len + 1);
  g_autoptr (GString) key = g_string_new (NULL);
  g_autoptr (GHashTable) visits = g_hash_table_new_full (hash_visit, equal_visits, g_free, NULL);
  const Pass pass = { reader, panel, study, variants, numbers, key, visits };

  TG_FOR_EACH_FORM (form, study)
    {
      prefetch_form (&pass, tg_study_get_form_ahead (study, form));
      if (form->subject != TG_INDEX_NONE && form->first_value != TG_ROW_NONE && !form->is_deleted)
        read_form (&pass, form);
    }
  for (guint i = 0; i < study->items->len; i++)
    g_clear_pointer (&variants[i], g_array_unref);
}
