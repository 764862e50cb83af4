/* Fills a panel with a study's measurements as they were recorded, each in its item's usual unit.
 * It leaves out unscheduled visits, and derived, coded and blinded items. */
#pragma once

#include "analysis/patterns/tg-panel.h"

void tg_panel_read (TgPanel *panel);

/* The rest is for the two sources. */

typedef struct _TgPanelReader TgPanelReader;

void tg_panel_read_trail (TgPanelReader *reader, TgPanel *panel);
void tg_panel_read_datasets (TgPanelReader *reader, TgPanel *panel);

/* A number for the visit, the same for the same @key, or TG_INDEX_NONE if its @label says that it
 * is unscheduled. Visits are put in the order of the mean @position given for them, or NAN. */
guint32 tg_panel_reader_add_visit (TgPanelReader *self, const char *key, const char *label,
                                   double position);

/* FALSE for a blinded item, and for one that its name or @definition (may be NULL) shows to be no
 * measurement. */
gboolean tg_panel_reader_wants (const TgPanelReader *self, const char *form, const char *item,
                                const TgDesignEntry *definition);

/* NAN unless @text is a measurement; "<5" and "20240131" are none. It may be NULL. */
float tg_measurement_read (const char *text);

/* The same as the value of a reading, which also takes "1,234" as tg-panel-scales.h describes. */
TgReading tg_reading_parse (const char *text);
