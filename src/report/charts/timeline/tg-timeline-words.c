/* A timeline in words and figures: tooltips and its table. */
#include "core/tg-i18n.h"
#include "report/charts/timeline/tg-timeline-draw.h"
#include "store/tg-labels.h"

#define MOST_FINDINGS_TOLD 4
#define TABLE_WIDTH 900.0

const char *
tg_timeline_get_clock_name (const TgTimeline *timeline)
{
  if (!timeline->site_time || (timeline->zone == NULL && !timeline->mixes_clocks))
    return "UTC";
  return timeline->has_utc_events ? _ ("site time or UTC") : _ ("site time");
}

/* After @prefix; nothing if it is blank. */
static gboolean
append_cell (const TgTrail *trail, TgRow row, const char *prefix, TgColumn column, GString *out)
{
  g_autofree char *cell = tg_trail_dup_shown (trail, row, column);

  if (cell == NULL || *cell == '\0')
    return FALSE;
  tg_text_append_printable (g_string_append (out, prefix), cell);
  return TRUE;
}

void
tg_timeline_append_event (const TgTimeline *timeline, TgRow row, GString *out)
{
  const TgTrail *trail = timeline->study->trail;
  const TgEventType type = tg_events_get_type (timeline->study->events, row);

  if (!tg_event_type_is_change (type) && type != TG_EVENT_ITEM_VALUE_ENTERED)
    {
      tg_text_append_printable (out, tg_trail_get_action (trail, row));
      if (!append_cell (trail, row, " · ", TG_COLUMN_ITEM, out))
        append_cell (trail, row, " · ", TG_COLUMN_FORM, out);
      return;
    }
  if (!append_cell (trail, row, "", TG_COLUMN_ITEM, out))
    g_string_append (out, tg_event_type_get_label (type));
  g_string_append (out, ": ");
  if (tg_event_type_is_change (type) && append_cell (trail, row, "", TG_COLUMN_OLD_VALUE, out))
    g_string_append (out, " → ");
  if (type == TG_EVENT_ITEM_VALUE_DELETED)
    g_string_append (out, _ ("deleted"));
  else if (!append_cell (trail, row, "", TG_COLUMN_NEW_VALUE, out))
    g_string_append (out, _ ("blank"));
}

static void
describe_event (const TgTimeline *timeline, TgRow row, GString *out)
{
  static const TgColumn told[] = { TG_COLUMN_SUBJECT, TG_COLUMN_VISIT, TG_COLUMN_USER,
                                   TG_COLUMN_REASON };
  const TgStudy *study = timeline->study;
  const TgEventType type = tg_events_get_type (study->events, row);
  const TgZone *zone =
      timeline->site_time
          ? tg_trail_get_site_zone (study->trail, tg_study_get_code (study, row, TG_COLUMN_SITE))
          : NULL;

  if (tg_event_type_is_value (type))
    g_string_append_printf (out, "%s · ", tg_event_type_get_label (type));
  tg_timeline_append_event (timeline, row, out);
  g_string_append_c (out, '\n');
  if ((tg_events_get_flags (study->events, row) & TG_FLAG_DATE_ONLY) != 0)
    tg_day_append (out, tg_study_get_day (study, row));
  else
    {
      tg_time_append_display (out, study->events->times[row], zone);
      g_string_append_printf (out, " (%s)", zone != NULL ? _ ("site time") : "UTC");
    }
  for (gsize i = 0; i < G_N_ELEMENTS (told); i++)
    {
      g_autofree char *prefix = g_strdup_printf ("\n%s: ", tg_column_get_title (told[i]));

      append_cell (study->trail, row, prefix, told[i], out);
    }
}

static void
describe_findings (const TgTimeline *timeline, const TgSpot *spot, GString *out)
{
  g_autoptr (GArray) list =
      tg_lane_list (spot->lane, timeline->study->events, spot->kinds, spot->range);
  guint n_told = 0;

  g_string_append_printf (out, ngettext ("%u finding", "%u findings", list->len), list->len);
  while (n_told < MIN (list->len, MOST_FINDINGS_TOLD))
    {
      guint count;
      const guint first = tg_timeline_find_findings (
          timeline, g_array_index (list, TgLaneEvent, n_told).row, &count);

      for (guint i = 0; i < count && n_told < MOST_FINDINGS_TOLD; i++, n_told++)
        {
          const TgFinding *finding = timeline->findings->pdata[first + i];

          g_string_append_printf (out, "\n%s: ", tg_severity_get_label (finding->severity));
          tg_text_append_printable (out, tg_finding_get_summary (finding));
        }
    }
  if (n_told < list->len)
    g_string_append (out, "\n…");
}

static void
describe_counts (const TgTimeline *timeline, const TgSpot *spot, GString *out)
{
  const TgEvents *events = timeline->study->events;
  const TgTimeRange range = spot->type == TG_SPOT_LANE
                                ? tg_lane_get_extent (spot->lane, events, spot->kinds, spot->range)
                                : spot->range;

  g_string_append (out, spot->lane->title);
  if (spot->lane->key != NULL && *spot->lane->key != '\0'
      && !g_str_equal (spot->lane->key, spot->lane->title))
    {
      tg_text_append_printable (g_string_append (out, " ("), spot->lane->key);
      g_string_append_c (out, ')');
    }
  if (spot->type == TG_SPOT_LANE && spot->lane->note != NULL)
    g_string_append_printf (out, "\n%s", spot->lane->note);
  if (range.from >= range.to)
    return;
  tg_time_range_append (g_string_append_c (out, '\n'), range);
  g_string_append_printf (out, " (%s)", tg_timeline_get_clock_name (timeline));
  for (TgKind kind = 0; kind < TG_N_EVENT_KINDS; kind++)
    {
      const guint count =
          tg_lane_count (spot->lane, events, spot->kinds & TG_KINDS_OF (kind), range);
      g_autofree char *number = tg_text_format_count (count);

      if (count > 0)
        g_string_append_printf (out, "\n%s: %s", tg_kind_get_label (kind), number);
    }
}

