/* Stands in for a page until the checks have run. It counts events, and never findings. */
#pragma once

#include "app/models/tg-checking.h"

GtkWidget *tg_waiting_view_new (TgChecking *checking);
