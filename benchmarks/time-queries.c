/* Times filters, counts, searches, jumps and sorts on a case of the enlarged sample study. Each
 * line has a name, the median in milliseconds and the answer. Usage: time-queries CASE */
#include "case/tg-case.h"
#include "store/tg-query.h"

#define N_RUNS 7
#define JUNE_2024 (G_GINT64_CONSTANT (1717200000) * G_USEC_PER_SEC)

/* Gives the answer. */
typedef char *(*Work) (const TgTrail *trail, gconstpointer data);

static int
compare_spans (const void *a, const void *b)
{
  return (*(const gint64 *) a > *(const gint64 *) b) - (*(const gint64 *) a < *(const gint64 *) b);
}

static void
time_work (const TgTrail *trail, const char *name, Work work, gconstpointer data)
{
  gint64 spans[N_RUNS];
  g_autofree char *answer = NULL;

  for (guint run = 0; run < N_RUNS; run++)
    {
      const gint64 began = g_get_monotonic_time ();

      g_free (answer);
      answer = work (trail, data);
      spans[run] = g_get_monotonic_time () - began;
    }
  qsort (spans, N_RUNS, sizeof *spans, compare_spans);
  g_print ("%s\t%.3f\t%s\n", name, (double) spans[N_RUNS >> 1] / 1000, answer);
}

static char *
select_rows (const TgTrail *trail, gconstpointer filter)
{
  g_autoptr (GArray) rows = tg_trail_select (trail, filter, NULL);

  return g_strdup_printf ("%u", rows->len);
}

typedef struct
{
  guint length;
  TgColumn columns[2];
} Grouping;

static char *
count_groups (const TgTrail *trail, gconstpointer data)
{
  const Grouping *grouping = data;
  g_autoptr (GArray) counts = tg_trail_count_by (trail, NULL, grouping->columns, grouping->length);

  return g_strdup_printf ("%u %u", counts->len, g_array_index (counts, TgCount, 0).count);
}

static char *
jump_to_time (const TgTrail *trail, gconstpointer data)
{
  return g_strdup_printf ("%u", tg_events_find_time (tg_trail_get_events (trail), JUNE_2024));
}

static char *
jump_to_event (const TgTrail *trail, gconstpointer id)
{
  g_autoptr (GArray) rows = tg_trail_find_events (trail, (const char *const[]){ id, NULL });

  return g_strdup_printf ("%u", g_array_index (rows, TgRow, 0));
}

static char *
sort_rows (const TgTrail *trail, gconstpointer column)
{
  g_autoptr (GArray) rows = tg_trail_select (trail, NULL, NULL);

  tg_trail_sort (trail, rows, *(const TgColumn *) column, TRUE);
  return g_strdup_printf ("%u", g_array_index (rows, TgRow, 0));
}

static void
time_filters (const TgTrail *trail)
{
  g_autoptr (TgFilter) site = tg_filter_new ();
  g_autoptr (TgFilter) subject = tg_filter_new ();
  g_autoptr (TgFilter) changes = tg_filter_new ();
  g_autoptr (TgFilter) period = tg_filter_new ();
  g_autoptr (TgFilter) search = tg_filter_new ();

  tg_filter_add (site, TG_COLUMN_SITE, "203", FALSE);
  tg_filter_add (subject, TG_COLUMN_SUBJECT, "203-100", FALSE);
  tg_filter_add (changes, TG_COLUMN_TYPE, "ITEM_VALUE_MODIFIED", FALSE);
  tg_filter_add (changes, TG_COLUMN_FORM, "VS", FALSE);
  period->from = JUNE_2024;
  period->to = JUNE_2024 + 30 * G_TIME_SPAN_DAY;
  tg_filter_set_search (search, "transcription");

  time_work (trail, "filter by site", select_rows, site);
  time_work (trail, "filter by subject", select_rows, subject);
  time_work (trail, "filter by type and form", select_rows, changes);
  time_work (trail, "filter by period", select_rows, period);
  time_work (trail, "search", select_rows, search);
}

static void
time_queries (const TgTrail *trail)
{
  g_autofree char *last_id =
      tg_trail_dup_cell (trail, tg_trail_get_n_rows (trail) - 1, TG_COLUMN_ID);

  time_filters (trail);
  time_work (trail, "count by site", count_groups, &(Grouping){ 1, { TG_COLUMN_SITE } });
  time_work (trail, "count by subject", count_groups, &(Grouping){ 1, { TG_COLUMN_SUBJECT } });
  time_work (trail, "count by form and type", count_groups,
             &(Grouping){ 2, { TG_COLUMN_FORM, TG_COLUMN_TYPE } });
  time_work (trail, "jump to a time", jump_to_time, NULL);
  time_work (trail, "jump to an event", jump_to_event, last_id);
  for (TgColumn column = 0; column < TG_N_COLUMNS; column++)
    {
      g_autofree char *name = g_strconcat ("sort by ", tg_column_get_name (column), NULL);

      time_work (trail, name, sort_rows, &column);
    }
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgCase) opened = argc == 2 ? tg_case_open_log (argv[1], &error) : NULL;
  g_autoptr (TgSnapshot) snapshot = NULL;

  if (opened == NULL || !tg_case_load (opened, NULL, &error))
    {
      g_printerr ("%s\n", error != NULL ? error->message : "Usage: time-queries CASE");
      return 1;
    }
  snapshot = tg_case_dup_snapshot (opened);
  time_queries (tg_snapshot_get_trail (snapshot));
  return 0;
}
