#include "app/dialogs/import/tg-import-assistant.h"

#include "app/dialogs/import/tg-mapping-form.h"
#include "app/dialogs/import/tg-mapping-preview.h"
#include "app/models/tg-work.h"
#include "app/widgets/tg-dialog-draft.h"
#include "app/widgets/tg-file-choice.h"
#include "app/widgets/tg-widgets.h"
#include "case/deliveries/tg-case-deliveries.h"
#include "core/tg-i18n.h"
#include "import/tg-mapping-file.h"

/* A file's tables, read off the main thread. */
typedef struct
{
  TgCase *opened;
  char *sha256;
  TgImportOptions options;
  GPtrArray *samples;
} Sampling;

static void
sampling_clear (gpointer data)
{
  Sampling *self = data;

  g_clear_pointer (&self->samples, g_ptr_array_unref);
  tg_import_options_clear (&self->options);
  g_free (self->sha256);
  tg_case_unref (self->opened);
}

static void
sampling_unref (gpointer self)
{
  g_atomic_rc_box_release_full (self, sampling_clear);
}

G_DECLARE_FINAL_TYPE (TgImportAssistant, tg_import_assistant, TG, IMPORT_ASSISTANT, AdwWindow)

struct _TgImportAssistant
{
  AdwWindow parent_instance;

  AdwWindowTitle *heading;
  GtkDropDown *tables;
  GtkScrolledWindow *form;
  TgMappingPreview *preview;

  Sampling *sampling;
  TgMappingProposal *proposal;
  GtkWidget *controls;

  /* What the file is read with now, which may be NULL, and the text of what that proposes. */
  TgMapping *first_mapping;
  char *first_text;
};

G_DEFINE_FINAL_TYPE (TgImportAssistant, tg_import_assistant, ADW_TYPE_WINDOW)

static void
show_preview (TgImportAssistant *self)
{
  g_autoptr (TgMapping) mapping = tg_mapping_proposal_dup_mapping (self->proposal);
  TgImportOptions options = self->sampling->options;
  gboolean is_readable;

  options.mapping = mapping;
  is_readable = tg_mapping_preview_show (self->preview, self->proposal->sample, &options);
  tg_mapping_form_show_readings (self->controls, tg_mapping_preview_get_trail (self->preview));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "mapping.apply", is_readable);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "mapping.save", is_readable);
}

static void
show_table (TgImportAssistant *self)
{
  const guint index = gtk_drop_down_get_selected (self->tables);

  if (index >= self->sampling->samples->len)
    return;
  gtk_scrolled_window_set_child (self->form, NULL);
  g_clear_pointer (&self->proposal, tg_mapping_proposal_free);
  self->proposal =
      tg_mapping_proposal_new (self->sampling->samples->pdata[index], &self->sampling->options);
  self->controls = tg_mapping_form_new (self->proposal);
  g_signal_connect_object (self->controls, "changed", G_CALLBACK (show_preview), self,
                           G_CONNECT_SWAPPED);
  gtk_scrolled_window_set_child (self->form, self->controls);
  show_preview (self);
}

/* Selects the first that looks like a trail. */
static void
list_tables (TgImportAssistant *self)
{
  const GPtrArray *samples = self->sampling->samples;
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);
  guint first_trail = G_MAXUINT;

  for (guint i = 0; i < samples->len; i++)
    {
      const TgTableSample *sample = samples->pdata[i];
      g_autoptr (TgMappingProposal) proposal =
          tg_mapping_proposal_new (sample, &self->sampling->options);

      gtk_string_list_append (names, sample->name != NULL ? sample->name : sample->path);
      if (proposal->survey->is_trail)
        first_trail = MIN (first_trail, i);
    }
  gtk_drop_down_set_model (self->tables, G_LIST_MODEL (names));
  gtk_drop_down_set_selected (self->tables, first_trail < samples->len ? first_trail : 0);
  gtk_widget_set_visible (GTK_WIDGET (self->tables), samples->len > 1);
  g_signal_connect_object (self->tables, "notify::selected", G_CALLBACK (show_table), self,
                           G_CONNECT_SWAPPED);
}

static void
apply (GtkWidget *widget, const char *action, GVariant *target)
{
  TgImportAssistant *self = TG_IMPORT_ASSISTANT (widget);
  TgSession *session = tg_session_find (widget);
  TgOpening *opening =
      tg_opening_new (TG_OPENING_REREAD, (const char *const[]){ self->sampling->sha256, NULL },
                      self->sampling->opened);

  opening->options.mapping = tg_mapping_proposal_dup_mapping (self->proposal);
  tg_dialog_drop_draft (GTK_WINDOW (self));
  gtk_window_close (GTK_WINDOW (self));
  tg_session_request_change (session, opening);
}

static void
choose_file (GtkWidget *widget, const char *action, GVariant *target)
{
  if (g_str_equal (action, "mapping.save"))
    tg_choose_path (widget, _ ("Save the Mapping"), "mapping.ini", "mapping.save-file");
  else
    tg_choose_path (widget, _ ("Load a Mapping"), NULL, "mapping.load-file");
}

static char *
dup_text (const TgImportAssistant *self)
{
  g_autoptr (TgMapping) mapping = tg_mapping_proposal_dup_mapping (self->proposal);

  return tg_mapping_dup_text (mapping);
}

/* Takes @mapping, which may be NULL. */
static void
start_from (TgImportAssistant *self, TgMapping *mapping)
{
  g_clear_pointer (&self->sampling->options.mapping, tg_mapping_unref);
  self->sampling->options.mapping = mapping;
  show_table (self);
}

