/* Read-only pages that are checked when they are first touched. Until then they cannot be read, and
 * the fault that follows runs the check, on the thread that touched them.
 *
 * A system call that is given such pages fails instead, so read them before passing them to one. */
#pragma once

#include <glib.h>

typedef struct _TgPageGuard TgPageGuard;

/* Runs in a signal handler, and perhaps on two threads at once. It returns only if the @index-th
 * huge page may be read. */
typedef void (*TgPageCheck) (guint index, gconstpointer data);

/* @pages and @size are whole pages. Takes @data, for g_free(). */
TgPageGuard *tg_page_guard_new (gpointer pages, gsize size, TgPageCheck check, gpointer data);

/* For pages that are about to be unmapped. */
void tg_page_guard_free (TgPageGuard *self);
