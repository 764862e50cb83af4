/* GLib 2.74 builds its locks and reference counts on futexes and atomics that TSan cannot see.
 * These stand in front of its functions, and tell TSan what each of them orders. */
#include <dlfcn.h>
#include <gio/gio.h>

/* From TSan's runtime. */
void __tsan_acquire (void *address);
void __tsan_release (void *address);

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define REAL(name) ((__typeof__ (&name)) dlsym (RTLD_NEXT, #name))

/* Each takes one pointer, @self, and runs @before and @after around GLib's own. */
#define WRAP(name, Type, before, after)                                                            \
  void (name) (Type self)                                                                          \
  {                                                                                                \
    static __thread __typeof__ (&name) real;                                                       \
                                                                                                   \
    real = real != NULL ? real : REAL (name);                                                      \
    before;                                                                                        \
    real (self);                                                                                   \
    after;                                                                                         \
  }
/* NOLINTEND(bugprone-macro-parentheses) */

/* Whoever drops the last reference comes after all who dropped theirs. */
static void
let_go (gpointer self)
{
  __tsan_release (self);
  __tsan_acquire (self);
}

WRAP (g_mutex_lock, GMutex *, , __tsan_acquire (self))
WRAP (g_mutex_unlock, GMutex *, __tsan_release (self), )
WRAP (g_array_unref, GArray *, let_go (self), )
WRAP (g_bytes_unref, GBytes *, let_go (self), )
WRAP (g_hash_table_unref, GHashTable *, let_go (self), )
WRAP (g_object_unref, gpointer, let_go (self), )
WRAP (g_ptr_array_unref, GPtrArray *, let_go (self), )

void
g_atomic_rc_box_release_full (gpointer box, GDestroyNotify clear)
{
  let_go (box);
  REAL (g_atomic_rc_box_release_full) (box, clear);
}

gboolean
g_mutex_trylock (GMutex *mutex)
{
  const gboolean is_locked = REAL (g_mutex_trylock) (mutex);

  if (is_locked)
    __tsan_acquire (mutex);
  return is_locked;
}

void
g_cond_wait (GCond *condition, GMutex *mutex)
{
  __tsan_release (mutex);
  REAL (g_cond_wait) (condition, mutex);
  __tsan_acquire (mutex);
}

gboolean (g_once_init_enter) (volatile void *location)
{
  const gboolean is_first = REAL (g_once_init_enter) (location);

  __tsan_acquire ((void *) location);
  return is_first;
}

void (g_once_init_leave) (volatile void *location, gsize result)
{
  __tsan_release ((void *) location);
  REAL (g_once_init_leave) (location, result);
}

/* A task passes between threads through queues within GLib. */
#define OWN_WORK "trailglass-work"
#define OWN_CALLBACK "trailglass-callback"

static void
finish_task (GObject *source, GAsyncResult *task, gpointer data)
{
  __tsan_acquire (task);
  ((GAsyncReadyCallback) g_object_get_data (G_OBJECT (task), OWN_CALLBACK)) (source, task, data);
}

static void
run_task (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  __tsan_acquire (task);
  ((GTaskThreadFunc) g_object_get_data (G_OBJECT (task), OWN_WORK)) (task, source, data,
                                                                     cancellable);
  __tsan_release (task);
}

GTask *
g_task_new (gpointer source_object, GCancellable *cancellable, GAsyncReadyCallback callback,
            gpointer callback_data)
{
  GTask *task = REAL (g_task_new) (source_object, cancellable,
                                   callback != NULL ? finish_task : NULL, callback_data);

  g_object_set_data (G_OBJECT (task), OWN_CALLBACK, callback);
  return task;
}

void
g_task_run_in_thread (GTask *task, GTaskThreadFunc task_func)
{
  g_object_set_data (G_OBJECT (task), OWN_WORK, task_func);
  __tsan_release (task);
  REAL (g_task_run_in_thread) (task, run_task);
}
