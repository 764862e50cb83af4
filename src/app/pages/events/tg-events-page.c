#include "app/pages/events/tg-events-page.h"

#include "app/dialogs/tg-entry-dialog.h"
#include "app/models/tg-saved-views-model.h"
#include "app/models/tg-work.h"
#include "app/pages/events/tg-event-detail.h"
#include "app/widgets/tg-column-memory.h"
#include "app/widgets/tg-split-view.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "report/tables/tg-event-tables.h"

/* Free text gives way when room is short, down to @width; the rest is kept whole. */
static const struct
{
  TgColumn column;
  int width;
  gboolean is_shown;
} offered[] = {
  { TG_COLUMN_TIMESTAMP, 0, TRUE },      { TG_COLUMN_TYPE, 0, TRUE },
  { TG_COLUMN_SITE, 100, FALSE },        { TG_COLUMN_SUBJECT, 0, TRUE },
  { TG_COLUMN_VISIT, 84, TRUE },         { TG_COLUMN_FORM, 96, TRUE },
  { TG_COLUMN_GROUP_REPEAT, 0, FALSE },  { TG_COLUMN_ITEM, 130, TRUE },
  { TG_COLUMN_OLD_VALUE, 90, TRUE },     { TG_COLUMN_NEW_VALUE, 90, TRUE },
  { TG_COLUMN_USER, 90, TRUE },          { TG_COLUMN_REASON, 110, TRUE },
  { TG_COLUMN_ROLE, 110, FALSE },        { TG_COLUMN_STUDY, 110, FALSE },
  { TG_COLUMN_SYSTEM, 0, FALSE },        { TG_COLUMN_DEVICE, 110, FALSE },
  { TG_COLUMN_OUTCOME, 0, FALSE },       { TG_COLUMN_CATEGORY, 0, FALSE },
  { TG_COLUMN_SOURCE_TYPE, 160, FALSE }, { TG_COLUMN_SOURCE_FILE, 160, FALSE },
  { TG_COLUMN_DETAILS, 200, FALSE },
};

G_DECLARE_FINAL_TYPE (TgEventsPage, tg_events_page, TG, EVENTS_PAGE, AdwBin)

struct _TgEventsPage
{
  AdwBin parent_instance;
  TgSplitView *panes;
  TgTableView *table;
  GtkBox *column_choices;
  GtkWidget *detail;
  TgSession *session;
  GCancellable *sorting;
  GArray *rows; /* As shown. */
  TgColumn sort_column;
  gboolean descending;
  gboolean shows_site_time;
  TgRow menu_row;
  TgColumn menu_column;
};

G_DEFINE_FINAL_TYPE (TgEventsPage, tg_events_page, ADW_TYPE_BIN)

typedef struct
{
  TgSnapshot *snapshot;
  GArray *rows;
  TgColumn column;
  gboolean descending;
} Sort;

static TgRow
get_row (gpointer owner, guint position)
{
  return g_array_index (TG_EVENTS_PAGE (owner)->rows, TgRow, position);
}

/* Selects the session's row, or else the first. */
static void
show_selection (TgEventsPage *self)
{
  const TgRow wanted = tg_session_get_selected_row (self->session);
  const guint n_rows = tg_table_view_get_n_rows (self->table);
  guint position = 0;

  while (position < n_rows && g_array_index (self->rows, TgRow, position) != wanted)
    position++;
  if (n_rows > 0)
    tg_table_view_select (self->table, position < n_rows ? position : 0);
}

static const char *
get_heading (TgColumn column, gboolean site_time)
{
  if (column != TG_COLUMN_TIMESTAMP)
    return tg_column_get_title (column);
  return site_time ? _ ("Time (site)") : _ ("Time (UTC)");
}

/* Without rows, it has only the columns. */
static TgTable *
tabulate (const TgEventsPage *self, GArray *rows)
{
  TgTableColumn columns[G_N_ELEMENTS (offered) + 1] = { 0 };

  for (gsize i = 0; i < G_N_ELEMENTS (offered); i++)
    {
      columns[i] = tg_event_table_column (offered[i].column, offered[i].width,
                                          offered[i].width > 0 ? TG_TABLE_EXPANDS : 0);
      columns[i].title = get_heading (offered[i].column, self->shows_site_time);
    }
  if (rows == NULL)
    return tg_table_new (columns);
  return tg_events_table_new_with (tg_snapshot_get_trail (tg_session_get_snapshot (self->session)),
                                   rows, columns, self->shows_site_time);
}

