#include "report/profiles/tg-profile.h"

#include "case/queue/tg-queue-view.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "report/charts/tg-chart.h"
#include "study/tg-census.h"

static int
compare_subjects (gconstpointer a, gconstpointer b, gpointer study)
{
  return tg_text_compare_natural (
      tg_study_find_name (study, TG_COLUMN_SUBJECT, (*(const TgSubject *const *) a)->key).label,
      tg_study_find_name (study, TG_COLUMN_SUBJECT, (*(const TgSubject *const *) b)->key).label);
}

static void
find_subjects (TgProfile *self)
{
  const TgStudy *study = self->study;

  TG_FOR_EACH (TgSubject, subject, study->subjects)
    {
      const char *key = self->name.column == TG_COLUMN_SITE
                            ? study->site_keys->pdata[subject->site_number]
                            : subject->key;

      if (g_strcmp0 (key, self->name.key) == 0
          && tg_study_admits (study, self->scope, TG_COLUMN_SUBJECT, subject->key))
        g_ptr_array_add (self->subjects, subject);
    }
  g_ptr_array_sort_with_data (self->subjects, compare_subjects, (gpointer) study);
}

/* Where only a dataset names the site, its events are those of its subjects. */
static void
narrow_scope (TgProfile *self)
{
  const TgName name = self->name;
  g_autoptr (GPtrArray) logged = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  if (name.column == TG_COLUMN_SITE
      && tg_study_find_key (self->study, TG_COLUMN_SITE, name.key) == TG_CODE_ABSENT)
    for (guint i = 0; i < self->subjects->len; i++)
      if (((const TgSubject *) self->subjects->pdata[i])->key_row != TG_ROW_NONE)
        g_ptr_array_add (logged, (gpointer) ((const TgSubject *) self->subjects->pdata[i])->key);
  if (logged->len > 0)
    tg_filter_keep_values (self->scope, TG_COLUMN_SUBJECT, (const char *const *) logged->pdata);
  else
    tg_filter_keep_values (self->scope, name.column, (const char *const[]){ name.key, NULL });
}

/* Those with one of its events, and those that name it, as an idle account's does. */
static void
find_findings (TgProfile *self, const TgFilter *within)
{
  const TgQueue *queue = tg_snapshot_get_queue (self->snapshot);
  g_autoptr (GPtrArray) all = tg_queue_list_in_scope (queue, within);
  g_autoptr (GPtrArray) touching = tg_queue_list_in_scope (queue, self->scope);
  g_autoptr (GHashTable) touches = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < touching->len; i++)
    g_hash_table_add (touches, touching->pdata[i]);
  for (guint i = 0; i < all->len; i++)
    {
      const TgQueueItem *item = all->pdata[i];

      if (item->status != TG_FINDING_LAPSED
          && (g_hash_table_contains (touches, item)
              || g_strcmp0 (
                     tg_finding_get_text (item->finding, self->study->trail, self->name.column),
                     self->name.key)
                     == 0))
        g_ptr_array_add (self->findings, (gpointer) item);
    }
}

TgProfile *
tg_profile_new (TgSnapshot *snapshot, TgColumn column, const char *text, const TgFilter *within,
                GError **error)
{
  const TgStudy *study = tg_snapshot_get_study (snapshot);
  const TgName name = tg_study_find_name (study, column, text);
  g_autoptr (TgFilter) outer = within != NULL ? tg_filter_copy (within) : tg_filter_new ();
  TgProfile *self;

  if (name.key == NULL)
    {
      tg_fail (error, TG_ERROR_NOT_FOUND,
               tg_snapshot_get_viewer (snapshot)->sites != NULL
                   ? _ ("Nothing that you may see of this case names “%s”.")
                   : _ ("No event or table of this case names “%s”."),
               text);
      return NULL;
    }

  self = g_atomic_rc_box_new0 (TgProfile);
  *self = (TgProfile){ tg_snapshot_ref (snapshot),
                       study,
                       name,
                       tg_filter_copy (outer),
                       .subjects = g_ptr_array_new (),
                       .findings = g_ptr_array_new () };
  if (column != TG_COLUMN_USER)
    find_subjects (self);
  narrow_scope (self);
  self->rows = tg_trail_select (study->trail, self->scope, NULL);
  TG_FOR_EACH (const TgRow, row, self->rows)
    self->by_type[tg_events_get_type (study->events, *row)]++;
  find_findings (self, outer);
  return self;
}

