/* A record's own events come before the fields in it. Each open record therefore merges its events
 * with those around it once, and every field inside reads the result. */
#include "store/tg-enclosure.h"

#include "core/tg-list.h"
#include "store/tg-nesting.h"
#include "store/tg-transition.h"

/* A stretch of the stack. */
typedef struct
{
  guint begin, end;
  gboolean deletes;
} Layer;

struct _TgEnclosure
{
  const TgTrail *trail;
  const TgEvents *events;
  const TgFields *fields;
  guint next_field;
  TgAround around;

  TgList stack;              /* TgRow */
  Layer layers[TG_N_LEVELS]; /* Of the record open at each level and those around it. */
  Layer outer;               /* Of the records around the present field. */
  gboolean is_record;        /* The present field is one, with a layer of its own. */
  TgList own;                /* TgRow, for scratch. */
  TgCode *arms;              /* By visit, the one that it lies in. NULL if none does. */

  GPtrArray *study_marks; /* By the site that they bind, TG_CODE_NULL for all: GArray or NULL. */
  guint n_sites;
  gboolean has_site_marks;
  TgCode site;
  GArray *bound;  /* TgRow: the study's marks that bind @site. */
  GArray *merged; /* TgRow: those and @outer. */
};

static GArray *
new_rows (void)
{
  return g_array_sized_new (FALSE, FALSE, sizeof (TgRow), 1);
}

static void
free_rows (gpointer rows)
{
  if (rows != NULL)
    g_array_unref (rows);
}

/* An event on an arm has it as its visit, and the design places the arm's visits in that one. */
static TgCode *
find_arms (const TgTrail *trail)
{
  const TgDictionary *visits = tg_trail_get_dictionary (trail, TG_COLUMN_VISIT);
  TgCode *arms = NULL;

  for (TgCode visit = TG_CODE_EMPTY + 1; visit < tg_dictionary_get_size (visits); visit++)
    {
      const GPtrArray *entries = tg_design_find_all (tg_trail_get_design (trail), TG_DESIGN_VISIT,
                                                     tg_dictionary_get (visits, visit));

      for (guint i = 0; i < entries->len; i++)
        {
          const TgDesignEntry *entry = entries->pdata[i];
          const TgCode arm = entry->parent != NULL && entry->study == NULL
                                 ? tg_dictionary_find (visits, entry->parent)
                                 : TG_CODE_ABSENT;

          if (arm == TG_CODE_ABSENT)
            continue;
          if (arms == NULL)
            arms = g_new0 (TgCode, tg_dictionary_get_size (visits));
          arms[visit] = arm;
        }
    }
  return arms;
}

TgEnclosure *
tg_enclosure_new (const TgTrail *trail)
{
  TgEnclosure *self = g_new (TgEnclosure, 1);

  *self = (TgEnclosure){
    .trail = trail,
    .events = tg_trail_get_events (trail),
    .fields = tg_trail_get_fields (trail),
    .arms = find_arms (trail),
    .study_marks = g_ptr_array_new_with_free_func (free_rows),
    .n_sites = tg_dictionary_get_size (tg_trail_get_dictionary (trail, TG_COLUMN_SITE)),
    .bound = new_rows (),
    .merged = new_rows (),
  };
  tg_list_extend (&self->stack, TgRow, 0);
  return self;
}

void
tg_enclosure_free (TgEnclosure *self)
{
  tg_list_clear (&self->stack);
  tg_list_clear (&self->own);
  g_free (self->arms);
  g_ptr_array_unref (self->study_marks);
  g_array_unref (self->bound);
  g_array_unref (self->merged);
  g_free (self);
}

static TgRows
get_outer_rows (const TgEnclosure *self)
{
  const TgRow *stack = self->stack.data;

  return (TgRows){ stack + self->outer.begin, stack + self->outer.end };
}

static TgRows
get_all (const GArray *rows)
{
  return rows != NULL
             ? (TgRows){ &g_array_index (rows, TgRow, 0), &g_array_index (rows, TgRow, rows->len) }
             : (TgRows){ NULL, NULL };
}

