/* The text of a question or a name, as a person saw it on the form. */
#pragma once

#include <glib.h>

/* On one line and without the HTML that form designers put in labels. NULL if nothing is left. */
char *tg_odm_dup_label (const char *text);
