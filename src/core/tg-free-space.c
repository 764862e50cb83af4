/* Memory is read from Linux's /proc and /sys, whose absence only means that nothing is foreseen. */
#include "core/tg-free-space.h"

#include <gio/gio.h>
#include <string.h>

#define UNKNOWN G_MAXUINT64

/* The number after @name in a file. */
static guint64
read_number (const char *folder, const char *file, const char *name, guint64 unit, guint64 fallback)
{
  g_autofree char *path = g_build_filename (folder, file, NULL);
  g_autofree char *text = NULL;
  const char *at = g_file_get_contents (path, &text, NULL, NULL) ? strstr (text, name) : NULL;

  if (at == NULL)
    return fallback;
  at += strlen (name);
  at += strspn (at, " \t");
  return g_ascii_isdigit (*at) ? g_ascii_strtoull (at, NULL, 10) * unit : fallback;
}

static guint64
subtract (guint64 limit, guint64 used)
{
  return limit == UNKNOWN ? UNKNOWN : limit - MIN (limit, used);
}

static guint64
measure_under_limit (const char *limit, const char *use)
{
  return subtract (read_number ("/proc/self", "limits", limit, 1, UNKNOWN),
                   read_number ("/proc/self", "status", use, 1024, 0));
}

/* Of a group and those around it. Cached files do not count, since they make way. */
static guint64
measure_in_group (const char *root, const char *group, const char *limit_file, const char *use)
{
  g_autofree char *folder = g_build_filename (root, group, NULL);
  guint64 least = UNKNOWN;

  for (; strlen (folder) >= strlen (root); *strrchr (folder, '/') = '\0')
    {
      const guint64 limit = read_number (folder, limit_file, "", 1, UNKNOWN);

      if (limit < least)
        least = MIN (least, subtract (limit, read_number (folder, "memory.stat", use, 1, 0)));
    }
  return least;
}

static guint64
measure_in_groups (void)
{
  g_autofree char *text = NULL;
  g_auto (GStrv) lines = g_strsplit (
      g_file_get_contents ("/proc/self/cgroup", &text, NULL, NULL) ? text : "", "\n", -1);

  for (GStrv line = lines; *line != NULL; line++)
    if (strstr (*line, ":memory:") != NULL)
      return measure_in_group ("/sys/fs/cgroup/memory", strstr (*line, ":memory:") + 8,
                               "memory.limit_in_bytes", "total_rss ");
  for (GStrv line = lines; *line != NULL; line++)
    if (g_str_has_prefix (*line, "0::"))
      return measure_in_group ("/sys/fs/cgroup", *line + 3, "memory.max", "anon ");
  return UNKNOWN;
}

guint64
tg_measure_free_memory (void)
{
  const guint64 available = read_number ("/proc", "meminfo", "MemAvailable:", 1024, UNKNOWN);
  const guint64 limits[] = {
    available != UNKNOWN ? available + read_number ("/proc", "meminfo", "SwapFree:", 1024, 0)
                         : UNKNOWN,
    measure_in_groups (),
    measure_under_limit ("Max data size", "VmData:"),
    measure_under_limit ("Max address space", "VmSize:"),
  };
  guint64 least = UNKNOWN;

  for (gsize i = 0; i < G_N_ELEMENTS (limits); i++)
    least = MIN (least, limits[i]);
  return least;
}

guint64
tg_measure_free_disk (const char *folder)
{
  g_autoptr (GFile) file = g_file_new_for_path (folder);
  g_autoptr (GFileInfo) info = g_file_query_filesystem_info (
      file, G_FILE_ATTRIBUTE_FILESYSTEM_FREE "," G_FILE_ATTRIBUTE_FILESYSTEM_SIZE, NULL, NULL);

  /* Some network disks give zero for both. */
  return info != NULL && g_file_info_has_attribute (info, G_FILE_ATTRIBUTE_FILESYSTEM_FREE)
                 && g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_FILESYSTEM_SIZE) > 0
             ? g_file_info_get_attribute_uint64 (info, G_FILE_ATTRIBUTE_FILESYSTEM_FREE)
             : UNKNOWN;
}
