/* Goes through every page, tab, menu and dialog of the window, with the sample study open. */
#pragma once

#include "app/window-driver.h"

/* @place is the window or popover on top. It must be left as it was found, but for the focus. */
typedef void (*TourVisit) (GtkWidget *place, const char *name);

/* With TG_PICTURES set to a folder, also saves a picture of each stop there, after @prefix. */
void tour_run (TourVisit visit, const char *prefix);

/* Only the pages of the case that @window has open: each in the sidebar and each kind of profile,
 * with their tabs and folded panes. Unless @pictures is NULL, saves a picture of each there. */
void tour_run_pages (TgWindow *window, TourVisit visit, const char *pictures, const char *prefix);
