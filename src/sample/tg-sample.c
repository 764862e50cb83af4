/* Deals the sample study's events to the files of its package. */
#include "sample/tg-sample.h"

#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "sample/tg-sample-private.h"

#include <errno.h>
#include <glib/gstdio.h>

#define TRAIL_FILE "events.csv"

static const char *const trail_columns[] = {
  "timestamp", "system", "study", "site",   "subject",   "visit",
  "form",      "group",  "item",  "type",   "old_value", "new_value",
  "reason",    "user",   "role",  "device", "outcome",   "metadata_version",
  NULL
};

typedef struct
{
  guint64 n_wanted; /* 0 for the natural size. */
  guint64 n_written;
  guint subject;
  GString *csv;
  GString *odm;
  GString *daily; /* The daily diary, which alone has repeats. */
  GPtrArray *lab_cells;
  GPtrArray *transfer_cells[TG_SAMPLE_N_TRANSFERS];
} Package;

static void
add_row (Package *self, const TgSampleEvent *event, gboolean to_lab_file)
{
  const char *const cells[] = { event->system,
                                TG_SAMPLE_STUDY,
                                event->site,
                                event->subject,
                                event->visit,
                                event->form,
                                event->item != NULL ? event->form : NULL,
                                event->item,
                                tg_event_type_get_name (event->type),
                                event->old_value,
                                event->new_value,
                                event->reason,
                                event->user,
                                event->role,
                                event->device,
                                event->outcome,
                                tg_sample_get_assessment_version (event) };

  if (to_lab_file)
    {
      g_ptr_array_add (self->lab_cells, tg_time_to_string (event->time));
      for (gsize i = 0; i < G_N_ELEMENTS (cells); i++)
        g_ptr_array_add (self->lab_cells, g_strdup (cells[i] != NULL ? cells[i] : ""));
      return;
    }

  GString *out = event->form_repeat != NULL ? self->daily : self->csv;

  tg_time_append (out, event->time);
  for (gsize i = 0; i < G_N_ELEMENTS (cells); i++)
    {
      g_string_append_c (out, ',');
      if (cells[i] != NULL)
        g_string_append (out, cells[i]);
    }
  if (event->form_repeat != NULL)
    g_string_append_printf (out, ",%s", event->form_repeat);
  g_string_append_c (out, '\n');
}

static gboolean
is_full (const Package *self)
{
  return self->n_wanted > 0 ? self->n_written == self->n_wanted
                            : self->subject == TG_SAMPLE_N_SUBJECTS;
}

static void
add_event (const TgSampleEvent *event, gpointer user_data)
{
  Package *self = user_data;
  const gboolean has_own_file =
      self->subject < TG_SAMPLE_N_SUBJECTS
      && (tg_event_type_is_value (event->type) || event->type == TG_EVENT_RECORD_DELETED);

  if (is_full (self) || (event->form_repeat != NULL && self->subject >= TG_SAMPLE_N_SUBJECTS))
    return;
  self->n_written++;
  for (guint i = 0; self->n_wanted == 0 && i < TG_SAMPLE_N_TRANSFERS; i++)
    tg_sample_transfer_follow (i, self->transfer_cells[i], event);

  if (has_own_file && g_str_equal (event->system, "EDC"))
    tg_sample_odm_append (self->odm, event);
  else
    add_row (self, event, has_own_file && g_str_equal (event->system, "Lab"));
}

static gboolean
write_trail (Package *self, const char *folder, const TgProgress *progress, GError **error)
{
  g_autoptr (GFile) file = g_file_new_build_filename (folder, TRAIL_FILE, NULL);
  g_autoptr (GOutputStream) stream =
      G_OUTPUT_STREAM (g_file_create (file, G_FILE_CREATE_NONE, NULL, error));
  g_autofree char *header = g_strjoinv (",", (GStrv) trail_columns);

  if (stream == NULL)
    return FALSE;

  g_string_printf (self->csv, "%s\n", header);
  g_string_printf (self->daily, "%s,form_repeat\n", header);
  while (!is_full (self))
    {
      tg_sample_run_subject (self->subject, add_event, self);
      self->subject++;
      if (!g_output_stream_write_all (stream, self->csv->str, self->csv->len, NULL, NULL, error)
          || !tg_progress_step (
              progress, _ ("Writing the sample study"),
              self->n_wanted > 0 ? (double) self->n_written / (double) self->n_wanted : -1, error))
        return FALSE;
      g_string_truncate (self->csv, 0);
    }
  return g_output_stream_close (stream, NULL, error);
}

