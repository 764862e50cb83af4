/* The checks run outside the lock on changes, so that signing out need not wait for them. */
#include "case/tg-case-checks.h"

#include "case/tg-case-private.h"

static TgSnapshot *
dup_whole (TgCase *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->snapshot_mutex);

  return tg_snapshot_ref (self->snapshot);
}

/* A change of the trail or the plan meanwhile has run the checks itself. */
static gboolean
publish_if_needed (TgCase *self, const TgSnapshot *checked, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);

  return tg_snapshot_is_checked (self->snapshot) || tg_case_publish (self, checked, error);
}

gboolean
tg_case_run_checks (TgCase *self, const TgProgress *progress, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->checks_mutex);
  g_autoptr (TgSnapshot) whole = dup_whole (self);
  g_autoptr (TgSnapshot) checked = NULL;

  if (tg_snapshot_is_checked (whole))
    return TRUE;
  checked = tg_snapshot_check (whole, progress, error);
  return checked != NULL && publish_if_needed (self, checked, error);
}

GMutexLocker *
tg_case_lock_checked (TgCase *self, const TgProgress *progress, GError **error)
{
  return tg_case_run_checks (self, progress, error) ? g_mutex_locker_new (&self->change_mutex)
                                                    : NULL;
}
