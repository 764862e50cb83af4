/* Arrays that grow with the trail. One is a plain pointer to its first item, with a count of
 * references hidden before it. It lies on the heap while it is small, then in pages of its own, or
 * in a file: the index that it was mapped from, or a temporary one that it was spilled to. The
 * system can take back the memory of whatever lies in a file.
 *
 * Only the holder of the sole reference may write to an array, and never to a mapped one. */
#pragma once

#include "core/tg-array-file.h"
#include "core/tg-page-guard.h"

/* So many bytes after an array may be read too. */
#define TG_ARRAY_PADDING 8

/* An array below this size is on the heap, and is never mapped or spilled. */
#define TG_LARGE_ARRAY_BYTES ((gsize) 256 << 10)

/* Zeroed. */
#define tg_array_new(type, length) ((type *) tg_array_new_bytes ((gsize) (length) * sizeof (type)))
gpointer tg_array_new_bytes (gsize size);
gpointer tg_array_new_copy (gconstpointer data, gsize size);

/* A part of a file, whose offset is a multiple of TG_ARRAY_ALIGNMENT. It may be empty. */
#define TG_ARRAY_ALIGNMENT ((gsize) 64 << 10)
typedef struct
{
  TgArrayFile *file;
  guint64 offset;
  gsize size;
} TgExtent;

/* @head is whole huge pages. NULL if a file cannot be mapped. */
gpointer tg_array_new_mapped (TgExtent head, TgExtent rest);

/* Begins with the first @n_kept bytes of @earlier, and only the rest may be written to. Where the
 * head that @earlier was mapped from makes up most of it, that is mapped again and not copied. */
gpointer tg_array_new_continuing (gconstpointer earlier, gsize n_kept, gsize size);
gboolean tg_array_has_head (gconstpointer array);

/* For a mapped array that nobody has read yet. Takes @data, for g_free(). */
void tg_array_guard (gpointer array, TgPageCheck check, gpointer data);

/* All that is used of a large @array lies in @head and @rest. It becomes a mapping of them, and
 * gives up its memory. No other thread may be using it, and none may write to it again. */
void tg_array_move (gconstpointer array, TgExtent head, TgExtent rest);

/* These and the rest take NULL for an empty array. */
gpointer tg_array_ref (gconstpointer array);
void tg_array_unref (gconstpointer array);
gsize tg_array_get_size (gconstpointer array);

/* Takes @array, and gives one that may be written to and has at least @size bytes. What it adds is
 * zero. One that is shared or mapped is copied. */
gpointer tg_array_reserve (gpointer array, gsize size);

/* The same for an array that is appended to: it grows by half at least. */
gpointer tg_array_grow (gpointer array, gsize size);

/* Arrays spill to @folder from now on, whenever together they hold more than @allowance bytes of
 * memory. With NULL, as at first, none does. */
#define TG_ARRAY_ALLOWANCE ((gsize) 96 << 20) /* Enough for a million events. */
void tg_arrays_spill_to (const char *folder, gsize allowance);

/* Says that the first @size bytes are done with for now, so that they may be spilled. The array
 * stays where it is and may still be used, but no other thread may be using it during the call. If
 * the disk refuses, it stays in memory. */
void tg_array_spill_head (gconstpointer array, gsize size);
void tg_array_spill (gconstpointer array);

/* The same for one that is soon needed again, and so is worth writing only in the largest cases. */
void tg_array_spill_if_huge (gconstpointer array);

/* Hands back to the system the pages of large arrays that lie in files, and for all arrays also
 * what the heap has freed. Safe at any time, and cheap: a page that is touched again comes from the
 * system's cache for as long as that has room. */
void tg_array_release (gconstpointer array);
void tg_arrays_release (void);

/* While it lasts, a thread of its own hands back those pages many times a second. NULL while too
 * little is mapped for that to matter. */
typedef struct _TgSweeper TgSweeper;
TgSweeper *tg_sweeper_new (void);
void tg_sweeper_free (TgSweeper *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSweeper, tg_sweeper_free)

static inline void
tg_array_clear (gpointer array_pointer)
{
  tg_array_unref (*(gpointer *) array_pointer);
  *(gpointer *) array_pointer = NULL;
}

/* As g_autofree. */
#define tg_auto_array __attribute__ ((cleanup (tg_array_clear)))
