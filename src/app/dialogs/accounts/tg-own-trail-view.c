/* The trail grows without a new snapshot, so it is read from the log whenever it comes into view.
 */
#include "app/dialogs/accounts/tg-own-trail-view.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-file-choice.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "case/accounts/tg-own-trail.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "report/export/tg-output-file.h"
#include "report/tables/tg-log-tables.h"
#include "table/tg-table-pick.h"
#include "table/tg-table-write.h"

G_DECLARE_FINAL_TYPE (TgOwnTrailView, tg_own_trail_view, TG, OWN_TRAIL_VIEW, GtkBox)

struct _TgOwnTrailView
{
  GtkBox parent_instance;

  GtkEditable *search;
  TgTableView *table;
  TgSession *session;
  GPtrArray *trail; /* NULL if it may not be read. */
  GCancellable *reading;
};

G_DEFINE_FINAL_TYPE (TgOwnTrailView, tg_own_trail_view, GTK_TYPE_BOX)

static gboolean
matches (const TgLogEntry *entry, const char *search)
{
  g_autofree char *sentences = *search != '\0' ? tg_own_trail_dup_sentences (entry) : NULL;
  g_autoptr (GString) text = g_string_new (sentences);

  for (TgOwnTrailColumn column = 0; *search != '\0' && column < TG_OWN_TRAIL_HASH; column++)
    {
      g_autofree char *cell = tg_own_trail_dup_cell (entry, column);

      g_string_append_printf (text, " %s", cell != NULL ? cell : "");
    }
  return *search == '\0' || g_str_match_string (search, text->str, TRUE);
}

static void
show_rows (TgOwnTrailView *self)
{
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autoptr (TgTable) all = NULL;
  g_autoptr (TgTable) matching = NULL;

  if (self->trail == NULL)
    return;
  for (guint i = self->trail->len; i-- > 0;)
    if (matches (self->trail->pdata[i], gtk_editable_get_text (self->search)))
      g_array_append_val (rows, i);
  all = tg_own_trail_table_new (self->trail);
  matching = tg_table_pick_rows (all, rows);
  tg_table_view_set_table (self->table, matching, _ ("No entry matches the search."));
}

static void
show_refusal (TgOwnTrailView *self, const GError *error)
{
  tg_table_view_set_table (self->table, NULL, error->message);
  g_clear_pointer (&self->trail, g_ptr_array_unref);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "trail.export", FALSE);
}

typedef struct
{
  TgCase *opened;
  char *path; /* NULL only to read. */
  GPtrArray *trail;
} Reading;

static gboolean
write_file (const Reading *reading, GError **error)
{
  TG_IN_ENGLISH (error);
  g_autoptr (TgOutputFile) file = tg_output_file_new (reading->path, error);
  g_autoptr (TgTable) table = tg_own_trail_table_new (reading->trail);
  const TgTableFormat format =
      g_str_has_suffix (reading->path, ".json") ? TG_TABLE_FORMAT_JSON : TG_TABLE_FORMAT_CSV;

  if (file == NULL || !tg_table_write (table, tg_output_file_get_stream (file), format, NULL, error)
      || !tg_output_file_commit (file, error))
    return FALSE;
  tg_case_note_export (reading->opened, "trail", reading->path);
  return TRUE;
}

static gboolean
run_reading (gpointer job, const TgProgress *progress, GError **error)
{
  Reading *reading = job;

  reading->trail = tg_case_dup_own_trail (reading->opened, error);
  return reading->trail != NULL && (reading->path == NULL || write_file (reading, error));
}

static void
finish_reading (gpointer owner, gpointer job, const GError *error)
{
  TgOwnTrailView *self = owner;
  Reading *reading = job;

  if (reading->path != NULL && error != NULL)
    tg_show_message (owner, _ ("Nothing Was Exported"), error->message);
  else if (reading->path != NULL)
    tg_session_notify (self->session, _ ("The workstation’s trail is exported."));
  else if (error != NULL)
    show_refusal (self, error);
  else
    {
      g_clear_pointer (&self->trail, g_ptr_array_unref);
      self->trail = g_steal_pointer (&reading->trail);
      gtk_widget_action_set_enabled (owner, "trail.export", TRUE);
      show_rows (self);
    }
}

static void
free_reading (gpointer job)
{
  Reading *reading = job;

  tg_case_unref (reading->opened);
  g_clear_pointer (&reading->trail, g_ptr_array_unref);
  g_free (reading->path);
  g_free (reading);
}

static void
start_reading (TgOwnTrailView *self, const char *path)
{
  static const TgWork work = { run_reading, finish_reading, NULL, free_reading };
  const Reading reading = { tg_case_ref (tg_session_get_case (self->session)), g_strdup (path),
                            NULL };

  tg_work_start (&work, self, g_memdup2 (&reading, sizeof reading),
                 path == NULL ? &self->reading : NULL);
}

/* Merely opening the page is not an attempt that needs logging as refused. */
static void
refresh (TgOwnTrailView *self)
{
  g_autoptr (GError) error = NULL;

  if (!tg_viewer_may (tg_snapshot_get_viewer (tg_session_get_snapshot (self->session)),
                      TG_ACTION_READ_TRAIL, &error))
    show_refusal (self, error);
  else if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    start_reading (self, NULL);
}

static void
on_export (GtkWidget *widget, const char *action, GVariant *path)
{
  if (path == NULL)
    tg_choose_path (widget, _ ("Export the Workstation’s Trail"), "workstation-trail.csv",
                    "trail.save");
  else
    start_reading (TG_OWN_TRAIL_VIEW (widget), g_variant_get_bytestring (path));
}

static void
tg_own_trail_view_finalize (GObject *object)
{
  TgOwnTrailView *self = TG_OWN_TRAIL_VIEW (object);

  g_clear_object (&self->reading);
  g_clear_pointer (&self->trail, g_ptr_array_unref);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tg_own_trail_view_parent_class)->finalize (object);
}

static void
tg_own_trail_view_class_init (TgOwnTrailViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_own_trail_view_finalize;
  g_type_ensure (TG_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/dialogs/accounts/own-trail-view.ui");
  gtk_widget_class_bind_template_child (widget_class, TgOwnTrailView, search);
  gtk_widget_class_bind_template_child (widget_class, TgOwnTrailView, table);
  gtk_widget_class_bind_template_callback (widget_class, show_rows);
  gtk_widget_class_install_action (widget_class, "trail.export", NULL, on_export);
  gtk_widget_class_install_action (widget_class, "trail.save", "ay", on_export);
}

static void
tg_own_trail_view_init (TgOwnTrailView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
tg_own_trail_view_new (TgSession *session)
{
  TgOwnTrailView *self = g_object_new (tg_own_trail_view_get_type (), NULL);

  self->session = g_object_ref (session);
  g_signal_connect_after (self, "map", G_CALLBACK (refresh), NULL);
  tg_session_watch (session, "snapshot", G_CALLBACK (refresh), self);
  return GTK_WIDGET (self);
}
