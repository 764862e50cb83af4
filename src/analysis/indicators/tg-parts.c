#include "analysis/indicators/tg-parts.h"

#include "core/tg-parallel.h"

static int
compare_parts (gconstpointer a, gconstpointer b)
{
  const TgPart *first = a, *second = b;

  if (first->group != second->group)
    return first->group < second->group ? -1 : 1;
  return (first->unit > second->unit) - (first->unit < second->unit);
}

void
tg_parts_add (GArray *parts, TgPart part)
{
  TgPart *last = parts->len > 0 ? &g_array_index (parts, TgPart, parts->len - 1) : NULL;

  if (last != NULL && compare_parts (last, &part) == 0)
    last->ratio = (TgRatio){ last->ratio.y + part.ratio.y, last->ratio.n + part.ratio.n };
  else
    g_array_append_val (parts, part);
}

/* Takes @parts. */
static GArray *
merge (GArray *parts)
{
  GArray *merged = g_array_new (FALSE, FALSE, sizeof (TgPart));

  g_array_sort (parts, compare_parts);
  TG_FOR_EACH (const TgPart, part, parts)
    tg_parts_add (merged, *part);
  g_array_unref (parts);
  return merged;
}

typedef struct
{
  const TgSelection *selection;
  TgSplit by;
  GArray **parts;
} Parting;

/* The first task takes all the indicators that count fields, and each of the rest one other. */
static void
run_task (guint task, guint end, guint worker, gpointer data)
{
  const Parting *self = data;
  const TgMeasure *measure = task > 0 ? &self->selection->measures->measures[task - 1] : NULL;

  if (measure == NULL)
    tg_selection_part_fields (self->selection, self->by, self->parts);
  else if (measure->basis != TG_BASIS_FIELDS && self->parts[task - 1] != NULL)
    {
      tg_selection_part_observations (self->selection, task - 1, self->by, self->parts[task - 1]);
      tg_array_release (measure->observations->data);
      self->parts[task - 1] = merge (self->parts[task - 1]);
    }
}

void
tg_selection_dup_parts (const TgSelection *self, TgSplit by, GArray *parts[TG_N_INDICATORS])
{
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    parts[id] = tg_selection_get_lack (self, id, by) == NULL
                    ? g_array_new (FALSE, FALSE, sizeof (TgPart))
                    : NULL;
  tg_parallel_for (TG_N_INDICATORS + 1, 1, run_task, &(Parting){ self, by, parts });
}
