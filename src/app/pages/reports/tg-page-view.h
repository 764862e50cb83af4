/* A document's pages, one below another. It belongs in a scrolled window, and draws only the pages
 * in view. */
#pragma once

#include "report/pdf/tg-pages.h"

#include <gtk/gtk.h>

#define TG_TYPE_PAGE_VIEW (tg_page_view_get_type ())
G_DECLARE_FINAL_TYPE (TgPageView, tg_page_view, TG, PAGE_VIEW, GtkWidget)

/* Borrows @pages, which may be NULL, until the next call. */
void tg_page_view_set_pages (TgPageView *self, TgPages *pages);

/* Multiplies the size of the pages. They are never smaller than half the width in view. */
void tg_page_view_zoom (TgPageView *self, double factor);