/* Empties @contents, ready for the next file. */
static gboolean
save (const char *folder, const char *name, GString *contents, GError **error)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  const gboolean saved = g_file_set_contents (path, contents->str, (gssize) contents->len, error);

  g_string_truncate (contents, 0);
  return saved;
}

static gboolean
write_package (const char *folder, guint64 n_events, const TgProgress *progress, GError **error)
{
  static const struct
  {
    const char *name;
    void (*append) (GString *out, guint n_subjects);
  } tables[] = {
    { "sites.csv", tg_sample_append_sites },
    { "users.csv", tg_sample_append_users },
    { "training.csv", tg_sample_append_training },
    { "safety-listing.csv", tg_sample_append_safety_listing },
    { "change-requests.csv", tg_sample_append_change_requests },
    { "randomization.csv", tg_sample_append_randomization },
    { "dispensing.csv", tg_sample_append_dispensing },
    { "prohibited-medications.csv", tg_sample_append_prohibited },
    { "edit-checks.csv", tg_sample_append_edit_checks },
    { "manifest.csv", tg_sample_append_manifest },
    { "dm.xpt", tg_sample_append_demographics },
    { "cm.xpt", tg_sample_append_medications },
    { "plan.ini", tg_sample_append_plan },
  };
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GString) odm = g_string_new (NULL);
  g_autoptr (GString) daily = g_string_new (NULL);
  g_autoptr (GPtrArray) lab_cells = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) interim = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) final = g_ptr_array_new_with_free_func (g_free);
  Package package = { .n_wanted = n_events,
                      .csv = text,
                      .odm = odm,
                      .daily = daily,
                      .lab_cells = lab_cells,
                      .transfer_cells = { interim, final } };

  tg_sample_odm_begin (odm);
  if (!write_trail (&package, folder, progress, error)
      || !save (folder, "peak-flow.csv", daily, error))
    return FALSE;
  tg_sample_odm_end (odm);

  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++)
    {
      tables[i].append (text, package.subject);
      if (!save (folder, tables[i].name, text, error))
        return FALSE;
    }

  for (guint i = 0; n_events == 0 && i < TG_SAMPLE_N_TRANSFERS; i++)
    {
      g_autofree char *name = g_strdup_printf ("re-%u.xpt", i + 1);

      tg_sample_transfer_append (i, package.transfer_cells[i], text);
      if (!save (folder, name, text, error))
        return FALSE;
    }

  if (n_events == 0)
    {
      tg_sample_append_governance (text);
      if (!save (folder, "governance.csv", text, error))
        return FALSE;
    }

  tg_sample_xpt_append (text, "LABAUDIT", "Central laboratory audit trail", TG_SAMPLE_WRITTEN,
                        trail_columns, lab_cells);
  return save (folder, "lab-audit.xpt", text, error) && save (folder, "edc-audit.xml", odm, error);
}

gboolean
tg_sample_write (const char *folder, guint64 n_events, const TgProgress *progress, GError **error)
{
  const gboolean existed = g_file_test (folder, G_FILE_TEST_EXISTS);
  g_autoptr (GDir) dir = NULL;

  if (n_events > TG_MAX_EVENTS)
    return tg_fail (error, TG_ERROR_LIMIT, _ ("A case holds at most %u events."), TG_MAX_EVENTS);
  if (g_mkdir_with_parents (folder, 0777) != 0)
    return tg_fail_in_file (error, TG_ERROR_STORAGE, folder, NULL, _ ("Choose another place."),
                            _ ("The folder cannot be made: %s."), g_strerror (errno));

  dir = g_dir_open (folder, 0, error);
  if (dir == NULL)
    return FALSE;
  if (g_dir_read_name (dir) != NULL)
    return tg_fail_in_file (error, TG_ERROR_INVALID, folder, NULL,
                            _ ("Name a new or empty folder."),
                            _ ("The folder already holds files."));

  if (write_package (folder, n_events, progress, error))
    return TRUE;
  tg_remove_files_in (folder);
  if (!existed)
    g_rmdir (folder);
  return FALSE;
}
