/* Where a finding is, and whose, as links to their profiles. */
#pragma once

#include "case/snapshot/tg-snapshot.h"

#include <gtk/gtk.h>

void tg_box_add_finding_links (GtkBox *box, const TgSnapshot *snapshot, const TgQueueItem *item);
