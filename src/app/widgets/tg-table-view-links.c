/* The names of sites, subjects and users in a table lead to their profiles. A column is known by
 * its name or its title. One pair of controllers serves every cell, as cells must stay cheap. */
#include "app/models/tg-session.h"
#include "app/widgets/tg-table-view-private.h"

TgColumn
tg_table_column_find_profiles (const TgTableColumn *column)
{
  static const struct
  {
    TgColumn column;
    const char *variable; /* In SDTM. */
  } kinds[] = { { TG_COLUMN_SITE, "SITEID" },
                { TG_COLUMN_SUBJECT, "USUBJID" },
                { TG_COLUMN_USER, "" } };
  TgColumn named = TG_N_COLUMNS;

  if (column->name != NULL && tg_column_parse (column->name, &named))
    named = tg_column_get_key (named);
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (named == kinds[i].column || g_strcmp0 (column->name, kinds[i].variable) == 0
        || g_str_equal (tg_table_column_get_title (column), tg_column_get_title (kinds[i].column)))
      return kinds[i].column;
  return TG_N_COLUMNS;
}

/* Not in a dialog, whose users may be the case's reviewers, nor where a click chooses. */
gboolean
tg_table_cell_is_link (TgTableCell *self)
{
  const TgColumnBinding *column = tg_table_cell_get_column (self);
  GtkRoot *root =
      column->profiles != TG_N_COLUMNS ? gtk_widget_get_root (GTK_WIDGET (column->view)) : NULL;

  return column->profiles != TG_N_COLUMNS && *tg_table_cell_get_text (self) != '\0'
         && column->view->opened == NULL && gtk_widget_get_visible (column->view->footer)
         && (root == NULL || GTK_IS_APPLICATION_WINDOW (root));
}

void
tg_table_cell_open_profile (TgTableCell *self)
{
  const TgColumnBinding *column = tg_table_cell_get_column (self);
  const TgTable *table = column->view->table;
  const guint position = tg_table_cell_get_position (self);
  const guint keys = tg_table_find_column (table, tg_column_get_name (column->profiles));
  g_autoptr (GString) key = g_string_new (NULL);

  if (position != G_MAXUINT
      && tg_table_read_value (table, position, keys != G_MAXUINT ? keys : column->index, key)
      && key->len > 0)
    tg_session_show_profile (tg_session_find (GTK_WIDGET (self)), column->profiles, key->str);
}

/* Only the text is the link: the rest of its self selects the row. */
static TgTableCell *
pick_link (TgTableView *self, double x, double y)
{
  GtkWidget *picked = gtk_widget_pick (GTK_WIDGET (self->view), x, y, GTK_PICK_DEFAULT);

  return picked != NULL && TG_IS_TABLE_CELL (picked)
                 && tg_table_cell_is_link (TG_TABLE_CELL (picked))
                 && gtk_widget_translate_coordinates (GTK_WIDGET (self->view), picked, x, y, &x, &y)
                 && tg_table_cell_has_text_at (TG_TABLE_CELL (picked), x)
             ? TG_TABLE_CELL (picked)
             : NULL;
}

static void
on_motion (TgTableView *self, double x, double y)
{
  GtkWidget *link = GTK_WIDGET (pick_link (self, x, y));

  if (link == self->pointed_link)
    return;
  if (self->pointed_link != NULL)
    gtk_widget_queue_draw (self->pointed_link);
  if (link != NULL)
    gtk_widget_queue_draw (link);
  g_set_weak_pointer (&self->pointed_link, link);
  gtk_widget_set_cursor_from_name (self->list, link != NULL ? "pointer" : NULL);
}

static void
on_leave (TgTableView *self)
{
  on_motion (self, -1, -1);
}

static void
open_later (gpointer data)
{
  g_autoptr (TgTableCell) cell = data;

  if (gtk_widget_get_root (GTK_WIDGET (cell)) != NULL)
    tg_table_cell_open_profile (cell);
}

/* Not at once: the row has yet to hear of the click, and Back should find it selected. */
static void
on_released (TgTableView *self, int n_presses, double x, double y, GtkEventController *click)
{
  TgTableCell *link = pick_link (self, x, y);

  if (link != NULL && n_presses == 1
      && (gtk_event_controller_get_current_event_state (click)
          & (GDK_SHIFT_MASK | GDK_CONTROL_MASK))
             == 0)
    g_idle_add_once (open_later, g_object_ref (link));
}

void
tg_table_view_watch_links (TgTableView *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *click = GTK_EVENT_CONTROLLER (gtk_gesture_click_new ());

  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);
  g_signal_connect_swapped (click, "released", G_CALLBACK (on_released), self);
  gtk_event_controller_set_propagation_phase (click, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (self->view), motion);
  gtk_widget_add_controller (GTK_WIDGET (self->view), click);
}