static void
show_rows (TgEventsPage *self, GArray *rows)
{
  g_autoptr (TgTable) table = tabulate (self, rows);
  const gboolean has_events = tg_trail_get_n_rows (tg_session_get_trail (self->session)) > 0;
  G_GNUC_UNUSED g_autoptr (GArray) earlier = self->rows;

  self->rows = rows != NULL ? g_array_ref (rows) : NULL;
  tg_table_view_refill (
      self->table, table,
      rows == NULL ? _ ("Loading…")
      : has_events ? _ ("No event matches the scope. Remove a filter or change the search.")
                   : _ ("This case has no audit events. Sources shows what its files hold."));
  if (rows == NULL || rows->len == 0)
    tg_event_detail_set_row (self->detail, TG_ROW_NONE);
  show_selection (self);
}

static gboolean
run_sort (gpointer job, const TgProgress *progress, GError **error)
{
  Sort *sort = job;
  g_autoptr (GArray) shared = sort->rows;

  if (sort->column == TG_COLUMN_TIMESTAMP && !sort->descending)
    g_array_ref (shared);
  else
    {
      sort->rows = g_array_copy (shared);
      tg_trail_sort (tg_snapshot_get_trail (sort->snapshot), sort->rows, sort->column,
                     sort->descending);
    }
  return TRUE;
}

static void
show_sorted (gpointer owner, gpointer job, const GError *error)
{
  const Sort *sort = job;

  if (tg_snapshot_get_trail (sort->snapshot)
      == tg_session_get_trail (TG_EVENTS_PAGE (owner)->session))
    show_rows (owner, sort->rows);
}

static void
free_sort (gpointer job)
{
  tg_snapshot_unref (((Sort *) job)->snapshot);
  g_array_unref (((Sort *) job)->rows);
  g_free (job);
}

static TgColumn
get_shown_column (const TgEventsPage *self, TgColumn column)
{
  return column == TG_COLUMN_TIMESTAMP && self->shows_site_time ? TG_COLUMN_LOCAL_TIME
                                                                : tg_column_get_label (column);
}

