/* The study's pairs of form and item, each matched once against the plan's patterns. */
#include "core/tg-parallel.h"
#include "import/odm/tg-redcap-design.h"
#include "store/tg-scan.h"
#include "study/tg-study-private.h"

#define DATE_TRAITS                                                                                \
  (TG_TRAIT_VISIT_DATE | TG_TRAIT_DIARY_DATE | TG_TRAIT_SAE_AWARE_DATE | TG_TRAIT_AE_START_DATE    \
   | TG_TRAIT_MEDICATION_START_DATE | TG_TRAIT_MEDICATION_END_DATE | TG_TRAIT_CONSENT_DATE         \
   | TG_TRAIT_COMPLETION_DATE | TG_TRAIT_WITHDRAWAL_DATE)

#define FIELDS_PER_STRETCH 16384U

static const struct
{
  const char *section, *key;
  TgTraits trait;
} lists[] = {
  { "items", "critical", TG_TRAIT_CRITICAL },
  { "items", "eligibility", TG_TRAIT_ELIGIBILITY },
  { "items", "blinded", TG_TRAIT_BLINDED },
  { "items", "mandatory", TG_TRAIT_MANDATORY },
  { "items", "derived", TG_TRAIT_DERIVED },
  { "items", "visit_date", TG_TRAIT_VISIT_DATE },
  { "items", "consent_date", TG_TRAIT_CONSENT_DATE },
  { "items", "completion_date", TG_TRAIT_COMPLETION_DATE },
  { "items", "withdrawal_date", TG_TRAIT_WITHDRAWAL_DATE },
  { "items", "disposition", TG_TRAIT_DISPOSITION },
  { "items", "procedure_time", TG_TRAIT_PROCEDURE_TIME },
  { "items", "diary_date", TG_TRAIT_DIARY_DATE },
  { "items", "sae_flag", TG_TRAIT_SAE_FLAG },
  { "items", "sae_aware_date", TG_TRAIT_SAE_AWARE_DATE },
  { "items", "ae_term", TG_TRAIT_AE_TERM },
  { "items", "ae_start_date", TG_TRAIT_AE_START_DATE },
  { "items", "medication", TG_TRAIT_MEDICATION },
  { "items", "medication_start_date", TG_TRAIT_MEDICATION_START_DATE },
  { "items", "medication_end_date", TG_TRAIT_MEDICATION_END_DATE },
  { "items", "dose_date", TG_TRAIT_DOSE_DATE },
  { "forms", "questionnaires", TG_TRAIT_QUESTIONNAIRE },
  { "forms", "procedures", TG_TRAIT_PROCEDURE },
  { "forms", "measurements", TG_TRAIT_MEASUREMENT },
  { "forms", "diaries", TG_TRAIT_DIARY },
};

static guint32
find_item (const TgStudy *self, TgCode form, TgCode item)
{
  guint32 index = self->index->first_items[item];

  while (index != TG_INDEX_NONE && g_array_index (self->items, TgItem, index).form != form)
    index = g_array_index (self->items, TgItem, index).next;
  return index;
}

static guint32
take_item (TgStudy *self, TgCode form, TgCode code)
{
  guint32 index = find_item (self, form, code);

  if (index == TG_INDEX_NONE)
    {
      const TgItem item = { .form = form, .item = code, .next = self->index->first_items[code] };

      index = self->index->first_items[code] = self->items->len;
      g_array_append_val (self->items, item);
    }
  return index;
}

static const char *
get_key (const TgStudy *self, TgColumn column, TgCode code)
{
  return tg_dictionary_get (tg_trail_get_dictionary (self->trail, column), code);
}

gboolean
tg_study_item_matches (const TgStudy *self, const TgItem *item, char *const *patterns)
{
  const char *form = get_key (self, TG_COLUMN_FORM, item->form);
  const char *key = get_key (self, TG_COLUMN_ITEM, item->item);
  const GPtrArray *entries =
      tg_design_find_all (tg_trail_get_design (self->trail), TG_DESIGN_ITEM, key);
  const char *tried = NULL;

  /* By its name in any study or version, so that a later one cannot lift its blinding. */
  for (guint i = 0; i < entries->len; i++)
    {
      const char *name = ((const TgDesignEntry *) entries->pdata[i])->name;

      if (name != tried && tg_item_matches (form, name, patterns))
        return TRUE;
      tried = name;
    }
  return tg_item_matches (form, key, patterns);
}

