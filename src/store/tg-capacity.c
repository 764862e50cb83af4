#include "store/tg-capacity.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-message.h"

/* Somewhat less than the sample study takes, so that what would fit is seldom refused. The disk
 * holds the index and, for a time, the spilled columns that it is written from. */
#define MEMORY_PER_EVENT 30
#define DISK_PER_EVENT 100

static gboolean
check_size (guint64 needed, guint64 available, guint64 n_events, const char *path,
            gboolean is_memory, GError **error)
{
  g_autofree char *needed_text = NULL;
  g_autofree char *available_text = NULL;

  if (needed <= available)
    return TRUE;
  needed_text = g_format_size (needed);
  available_text = g_format_size (available);
  if (is_memory)
    return tg_fail_in_file (
        error, TG_ERROR_LIMIT, path, NULL,
        _ ("Close other programs, or divide the study between several cases."),
        _ ("The case would have about %s events, which need at least %s of memory. Only %s is "
           "free."),
        TG_COUNT (n_events), needed_text, available_text);
  return tg_fail_in_file (
      error, TG_ERROR_LIMIT, path, NULL, _ ("Make room, or put the case on another disk."),
      _ ("The case would have about %s events, which need at least %s of disk beside the evidence. "
         "Only %s is free."),
      TG_COUNT (n_events), needed_text, available_text);
}

gboolean
tg_capacity_check (const TgCapacity *self, guint64 n_events, const char *path, GError **error)
{
  return check_size (n_events * MEMORY_PER_EVENT, self->memory, n_events, path, TRUE, error)
         && check_size (n_events * DISK_PER_EVENT, self->disk, n_events, path, FALSE, error);
}
