/* Times the checks on an open case. Usage: time-checks CASE */
#include "case/tg-case.h"

#include <time.h>

#define N_RUNS 3
#define SHOWN_FROM_SECONDS 0.05

typedef struct
{
  clock_t since;
  guint step; /* The study's facts come first, then each check. */
} Timer;

static double
get_seconds (clock_t since)
{
  return (double) (clock () - since) / CLOCKS_PER_SEC;
}

static void
end_step (const char *stage, double fraction, gpointer user_data)
{
  Timer *timer = user_data;

  if (get_seconds (timer->since) >= SHOWN_FROM_SECONDS)
    g_print ("  %-28s %.2f s\n",
             timer->step > 0 ? tg_checks_get (timer->step - 1)->id : "the study's facts",
             get_seconds (timer->since));
  *timer = (Timer){ clock (), timer->step + 1 };
}

static void
time_run (const TgSnapshot *snapshot, gboolean shows_steps)
{
  const gint64 began = g_get_monotonic_time ();
  const clock_t since = clock ();
  Timer timer = { since, 0 };
  const TgProgress progress = { NULL, shows_steps ? end_step : NULL, &timer };
  g_autoptr (TgResults) results = tg_results_new (snapshot->trail, snapshot->plan, &progress, NULL);

  if (shows_steps)
    end_step (NULL, 1, &timer);
  g_print ("%u events, %u findings: %.2f s of processor time, %.2f s elapsed\n",
           tg_trail_get_n_rows (snapshot->trail), results->findings->len, get_seconds (since),
           (double) (g_get_monotonic_time () - began) / G_USEC_PER_SEC);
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
    time_run (snapshot, run == N_RUNS - 1);
  return 0;
}