static void
start_sort (TgEventsPage *self)
{
  static const TgWork work = { run_sort, show_sorted, NULL, free_sort };
  GArray *rows = tg_session_get_rows (self->session);
  Sort *sort;

  /* Rows that no one sees would cost every other page time. */
  if (rows == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    {
      tg_work_cancel (&self->sorting);
      if (self->rows != NULL || rows == NULL)
        show_rows (self, NULL);
      return;
    }
  sort = g_new (Sort, 1);
  *sort = (Sort){ tg_snapshot_ref (tg_session_get_snapshot (self->session)), g_array_ref (rows),
                  get_shown_column (self, self->sort_column), self->descending };
  tg_work_start (&work, self, sort, &self->sorting);
}

static void
on_map (TgEventsPage *self)
{
  gboolean is_selecting = FALSE;

  g_object_get (self->session, "selecting", &is_selecting, NULL);
  if (self->rows == NULL && !is_selecting)
    start_sort (self);
}

static void
on_view_changed (TgEventsPage *self)
{
  const gboolean site_time = tg_session_get_site_time (self->session);

  if (site_time != self->shows_site_time)
    {
      self->shows_site_time = site_time;
      start_sort (self);
    }
  else if (self->rows != NULL && tg_session_get_rows (self->session) != NULL)
    {
      const TgRow wanted = tg_session_get_selected_row (self->session);

      /* The wanted row may belong to a scope whose rows are still on their way. */
      show_selection (self);
      if (wanted != TG_ROW_NONE)
        tg_session_set_selected_row (self->session, wanted);
    }
}

static const char *
get_style (gpointer owner, guint position, guint column)
{
  return column == TG_COLUMN_TIMESTAMP
                 && tg_saved_views_model_has_bookmark (TG_EVENTS_PAGE (owner)->session,
                                                       get_row (owner, position))
             ? "bookmarked"
             : NULL;
}

/* The event that wrote a value: for an old value, the write before this one. */
static TgRow
find_writer (const TgTrail *trail, TgRow row, TgColumn column)
{
  const TgEvents *events = tg_trail_get_events (trail);
  g_autoptr (GArray) history = tg_trail_get_history (trail, row);
  TgRow writer = TG_ROW_NONE;

  if (column == TG_COLUMN_NEW_VALUE)
    return row;
  for (guint i = 0; g_array_index (history, TgRow, i) != row; i++)
    if (tg_event_type_is_value (tg_events_get_type (events, g_array_index (history, TgRow, i))))
      writer = g_array_index (history, TgRow, i);
  return writer != TG_ROW_NONE
                 && tg_events_get_code (events, writer, TG_COLUMN_NEW_VALUE)
                        == tg_events_get_code (events, row, column)
             ? writer
             : TG_ROW_NONE;
}

static void
append_tooltip (gpointer owner, guint position, guint column, GString *out)
{
  static const TgColumn identifiers[] = { TG_COLUMN_USER, TG_COLUMN_TIMESTAMP, TG_COLUMN_SUBJECT };
  TgSession *session = TG_EVENTS_PAGE (owner)->session;
  TgRow writer;

  if (out->len == 0 || (column != TG_COLUMN_OLD_VALUE && column != TG_COLUMN_NEW_VALUE))
    return;
  writer = find_writer (tg_session_get_trail (session), get_row (owner, position), column);
  if (writer == TG_ROW_NONE)
    g_string_append_printf (out, "\n%s", _ ("The trail does not show who entered this value."));
  for (gsize i = 0; writer != TG_ROW_NONE && i < G_N_ELEMENTS (identifiers); i++)
    {
      g_string_append_printf (out, "\n%s: ",
                              identifiers[i] == TG_COLUMN_USER
                                  ? _ ("Originator")
                                  : tg_column_get_title (identifiers[i]));
      tg_session_append_cell (session, writer, identifiers[i], out);
    }
}

static void
on_selected (gpointer owner, guint position)
{
  tg_session_set_selected_row (TG_EVENTS_PAGE (owner)->session, get_row (owner, position));
  tg_event_detail_set_row (TG_EVENTS_PAGE (owner)->detail, get_row (owner, position));
}

static void
on_sort (gpointer owner, guint column, gboolean descending)
{
  TgEventsPage *self = owner;

  self->sort_column = column;
  self->descending = descending;
  tg_session_set_selected_row (self->session, TG_ROW_NONE);
  start_sort (self);
}

static void
filter_by_cell (TgEventsPage *self, GtkButton *button)
{
  const TgTrail *trail = tg_session_get_trail (self->session);
  const gboolean is_second = tg_button_get_number (button) == 1;
  g_autofree char *value = tg_trail_dup_cell (trail, self->menu_row, self->menu_column);
  g_autoptr (TgFilter) filter = tg_filter_copy (tg_session_get_filter (self->session));

  gtk_popover_popdown (
      GTK_POPOVER (gtk_widget_get_ancestor (GTK_WIDGET (button), GTK_TYPE_POPOVER)));
  if (self->menu_column == TG_COLUMN_TIMESTAMP)
    *(is_second ? &filter->to : &filter->from) = tg_trail_get_events (trail)->times[self->menu_row];
  else
    tg_filter_add (filter, self->menu_column, value, is_second);
  tg_session_go (self->session, NULL, filter);
}

static void
open_menu (gpointer owner, guint position, guint column, GtkWidget *cell)
{
  TgEventsPage *self = owner;
  GtkBox *menu = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  const gboolean is_time = column == TG_COLUMN_TIMESTAMP;
  const char *const choices[] = { is_time ? _ ("From This Time") : _ ("Only This Value"),
                                  is_time ? _ ("Until This Time") : _ ("Exclude This Value") };

  self->menu_row = get_row (self, position);
  self->menu_column = column;
  for (guint i = 0; i < G_N_ELEMENTS (choices); i++)
    g_object_set (tg_box_add_label (tg_box_add_link (menu, G_CALLBACK (filter_by_cell), self, i),
                                    choices[i], NULL),
                  "wrap", FALSE, NULL);
  tg_show_popover (cell, GTK_WIDGET (menu));
}

static TgTable *
dup_export (gpointer owner, const TgTable *shown)
{
  TG_IN_ENGLISH (NULL);
  const TgEventsPage *self = owner;
  TgTableColumn columns[G_N_ELEMENTS (offered) + 1] = { 0 };

  for (guint i = 0; i < tg_table_get_n_columns (shown); i++)
    {
      const TgColumn column = tg_table_get_column (shown, i)->id;

      columns[i] = tg_event_table_column (get_shown_column (self, column), 0, 0);
      columns[i].name = get_heading (column, self->shows_site_time);
    }
  return tg_events_table_new_with (tg_snapshot_get_trail (tg_session_get_snapshot (self->session)),
                                   self->rows, columns, FALSE);
}

static void
raise_finding (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgEventsPage *self = TG_EVENTS_PAGE (widget);
  g_autoptr (GtkBitset) positions = tg_table_view_dup_selection (self->table);
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
  GtkBitsetIter iter;
  guint position;

  for (gboolean has_more = gtk_bitset_iter_init_first (&iter, positions, &position); has_more;
       has_more = gtk_bitset_iter_next (&iter, &position))
    g_array_append_val (rows, g_array_index (self->rows, TgRow, position));
  tg_present_raise_finding (widget, self->session, rows);
}

static void
toggle_bookmark (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgEventsPage *self = TG_EVENTS_PAGE (widget);

  if (tg_table_view_get_n_rows (self->table) > 0)
    tg_saved_views_model_toggle_bookmark (self->session,
                                          tg_session_get_selected_row (self->session));
}

static void
tg_events_page_finalize (GObject *object)
{
  TgEventsPage *self = TG_EVENTS_PAGE (object);

  g_clear_object (&self->session);
  g_clear_object (&self->sorting);
  g_clear_pointer (&self->rows, g_array_unref);
  G_OBJECT_CLASS (tg_events_page_parent_class)->finalize (object);
}

static void
tg_events_page_class_init (TgEventsPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_events_page_finalize;
  g_type_ensure (TG_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/events/events-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgEventsPage, panes);
  gtk_widget_class_bind_template_child (widget_class, TgEventsPage, table);
  gtk_widget_class_bind_template_child (widget_class, TgEventsPage, column_choices);
  gtk_widget_class_install_action (widget_class, "events.raise", NULL, raise_finding);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_r, GDK_CONTROL_MASK, "events.raise",
                                       NULL);
  gtk_widget_class_install_action (widget_class, "events.bookmark", NULL, toggle_bookmark);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_b, GDK_CONTROL_MASK, "events.bookmark",
                                       NULL);
}

