/* A counting sort of rows by lane, offset from UTC and kind: one pass counts, one places. */
#include "analysis/timeline/tg-timeline-private.h"
#include "core/tg-i18n.h"

/* No zone changes its clocks and changes them back within this time. */
#define STEADY_TIME (7 * G_TIME_SPAN_DAY)

/* A site's offset from UTC, for rows before @until. */
typedef struct
{
  TgTime offset, until;
} Clock;

/* A strand in the making. */
typedef struct _Slot Slot;
struct _Slot
{
  TgStrand strand;
  Slot *next;  /* Of the same lane. */
  Slot *total; /* The strand with this offset in the lane of all events. */
};

typedef struct
{
  TgTimeline *timeline;
  const TgEvents *events;
  const TgVector *codes;
  guint n_codes;
  Slot **slots; /* By code, the one last used first. The lane of all events is last. */
  Clock *clocks;
  guint n_sites;
  guint8 kinds[TG_N_EVENT_TYPES];
} Sorter;

static void
set_clock (Sorter *self, TgCode site, TgTime time)
{
  TgTimeline *timeline = self->timeline;
  const TgZone *zone = tg_trail_get_site_zone (timeline->study->trail, site);
  const TgTime offset = tg_zone_to_local (zone, time) - time;
  TgTime until = time + STEADY_TIME;

  while (tg_zone_to_local (zone, until - 1) - (until - 1) != offset)
    until = time + (until - time) / 2;
  self->clocks[site] = (Clock){ offset, until };

  timeline->has_utc_events |= zone == NULL;
  timeline->mixes_clocks |= zone != NULL && timeline->zone != NULL && zone != timeline->zone;
  timeline->zone = zone != NULL ? zone : timeline->zone;
}

static void
reset_clocks (Sorter *self)
{
  for (guint site = 0; site < self->n_sites; site++)
    self->clocks[site].until = G_MININT64;
}

static Slot *
take_slot (Sorter *self, guint code, TgTime offset)
{
  Slot **link = &self->slots[code];
  Slot *slot;

  while (*link != NULL && (*link)->strand.offset != offset)
    link = &(*link)->next;
  slot = *link;
  if (slot != NULL)
    *link = slot->next;
  else
    {
      slot = g_new0 (Slot, 1);
      slot->strand.offset = offset;
      slot->total = code < self->n_codes ? take_slot (self, self->n_codes, offset) : NULL;
    }
  slot->next = self->slots[code];
  return self->slots[code] = slot;
}

static inline Slot *
find_slot (Sorter *self, TgRow row)
{
  const TgCode code = (TgCode) tg_vector_get (self->codes, row);
  Slot *slot = self->slots[code];
  TgTime offset = 0;

  if (self->clocks != NULL)
    {
      const TgCode site = tg_events_get_code (self->events, row, TG_COLUMN_SITE);

      if (G_UNLIKELY (self->events->times[row] >= self->clocks[site].until))
        set_clock (self, site, self->events->times[row]);
      offset = self->clocks[site].offset;
    }
  return G_LIKELY (slot != NULL && slot->strand.offset == offset) ? slot
                                                                  : take_slot (self, code, offset);
}

static void
count_rows (Sorter *self, TgRows rows, gboolean are_findings)
{
  reset_clocks (self);
  for (const TgRow *row = rows.begin; row < rows.end; row++)
    find_slot (self, *row)
        ->strand.counts[are_findings ? TG_KIND_FINDING
                                     : self->kinds[tg_events_get_type (self->events, *row)]]++;
}

/* Leaves each strand's pointers at the end of its rows. */
static void
place_rows (Sorter *self, TgRows rows, gboolean are_findings)
{
  reset_clocks (self);
  for (const TgRow *row = rows.begin; row < rows.end; row++)
    {
      const TgKind kind =
          are_findings ? TG_KIND_FINDING : self->kinds[tg_events_get_type (self->events, *row)];
      Slot *slot = find_slot (self, *row);

      *slot->strand.rows[kind]++ = *row;
      *slot->total->strand.rows[kind]++ = *row;
    }
}

static TgRow *
share_memory (Sorter *self, gsize n_rows)
{
  TgRow *const all = tg_array_new (TgRow, 2 * n_rows + 1);
  TgRow *memory = all;

  g_ptr_array_add (self->timeline->memory, all);
  for (guint code = 0; code <= self->n_codes; code++)
    for (Slot *slot = self->slots[code]; slot != NULL; slot = slot->next)
      for (TgKind kind = 0; kind < TG_N_KINDS; kind++)
        {
          slot->strand.rows[kind] = memory;
          memory += slot->strand.counts[kind];
          if (slot->total != NULL)
            slot->total->strand.counts[kind] += slot->strand.counts[kind];
        }
  return all;
}

