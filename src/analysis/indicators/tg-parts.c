#include "analysis/indicators/tg-parts.h"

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

static void
part_fields (gpointer data)
{
  const Parting *self = data;

  tg_selection_part_fields (self->selection, self->by, self->parts);
}

static void
part_observations (TgIndicatorId id, gpointer data)
{
  const Parting *self = data;

  if (self->parts[id] == NULL)
    return;
  tg_selection_part_observations (self->selection, id, self->by, self->parts[id]);
  self->parts[id] = merge (self->parts[id]);
}

void
tg_selection_dup_parts (const TgSelection *self, TgSplit by, GArray *parts[TG_N_INDICATORS])
{
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    parts[id] = tg_selection_get_lack (self, id, by) == NULL
                    ? g_array_new (FALSE, FALSE, sizeof (TgPart))
                    : NULL;
  tg_selection_share_out (self, part_fields, part_observations, &(Parting){ self, by, parts });
}
