/* Counts fields and values. Most fields have one value event, and its bits say all; the few with
 * several are walked, so that each counts once in a group. */
#include "analysis/indicators/tg-parts.h"

#define BLOCK 1024

/* Marks a row as the first of its field in its group, as TG_ROW_SOLE does. */
#define NEW_FIELD TG_ROW_SOLE

guint
tg_rows_count_until (const TgEvents *events, const TgRow *rows, guint n_rows, TgTime time)
{
  guint low = 0;

  for (guint high = n_rows; low < high;)
    {
      const guint middle = low + (high - low) / 2;

      if (events->times[rows != NULL ? rows[middle] : middle] <= time)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

/* @fresh says which of being written, changed and deleted the field is new to. */
static void
count_field (TgFieldCounts *counts, guint bits, guint fresh)
{
  const guint is_new = (fresh & NEW_FIELD) != 0;
  const guint is_changed = (fresh & TG_ROW_CHANGE) != 0;
  const guint is_critical = (bits & TG_ROW_CRITICAL) != 0;

  counts->of[TG_COUNT_FIELDS] += is_new;
  counts->of[TG_COUNT_CHANGED] += is_changed;
  counts->of[TG_COUNT_DELETED] += (fresh & TG_ROW_DELETION) != 0;
  counts->of[TG_COUNT_VERIFIED] += is_new && (bits & TG_ROW_VERIFIED) != 0;
  counts->of[TG_COUNT_CRITICAL] += is_new && is_critical;
  counts->of[TG_COUNT_CRITICAL_CHANGED] += is_changed && is_critical;
}

static void
tabulate_bits (TgFieldCounts *additions)
{
  for (guint bits = 0; bits <= G_MAXUINT8; bits++)
    {
      count_field (&additions[bits], bits, (bits & TG_ROW_SOLE) != 0 ? bits : 0);
      additions[bits].of[TG_COUNT_CHANGES] = (bits & TG_ROW_CHANGE) != 0;
      additions[bits].of[TG_COUNT_QUERIES] = (bits & TG_ROW_QUERY) != 0;
      additions[bits].of[TG_COUNT_TIMED] = (bits & TG_ROW_TIMED) != 0;
      additions[bits].of[TG_COUNT_NIGHT] = (bits & TG_ROW_NIGHT) != 0;
    }
}

static inline void
add_counts (TgFieldCounts *restrict sum, const TgFieldCounts *restrict addition)
{
  for (guint i = 0; i < TG_N_COUNTS; i++)
    sum->of[i] += addition->of[i];
}

static void
count_rows (const TgSelection *self, TgSplit split, guint begin, guint end, TgFieldCounts *counts)
{
  TgFieldCounts additions[G_MAXUINT8 + 1] = { 0 };
  guint32 groups[BLOCK];

  tabulate_bits (additions);
  for (; begin < end; begin += BLOCK)
    {
      const guint length = MIN (BLOCK, end - begin);
      const guint8 *bits = self->counted_bits + begin;

      tg_split_read_rows (split, self->measures, self->counted + begin, length, groups);
      for (guint i = 0; i < length; i++)
        add_counts (&counts[groups[i]], &additions[bits[i]]);
    }
}

static void
count_rewritten (const TgSelection *self, TgSplit split, TgRow begin, TgRow end,
                 TgFieldCounts *counts)
{
  const guint n_groups = tg_split_count_groups (split, self->measures);
  g_autofree guint32 *last_fields = g_new0 (guint32, n_groups);
  g_autofree guint8 *seen = g_new0 (guint8, n_groups);
  guint32 field = 1;

  TG_FOR_EACH (const TgRow, row, self->measures->rewritten)
    {
      guint32 group;
      guint bits;

      field += *row == TG_ROW_NONE;
      if (*row < begin || *row >= end || !tg_selection_has_row (self, *row))
        continue;
      tg_split_read_rows (split, self->measures, row, 1, &group);
      bits = tg_selection_get_bits (self, *row) | NEW_FIELD;
      if (last_fields[group] != field)
        seen[group] = 0;
      count_field (&counts[group], bits, bits & ~(guint) seen[group]);
      last_fields[group] = field;
      seen[group] |= (guint8) bits;
    }
}

static guint
count_before (const TgEvents *events, const TgRow *rows, guint n_rows, TgTime time)
{
  return time > G_MININT64 ? tg_rows_count_until (events, rows, n_rows, time - 1) : 0;
}

TgFieldCounts *
tg_selection_count_fields (const TgSelection *self, TgSplit split, TgSpan span)
{
  const TgEvents *events = self->measures->study->events;
  TgFieldCounts *counts = g_new0 (TgFieldCounts, tg_split_count_groups (split, self->measures));

  count_rows (self, split, count_before (events, self->counted, self->n_counted, span.from),
              tg_rows_count_until (events, self->counted, self->n_counted, span.to), counts);
  count_rewritten (self, split, count_before (events, NULL, events->n_rows, span.from),
                   tg_rows_count_until (events, NULL, events->n_rows, span.to), counts);
  return counts;
}

/* One subject's counts in one group. */
typedef struct
{
  TgFieldCounts counts;
  guint32 group; /* Plus one; 0 while it is unused. */
  guint32 next;  /* The subject's next; 0 for none. */
  guint32 last_field;
  guint seen; /* The bits that the last field has had. */
} Tally;

/* Each subject's first tally is at its own index. A subject is in few groups. */
static inline Tally *
find_tally (TgList *tallies, guint32 subject, guint32 group)
{
  Tally *tally = &g_array_index (tallies, Tally, subject);

  while (tally->group != group + 1)
    if (tally->group == 0)
      tally->group = group + 1;
    else if (tally->next != 0)
      tally = &g_array_index (tallies, Tally, tally->next);
    else
      {
        tally->next = tallies->len;
        tally = tg_list_extend (tallies, Tally, 1);
      }
  return tally;
}

static void
tally_rows (const TgSelection *self, TgSplit by, TgList *tallies)
{
  TgFieldCounts additions[G_MAXUINT8 + 1] = { 0 };
  guint32 groups[BLOCK], subjects[BLOCK];

  tabulate_bits (additions);
  for (guint begin = 0; begin < self->n_counted; begin += BLOCK)
    {
      const guint length = MIN (BLOCK, self->n_counted - begin);
      const guint8 *bits = self->counted_bits + begin;

      tg_split_read_rows (by, self->measures, self->counted + begin, length, groups);
      tg_study_read_row_subjects (self->measures->study, self->counted + begin, length, subjects);
      for (guint i = 0; i < length; i++)
        if (subjects[i] != TG_INDEX_NONE)
          add_counts (&find_tally (tallies, subjects[i], groups[i])->counts, &additions[bits[i]]);
    }
}

static void
tally_rewritten (const TgSelection *self, TgSplit by, TgList *tallies)
{
  guint32 field = 1;

  TG_FOR_EACH (const TgRow, row, self->measures->rewritten)
    {
      const guint32 subject = *row != TG_ROW_NONE && tg_selection_has_row (self, *row)
                                  ? tg_study_get_row_subject (self->measures->study, *row)
                                  : TG_INDEX_NONE;
      guint32 group;
      Tally *tally;
      guint bits;

      field += *row == TG_ROW_NONE;
      if (subject == TG_INDEX_NONE)
        continue;
      tg_split_read_rows (by, self->measures, row, 1, &group);
      tally = find_tally (tallies, subject, group);
      bits = tg_selection_get_bits (self, *row) | NEW_FIELD;
      if (tally->last_field != field)
        tally->seen = 0;
      count_field (&tally->counts, bits, bits & ~tally->seen);
      tally->last_field = field;
      tally->seen |= bits;
    }
}

void
tg_selection_part_fields (const TgSelection *self, TgSplit by, GArray *const *parts)
{
  const guint n_subjects = self->measures->study->subjects->len;
  g_auto (TgList) tallies = { 0 };

  tg_list_extend (&tallies, Tally, n_subjects);
  tally_rows (self, by, &tallies);
  tg_array_release (self->counted);
  tally_rewritten (self, by, &tallies);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    {
      if (self->measures->measures[id].basis != TG_BASIS_FIELDS || parts[id] == NULL)
        continue;
      for (guint32 unit = 0; unit < n_subjects; unit++)
        for (const Tally *tally = &g_array_index (&tallies, Tally, unit);
             tally != NULL && tally->group != 0;
             tally = tally->next != 0 ? &g_array_index (&tallies, Tally, tally->next) : NULL)
          tg_parts_add (parts[id], (TgPart){ tally->group - 1, unit,
                                             tg_field_counts_get_ratio (&tally->counts, id) });
    }
}

TgRatio
tg_field_counts_get_ratio (const TgFieldCounts *self, TgIndicatorId id)
{
  static const TgFieldCount parts[TG_N_INDICATORS][2] = {
    [TG_INDICATOR_CHANGE_RATE] = { TG_COUNT_CHANGED, TG_COUNT_FIELDS },
    [TG_INDICATOR_CRITICAL_CHANGE_RATE] = { TG_COUNT_CRITICAL_CHANGED, TG_COUNT_CRITICAL },
    [TG_INDICATOR_DELETION_RATE] = { TG_COUNT_DELETED, TG_COUNT_FIELDS },
    [TG_INDICATOR_QUERY_RATE] = { TG_COUNT_QUERIES, TG_COUNT_FIELDS },
    [TG_INDICATOR_SDV_RATE] = { TG_COUNT_VERIFIED, TG_COUNT_FIELDS },
    [TG_INDICATOR_ODD_HOURS_RATE] = { TG_COUNT_NIGHT, TG_COUNT_TIMED },
  };

  return (TgRatio){ self->of[parts[id][0]], self->of[parts[id][1]] };
}
