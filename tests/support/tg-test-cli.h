/* Runs trailglass-cli in the scratch folder, with the test's own XDG folders. All runs of a test
 * program are forked from one copy (fork-server.c), so only one may be under way. */
#pragma once

#include <glib.h>

typedef struct
{
  int status; /* The signal's number, negated, if one ended it. */
  char *out;
  char *err;
} Outcome;

void outcome_clear (Outcome *self);

/* Any member may be NULL. */
typedef struct
{
  const char *input;
  const char *terminal;        /* Its path. It gets all that is printed. */
  const char *const *settings; /* NAME=VALUE */
} Surroundings;

/* @arguments are split as a shell would. */
void tg_test_begin_cli (const char *arguments, Surroundings surroundings);
Outcome tg_test_end_cli (void);
Outcome tg_test_run_cli (const char *arguments, Surroundings surroundings);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Outcome, outcome_clear)
