#include "store/tg-courses.h"

#include "core/tg-list.h"

#define FIRST_SLOTS 1024

/* How many runs ahead each step of a look-up is asked for. */
#define AHEAD 8

typedef struct
{
  guint32 hash;
  guint32 course; /* 0 while it is empty. */
} Slot;

struct _TgCourses
{
  TgVector by_row;
  TgList starts, steps; /* As in TgStatuses. */
  Slot *slots;          /* A hash table. */
  guint n_slots;
};

TgCourses *
tg_courses_new (guint n_rows)
{
  TgCourses *self = g_new0 (TgCourses, 1);

  tg_vector_init (&self->by_row, n_rows, G_MAXUINT16);
  tg_list_extend (&self->starts, guint32, 2);
  tg_list_extend (&self->steps, TgStatusStep, 0);
  return self;
}

static Slot *
get_slot (const TgCourses *self, guint32 hash)
{
  return &self->slots[hash & (self->n_slots - 1)];
}

/* For @count more courses. */
static void
make_room (TgCourses *self, guint count)
{
  tg_auto_array Slot *old = NULL;
  const guint n_old = self->n_slots;
  const gsize needed = 2 * ((gsize) self->starts.len + count);

  if (needed <= n_old)
    return;
  old = self->slots;
  for (self->n_slots = MAX (FIRST_SLOTS, n_old); self->n_slots < needed;)
    self->n_slots *= 2;
  self->slots = tg_array_new (Slot, self->n_slots);
  for (guint i = 0; i < n_old; i++)
    if (old[i].course != 0)
      {
        guint32 at = old[i].hash;

        while (get_slot (self, at)->course != 0)
          at++;
        *get_slot (self, at) = old[i];
      }
}

static guint32
intern_course (TgCourses *self, const TgCourseRun *run, const TgStatusStep *steps)
{
  const guint32 *starts = self->starts.data;
  TgStatusStep *copy;
  Slot *slot;

  for (guint32 at = run->hash; (slot = get_slot (self, at))->course != 0; at++)
    if (slot->hash == run->hash && starts[slot->course + 1] - starts[slot->course] == run->n_steps
        && tg_status_steps_equal (&g_array_index (&self->steps, TgStatusStep, starts[slot->course]),
                                  steps, run->n_steps))
      return slot->course;

  /* Member by member, so that the bytes between them stay zero in the index. */
  copy = tg_list_extend (&self->steps, TgStatusStep, run->n_steps);
  for (guint i = 0; i < run->n_steps; i++)
    {
      copy[i].day = steps[i].day;
      copy[i].set = steps[i].set;
    }
  *slot = (Slot){ run->hash, self->starts.len - 1 };
  tg_list_add (&self->starts, guint32, self->steps.len);
  return slot->course;
}

void
tg_courses_add (TgCourses *self, const TgCourseRun *runs, guint n_runs, const TgStatusStep *steps)
{
  make_room (self, n_runs);
  for (guint i = 0; i < n_runs; i++)
    {
      const guint32 *starts = self->starts.data;
      const TgCourseRun *near = &runs[MIN (i + AHEAD, n_runs - 1)];
      guint32 course;

      __builtin_prefetch (get_slot (self, runs[MIN (i + 3 * AHEAD, n_runs - 1)].hash));
      __builtin_prefetch (
          &starts[get_slot (self, runs[MIN (i + 2 * AHEAD, n_runs - 1)].hash)->course]);
      __builtin_prefetch (
          &g_array_index (&self->steps, TgStatusStep, starts[get_slot (self, near->hash)->course]));
      for (guint j = 0; j < MIN (tg_rows_count (near->rows), AHEAD); j++)
        tg_vector_prefetch (&self->by_row, near->rows.begin[j]);
      if (runs[i].n_steps == 0)
        continue;
      course = intern_course (self, &runs[i], steps + runs[i].first_step);
      TG_FOR_EACH_ROW (row, runs[i].rows)
        tg_vector_set (&self->by_row, row, course);
    }
}

TgStatuses *
tg_courses_finish (TgCourses *self)
{
  TgStatuses *statuses = g_new0 (TgStatuses, 1);

  statuses->courses = self->by_row;
  statuses->n_courses = self->starts.len - 1;
  statuses->starts = self->starts.data;
  statuses->steps = self->steps.data;
  tg_array_unref (self->slots);
  g_free (self);
  return statuses;
}