static void
describe_landmarks (const TgTimeline *timeline, const TgSpot *spot, GString *out)
{
  for (const TgLandmark *at = spot->landmark; at < spot->landmark + spot->n_landmarks; at++)
    {
      g_string_append_printf (out, "%s%s\n", at > spot->landmark ? "\n" : "", at->label);
      tg_time_append_display (out, at->time, NULL);
      g_string_append_printf (out, " (%s) · %s", timeline->zone != NULL ? _ ("site time") : "UTC",
                              at->explanation);
    }
}

static void
describe_key (const TgTimelineChart *self, TgKinds kinds, GString *out)
{
  const TgKind kind = (TgKind) g_bit_nth_lsf (kinds, -1);
  g_autofree char *count = tg_text_format_count (self->timeline->all->counts[kind]);

  g_string_append_printf (out, "%s: %s\n", tg_kind_get_label (kind), count);
  if (kind == TG_KIND_OTHER)
    g_string_append_printf (out, "%s\n", _ ("Verifications, and whatever is of no other kind."));
  g_string_append (out, (tg_timeline_chart_get_kinds (self) & kinds) != 0
                            ? _ ("Shown. Click or press Enter to switch it off.")
                            : _ ("Switched off. Click or press Enter to show it."));
}

void
tg_timeline_describe (const TgChart *chart, guint id, GString *out)
{
  const TgTimelineChart *self = (const TgTimelineChart *) chart;
  const TgSpot *spot = tg_timeline_chart_get_spot (self, id);

  if (spot == NULL)
    return;
  if (spot->type == TG_SPOT_KEY)
    describe_key (self, spot->kinds, out);
  else if (spot->type == TG_SPOT_NAME)
    g_string_append_printf (out, _ ("Open the profile of %s"), spot->lane->title);
  else if (spot->type == TG_SPOT_LANDMARK)
    describe_landmarks (self->timeline, spot, out);
  else if (spot->type == TG_SPOT_FACT)
    g_string_append_printf (out, "%s%s%s\n%s", tg_fact_kind_get_label (spot->fact->kind),
                            *spot->fact->label != '\0' ? ": " : "", spot->fact->label,
                            spot->fact->dates);
  else if (spot->kinds == TG_KINDS_OF (TG_KIND_FINDING))
    describe_findings (self->timeline, spot, out);
  else if (spot->row != TG_ROW_NONE)
    describe_event (self->timeline, spot->row, out);
  else
    describe_counts (self->timeline, spot, out);
}

static void
tabulate_lane (const TgTimeline *timeline, const TgLane *lane, const GArray *edges,
               GPtrArray *cells)
{
  g_autofree TgBin *bins = tg_lane_bin (lane, timeline->study->events, edges);

  for (guint i = 0; i + 1 < edges->len; i++)
    if (tg_bin_sum (&bins[i], G_MAXUINT) > 0)
      {
        g_ptr_array_add (cells, g_strdup (lane->key));
        g_ptr_array_add (cells, g_strdup (lane->title));
        for (guint edge = i; edge <= i + 1; edge++)
          {
            GString *time = g_string_new (NULL);

            tg_time_append_display (time, g_array_index (edges, TgTime, edge), NULL);
            g_ptr_array_add (cells, g_string_free (time, FALSE));
          }
        g_ptr_array_add (cells, g_strdup_printf ("%u", tg_bin_sum (&bins[i], TG_KINDS_EVENTS)));
        for (TgKind kind = 0; kind < TG_N_KINDS; kind++)
          g_ptr_array_add (cells, g_strdup_printf ("%u", bins[i].counts[kind]));
      }
}

guint
tg_timeline_tabulate (const TgChart *chart, GPtrArray *cells)
{
  const TgTimelineChart *self = (const TgTimelineChart *) chart;
  const TgTimeline *timeline = self->timeline;
  const char *const headings[] = { tg_column_get_name (timeline->column), "label",
                                   timeline->site_time ? "from_local" : "from_utc",
                                   timeline->site_time ? "before_local" : "before_utc", "events" };
  const TgTimeStep *step;
  g_autoptr (GArray) edges =
      tg_timeline_cut_bars (self, self->plot.width > 0 ? self->plot.width : TABLE_WIDTH, &step);

  for (gsize i = 0; i < G_N_ELEMENTS (headings); i++)
    g_ptr_array_add (cells, g_strdup (headings[i]));
  for (TgKind kind = 0; kind < TG_N_KINDS; kind++)
    g_ptr_array_add (cells, g_strdup (tg_kind_get_name (kind)));
  for (guint i = timeline->n_profile_lanes; i < timeline->lanes->len; i++)
    tabulate_lane (timeline, timeline->lanes->pdata[i], edges, cells);
  return G_N_ELEMENTS (headings) + TG_N_KINDS;
}
