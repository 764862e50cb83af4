/* What the study's subjects come to at each site, for a case that has datasets but no events. */
#pragma once

#include "report/charts/tg-chart.h"
#include "study/tg-study.h"

/* Both count the subjects whose site and key @filter lets through. */
TgChart *tg_subjects_chart_new (const TgStudy *study, const TgFilter *filter);
TgChart *tg_adverse_events_chart_new (const TgStudy *study, const TgFilter *filter);