static void
mark_derived (TgStudy *self)
{
  const TgDesign *design = tg_trail_get_design (self->trail);
  const TgDictionary *keys = tg_trail_get_dictionary (self->trail, TG_COLUMN_ITEM);

  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);
      const TgCode code = entry->kind == TG_DESIGN_ITEM && entry->derived
                              ? tg_dictionary_find (keys, entry->key)
                              : TG_CODE_ABSENT;

      for (guint32 at = code != TG_CODE_ABSENT ? self->index->first_items[code] : TG_INDEX_NONE;
           at != TG_INDEX_NONE; at = g_array_index (self->items, TgItem, at).next)
        g_array_index (self->items, TgItem, at).traits |= TG_TRAIT_DERIVED;
    }
}

/* A pattern such as "IE.*" also fits the item that holds that form's status. */
static void
unmark_statuses (TgStudy *self)
{
  const TgDictionary *keys = tg_trail_get_dictionary (self->trail, TG_COLUMN_ITEM);

  TG_FOR_EACH (TgItem, item, self->items)
    {
      const TgDesignEntry *entry = tg_design_find (
          tg_trail_get_design (self->trail), TG_DESIGN_ITEM, tg_dictionary_get (keys, item->item));

      if (entry != NULL && g_strcmp0 (entry->data_type, TG_REDCAP_FORM_STATUS) == 0)
        item->traits &= ~(TG_TRAIT_CRITICAL | TG_TRAIT_ELIGIBILITY | TG_TRAIT_MANDATORY);
    }
}

void
tg_study_mark_computed (TgStudy *self)
{
  g_autofree gboolean *is_typed = g_new0 (gboolean, tg_study_count_codes (self, TG_COLUMN_FORM));

  TG_FOR_EACH (const TgItem, item, self->items)
    is_typed[item->form] |= item->is_typed && item->form != TG_CODE_NULL;
  TG_FOR_EACH (TgItem, item, self->items)
    if (item->n_fields > 0 && !item->is_typed && is_typed[item->form])
      item->traits |= TG_TRAIT_DERIVED;
}

static TgDateOrder
find_date_order (const TgStudy *self)
{
  const char *given = tg_plan_get (self->plan, "study", "date_order");
  g_autofree guint8 *seen = g_new0 (guint8, tg_study_count_codes (self, TG_COLUMN_NEW_VALUE));
  g_autoptr (TgList) dated = NULL;
  guint votes[TG_DATE_ORDER_MDY + 1] = { 0 };

  if (given != NULL)
    return g_str_equal (given, "dmy")   ? TG_DATE_ORDER_DMY
           : g_str_equal (given, "mdy") ? TG_DATE_ORDER_MDY
                                        : TG_DATE_ORDER_YMD;
  dated = tg_study_dup_fields (self, DATE_TRAITS);
  TG_FOR_EACH_FIELD (field, self, dated)
    TG_FOR_EACH_ROW (row, tg_study_get_history (self, *field))
      {
        const TgCode value = tg_study_get_code (self, row, TG_COLUMN_NEW_VALUE);

        if (!seen[value])
          votes[tg_value_prove_order (get_key (self, TG_COLUMN_NEW_VALUE, value))]++;
        seen[value] = TRUE;
      }
  if ((votes[TG_DATE_ORDER_DMY] > 0) == (votes[TG_DATE_ORDER_MDY] > 0))
    return TG_DATE_ORDER_UNKNOWN;
  return votes[TG_DATE_ORDER_DMY] > 0 ? TG_DATE_ORDER_DMY : TG_DATE_ORDER_MDY;
}

/* The keys of a stretch of fields. A form is given only where it may differ from the one before. */
typedef struct
{
  guint32 items[FIELDS_PER_STRETCH], forms[FIELDS_PER_STRETCH];
  guint length;
} Stretch;

typedef struct
{
  TgStudy *study;
  Stretch *stretches; /* By slot. */
  TgCode form;
} Numbering;

static void
read_stretch (guint index, guint slot, gpointer data)
{
  const Numbering *self = data;
  const TgFields *fields = self->study->fields;
  const TgVector *codes = self->study->events->codes;
  const guint first = index * FIELDS_PER_STRETCH;
  Stretch *stretch = &self->stretches[slot];
  guint n_forms = 0;

  stretch->length = MIN (FIELDS_PER_STRETCH, fields->n_fields - first);
  for (guint i = 0; i < stretch->length; i++)
    {
      stretch->items[i] = stretch->forms[n_forms] = fields->rows[fields->starts[first + i]];
      n_forms += fields->breaks[first + i] <= TG_LEVEL_FORM;
    }
  tg_vector_read (&codes[TG_COLUMN_ITEM], stretch->items, stretch->length, stretch->items);
  tg_vector_read (&codes[TG_COLUMN_FORM], stretch->forms, n_forms, stretch->forms);
}

