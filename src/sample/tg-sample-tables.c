/* The sample study's datasets, and the reference tables that speak of its subjects. */
#include "sample/tg-sample-private.h"

#define WRONGLY_DISPENSED "203-003"
#define WITH_SERIOUS_EVENT "202-003"
#define WITH_CHANGE_REQUEST "206-001"

static const struct
{
  const char *subject, *name, *start, *end;
} medications[] = {
  { "201-001", "Salbutamol", "2019", "" },
  { "204-001", "Paracetamol 1000 mg", "2024-08", "2024-08" },
  { "207-001", "Prednisone", "2023-02", "2023-03" },
  { "205-003", "Inderal 40 mg", "2022-11", "" },
  { "205-004", "Cetirizine", "2021", "" },
};

/* @n_subjects if the study stops before it. */
static guint
find_subject (const char *wanted, guint n_subjects)
{
  for (guint subject = 0; subject < n_subjects; subject++)
    {
      g_autofree char *key = tg_sample_subject_key (subject);

      if (g_str_equal (key, wanted))
        return subject;
    }
  return n_subjects;
}

static void
add_cells (GPtrArray *cells, const char *const *row, gsize count)
{
  for (gsize i = 0; i < count; i++)
    g_ptr_array_add (cells, g_strdup (row[i]));
}

void
tg_sample_append_demographics (GString *out, guint n_subjects)
{
  static const char *const columns[] = { "STUDYID", "DOMAIN",  "USUBJID", "SITEID",
                                         "SEX",     "COUNTRY", NULL };
  g_autoptr (GPtrArray) cells = g_ptr_array_new_with_free_func (g_free);

  for (guint subject = 0; subject < n_subjects; subject++)
    {
      const TgSampleSite *site = tg_sample_get_site (subject, NULL);
      g_autofree char *key = tg_sample_subject_key (subject);
      const char *const row[] = {
        TG_SAMPLE_STUDY, "DM", key, site->key, subject % 7 < 4 ? "F" : "M", site->country
      };

      add_cells (cells, row, G_N_ELEMENTS (row));
    }
  tg_sample_xpt_append (out, "DM", "Demographics", TG_SAMPLE_WRITTEN, columns, cells);
}

static guint
count_medications (guint n_subjects)
{
  guint count = 0;

  while (count < G_N_ELEMENTS (medications)
         && find_subject (medications[count].subject, n_subjects) < n_subjects)
    count++;
  return count;
}

void
tg_sample_append_medications (GString *out, guint n_subjects)
{
  static const char *const columns[] = { "STUDYID", "DOMAIN",  "USUBJID", "CMTRT",
                                         "CMSTDTC", "CMENDTC", NULL };
  g_autoptr (GPtrArray) cells = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < count_medications (n_subjects); i++)
    {
      const char *const row[] = { TG_SAMPLE_STUDY,        "CM",
                                  medications[i].subject, medications[i].name,
                                  medications[i].start,   medications[i].end };

      add_cells (cells, row, G_N_ELEMENTS (row));
    }
  tg_sample_xpt_append (out, "CM", "Concomitant medications", TG_SAMPLE_WRITTEN, columns, cells);
}

/* One medication was lost on the way. */
void
tg_sample_append_manifest (GString *out, guint n_subjects)
{
  g_string_append_printf (out, "file,records\ndm.xpt,%u\ncm.xpt,%u\n", n_subjects,
                          count_medications (n_subjects) + 1);
}

static void
append_treatments (GString *out, guint n_subjects, guint swapped)
{
  for (guint subject = 0; subject < n_subjects; subject++)
    {
      g_autofree char *key = tg_sample_subject_key (subject);
      guint ordinal;
      const TgSampleSite *site = tg_sample_get_site (subject, &ordinal);
      const gboolean is_active = (site - tg_sample_sites + ordinal) % 2 == 1;

      g_string_append_printf (out, "%s,%s,K%06u\n", key,
                              is_active != (subject == swapped) ? "Active" : "Placebo",
                              1000 + 2 * subject + (subject == swapped));
    }
}

void
tg_sample_append_randomization (GString *out, guint n_subjects)
{
  g_string_append (out, "subject,assigned_treatment,assigned_kit\n");
  append_treatments (out, n_subjects, G_MAXUINT);
}

void
tg_sample_append_dispensing (GString *out, guint n_subjects)
{
  g_string_append (out, "subject,dispensed_treatment,dispensed_kit\n");
  append_treatments (out, n_subjects, find_subject (WRONGLY_DISPENSED, n_subjects));
}

void
tg_sample_append_safety_listing (GString *out, guint n_subjects)
{
  const guint subject = find_subject (WITH_SERIOUS_EVENT, n_subjects);
  g_autoptr (GString) day = g_string_new (NULL);

  tg_day_append (day, tg_sample_get_first_day (subject));
  g_string_append (out, "subject,term,onset,aware,reported\n");
  if (subject < n_subjects)
    g_string_append_printf (out, "%s,Fractured wrist,%s,%s,%s\n", WITH_SERIOUS_EVENT, day->str,
                            day->str, day->str);
}

void
tg_sample_append_change_requests (GString *out, guint n_subjects)
{
  const guint subject = find_subject (WITH_CHANGE_REQUEST, n_subjects);
  g_autoptr (GString) day = g_string_new (NULL);

  tg_day_append (day, tg_sample_get_first_day (subject) + 46);
  g_string_append (out, "request,subject,visit,form,item,new_value,requested,status\n");
  if (subject < n_subjects)
    g_string_append_printf (out, "DCR-001,%s,WK4,QS,NIGHT,7,%s,Approved\n", WITH_CHANGE_REQUEST,
                            day->str);
}