static void
tg_events_page_init (TgEventsPage *self)
{
  static const TgTableDelegate delegate = { .get_style = get_style,
                                            .append_tooltip = append_tooltip,
                                            .selected = on_selected,
                                            .sort = on_sort,
                                            .open_menu = open_menu,
                                            .dup_export = dup_export };
  g_autoptr (TgTable) headings = tabulate (self, NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->sort_column = TG_COLUMN_TIMESTAMP;
  tg_table_view_set_delegate (self->table, &delegate, self);
  tg_table_view_allow_many (self->table);
  tg_table_view_set_table (self->table, headings, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (offered); i++)
    {
      const char *title = tg_column_get_title (offered[i].column);
      GtkColumnViewColumn *column = tg_table_view_get_column (self->table, i);
      GtkWidget *choice = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", title, "name",
                                        tg_column_get_name (offered[i].column), "active",
                                        offered[i].is_shown, NULL);

      g_object_bind_property (choice, "active", column, "visible",
                              G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL);
      tg_column_memory_name (column, tg_column_get_name (offered[i].column));
      gtk_box_append (self->column_choices, choice);
    }
  tg_column_memory_attach (
      gtk_column_view_column_get_column_view (tg_table_view_get_column (self->table, 0)), "events");
}

GtkWidget *
tg_events_page_new (TgSession *session)
{
  TgEventsPage *self = g_object_new (tg_events_page_get_type (), NULL);

  self->session = g_object_ref (session);
  self->detail = tg_event_detail_new (session);

  GtkWidget *pane = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->detail,
                                  "hscrollbar-policy", GTK_POLICY_NEVER, NULL);
  g_object_bind_property (self->detail, "visible", pane, "visible", G_BINDING_SYNC_CREATE);
  g_object_set (self->panes, "detail", pane, NULL);
  tg_session_watch (session, "rows", G_CALLBACK (start_sort), self);
  tg_session_watch (session, "place", G_CALLBACK (on_view_changed), self);
  tg_session_watch (session, "site-time", G_CALLBACK (on_view_changed), self);
  tg_saved_views_model_watch (session, G_CALLBACK (tg_table_view_refresh), self->table);
  g_signal_connect_after (self, "map", G_CALLBACK (on_map), NULL);
  on_view_changed (self);
  show_rows (self, NULL);
  return GTK_WIDGET (self);
}
