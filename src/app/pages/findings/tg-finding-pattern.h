/* Charts in a finding's detail, and the one that is the evidence for a signal. */
#pragma once

#include "app/widgets/tg-chart-view.h"

/* Appends an empty one. */
TgChartView *tg_box_add_finding_chart (GtkBox *box, TgSession *session, int height);

/* Appends a signal's plot, which is drawn off the main thread, and a button to the Patterns page.
 * Nothing for a rule's finding, or where the reader may not see the peers. */
void tg_box_add_finding_pattern (GtkBox *box, TgSession *session, const TgSnapshot *snapshot,
                                 const TgFinding *finding);
