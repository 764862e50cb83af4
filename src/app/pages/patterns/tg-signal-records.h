/* The records behind a plot, with the original of the selected one. */
#pragma once

#include "app/models/tg-session.h"
#include "report/charts/patterns/tg-pattern-chart.h"

#define TG_TYPE_SIGNAL_RECORDS (tg_signal_records_get_type ())
G_DECLARE_FINAL_TYPE (TgSignalRecords, tg_signal_records, TG, SIGNAL_RECORDS, GtkBox)

/* Takes @sketch, and references @all, the table of its sightings. Both may be NULL. */
void tg_signal_records_show (TgSignalRecords *self, TgSession *session, TgSketch *sketch,
                             TgTable *all);

/* Lists only the TgSighting of one mark; with none, all again. */
void tg_signal_records_narrow (TgSignalRecords *self, GArray *sightings);