static void
clear (gpointer data)
{
  TgProfile *self = data;

  g_ptr_array_unref (self->findings);
  g_ptr_array_unref (self->subjects);
  g_array_unref (self->rows);
  tg_filter_free (self->scope);
  tg_snapshot_unref (self->snapshot);
}

void
tg_profile_unref (TgProfile *self)
{
  g_atomic_rc_box_release_full (self, clear);
}

gboolean
tg_profile_has_row (const TgProfile *self, TgRow row)
{
  return g_array_binary_search (self->rows, &row, tg_row_compare, NULL);
}

TgFilter *
tg_profile_dup_scope_of (const TgProfile *self, TgEventType type, TgEventType other)
{
  TgFilter *scope = tg_filter_copy (self->scope);

  tg_filter_keep_values (
      scope, TG_COLUMN_TYPE,
      (const char *const[]){ tg_event_type_get_name (type),
                             other != type ? tg_event_type_get_name (other) : NULL, NULL });
  return scope;
}

GPtrArray *
tg_profile_list_episodes (const TgProfile *self, guint *n_waiting)
{
  g_autoptr (GPtrArray) waiting = g_ptr_array_new ();
  g_autoptr (GPtrArray) all = tg_queue_list_episodes (self->findings);
  GPtrArray *episodes;

  for (guint i = 0; i < self->findings->len; i++)
    if (tg_queue_item_is_waiting (self->findings->pdata[i]))
      g_ptr_array_add (waiting, self->findings->pdata[i]);
  episodes = tg_queue_list_episodes (waiting);
  *n_waiting = episodes->len;

  /* Both are in order of risk. */
  for (guint i = 0, next = 0; i < all->len; i++)
    if (next < *n_waiting && all->pdata[i] == episodes->pdata[next])
      next++;
    else
      g_ptr_array_add (episodes, all->pdata[i]);
  return episodes;
}

static int
compare_due_dates (gconstpointer a, gconstpointer b)
{
  const char *first = (*(const TgQueueItem *const *) a)->decision->capa.fields[TG_CAPA_DUE];
  const char *second = (*(const TgQueueItem *const *) b)->decision->capa.fields[TG_CAPA_DUE];

  return strcmp (first != NULL ? first : "~", second != NULL ? second : "~");
}

GPtrArray *
tg_profile_list_open_actions (const TgProfile *self)
{
  GPtrArray *items = g_ptr_array_new ();

  for (guint i = 0; i < self->findings->len; i++)
    {
      const TgQueueItem *item = self->findings->pdata[i];

      if (item->decision != NULL && tg_decision_has_open_actions (item->decision))
        g_ptr_array_add (items, (gpointer) item);
    }
  g_ptr_array_sort (items, compare_due_dates);
  return items;
}

GArray *
tg_profile_list_open_queries (const TgProfile *self)
{
  GArray *open = g_array_new (FALSE, FALSE, sizeof (TgRow));

  TG_FOR_EACH (const TgQuerySpan, query, self->study->queries)
    if (query->closed == TG_ROW_NONE && tg_profile_has_row (self, query->opened))
      g_array_append_val (open, query->opened);
  g_array_sort (open, tg_row_compare);
  return open;
}

gboolean
tg_profile_is_limited (const TgProfile *self)
{
  return tg_snapshot_get_viewer (self->snapshot)->sites != NULL;
}