static void
save_draft (gpointer form, GVariantBuilder *values)
{
  TgImportAssistant *self = form;

  g_variant_builder_add (values, "v",
                         g_variant_new_uint32 (gtk_drop_down_get_selected (self->tables)));
  g_variant_builder_add (values, "v", g_variant_new_take_string (dup_text (self)));
}

static void
load_draft (gpointer form, GVariant *values)
{
  TgImportAssistant *self = form;
  g_autoptr (GVariant) table = tg_draft_dup_value (values, 0);
  g_autoptr (GVariant) value = tg_draft_dup_value (values, 1);
  const char *text = g_variant_get_string (value, NULL);

  gtk_drop_down_set_selected (self->tables, g_variant_get_uint32 (table));
  if (!g_str_equal (text, self->first_text))
    start_from (self, tg_mapping_parse (text, "draft", NULL));
  else
    start_from (self, self->first_mapping != NULL ? tg_mapping_ref (self->first_mapping) : NULL);
}

static void
save_file (GtkWidget *widget, const char *action, GVariant *path)
{
  g_autofree char *text = dup_text (TG_IMPORT_ASSISTANT (widget));
  g_autoptr (GError) error = NULL;

  if (!g_file_set_contents (g_variant_get_bytestring (path), text, -1, &error))
    tg_show_message (widget, _ ("The Mapping Was Not Saved"), error->message);
}

static void
load_file (GtkWidget *widget, const char *action, GVariant *path)
{
  TgImportAssistant *self = TG_IMPORT_ASSISTANT (widget);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgMapping) mapping = tg_mapping_load (g_variant_get_bytestring (path), &error);
  g_autoptr (TgLayout) layout = tg_table_sample_new_layout (self->proposal->sample, mapping);

  if (layout->own == NULL)
    {
      tg_show_message (widget, _ ("The Mapping Was Not Loaded"),
                       error != NULL ? error->message
                                     : _ ("It names columns that this table does not have."));
      return;
    }
  start_from (self, g_steal_pointer (&mapping));
}

static gboolean
run_sampling (gpointer job, const TgProgress *progress, GError **error)
{
  Sampling *self = job;

  self->samples = tg_case_sample_file (self->opened, self->sha256, &self->options, error);
  return self->samples != NULL;
}

static void
present (gpointer window, gpointer job, const GError *error)
{
  static const TgDraftForm draft = { save_draft, load_draft };
  TgImportAssistant *self;

  if (error != NULL)
    {
      tg_show_message (window, _ ("The File Cannot Be Mapped"), error->message);
      return;
    }
  self = g_object_new (tg_import_assistant_get_type (), "transient-for", window, NULL);
  self->sampling = g_atomic_rc_box_acquire (job);
  list_tables (self);
  show_table (self);
  adw_window_title_set_subtitle (self->heading, self->proposal->sample->path);
  if (self->sampling->options.mapping != NULL)
    self->first_mapping = tg_mapping_ref (self->sampling->options.mapping);
  self->first_text = dup_text (self);
  tg_dialog_keep_draft (GTK_WINDOW (self), self->sampling->sha256, &draft, self);
  gtk_window_present (GTK_WINDOW (self));
}

void
tg_import_assistant_show (GtkWindow *window, const TgSource *source)
{
  static const TgWork work = { run_sampling, present, NULL, sampling_unref };
  Sampling *sampling = g_atomic_rc_box_new0 (Sampling);

  sampling->opened = tg_case_ref (tg_session_get_case (tg_session_find (GTK_WIDGET (window))));
  sampling->sha256 = g_strdup (source->sha256);
  tg_work_start (&work, window, sampling, NULL);
}

gboolean
tg_import_assistant_offer (GtkWindow *window, guint n_sources)
{
  const TgTrail *trail = tg_session_get_trail (tg_session_find (GTK_WIDGET (window)));
  const guint end = tg_trail_get_n_sources (trail);

  for (guint i = end - MIN (end, n_sources); i < end; i++)
    if (tg_source_wants_mapping (tg_trail_get_source (trail, i)))
      {
        tg_import_assistant_show (window, tg_trail_get_source (trail, i));
        return TRUE;
      }
  return FALSE;
}

static void
tg_import_assistant_finalize (GObject *object)
{
  TgImportAssistant *self = TG_IMPORT_ASSISTANT (object);

  tg_mapping_proposal_free (self->proposal);
  g_clear_pointer (&self->first_mapping, tg_mapping_unref);
  g_free (self->first_text);
  sampling_unref (self->sampling);
  G_OBJECT_CLASS (tg_import_assistant_parent_class)->finalize (object);
}

static void
tg_import_assistant_class_init (TgImportAssistantClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_import_assistant_finalize;
  g_type_ensure (TG_TYPE_MAPPING_PREVIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/dialogs/import/import-assistant.ui");
  gtk_widget_class_bind_template_child (widget_class, TgImportAssistant, heading);
  gtk_widget_class_bind_template_child (widget_class, TgImportAssistant, tables);
  gtk_widget_class_bind_template_child (widget_class, TgImportAssistant, form);
  gtk_widget_class_bind_template_child (widget_class, TgImportAssistant, preview);
  gtk_widget_class_install_action (widget_class, "mapping.apply", NULL, apply);
  gtk_widget_class_install_action (widget_class, "mapping.save", NULL, choose_file);
  gtk_widget_class_install_action (widget_class, "mapping.load", NULL, choose_file);
  gtk_widget_class_install_action (widget_class, "mapping.save-file", "ay", save_file);
  gtk_widget_class_install_action (widget_class, "mapping.load-file", "ay", load_file);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
tg_import_assistant_init (TgImportAssistant *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