static void
hand_over (const Slot *slots, TgLane *lane)
{
  lane->first_row = TG_ROW_NONE;
  for (const Slot *slot = slots; slot != NULL; slot = slot->next)
    {
      TgStrand strand = slot->strand;

      for (TgKind kind = 0; kind < TG_N_KINDS; kind++)
        if (strand.counts[kind] > 0)
          {
            strand.rows[kind] -= strand.counts[kind];
            lane->counts[kind] += strand.counts[kind];
            lane->n_events += kind != TG_KIND_FINDING ? strand.counts[kind] : 0;
            lane->first_row = MIN (lane->first_row, strand.rows[kind][0]);
          }
      g_array_append_val (lane->strands, strand);
    }
}

static GArray *
list_finding_rows (const TgTimeline *timeline, TgRows rows)
{
  GArray *found = g_array_sized_new (FALSE, FALSE, sizeof (TgRow), 1);

  for (guint i = 0; i < timeline->findings->len; i++)
    {
      const TgFinding *finding = timeline->findings->pdata[i];

      if (tg_rows_contain (rows, finding->key_row))
        g_array_append_val (found, finding->key_row);
    }
  return found;
}

static void
sorter_run (Sorter *self, TgTimeline *timeline, TgRows rows, const TgVector *codes, guint n_codes)
{
  const TgTrail *trail = timeline->study->trail;
  g_autoptr (GArray) found = list_finding_rows (timeline, rows);
  const TgRow *first_found = &g_array_index (found, TgRow, 0);
  const TgRows findings = { first_found, first_found + found->len };
  TgRow *memory;

  *self = (Sorter){ timeline, timeline->study->events, codes, n_codes,
                    .slots = g_new0 (Slot *, n_codes + 1) };
  if (timeline->site_time)
    {
      self->n_sites = tg_dictionary_get_size (tg_trail_get_dictionary (trail, TG_COLUMN_SITE));
      self->clocks = g_new (Clock, self->n_sites);
    }
  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    self->kinds[type] = (guint8) tg_event_type_get_kind (type);

  count_rows (self, rows, FALSE);
  count_rows (self, findings, TRUE);
  memory = share_memory (self, (gsize) tg_rows_count (rows) + found->len);
  place_rows (self, rows, FALSE);
  place_rows (self, findings, TRUE);
  tg_array_spill_if_huge (memory);
}

static void
sorter_clear (Sorter *self)
{
  for (guint code = 0; code <= self->n_codes; code++)
    while (self->slots[code] != NULL)
      {
        Slot *slot = self->slots[code];

        self->slots[code] = slot->next;
        g_free (slot);
      }
  g_free (self->slots);
  g_free (self->clocks);
}

static TgLane *
new_key_lane (const TgTimeline *self, TgCode code)
{
  const TgTrail *trail = self->study->trail;
  const char *key = tg_dictionary_get (tg_trail_get_dictionary (trail, self->column), code);

  if (tg_code_is_blank (code))
    return tg_lane_new (_ ("Not stated"), "");
  return tg_lane_new (tg_trail_get_label (trail, self->column, code), key);
}

GPtrArray *
tg_timeline_split (TgTimeline *self, TgRows rows, TgLane *all)
{
  const TgDictionary *keys = tg_trail_get_dictionary (self->study->trail, self->column);
  GPtrArray *lanes = g_ptr_array_new ();
  Sorter sorter;

  sorter_run (&sorter, self, rows, &self->study->events->codes[self->column],
              tg_dictionary_get_size (keys));
  for (TgCode code = 0; code < sorter.n_codes; code++)
    if (sorter.slots[code] != NULL)
      {
        g_ptr_array_add (lanes, new_key_lane (self, code));
        hand_over (sorter.slots[code], lanes->pdata[lanes->len - 1]);
      }
  hand_over (sorter.slots[sorter.n_codes], all);
  sorter_clear (&sorter);
  return lanes;
}

void
tg_timeline_fill_lane (TgTimeline *self, TgLane *lane, TgRows rows)
{
  static const TgVector zeroes = { 0 };
  Sorter sorter;

  sorter_run (&sorter, self, rows, &zeroes, 1);
  hand_over (sorter.slots[0], lane);
  sorter_clear (&sorter);
}
