/* The files beside the selected one's account, with the fitness and the deliveries as other views.
 * A dataset or the rejections cover all when open. */
#include "app/pages/sources/tg-sources-page.h"

#include "app/dialogs/import/tg-import-assistant.h"
#include "app/dialogs/import/tg-reading-dialog.h"
#include "app/pages/sources/tg-deliveries-view.h"
#include "app/pages/sources/tg-fitness-view.h"
#include "app/pages/sources/tg-record-view.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-source-tables.h"

G_DECLARE_FINAL_TYPE (TgSourcesPage, tg_sources_page, TG, SOURCES_PAGE, AdwBin)

struct _TgSourcesPage
{
  AdwBin parent_instance;

  GtkStack *stack;
  GtkStack *views;
  TgTableView *files;
  GtkLabel *folder;
  GtkBox *account;
  GtkLabel *records_title;
  AdwBin *records;

  TgSession *session;
  const TgTrail *listed; /* Only ever compared. */
  guint selected;
};

G_DEFINE_FINAL_TYPE (TgSourcesPage, tg_sources_page, ADW_TYPE_BIN)

static const TgSource *
get_source (TgSourcesPage *self, guint index)
{
  return tg_trail_get_source (tg_session_get_trail (self->session), index);
}

static gboolean
is_unread (const TgSource *source)
{
  return g_str_equal (source->format, "attachment");
}

static gboolean
has_records (const TgSource *source)
{
  return !is_unread (source) && !g_str_equal (source->format, "archive");
}

static void
append_remark (GString *out, const TgSource *source)
{
  g_autofree char *rejected = tg_text_format_count (source->rejected);

  if (source->rejected > 0)
    g_string_append_printf (out, ngettext ("%s rejected", "%s rejected", source->rejected),
                            rejected);
  else if (tg_source_wants_mapping (source))
    g_string_append (out, _ ("Columns not understood"));
  else if (is_unread (source))
    g_string_append (out, _ ("Not read"));
  else if (source->notes->len > 0)
    g_string_append_printf (out, ngettext ("%u note", "%u notes", source->notes->len),
                            source->notes->len);
}

static TgTable *
tabulate_files (const TgTrail *trail)
{
  static const TgTableColumn columns[] = {
    { .title = N_ ("File"), .flags = TG_TABLE_EXPANDS, .width = 240 },
    { .title = N_ ("Format"), .width = 100 },
    { .title = N_ ("Records"), .type = TG_TABLE_COUNT, .flags = TG_TABLE_NUMBER, .width = 100 },
    { .title = N_ ("Remark"), .width = 120 },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);
      const gboolean is_grave = source->rejected > 0 || tg_source_wants_mapping (source);
      g_autoptr (GString) remark = g_string_new (NULL);

      append_remark (remark, source);
      tg_table_add (table, source->path);
      tg_table_add (table, tg_source_get_format_label (source));
      if (has_records (source))
        tg_table_add_count (table, source->records);
      else
        tg_table_add (table, NULL);
      tg_table_add_toned (table, remark->str, is_grave ? TG_TONE_ALARM : TG_TONE_CAUTION);
    }
  return table;
}

static void
show_records (TgSourcesPage *self, const char *title, GtkWidget *view)
{
  gtk_label_set_text (self->records_title, title);
  adw_bin_set_child (self->records, view);
  gtk_stack_set_visible_child_name (self->stack, "records");
}

static void
show_files (TgSourcesPage *self)
{
  gtk_stack_set_visible_child_name (self->stack, "files");
  adw_bin_set_child (self->records, NULL);
}

static void
open_events (TgSourcesPage *self)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();

  tg_filter_add (filter, TG_COLUMN_SOURCE_FILE, get_source (self, self->selected)->path, FALSE);
  tg_session_go (self->session, "events", filter);
}

static void
open_rejections (TgSourcesPage *self)
{
  const TgSource *source = get_source (self, self->selected);
  g_autofree char *title = g_strdup_printf (_ ("Rejected records of %s"), source->path);

  show_records (self, title, tg_record_view_new_for_rejections (self->session, source));
}

