#include "report/profiles/tg-visit-list.h"

#include "core/tg-i18n.h"
#include "report/profiles/tg-profile-words.h"

typedef struct
{
  const TgProfile *site;
  const TgStudy *study;
  GArray *lines;
  GHashTable *edits;   /* By row, one more than the index of its line. */
  GHashTable *forms;   /* The same by form, for entries. */
  GHashTable *entries; /* The rows that such lines have counted. */
} Builder;

static void
clear_line (gpointer line)
{
  g_ptr_array_unref (((TgVisitLine *) line)->findings);
}

static guint32
find_form (const TgStudy *study, const TgSubject *subject, guint32 field)
{
  for (guint32 i = subject->first_form; i < subject->end_form; i++)
    if (field >= g_array_index (study->forms, TgForm, i).first_field
        && field < g_array_index (study->forms, TgForm, i).end_field)
      return i;
  return TG_INDEX_NONE;
}

/* A visit goes by its date, else by its first entry; a form by its first entry. */
static void
place_line (const TgStudy *study, TgVisitLine *line, const char *visit_key)
{
  const TgSubject *subject = tg_study_get_subject (study, line->subject_index);
  const TgVisit *visit;

  line->field = line->row != TG_ROW_NONE ? tg_trail_find_field (study->trail, line->row) : 0;
  line->form = line->row != TG_ROW_NONE ? find_form (study, subject, line->field) : TG_INDEX_NONE;
  if (line->form != TG_INDEX_NONE)
    {
      line->form_start = g_array_index (study->forms, TgForm, line->form).first_value;
      visit = tg_study_get_form_visit (study, &g_array_index (study->forms, TgForm, line->form));
    }
  else
    visit = visit_key != NULL ? tg_study_find_visit (study, subject, visit_key) : NULL;
  line->visit = visit != NULL ? (guint32) (visit - &g_array_index (subject->visits, TgVisit, 0))
                              : TG_INDEX_NONE;
  line->visit_day = visit == NULL ? TG_DAY_NONE
                    : visit->date.day != TG_DAY_NONE
                        ? visit->date.day
                        : tg_study_get_day (study, MIN (visit->first_staff_entry, visit->key_row));
}

static TgVisitLine
make_line (const Builder *self, TgVisitLineKind kind, guint32 subject, TgRow row, const char *visit)
{
  TgVisitLine line = { kind,
                       tg_study_find_name (self->study, TG_COLUMN_SUBJECT,
                                           tg_study_get_subject (self->study, subject)->key),
                       self->site->name.key, row, .subject_index = subject };

  place_line (self->study, &line,
              row != TG_ROW_NONE ? tg_trail_get_text (self->study->trail, row, TG_COLUMN_VISIT)
                                 : visit);
  return line;
}

/* The line that @index has for @key; else @line, which it then has. @index may be NULL. */
static TgVisitLine *
take_line (Builder *self, GHashTable *index, guint key, TgVisitLine line, const TgQueueItem *item)
{
  guint number =
      index != NULL ? GPOINTER_TO_UINT (g_hash_table_lookup (index, GUINT_TO_POINTER (key))) : 0;
  TgVisitLine *taken;

  if (number == 0)
    {
      line.findings = g_ptr_array_new ();
      number = g_array_append_val (self->lines, line)->len;
      if (index != NULL)
        g_hash_table_insert (index, GUINT_TO_POINTER (key), GUINT_TO_POINTER (number));
    }
  taken = &g_array_index (self->lines, TgVisitLine, number - 1);
  if (item != NULL && !g_ptr_array_find (taken->findings, item, NULL))
    g_ptr_array_add (taken->findings, (gpointer) item);
  return taken;
}

/* TG_INDEX_NONE for an event of another site, or of no subject. */
static guint32
find_subject (const Builder *self, TgRow row)
{
  return tg_profile_has_row (self->site, row) ? tg_study_get_row_subject (self->study, row)
                                              : TG_INDEX_NONE;
}

/* Each returns whether the finding has any. */
static gboolean
add_edits (Builder *self, const TgQueueItem *item)
{
  gboolean has_any = FALSE;

  TG_FOR_EACH (const TgRow, row, item->finding->rows)
    if (tg_event_type_is_edit (tg_events_get_type (self->study->events, *row))
        && find_subject (self, *row) != TG_INDEX_NONE)
      {
        take_line (self, self->edits, *row,
                   make_line (self, TG_VISIT_EDIT, find_subject (self, *row), *row, NULL), item);
        has_any = TRUE;
      }
  return has_any;
}

static gboolean
add_entries (Builder *self, const TgQueueItem *item)
{
  gboolean has_any = FALSE;

  TG_FOR_EACH (const TgRow, row, item->finding->rows)
    if (tg_events_get_type (self->study->events, *row) == TG_EVENT_ITEM_VALUE_ENTERED
        && find_subject (self, *row) != TG_INDEX_NONE)
      {
        const TgVisitLine made =
            make_line (self, TG_VISIT_ENTRIES, find_subject (self, *row), *row, NULL);
        TgVisitLine *line = made.form != TG_INDEX_NONE
                                ? take_line (self, self->forms, made.form, made, item)
                                : take_line (self, self->edits, *row, made, item);

        line->n_entries += (guint) g_hash_table_add (self->entries, GUINT_TO_POINTER (*row));
        has_any = TRUE;
      }
  return has_any;
}

