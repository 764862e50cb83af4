/* Offers a column's values in the present scope, with their counts, as filters. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_filter_picker_new (TgSession *session);
