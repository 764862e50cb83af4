/* Slow work that has no place of its own to show how far it is. */
#pragma once

#include "app/models/tg-work.h"

#include <gtk/gtk.h>

/* As tg_work_start(). If the work lasts, a dialog over @owner shows its progress and can cancel it;
 * @work's done() then gets G_IO_ERROR_CANCELLED, unless it was too late. */
void tg_progress_dialog_run (const TgWork *work, GtkWidget *owner, gpointer job, const char *title);