static gboolean
add_finding (Builder *self, const TgQueueItem *item)
{
  const TgStudy *study = self->study;
  const TgFinding *finding = item->finding;
  const char *key = tg_finding_get_text (finding, study->trail, TG_COLUMN_SUBJECT);
  const gboolean has_row = key != NULL && finding->key_row != TG_ROW_NONE
                           && find_subject (self, finding->key_row) != TG_INDEX_NONE;
  const guint32 subject =
      has_row ? find_subject (self, finding->key_row) : tg_study_find_subject (study, key);

  if (!has_row
      && !g_ptr_array_find (self->site->subjects, tg_study_get_subject (study, subject), NULL))
    return FALSE;
  take_line (self, NULL, 0,
             make_line (self, TG_VISIT_FINDING, subject, has_row ? finding->key_row : TG_ROW_NONE,
                        tg_finding_get_text (finding, study->trail, TG_COLUMN_VISIT)),
             item);
  return TRUE;
}

static int
compare_lines (gconstpointer a, gconstpointer b)
{
  const TgVisitLine *first = a, *second = b;
  const gint64 keys[][2] = {
    { first->subject_index, second->subject_index },
    { first->visit_day, second->visit_day },
    { first->visit, second->visit },
    { first->form_start, second->form_start },
    { first->form, second->form },
    { first->field, second->field },
    { first->row, second->row },
  };
  const int by_name = first->subject_index != second->subject_index
                          ? tg_text_compare_natural (first->subject.label, second->subject.label)
                          : 0;

  for (gsize i = 0; by_name == 0 && i < G_N_ELEMENTS (keys); i++)
    if (keys[i][0] != keys[i][1])
      return keys[i][0] < keys[i][1] ? -1 : 1;
  return by_name;
}

TgVisitList *
tg_visit_list_new (TgSnapshot *snapshot)
{
  TgVisitList *self = g_atomic_rc_box_new0 (TgVisitList);

  self->snapshot = tg_snapshot_ref (snapshot);
  self->lines = g_array_new (FALSE, FALSE, sizeof (TgVisitLine));
  g_array_set_clear_func (self->lines, clear_line);
  return self;
}

void
tg_visit_list_add_site (TgVisitList *self, const TgProfile *site)
{
  g_autoptr (GArray) lines = g_array_new (FALSE, FALSE, sizeof (TgVisitLine));
  g_autoptr (GArray) queries = tg_profile_list_open_queries (site);
  g_autoptr (GHashTable) edits = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) forms = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) entries = g_hash_table_new (NULL, NULL);
  Builder builder = { site, site->study, lines, edits, forms, entries };

  for (guint i = 0; i < site->findings->len; i++)
    {
      const TgQueueItem *item = site->findings->pdata[i];

      if (tg_queue_item_is_waiting (item)
          || (item->decision != NULL && tg_decision_has_open_actions (item->decision)))
        self->n_left_out += !add_edits (&builder, item)
                            && (item->episode->kind != TG_EPISODE_ACT
                                || !(add_finding (&builder, item) || add_entries (&builder, item)));
    }
  TG_FOR_EACH (const TgRow, row, queries)
    if (find_subject (&builder, *row) != TG_INDEX_NONE)
      take_line (&builder, NULL, 0,
                 make_line (&builder, TG_VISIT_QUERY, find_subject (&builder, *row), *row, NULL),
                 NULL);
  g_array_sort (lines, compare_lines);
  for (guint i = 0; i < lines->len; i++)
    self->n_subjects += i == 0
                        || g_array_index (lines, TgVisitLine, i).subject_index
                               != g_array_index (lines, TgVisitLine, i - 1).subject_index;
  g_array_append_vals (self->lines, lines->data, lines->len);
}

static void
clear_list (gpointer data)
{
  g_array_unref (((TgVisitList *) data)->lines);
  tg_snapshot_unref (((TgVisitList *) data)->snapshot);
}

void
tg_visit_list_unref (TgVisitList *self)
{
  g_atomic_rc_box_release_full (self, clear_list);
}

char *
tg_visit_list_summarize (const TgVisitList *self)
{
  const guint n_lines = self->lines->len;
  g_autofree char *lines = tg_text_with_count (ngettext ("%s line", "%s lines", n_lines), n_lines);
  g_autofree char *subjects = tg_text_with_count (
      ngettext ("%s subject", "%s subjects", self->n_subjects), self->n_subjects);
  g_autofree char *rest =
      tg_text_with_count (ngettext ("%s other finding is open. It is about a habit or the site as "
                                    "a whole, so discuss it with the staff.",
                                    "%s other findings are open. They are about habits or the site "
                                    "as a whole, so discuss them with the staff.",
                                    self->n_left_out),
                          self->n_left_out);
  /* Translators: "12 lines", and "3 subjects". */
  g_autofree char *extent =
      g_strdup_printf (_ ("%s to check against the source, for %s."), lines, subjects);

  return g_strjoin (
      " ", n_lines > 0 ? extent : _ ("No open finding or query points to a subject’s data."),
      self->n_left_out > 0 ? rest : NULL, NULL);
}
