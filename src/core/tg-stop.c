#include "core/tg-stop.h"

#include "core/tg-array-file.h"
#include "core/tg-durable.h"
#include "core/tg-i18n.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define SPARE_BYTES (1 << 20)

static const struct
{
  const char *argument;
  const char *message;
} stops[TG_N_STOPS] = {
  [TG_STOP_FILE_LOST] = { "--stopped=file-lost",
                          N_ ("A file was removed, changed or cut short while Trailglass was "
                              "reading it, as when a disk is pulled out. Nothing that was signed "
                              "is lost. Connect the disk, and open the case again.") },
  [TG_STOP_NO_MEMORY] = { "--stopped=no-memory",
                          N_ ("There is not enough memory. Nothing that was imported or signed "
                              "earlier is lost. Close other programs and try again, or divide the "
                              "study between several cases.") },
  [TG_STOP_INDEX_DAMAGED] = { "--stopped=index-damaged",
                              N_ ("Part of the case's index is damaged. Nothing from that part was "
                                  "shown, and nothing that was imported or signed is lost. Open "
                                  "the "
                                  "case again, and the index will be made anew from the "
                                  "evidence.") },
};

/* Made beforehand, since a signal handler can neither translate nor allocate. */
static char *lines[TG_N_STOPS];
static char *messenger_path;

static GMutex unfinished_mutex; /* Guards the next two. */
static char *unfinished_folder;
static gpointer spare_memory; /* Freed so that there is enough to remove the folder. */

const char *
tg_stop_get_message (TgStop reason)
{
  return _ (stops[reason].message);
}

gboolean
tg_stop_parse_argument (const char *argument, TgStop *reason)
{
  for (*reason = 0; *reason < TG_N_STOPS; (*reason)++)
    if (g_str_equal (argument, stops[*reason].argument))
      return TRUE;
  return FALSE;
}

void
tg_stop_set_unfinished_folder (const char *folder)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&unfinished_mutex);

  g_clear_pointer (&spare_memory, g_free);
  g_clear_pointer (&unfinished_folder, g_free);
  spare_memory = folder != NULL ? g_malloc (SPARE_BYTES) : NULL;
  unfinished_folder = g_strdup (folder);
}

static void
remove_unfinished_folder (void)
{
  if (!g_mutex_trylock (&unfinished_mutex) || unfinished_folder == NULL)
    return;
  g_free (spare_memory);
  tg_remove_flat_folder (unfinished_folder);
  *strrchr (unfinished_folder, G_DIR_SEPARATOR) = '\0';
  rmdir (unfinished_folder);
}

void
tg_stop (TgStop reason)
{
  static _Thread_local gboolean is_stopping;
  static int n_stopping;
  const char *line = lines[reason] != NULL ? lines[reason] : stops[reason].message;
  G_GNUC_UNUSED gssize n_written;

  /* Several threads may meet the same mishap, and clearing up may meet it again. */
  if (!is_stopping && g_atomic_int_add (&n_stopping, 1) > 0)
    for (;;)
      pause ();
  is_stopping = TRUE;
  if (reason == TG_STOP_NO_MEMORY)
    remove_unfinished_folder ();
  n_written = write (STDERR_FILENO, line, strlen (line));
  if (messenger_path != NULL)
    execl (messenger_path, messenger_path, stops[reason].argument, (char *) NULL);
  _exit (1);
}

void
tg_stop_if_files_changed (void)
{
  if (!tg_array_files_are_unchanged ())
    tg_stop (TG_STOP_FILE_LOST);
}

/* GLib's slices and some libraries abort when they are refused memory. */
static void
on_signal (int number, siginfo_t *info, void *context)
{
  if (number == SIGBUS && (info->si_code == BUS_ADRERR || info->si_code == BUS_OBJERR))
    tg_stop (TG_STOP_FILE_LOST);
  if (number == SIGABRT && errno == ENOMEM)
    tg_stop (TG_STOP_NO_MEMORY);
  signal (number, SIG_DFL);
  raise (number);
}

static void
on_glib_error (const char *domain, GLogLevelFlags level, const char *message, gpointer unused)
{
  if (strstr (message, "failed to allocate") != NULL || strstr (message, "creating thread") != NULL)
    tg_stop (TG_STOP_NO_MEMORY);
  g_log_default_handler (domain, level, message, NULL);
}

void
tg_stop_on_mishaps (const char *messenger)
{
  const struct sigaction action = { .sa_sigaction = on_signal,
                                    .sa_flags = SA_SIGINFO | SA_NODEFER };

  messenger_path = messenger != NULL ? g_find_program_in_path (messenger) : NULL;
  for (TgStop reason = 0; reason < TG_N_STOPS; reason++)
    lines[reason] = g_strdup_printf ("%s: %s\n", g_get_prgname () ?: "trailglass",
                                     tg_stop_get_message (reason));
  sigaction (SIGBUS, &action, NULL);
  sigaction (SIGABRT, &action, NULL);
  g_log_set_handler ("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL | G_LOG_FLAG_RECURSION,
                     on_glib_error, NULL);
}