/* Each keeps its own order, which is its source's where that outranks the clock. */
static void
merge (TgRows a, TgRows b, TgRow *out)
{
  while (a.begin != a.end || b.begin != b.end)
    *out++ =
        b.begin == b.end || (a.begin != a.end && *a.begin < *b.begin) ? *a.begin++ : *b.begin++;
}

static void
set_merged (GArray *out, TgRows a, TgRows b)
{
  g_array_set_size (out, tg_rows_count (a) + tg_rows_count (b));
  merge (a, b, &g_array_index (out, TgRow, 0));
}

static gboolean
is_of_study (const TgEnclosure *self, guint field)
{
  return self->fields->breaks[field] == TG_LEVEL_STUDY
         && tg_events_get_level (self->events, self->fields->rows[self->fields->starts[field]])
                == TG_LEVEL_STUDY;
}

/* The study's own events are mostly logins. It can be marked, but not deleted. */
static void
open_study (TgEnclosure *self, guint field)
{
  self->has_site_marks = FALSE;
  self->site = TG_CODE_ABSENT;
  g_ptr_array_set_size (self->study_marks, 0);
  g_ptr_array_set_size (self->study_marks, (int) self->n_sites);
  if (!is_of_study (self, field))
    return;
  TG_FOR_EACH_ROW (row, tg_fields_get_history (self->fields, field))
    if (tg_events_get_transition (self->events, row)->mark != TG_STATUS_NONE)
      {
        const TgCode site = tg_events_get_code (self->events, row, TG_COLUMN_SITE);
        gpointer *marks = &self->study_marks->pdata[site];

        if (*marks == NULL)
          *marks = new_rows ();
        g_array_append_val (*marks, row);
        self->has_site_marks |= site != TG_CODE_NULL;
      }
}

static void
open_record (TgEnclosure *self, TgRows history)
{
  Layer layer = { self->stack.len, 0, self->outer.deletes };
  TgRow *own, *merged;
  guint n_own = 0;
  TgLevel level;

  self->own.len = 0;
  own = tg_list_extend (&self->own, TgRow, tg_rows_count (history));
  for (const TgRow *row = history.begin; row < history.end; row++)
    {
      const TgEffect effect = tg_events_get_transition (self->events, *row)->effect;

      layer.deletes |= effect == TG_EFFECT_DELETE || effect == TG_EFFECT_RESTORE;
      own[n_own] = *row;
      n_own += effect >= TG_EFFECT_DELETE;
    }
  level = n_own > 0 ? tg_events_get_level (self->events, *history.begin) : TG_LEVEL_STUDY;
  if (level == TG_LEVEL_STUDY)
    return;

  layer.end = layer.begin + self->outer.end - self->outer.begin + n_own;
  merged = tg_list_extend (&self->stack, TgRow, layer.end - layer.begin);
  merge (get_outer_rows (self), (TgRows){ own, own + n_own }, merged);
  for (; level < TG_N_LEVELS; level++)
    self->layers[level] = layer;
  self->is_record = self->around.is_new = TRUE;
}

/* Fields are ordered by group, so the groups around a nested one may lie anywhere in its form. */
static void
open_outer_groups (TgEnclosure *self, guint field)
{
  g_autoptr (GArray) groups = g_array_new (FALSE, FALSE, sizeof (guint));

  tg_trail_find_outer_groups (self->trail, field, groups);
  for (guint i = 0; i < groups->len; i++)
    {
      open_record (self, tg_fields_get_history (self->fields, g_array_index (groups, guint, i)));
      self->outer = self->layers[TG_LEVEL_GROUP];
    }
}

static void
open_arm (TgEnclosure *self, guint field)
{
  const TgRow row = self->fields->rows[self->fields->starts[field]];
  const TgCode arm = self->arms[tg_events_get_code (self->events, row, TG_COLUMN_VISIT)];
  guint of_arm;

  if (arm == TG_CODE_NULL || !tg_trail_find_visit (self->trail, row, arm, &of_arm))
    return;
  open_record (self, tg_fields_get_history (self->fields, of_arm));
  self->outer = self->layers[TG_LEVEL_VISIT];
}

