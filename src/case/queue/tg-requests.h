/* What is missing before every check can run, as a list to send on. */
#pragma once

#include "analysis/checks/tg-check.h"

typedef struct
{
  char *text;
  GString *use_cases; /* "1.1, 1.3" */
  GString *checks;    /* Their ids, in the same form. */
  guint n_checks;
} TgRequest;

/* TgRequest, each once, those that would let the most checks run first. */
GPtrArray *tg_requests_new (const TgResults *results);

/* Numbered lines of plain text under a heading that names @study. */
char *tg_requests_dup_text (const GPtrArray *requests, const char *study);
