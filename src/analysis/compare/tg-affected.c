#include "analysis/compare/tg-affected.h"

/* Lines with the same filter share one. */
typedef struct
{
  TgCode value; /* TG_CODE_NULL for any. */
  guint8 *has_subject;
  guint count;
  const char *names;
} Watch;

static const TgColumn keys[] = { TG_COLUMN_VISIT, TG_COLUMN_FORM, TG_COLUMN_GROUP, TG_COLUMN_ITEM };

typedef struct
{
  const TgStudy *study;
  GHashTable *watches;                   /* By filter. */
  GSList **by_code[G_N_ELEMENTS (keys)]; /* NULL for a column that nothing watches. */
  GSList *of_all;
} Watches;

static guint
count_codes (const TgStudy *study, TgColumn column)
{
  return tg_dictionary_get_size (tg_trail_get_dictionary (study->trail, column));
}

static TgCode
find_code (const TgStudy *study, TgColumn column, const char *text)
{
  return tg_dictionary_find (tg_trail_get_dictionary (study->trail, column), text);
}

static void
free_watch (gpointer watch)
{
  g_free (((Watch *) watch)->has_subject);
  g_free (watch);
}

static void
add_watch (Watches *self, const TgFilter *filter)
{
  const TgFilterTerm *key = filter->terms->len > 0 ? filter->terms->pdata[0] : NULL;
  const TgFilterTerm *value = filter->terms->len > 1 ? filter->terms->pdata[1] : NULL;
  Watch *watch = g_new0 (Watch, 1);

  watch->has_subject = g_new0 (guint8, count_codes (self->study, TG_COLUMN_SUBJECT));
  if (value != NULL)
    watch->value = find_code (self->study, value->column, value->values[0]);
  g_hash_table_insert (self->watches, (gpointer) filter, watch);
  if (key == NULL)
    self->of_all = g_slist_prepend (self->of_all, watch);
  for (gsize i = 0; key != NULL && i < G_N_ELEMENTS (keys); i++)
    for (GStrv text = key->values; keys[i] == key->column && *text != NULL; text++)
      {
        const TgCode code = find_code (self->study, keys[i], *text);

        if (code == TG_CODE_ABSENT)
          continue;
        if (self->by_code[i] == NULL)
          self->by_code[i] = g_new0 (GSList *, count_codes (self->study, keys[i]));
        self->by_code[i][code] = g_slist_prepend (self->by_code[i][code], watch);
      }
}

static inline void
notice (const TgStudy *study, const GSList *watches, TgRow row)
{
  for (; watches != NULL; watches = watches->next)
    {
      Watch *watch = watches->data;

      if (watch->value == TG_CODE_NULL
          || watch->value == tg_study_get_code (study, row, TG_COLUMN_NEW_VALUE))
        watch->has_subject[tg_study_get_code (study, row, TG_COLUMN_SUBJECT)] = TRUE;
    }
}

static void
name_subjects (TgSheet *sheet, Watch *watch)
{
  const TgDictionary *subjects = tg_trail_get_dictionary (sheet->study->trail, TG_COLUMN_SUBJECT);
  g_autoptr (GString) names = g_string_new (NULL);

  for (TgCode code = TG_CODE_EMPTY + 1; code < tg_dictionary_get_size (subjects); code++)
    if (watch->has_subject[code])
      {
        g_string_append (names, watch->count++ > 0 ? "; " : "");
        g_string_append (names, tg_dictionary_get (subjects, code));
      }
  watch->names = g_string_chunk_insert (sheet->strings, names->str);
}

void
tg_sheet_find_affected (TgSheet *self, const GArray *rows)
{
  const TgStudy *study = self->study;
  g_autoptr (GHashTable) by_filter = g_hash_table_new_full (NULL, NULL, NULL, free_watch);
  Watches watches = { .study = study, .watches = by_filter };

  TG_FOR_EACH (TgLine, line, self->lines)
    if (line->filter != NULL && !g_hash_table_contains (by_filter, line->filter))
      add_watch (&watches, line->filter);

  TG_FOR_EACH (TgRow, row, rows)
    if (tg_event_type_is_value (tg_events_get_type (study->events, *row)))
      {
        notice (study, watches.of_all, *row);
        for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
          if (watches.by_code[i] != NULL)
            notice (study, watches.by_code[i][tg_study_get_code (study, *row, keys[i])], *row);
      }

  TG_FOR_EACH (TgLine, line, self->lines)
    if (line->filter != NULL)
      {
        Watch *watch = g_hash_table_lookup (by_filter, line->filter);

        if (watch->names == NULL)
          name_subjects (self, watch);
        line->count = watch->count;
        line->subjects = watch->names;
      }

  g_slist_free (watches.of_all);
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      for (TgCode code = 0; watches.by_code[i] != NULL && code < count_codes (study, keys[i]);
           code++)
        g_slist_free (watches.by_code[i][code]);
      g_free (watches.by_code[i]);
    }
}
