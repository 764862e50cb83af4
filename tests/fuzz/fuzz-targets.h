/* The parsers, each behind one function that takes any bytes. A target aborts where a promise is
 * broken: a failure with no message, text that is not UTF-8, a record that cannot be quoted. */
#pragma once

#include <glib.h>

typedef struct
{
  const char *name; /* Also its folder in seeds/. */
  void (*run) (GBytes *input);
} FuzzTarget;

/* Ends with a NULL name. */
extern const FuzzTarget fuzz_targets[];
