/* For Linux with the GNU C library. */
#include "core/tg-system.h"

#include <locale.h>
#include <math.h>
#include <pwd.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/utsname.h>
#include <unistd.h>

const char *
tg_system_get_program_file (void)
{
  /* The portable build runs its own loader, which the kernel then takes for the program. */
  if (getauxval (AT_BASE) == 0)
    return GSIZE_TO_POINTER (getauxval (AT_EXECFN));
  return "/proc/self/exe";
}

char *
tg_system_describe_kernel (void)
{
  struct utsname kernel = { 0 };

  uname (&kernel);
  return g_strdup_printf ("%s %s %s", kernel.sysname, kernel.release, kernel.machine);
}

static gpointer
read_machine_id (gpointer unused)
{
  g_autofree char *id = NULL;

  if (g_file_get_contents ("/etc/machine-id", &id, NULL, NULL) && *g_strstrip (id) != '\0')
    return g_steal_pointer (&id);
  return g_strdup (g_get_host_name ());
}

const char *
tg_system_get_machine_id (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, read_machine_id, NULL);
}

/* A company's directory of users is reached through a module that the portable build's C library
 * may be unable to load. GLib would then call everyone "somebody". */
static gpointer
find_user_name (gpointer unused)
{
  struct passwd entry, *found = NULL;
  char texts[4096];
  const char *told = g_getenv ("LOGNAME");

  getpwuid_r (getuid (), &entry, texts, sizeof texts, &found);
  return g_strdup (found == NULL && told != NULL && *told != '\0' ? told : g_get_user_name ());
}

const char *
tg_system_get_user_name (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, find_user_name, NULL);
}

const char *
tg_system_get_locale_name (void)
{
  return setlocale (LC_MESSAGES, NULL);
}

char *
tg_system_dup_zone_file (const char *name)
{
  const char *folder = g_getenv ("TZDIR");

  return g_build_filename (folder != NULL ? folder : "/usr/share/zoneinfo", name, NULL);
}

const char *
tg_bytes_find (gconstpointer data, gsize size, gconstpointer part, gsize part_size)
{
  return memmem (data, size, part, part_size);
}

const char *
tg_bytes_find_last (gconstpointer data, gsize size, char byte)
{
  return memrchr (data, byte, size);
}

long double
tg_log_gamma (long double x)
{
  int sign;

  return lgammal_r (x, &sign);
}
