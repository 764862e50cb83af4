/* The Plan page: edits the plan, and leads to its review, its history and Draft Plan. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_plan_page_new (TgSession *session);