static void
open_dataset (TgSourcesPage *self, GtkButton *button)
{
  const TgDataset *dataset =
      tg_trail_get_dataset (tg_session_get_trail (self->session), tg_button_get_number (button));
  const char *label = tg_dataset_get_label (dataset);
  g_autofree char *title = g_strjoin (" · ", tg_dataset_get_name (dataset),
                                      label != NULL && *label != '\0' ? label : NULL, NULL);

  show_records (self, title, tg_record_view_new_for_dataset (self->session, dataset));
}

/* A count above nought opens its records through @open, if there is one. */
static void
add_count (TgSourcesPage *self, GtkBox *card, const char *name, guint64 count, GCallback open,
           guint number)
{
  const gboolean opens = open != NULL && count > 0;
  GtkBox *line = tg_box_add_box (opens ? tg_box_add_link (card, open, self, number) : card,
                                 GTK_ORIENTATION_HORIZONTAL, 8, opens ? NULL : "count");
  g_autofree char *text = tg_text_format_count (count);

  gtk_widget_set_hexpand (tg_box_add_label (line, name, NULL), TRUE);
  g_object_set (tg_box_add_label (line, text, "numeric"), "wrap", FALSE, NULL);
  gtk_box_append (line, gtk_image_new_from_icon_name (opens ? "go-next-symbolic" : NULL));
}

static void
add_accounting (TgSourcesPage *self, const TgSource *source)
{
  const TgTrail *trail = tg_session_get_trail (self->session);
  GtkBox *card = tg_box_add_box (self->account, GTK_ORIENTATION_VERTICAL, 0, "card account");

  add_count (self, card, _ ("Records in the file"), source->records, NULL, 0);
  if (source->split > 0)
    add_count (self, card, _ ("Further events from the same records"), source->split, NULL, 0);
  gtk_box_append (card, gtk_separator_new (GTK_ORIENTATION_HORIZONTAL));
  add_count (self, card, _ ("Events"), source->events, G_CALLBACK (open_events), 0);
  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    {
      const TgDataset *dataset = tg_trail_get_dataset (trail, i);
      g_autofree char *name =
          g_strdup_printf (_ ("Rows of dataset %s"), tg_dataset_get_name (dataset));

      if (tg_dataset_get_source (dataset) == self->selected)
        add_count (self, card, name, tg_dataset_get_n_rows (dataset), G_CALLBACK (open_dataset), i);
    }
  add_count (self, card, _ ("Already in the case"), source->duplicates, NULL, 0);
  add_count (self, card, _ ("Rejected"), source->rejected, G_CALLBACK (open_rejections), 0);
}

static void
add_facts (TgSourcesPage *self, const TgSource *source)
{
  GtkBox *facts = tg_box_add_box (self->account, GTK_ORIENTATION_VERTICAL, 6, NULL);
  g_autofree char *size = g_format_size_full (source->size, G_FORMAT_SIZE_LONG_FORMAT);

  tg_box_add_fact (facts, _ ("SHA-256"), source->sha256, "monospace hash");
  tg_box_add_fact (facts, _ ("Size"), size, NULL);
  tg_box_add_fact (facts, _ ("Format"), tg_source_get_format_label (source), NULL);
  tg_box_add_fact (facts, _ ("Layout"), tg_source_get_property (source, "layout"), NULL);
  tg_box_add_fact (facts, _ ("Encoding"), tg_source_get_property (source, "encoding"), NULL);
  tg_box_add_fact (facts, _ ("Delivery"), source->snapshot, NULL);
}

static void
open_assistant (TgSourcesPage *self)
{
  tg_import_assistant_show (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))),
                            get_source (self, self->selected));
}

static void
open_reading_dialog (TgSourcesPage *self)
{
  tg_reading_dialog_show (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))),
                          get_source (self, self->selected));
}

