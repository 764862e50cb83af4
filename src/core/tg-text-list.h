/* Lists that are built as one text: "Lyon, Oslo". */
#pragma once

#include <glib.h>

/* Starts the next member of a list. */
void tg_text_separate (GString *list, const char *separator);

/* Appends @member unless it is blank or the list has it. */
void tg_text_add_once (GString *list, const char *separator, const char *member);
