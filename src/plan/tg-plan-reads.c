#include "plan/tg-plan-reads.h"

#include "core/tg-digest.h"
#include "core/tg-parallel.h"

#include <string.h>

struct _TgPlanReads
{
  TgPlanReads *outer;
  GMutex mutex;
  GHashTable *reads;
};

TgPlanReads *
tg_plan_reads_begin (void)
{
  TgPlanReads *self = g_new0 (TgPlanReads, 1);

  self->outer = tg_job_get_context ();
  self->reads = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_mutex_init (&self->mutex);
  tg_job_set_context (self);
  return self;
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

GStrv
tg_plan_reads_end (TgPlanReads *self)
{
  guint count;
  GStrv reads = (GStrv) g_hash_table_get_keys_as_array (self->reads, &count);

  tg_job_set_context (self->outer);
  qsort (reads, count, sizeof *reads, compare_names);
  g_hash_table_steal_all (self->reads);
  g_hash_table_unref (self->reads);
  g_mutex_clear (&self->mutex);
  g_free (self);
  return reads;
}

void
tg_plan_note_read (const char *section, const char *key)
{
  TgPlanReads *self = tg_job_get_context ();

  if (self == NULL)
    return;
  g_mutex_lock (&self->mutex);
  g_hash_table_add (self->reads,
                    section != NULL ? g_strjoin ("\n", section, key, NULL) : g_strdup (""));
  g_mutex_unlock (&self->mutex);
}

void
tg_plan_note_reads (char *const *reads)
{
  for (; *reads != NULL; reads++)
    tg_plan_note_read (*reads, NULL);
}

/* One text may mean other names in another study, so the list counts as well. */
static void
add_key (TgDigest *digest, const TgPlan *plan, const char *section, const char *key)
{
  const char *value = tg_plan_get (plan, section, key);
  g_auto (GStrv) names = value != NULL ? tg_plan_dup_list (plan, section, key) : NULL;
  const gint32 count = names != NULL ? (gint32) g_strv_length (names) : -1;

  tg_digest_add_string (digest, section);
  tg_digest_add_string (digest, key);
  tg_digest_add_string (digest, value);
  tg_digest_update (digest, &count, sizeof count);
  for (gint32 i = 0; i < count; i++)
    tg_digest_add_string (digest, names[i]);
}

static void
add_section (TgDigest *digest, const TgPlan *plan, const char *section)
{
  g_auto (GStrv) keys = tg_plan_dup_keys (plan, section);

  for (GStrv key = keys; *key != NULL; key++)
    add_key (digest, plan, section, *key);
}

static void
add_plan (TgDigest *digest, const TgPlan *plan)
{
  g_auto (GStrv) sections = tg_plan_dup_sections (plan);

  qsort (sections, g_strv_length (sections), sizeof *sections, compare_names);
  for (GStrv section = sections; *section != NULL; section++)
    add_section (digest, plan, *section);
}

char *
tg_plan_dup_digest (const TgPlan *plan, char *const *reads)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();

  for (; *reads != NULL; reads++)
    {
      g_auto (GStrv) parts = g_strsplit (*reads, "\n", 2);

      tg_digest_add_string (digest, *reads);
      if (parts[0] == NULL)
        add_plan (digest, plan);
      else if (parts[1] == NULL)
        add_section (digest, plan, parts[0]);
      else
        add_key (digest, plan, parts[0], parts[1]);
    }
  return tg_digest_finish_hex (digest);
}
