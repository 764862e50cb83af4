/* The targets that read what another copy of a case sends. */
#pragma once

#include <glib.h>

void fuzz_exported_log (GBytes *input);

/* A ZIP, or else its members between form feeds: each a line with its name, then its contents. */
void fuzz_seal (GBytes *input);