static void
open_field (TgEnclosure *self, guint field)
{
  const TgFields *fields = self->fields;
  const TgLevel level = fields->breaks[field];
  const Layer outer = self->layers[level > TG_LEVEL_STUDY ? level - 1 : level];

  self->around.is_new |= self->is_record || outer.end != self->outer.end;
  self->is_record = FALSE;
  self->outer = outer;
  if (level == TG_LEVEL_ITEM)
    return;

  self->stack.len = outer.end;
  for (TgLevel inner = level; inner < TG_N_LEVELS; inner++)
    self->layers[inner] = outer;
  if (self->arms != NULL && level <= TG_LEVEL_VISIT)
    open_arm (self, field);
  if (self->events->flags.largest >= TG_FLAG_NESTED_GROUP)
    open_outer_groups (self, field);
  if (tg_events_get_code (self->events, fields->rows[fields->starts[field]], TG_COLUMN_ITEM)
      == TG_CODE_NULL)
    open_record (self, tg_fields_get_history (fields, field));
}

/* The last one that begins between the present field and @field, if any does. */
static void
open_skipped_study (TgEnclosure *self, guint field)
{
  const guint8 *breaks = self->fields->breaks, *last = NULL;

  for (const guint8 *at = breaks + self->next_field;
       (at = memchr (at, TG_LEVEL_STUDY, (gsize) (breaks + field - at))) != NULL; at++)
    last = at;
  if (last != NULL)
    open_study (self, (guint) (last - breaks));
}

/* Opens the field, and before it every record around it that is not open yet. */
static void
advance (TgEnclosure *self, guint field)
{
  const guint8 *breaks = self->fields->breaks;
  guint subject = field;

  while (subject > self->next_field && breaks[subject] > TG_LEVEL_SUBJECT)
    subject--;
  if (breaks[subject] == TG_LEVEL_STUDY)
    open_study (self, subject);
  else if (subject > self->next_field)
    open_skipped_study (self, subject);
  for (; subject <= field; subject++)
    open_field (self, subject);
  self->next_field = field + 1;
}

/* A field is at the site that its last event names. */
static TgCode
find_site (const TgEnclosure *self, guint field)
{
  TgRows history = tg_fields_get_history (self->fields, field);
  TgCode site = TG_CODE_NULL;

  while (site == TG_CODE_NULL && history.end > history.begin)
    site = tg_events_get_code (self->events, *--history.end, TG_COLUMN_SITE);
  return site;
}

const TgAround *
tg_enclosure_move (TgEnclosure *self, guint field)
{
  TgAround *around = &self->around;
  TgCode site;

  g_assert (field + 1 >= self->next_field);
  around->is_new = FALSE;
  if (field < self->next_field)
    return around;

  /* Most fields are the next item of the same record. */
  if (field == self->next_field && self->fields->breaks[field] == TG_LEVEL_ITEM && !self->is_record)
    self->next_field++;
  else
    advance (self, field);
  around->is_study = self->fields->breaks[field] == TG_LEVEL_STUDY && is_of_study (self, field);

  site = self->has_site_marks ? find_site (self, field) : TG_CODE_NULL;
  if (site != self->site)
    {
      set_merged (self->bound, get_all (self->study_marks->pdata[TG_CODE_NULL]),
                  get_all (site != TG_CODE_NULL ? self->study_marks->pdata[site] : NULL));
      self->site = site;
      around->is_new = TRUE;
    }
  if (!around->is_new)
    return around;

  around->rows = get_outer_rows (self);
  around->deletes = self->outer.deletes;
  if (self->bound->len > 0)
    {
      set_merged (self->merged, get_all (self->bound), around->rows);
      around->rows = get_all (self->merged);
    }
  return around;
}
