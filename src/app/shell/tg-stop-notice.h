/* What takes the window's place once a mishap has stopped it (core/tg-stop.h). */
#pragma once

#include "core/tg-stop.h"

/* Shows it until it is dismissed, and returns the program's exit status. */
int tg_stop_notice_run (TgStop reason);
