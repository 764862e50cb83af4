/* The audit trail of a trial whose sites differ as honest sites do, in size, pace, lag and change
 * rate. A subject has about 150 events. */
#pragma once

#include <glib.h>

#define BUSY_PLAN                                                                                  \
  "[items]\nvisit_date = SV.DATE\ncritical = EFF.SCORE\n"                                          \
  "[roles]\ncoordinator = CRC\ninvestigator = PI\nadmin = Admin\npatient = Patient\n"

typedef struct
{
  guint32 seed;
  guint n_sites;
  guint n_subjects; /* At a typical site. */

  /* Honest sites also correct critical items, and now and then slip. */
  gboolean has_mishaps;

  /* Site S0 enters its visits a month late. */
  gboolean has_slow_site;

  /* Each is one act with a high finding, on a subject of its own whose key ends with "x". They are
   * dealt out among so many sites from S1 on. */
  guint n_incidents, n_troubled_sites;
} BusyTrial;

/* As CSV. */
char *busy_trial_write (const BusyTrial *trial);