static void
add_corrections (TgSourcesPage *self, const TgSource *source)
{
  GtkBox *buttons = tg_box_add_box (self->account, GTK_ORIENTATION_HORIZONTAL, 8, NULL);

  if (tg_source_get_property (source, TG_PROPERTY_MAPPING) != NULL)
    tg_box_add_button (buttons, _ ("_Map Columns…"),
                       tg_source_wants_mapping (source) ? "suggested-action" : NULL,
                       G_CALLBACK (open_assistant), self, 0);
  tg_box_add_button (buttons, _ ("_Read Again…"), NULL, G_CALLBACK (open_reading_dialog), self, 0);
}

static void
show_account (gpointer owner, guint position)
{
  TgSourcesPage *self = owner;
  const TgSource *source = get_source (self, position);

  self->selected = position;
  tg_box_clear (self->account);
  tg_box_add_label (self->account, source->path, "title-4");
  if (source->records > 0)
    add_corrections (self, source);
  add_facts (self, source);
  if (has_records (source))
    add_accounting (self, source);
  for (guint i = 0; i < source->notes->len; i++)
    {
      const char *note = tg_messages_get_text (source->notes, i);

      tg_box_add_label (self->account, note, "source-note");
    }
}

/* Rejections first, then the most records. */
static guint
find_most_telling (const TgTrail *trail)
{
  guint best = 0;

  for (guint i = 1; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);
      const TgSource *leader = tg_trail_get_source (trail, best);

      if (source->rejected != leader->rejected ? source->rejected > leader->rejected
                                               : source->records > leader->records)
        best = i;
    }
  return best;
}

static void
list_files (TgSourcesPage *self)
{
  const TgTrail *trail = tg_session_get_trail (self->session);
  g_autoptr (TgTable) files = NULL;

  if (trail == self->listed)
    return;
  self->listed = trail;
  show_files (self);
  files = tabulate_files (trail);
  tg_table_view_set_table (self->files, files, _ ("This case holds no files yet."));
  tg_box_clear (self->account);
  if (tg_trail_get_n_sources (trail) > 0)
    tg_table_view_select (self->files, find_most_telling (trail));
}

GtkWidget *
tg_sources_page_new (TgSession *session)
{
  static const TgTableDelegate delegate = { .selected = show_account };
  TgSourcesPage *self = g_object_new (tg_sources_page_get_type (), NULL);
  g_autofree char *folder =
      g_filename_display_name (tg_case_get_folder (tg_session_get_case (session)));

  self->session = g_object_ref (session);
  gtk_label_set_text (self->folder, folder);
  tg_table_view_set_delegate (self->files, &delegate, self);
  gtk_stack_add_titled (self->views, tg_fitness_view_new (session), "fitness", _ ("Fitness"));
  gtk_stack_add_titled (self->views, tg_deliveries_view_new (session), "deliveries",
                        _ ("Deliveries"));
  tg_session_watch (session, "snapshot", G_CALLBACK (list_files), self);
  list_files (self);
  return GTK_WIDGET (self);
}

static void
tg_sources_page_finalize (GObject *object)
{
  g_object_unref (TG_SOURCES_PAGE (object)->session);
  G_OBJECT_CLASS (tg_sources_page_parent_class)->finalize (object);
}

static void
tg_sources_page_class_init (TgSourcesPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_sources_page_finalize;
  g_type_ensure (TG_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/sources/sources-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgSourcesPage, stack);
  gtk_widget_class_bind_template_child (widget_class, TgSourcesPage, files);
  gtk_widget_class_bind_template_child (widget_class, TgSourcesPage, views);
  gtk_widget_class_bind_template_child (widget_class, TgSourcesPage, folder);
  gtk_widget_class_bind_template_child (widget_class, TgSourcesPage, account);
  gtk_widget_class_bind_template_child (widget_class, TgSourcesPage, records_title);
  gtk_widget_class_bind_template_child (widget_class, TgSourcesPage, records);
  gtk_widget_class_bind_template_callback (widget_class, show_files);
}

static void
tg_sources_page_init (TgSourcesPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
