#include "app/shell/tg-filter-picker.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-table-view.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-event-tables.h"

static const TgColumn offered[] = { TG_COLUMN_TYPE,   TG_COLUMN_SITE,       TG_COLUMN_SUBJECT,
                                    TG_COLUMN_VISIT,  TG_COLUMN_FORM,       TG_COLUMN_ITEM,
                                    TG_COLUMN_USER,   TG_COLUMN_ROLE,       TG_COLUMN_REASON,
                                    TG_COLUMN_SYSTEM, TG_COLUMN_SOURCE_FILE };

G_DECLARE_FINAL_TYPE (TgFilterPicker, tg_filter_picker, TG, FILTER_PICKER, GtkBox)

struct _TgFilterPicker
{
  GtkBox parent_instance;
  GtkDropDown *columns;
  TgTableView *values;
  TgSession *session;
  GCancellable *counting;
  GArray *counts;
  TgColumn column;
  guint position;
};

G_DEFINE_FINAL_TYPE (TgFilterPicker, tg_filter_picker, GTK_TYPE_BOX)

typedef struct
{
  TgSnapshot *snapshot;
  TgFilter *filter;
  TgColumn column;
  GArray *counts;
} Count;

static gboolean
run_count (gpointer job, const TgProgress *progress, GError **error)
{
  Count *count = job;
  g_autoptr (GArray) rows =
      tg_trail_select (tg_snapshot_get_trail (count->snapshot), count->filter, NULL);

  count->counts =
      tg_trail_count_by (tg_snapshot_get_trail (count->snapshot), rows, &count->column, 1);
  return TRUE;
}

static void
show_counts (gpointer owner, gpointer job, const GError *error)
{
  TgFilterPicker *self = owner;
  Count *count = job;
  const TgTableColumn columns[] = {
    { .title = N_ ("Value"), .flags = TG_TABLE_EXPANDS, .id = count->column, .width = 120 }, { 0 }
  };
  g_autoptr (TgTable) table = NULL;

  if (tg_snapshot_get_trail (count->snapshot) != tg_session_get_trail (self->session))
    return;
  g_clear_pointer (&self->counts, g_array_unref);
  self->counts = g_array_ref (count->counts);
  self->column = count->column;
  table =
      tg_event_counts_table_new (tg_snapshot_get_trail (count->snapshot), self->counts, columns);
  tg_table_view_set_table (self->values, table, _ ("No events are in scope."));
  if (self->counts->len > 0)
    tg_table_view_select (self->values, 0);
}

static void
free_count (gpointer job)
{
  Count *count = job;

  tg_snapshot_unref (count->snapshot);
  tg_filter_free (count->filter);
  g_array_unref (count->counts);
  g_free (count);
}

static void
start_count (TgFilterPicker *self)
{
  static const TgWork work = { run_count, show_counts, NULL, free_count };
  const Count count = { tg_snapshot_ref (tg_session_get_snapshot (self->session)),
                        tg_filter_copy (tg_session_get_filter (self->session)),
                        offered[gtk_drop_down_get_selected (self->columns)], NULL };

  /* Values that the scope leaves out of this column are still on offer. */
  for (guint i = 0; i < count.filter->terms->len; i++)
    {
      TgFilterTerm *term = count.filter->terms->pdata[i];

      term->enabled = term->enabled && term->column != count.column;
    }
  tg_table_view_set_table (self->values, NULL, _ ("Counting…"));
  tg_work_start (&work, self, g_memdup2 (&count, sizeof count), &self->counting);
}

static void
on_selected (gpointer owner, guint position)
{
  TG_FILTER_PICKER (owner)->position = position;
}

static void
apply (GtkWidget *widget, const char *action, GVariant *negated)
{
  TgFilterPicker *self = TG_FILTER_PICKER (widget);
  g_autofree char *value = NULL;

  if (tg_table_view_get_n_rows (self->values) == 0)
    return;
  value =
      tg_trail_dup_cell (tg_session_get_trail (self->session),
                         g_array_index (self->counts, TgCount, self->position).row, self->column);
  gtk_popover_popdown (GTK_POPOVER (gtk_widget_get_ancestor (widget, GTK_TYPE_POPOVER)));
  tg_session_add_filter (self->session, self->column, value, g_variant_get_boolean (negated));
}

static void
tg_filter_picker_finalize (GObject *object)
{
  TgFilterPicker *self = TG_FILTER_PICKER (object);

  g_clear_object (&self->session);
  g_clear_object (&self->counting);
  g_clear_pointer (&self->counts, g_array_unref);
  G_OBJECT_CLASS (tg_filter_picker_parent_class)->finalize (object);
}

static void
tg_filter_picker_class_init (TgFilterPickerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_filter_picker_finalize;
  g_type_ensure (TG_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/shell/filter-picker.ui");
  gtk_widget_class_bind_template_child (widget_class, TgFilterPicker, columns);
  gtk_widget_class_bind_template_child (widget_class, TgFilterPicker, values);
  gtk_widget_class_install_action (widget_class, "picker.apply", "b", apply);
}

static void
tg_filter_picker_init (TgFilterPicker *self)
{
  static const TgTableDelegate delegate = { .selected = on_selected };
  g_autoptr (GtkStringList) titles = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  for (gsize i = 0; i < G_N_ELEMENTS (offered); i++)
    gtk_string_list_append (titles, tg_column_get_title (offered[i]));
  gtk_drop_down_set_model (self->columns, G_LIST_MODEL (titles));
  tg_table_view_set_delegate (self->values, &delegate, self);

  g_signal_connect (self, "map", G_CALLBACK (start_count), NULL);
  g_signal_connect_swapped (self->columns, "notify::selected", G_CALLBACK (start_count), self);
}

GtkWidget *
tg_filter_picker_new (TgSession *session)
{
  TgFilterPicker *self = g_object_new (tg_filter_picker_get_type (), NULL);

  self->session = g_object_ref (session);
  return GTK_WIDGET (self);
}
