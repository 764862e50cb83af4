/* The self-test as a PDF for a validation file. */
#pragma once

#include "report/pdf/tg-document.h"
#include "selftest/tg-selftest.h"

typedef struct
{
  const char *author;  /* NULL for the system's user. */
  const char *toolkit; /* Libraries that only the window has; may be NULL. */
} TgSelftestOrigin;

/* The stream stays open. */
gboolean tg_selftest_write_pdf (const TgSelftest *self, const TgSelftestOrigin *origin,
                                GOutputStream *stream, const TgProgress *progress, GError **error);

/* Adds facts on the program, its libraries and the computer. */
void tg_selftest_describe_system (TgDocument *document, const TgSelftestOrigin *origin);
