/* Times the checks on an open case. Usage: time-checks CASE */
#include "case/tg-case.h"

#include <time.h>

#define N_RUNS 3

static double
get_seconds (clock_t since)
{
  return (double) (clock () - since) / CLOCKS_PER_SEC;
}

static void
time_run (const TgSnapshot *snapshot)
{
  const gint64 began = g_get_monotonic_time ();
  const clock_t since = clock ();
  g_autoptr (TgResults) results = tg_results_new (tg_snapshot_get_trail (snapshot),
                                                  tg_snapshot_get_plan (snapshot), NULL, NULL);

  g_print ("%u events, %u findings: %.2f s of processor time, %.2f s elapsed\n",
           tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)), results->findings->len,
           get_seconds (since), (double) (g_get_monotonic_time () - began) / G_USEC_PER_SEC);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgCase) opened = argc == 2 ? tg_case_open (argv[1], NULL, &error) : NULL;
  g_autoptr (TgSnapshot) snapshot = opened != NULL ? tg_case_dup_snapshot (opened) : NULL;

  if (snapshot == NULL)
    {
      g_printerr ("%s\n", error != NULL ? error->message : "Usage: time-checks CASE");
      return 1;
    }
  g_print ("Opening, which loads, orders by field and checks: %.2f s of processor time\n",
           get_seconds (0));
  for (guint run = 0; run < N_RUNS; run++)
    time_run (snapshot);
  return 0;
}
