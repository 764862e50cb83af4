/* Texts that are built from parts: lists such as "Lyon, Oslo", paragraphs, and counts in words. */
#pragma once

#include <glib.h>

/* Starts the next member of a list. */
void tg_text_separate (GString *list, const char *separator);

/* Appends @member unless it is blank or the list has it. */
void tg_text_add_once (GString *list, const char *separator, const char *member);

/* Appends one more sentence to a paragraph. */
void tg_text_add_sentence (GString *text, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* "A, B and C", or past the @most-th of @names, "A, B and 5 more". */
char *tg_names_join (const GPtrArray *names, guint most);

/* @format has one %s, for @count with its thousands separators. */
char *tg_text_with_count (const char *format, guint64 count);
