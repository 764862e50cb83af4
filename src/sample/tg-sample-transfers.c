/* Two SDTM transfers of the spirometry results: an interim one that is true to the trail, and a
 * final one in which one value is not. */
#include "sample/tg-sample-private.h"

#define ALTERED_SUBJECT "207-003"
#define ALTERED_VISIT "WK24"
#define ALTERED_ITEM "FEV1"
#define ALTERED_BY 300

#define N_COLUMNS 6

static const char *const columns[N_COLUMNS + 1] = { "STUDYID",  "DOMAIN", "USUBJID",
                                                    "RETESTCD", "VISIT",  "REORRES" };

static const struct
{
  TgDate day;
  const char *written; /* The start of that day, as SAS writes it. */
} transfers[TG_SAMPLE_N_TRANSFERS] = {
  { { 2024, 11, 1 }, "01NOV24:00:00:00" },
  { { 2025, 6, 2 }, "02JUN25:00:00:00" },
};

static char *
dup_result (guint transfer, const TgSampleEvent *event)
{
  if (transfer == TG_SAMPLE_N_TRANSFERS - 1 && g_str_equal (event->subject, ALTERED_SUBJECT)
      && g_str_equal (event->visit, ALTERED_VISIT) && g_str_equal (event->item, ALTERED_ITEM))
    return g_strdup_printf ("%d", (int) g_ascii_strtoll (event->new_value, NULL, 10) + ALTERED_BY);
  return g_strdup (event->new_value != NULL ? event->new_value : "");
}

void
tg_sample_transfer_follow (guint transfer, GPtrArray *cells, const TgSampleEvent *event)
{
  if (!tg_event_type_is_value (event->type) || !g_str_equal (event->form, "RE")
      || g_str_equal (event->item, "TRACE")
      || event->time > tg_day_from_date (transfers[transfer].day) * G_TIME_SPAN_DAY)
    return;

  g_autofree char *result = dup_result (transfer, event);
  const char *const row[N_COLUMNS] = { TG_SAMPLE_STUDY, "RE",         event->subject,
                                       event->item,     event->visit, result };

  /* A field's changes come straight after its entry. */
  if (event->type != TG_EVENT_ITEM_VALUE_ENTERED)
    g_ptr_array_set_size (cells, (int) cells->len - N_COLUMNS);
  for (guint i = 0; i < N_COLUMNS; i++)
    g_ptr_array_add (cells, g_strdup (row[i]));
}

void
tg_sample_transfer_append (guint transfer, const GPtrArray *cells, GString *out)
{
  tg_sample_xpt_append (out, "RE", "Respiratory system findings", transfers[transfer].written,
                        columns, cells);
}