static gboolean
number_stretch (guint index, guint slot, gpointer data)
{
  Numbering *self = data;
  Stretch *stretch = &self->stretches[slot];
  const guint8 *breaks = self->study->fields->breaks + (gsize) index * FIELDS_PER_STRETCH;
  const guint32 *forms = stretch->forms;
  TgCode form = self->form;

  for (guint i = 0; i < stretch->length; i++)
    {
      if (breaks[i] <= TG_LEVEL_FORM)
        form = *forms++;
      stretch->items[i] = take_item (self->study, form, stretch->items[i]);
    }
  self->form = form;
  tg_vector_append_all (&self->study->field_items, stretch->items, stretch->length);
  return TRUE;
}

static void
find_field_items (TgStudy *self)
{
  const guint n_stretches = (self->fields->n_fields + FIELDS_PER_STRETCH - 1) / FIELDS_PER_STRETCH;
  g_autofree Stretch *stretches = g_new (Stretch, MIN (n_stretches, tg_parallel_count_slots ()));

  tg_vector_reserve (&self->field_items, self->fields->n_fields, 0);
  tg_parallel_in_order (n_stretches, read_stretch, number_stretch,
                        &(Numbering){ .study = self, .stretches = stretches });
}

void
tg_study_read_items (TgStudy *self)
{
  self->index->first_items = tg_study_new_code_table (self, TG_COLUMN_ITEM);
  find_field_items (self);

  for (gsize i = 0; i < G_N_ELEMENTS (lists); i++)
    {
      g_auto (GStrv) patterns =
          tg_plan_dup_list_or_default (self->plan, lists[i].section, lists[i].key);

      TG_FOR_EACH (TgItem, item, self->items)
        if (patterns[0] != NULL
            && (g_str_equal (lists[i].section, "forms")
                    ? tg_item_matches (NULL, get_key (self, TG_COLUMN_FORM, item->form), patterns)
                    : tg_study_item_matches (self, item, patterns)))
          {
            item->traits |= lists[i].trait;
            self->traits |= lists[i].trait;
          }
    }
  mark_derived (self);
  unmark_statuses (self);
  self->date_order = find_date_order (self);
}

TgTraits
tg_study_get_traits (const TgStudy *self, TgRow row)
{
  const guint32 index = find_item (self, tg_study_get_code (self, row, TG_COLUMN_FORM),
                                   tg_study_get_code (self, row, TG_COLUMN_ITEM));

  return g_array_index (self->items, TgItem, index).traits;
}

TgList *
tg_study_dup_fields (const TgStudy *self, TgTraits traits)
{
  g_autofree guint8 *is_wanted = g_new0 (guint8, self->items->len + 1);
  TgList *fields = tg_list_new ();
  gboolean has_any = FALSE;

  for (guint i = 0; i < self->items->len; i++)
    has_any |= is_wanted[i] = (g_array_index (self->items, TgItem, i).traits & traits) != 0;
  if (has_any)
    TG_FOR_EACH_MATCH (field, &self->field_items, is_wanted)
      tg_list_add (fields, guint32, field);
  return fields;
}

/* In three steps, since each gives the place of the next. */
gboolean
tg_study_prefetch_fields (const TgStudy *self, const TgList *fields, const guint32 *at)
{
  const gsize step = 6;
  const gsize n_left = fields->len > 0 ? fields->len - (gsize) (at - (guint32 *) fields->data) : 0;

  if (n_left % 8192 == 0 && n_left > 0)
    tg_study_release_passed (self);
  if (n_left > 3 * step)
    {
      const TgRows history = tg_study_get_history (self, at[step]);

      __builtin_prefetch (&self->fields->starts[at[3 * step]]);
      tg_vector_prefetch (&self->field_items, at[3 * step]);
      __builtin_prefetch (&self->fields->rows[self->fields->starts[at[2 * step]]]);
      for (guint i = 0; i < MIN (tg_rows_count (history), step); i++)
        {
          tg_vector_prefetch (&self->events->types, history.begin[i]);
          tg_vector_prefetch (&self->events->codes[TG_COLUMN_NEW_VALUE], history.begin[i]);
        }
    }
  return n_left > 0;
}

TgRow
tg_study_find_value (const TgStudy *self, guint first_field, guint end_field, TgTraits trait)
{
  for (guint field = first_field; field < end_field; field++)
    if ((tg_study_get_item (self, field)->traits & trait) != 0
        && self->latest_values[field] != TG_ROW_NONE)
      return self->latest_values[field];
  return TG_ROW_NONE;
}
