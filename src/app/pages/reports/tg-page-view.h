/* A document's pages, one below another. It belongs in a scrolled window, and draws only the pages
 * in view, off the main thread. */
#pragma once

#include "app/pages/reports/tg-report-job.h"

#include <gtk/gtk.h>

#define TG_TYPE_PAGE_VIEW (tg_page_view_get_type ())
G_DECLARE_FINAL_TYPE (TgPageView, tg_page_view, TG, PAGE_VIEW, GtkWidget)

/* The pages of @job, which nothing else may draw. Until they are drawn the earlier ones stay in
 * view, so NULL must come between two different reports. */
void tg_page_view_show (TgPageView *self, TgReportJob *job);

/* Multiplies the size of the pages. They are never smaller than half the width in view. */
void tg_page_view_zoom (TgPageView *self, double factor);
