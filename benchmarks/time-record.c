/* Times showing an original record, once each for the last, the middle and the first event of a
 * case. Each line has a name, the milliseconds and the record's length. Usage: time-record CASE */
#include "case/tg-case.h"

static gboolean
time_record (TgCase *opened, const TgTrail *trail, const char *name, TgRow row, GError **error)
{
  const gint64 began = g_get_monotonic_time ();
  g_autofree char *record = tg_case_quote_row (opened, trail, row, error);

  if (record != NULL)
    g_print ("The %s event's original record\t%.3f\t%zu\n", name,
             (double) (g_get_monotonic_time () - began) / 1000, strlen (record));
  return record != NULL;
}

static gboolean
time_records (TgCase *opened, GError **error)
{
  g_autoptr (TgSnapshot) snapshot = tg_case_dup_snapshot (opened);
  const TgTrail *trail = tg_snapshot_get_trail (snapshot);
  const TgRow n_rows = tg_trail_get_n_rows (trail);

  return n_rows > 0 && time_record (opened, trail, "last", n_rows - 1, error)
         && time_record (opened, trail, "middle", n_rows / 2, error)
         && time_record (opened, trail, "first", 0, error);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgCase) opened = argc == 2 ? tg_case_open_log (argv[1], &error) : NULL;

  if (opened != NULL && tg_case_load (opened, NULL, &error) && time_records (opened, &error))
    return 0;
  g_printerr ("%s\n", error != NULL ? error->message : "Usage: time-record CASE, with events");
  return 1;
}
