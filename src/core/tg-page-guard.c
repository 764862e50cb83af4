#include "core/tg-page-guard.h"

#include "core/tg-array-file.h"
#include "core/tg-stop.h"

#include <errno.h>
#include <signal.h>
#include <sys/mman.h>

struct _TgPageGuard
{
  char *pages;
  gsize size;
  TgPageCheck check;
  gpointer data;
  guint64 serial;
};

/* The handler may take it, since no guarded page is touched while it is held. */
static GMutex mutex; /* Guards the rest. */
static GSList *guards;
static guint64 n_made;
static struct sigaction earlier_action;

/* Its serial is 0 if there is none. */
static TgPageGuard
find_guard (const char *address)
{
  TgPageGuard found = { 0 };

  g_mutex_lock (&mutex);
  for (const GSList *link = guards; link != NULL; link = link->next)
    {
      const TgPageGuard *guard = link->data;

      if ((guintptr) address - (guintptr) guard->pages < guard->size)
        found = *guard;
    }
  g_mutex_unlock (&mutex);
  return found;
}

/* A second fault in a page that this thread has just opened is a write, and so a real one. That
 * strikes again on return, and then meets the earlier handler. */
static void
on_fault (int number, siginfo_t *info, void *context)
{
  static _Thread_local guint64 last_serial, last_offset;
  const int interrupted_errno = errno;
  const TgPageGuard guard = info->si_code > 0 ? find_guard (info->si_addr) : (TgPageGuard){ 0 };
  const gsize index = ((guintptr) info->si_addr - (guintptr) guard.pages) / TG_HUGE_PAGE_BYTES;
  const gsize offset = index * TG_HUGE_PAGE_BYTES;

  if (guard.serial == 0 || (guard.serial == last_serial && offset == last_offset))
    {
      sigaction (number, &earlier_action, NULL);
      if (info->si_code <= 0)
        raise (number); /* It was sent. */
      return;
    }
  guard.check ((guint) index, guard.data);
  if (mprotect (guard.pages + offset, MIN (TG_HUGE_PAGE_BYTES, guard.size - offset), PROT_READ)
      != 0)
    tg_stop (TG_STOP_NO_MEMORY);
  last_serial = guard.serial;
  last_offset = offset;
  errno = interrupted_errno;
}

TgPageGuard *
tg_page_guard_new (gpointer pages, gsize size, TgPageCheck check, gpointer data)
{
  const struct sigaction action = { .sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_NODEFER };
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);
  TgPageGuard *self = g_new (TgPageGuard, 1);

  if (n_made++ == 0)
    sigaction (SIGSEGV, &action, &earlier_action);
  *self = (TgPageGuard){ pages, size, check, data, n_made };
  guards = g_slist_prepend (guards, self);
  if (mprotect (pages, size, PROT_NONE) != 0)
    tg_stop (TG_STOP_NO_MEMORY);
  return self;
}

void
tg_page_guard_free (TgPageGuard *self)
{
  g_mutex_lock (&mutex);
  guards = g_slist_remove (guards, self);
  g_mutex_unlock (&mutex);
  g_free (self->data);
  g_free (self);
}
