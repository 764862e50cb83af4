#include "report/profiles/tg-subject-charts.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-plot.h"
#include "report/profiles/tg-profile-names.h"
#include "study/tg-census.h"

/* The values of the subject's site, which is added if it is new; NULL if it is out of scope.
 * @places is by site, one more than the index of its category. */
static double *
find_values (TgPlot *plot, guint *places, const TgStudy *study, const TgFilter *filter,
             const TgSubject *subject)
{
  const char *site = study->site_keys->pdata[subject->site_number];

  if (!tg_study_admits (study, filter, TG_COLUMN_SITE, site)
      || !tg_study_admits (study, filter, TG_COLUMN_SUBJECT, subject->key))
    return NULL;
  if (places[subject->site_number] == 0)
    {
      tg_plot_add_key (plot, site, tg_study_find_name (study, TG_COLUMN_SITE, site).label);
      places[subject->site_number] = plot->categories->len;
    }
  return tg_plot_get_category (plot, places[subject->site_number] - 1)->values;
}

TgChart *
tg_subjects_chart_new (const TgStudy *study, const TgFilter *filter)
{
  TgPlot *plot =
      tg_plot_new (TG_PLOT_ROWS, _ ("Subjects by Site"), tg_column_get_title (TG_COLUMN_SITE),
                   _ ("Subjects"), _ ("No subject is in scope."));
  g_autofree guint *places = g_new0 (guint, study->site_keys->len);

  plot->column = TG_COLUMN_SITE;
  tg_plot_add_series (plot, _ ("Completed"), TG_INK_GREEN, TG_NUMBER_COUNT);
  tg_plot_add_series (plot, _ ("Withdrew"), TG_INK_AMBER, TG_NUMBER_COUNT);
  tg_plot_add_series (plot, _ ("Outcome not recorded"), TG_INK_BLUE, TG_NUMBER_COUNT);
  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    {
      double *values = find_values (plot, places, study, filter, subject);

      if (values != NULL)
        values[subject->withdrawal.day != TG_DAY_NONE   ? 1
               : subject->completion.day != TG_DAY_NONE ? 0
                                                        : 2]++;
    }
  tg_plot_rank (plot, plot->n_series);
  return &plot->chart;
}

TgChart *
tg_adverse_events_chart_new (const TgStudy *study, const TgFilter *filter)
{
  TgPlot *plot = tg_plot_new (TG_PLOT_ROWS, _ ("Adverse Events by Site"),
                              tg_column_get_title (TG_COLUMN_SITE), _ ("Adverse events"),
                              study->adverse_events->len > 0
                                  ? _ ("No subject is in scope.")
                                  : _ ("No dataset of this case lists adverse events."));
  g_autofree guint *places = g_new0 (guint, study->site_keys->len);

  plot->column = TG_COLUMN_SITE;
  tg_plot_add_series (plot, _ ("Serious"), TG_INK_RED, TG_NUMBER_COUNT);
  tg_plot_add_series (plot, _ ("Other"), TG_INK_BLUE, TG_NUMBER_COUNT);

  /* A site that reports none is the one to see. */
  for (guint32 i = 0; study->adverse_events->len > 0 && i < study->subjects->len; i++)
    find_values (plot, places, study, filter, tg_study_get_subject (study, i));
  TG_FOR_EACH (const TgOccurrence, event, study->adverse_events)
    {
      double *values =
          find_values (plot, places, study, filter, tg_study_get_subject (study, event->subject));

      if (values != NULL)
        values[event->is_serious ? 0 : 1]++;
    }
  tg_plot_rank (plot, plot->n_series);
  return &plot->chart;
}
