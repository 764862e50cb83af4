/* Tabs and menus are found on screen, so a new one is visited unasked. A new dialog needs a line.
 */
#include "app/window-tour.h"

#include "app/widgets/tg-chart-area.h"
#include "app/widgets/tg-progress-dialog.h"
#include "app/widgets/tg-split-view.h"
#include "report/charts/tg-score-matrix.h"
#include "support/tg-test.h"

#define MOST_SCREENS_BELOW 2
#define LEAST_SHARE_BELOW 0.3

typedef struct
{
  TgWindow *window;
  TourVisit visit;
  const char *prefix;
  GHashTable *seen; /* Tabs by widget, and menus by their words. */
  guint n_stops;
  const char *pictures; /* A folder, or NULL. */
} Tour;

static void
stop (Tour *tour, gpointer place, const char *name)
{
  tour->n_stops++;
  driver_read (place);
  driver_read (place);
  if (tour->pictures != NULL)
    {
      g_autofree char *path =
          g_strdup_printf ("%s/%s-%02u-%s.png", tour->pictures, tour->prefix, tour->n_stops, name);

      driver_save_picture (place, path);
    }
  tour->visit (place, name);
}

static void
open_menus (Tour *tour, gpointer root)
{
  g_autoptr (GPtrArray) widgets = driver_list (root);

  for (guint i = 0; i < widgets->len; i++)
    if (GTK_IS_MENU_BUTTON (widgets->pdata[i]) && gtk_widget_is_sensitive (widgets->pdata[i]))
      {
        GtkMenuButton *button = widgets->pdata[i];
        const char *words = gtk_widget_get_tooltip_text (GTK_WIDGET (button));

        words =
            gtk_menu_button_get_label (button) != NULL ? gtk_menu_button_get_label (button) : words;
        if (!g_hash_table_add (tour->seen, (gpointer) g_intern_string (words)))
          continue;
        gtk_widget_grab_focus (GTK_WIDGET (button)); /* Which scrolls it into view. */
        driver_read (root);
        gtk_menu_button_popup (button);
        stop (tour, gtk_menu_button_get_popover (button), "menu");
        gtk_menu_button_popdown (button);
        driver_read (root);
      }
}

static GtkWidget *
find_unseen_tab (Tour *tour, gpointer root)
{
  g_autoptr (GPtrArray) widgets = driver_list (root);
  GtkWidget *found = NULL;

  /* The last switcher first, since it lies within the tab that an earlier one shows. */
  for (guint i = 0; i < widgets->len; i++)
    if (gtk_accessible_get_accessible_role (widgets->pdata[i]) == GTK_ACCESSIBLE_ROLE_TAB)
      {
        if (gtk_toggle_button_get_active (widgets->pdata[i]))
          g_hash_table_add (tour->seen, widgets->pdata[i]);
        if (!g_hash_table_contains (tour->seen, widgets->pdata[i])
            && (found == NULL
                || gtk_widget_get_parent (found) != gtk_widget_get_parent (widgets->pdata[i])))
          found = widgets->pdata[i];
      }
  return found;
}

static void
explore (Tour *tour, gpointer root, const char *name)
{
  GtkWidget *tab = NULL;

  do
    {
      if (tab != NULL)
        gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (tab), TRUE);
      stop (tour, root, name);
      open_menus (tour, root);
    }
  while ((tab = find_unseen_tab (tour, root)) != NULL);
}

static void
explore_page (Tour *tour, const char *page)
{
  driver_go (tour->window, page);
  explore (tour, tour->window, page);
}

static void
explore_profile (Tour *tour, TgColumn column, const char *key)
{
  tg_session_show_profile (tg_window_get_session (tour->window), column, key);
  explore (tour, tour->window, tg_column_get_name (column));
}

static void
explore_dialog (Tour *tour, const char *name)
{
  GtkWindow *dialog = driver_get_dialog (tour->window);

  explore (tour, dialog, name);
  gtk_window_destroy (dialog);
  driver_settle ();
}

static void
explore_behind_button (Tour *tour, const char *text, const char *name)
{
  driver_click (tour->window, text);
  explore_dialog (tour, name);
}

static void
explore_behind_action (Tour *tour, const char *action)
{
  driver_activate (tour->window, action);
  explore_dialog (tour, action);
}

static void
tour_review (Tour *tour)
{
  explore_page (tour, "findings");
  explore_behind_button (tour, "Issue", "sign");
  driver_click (tour->window, "Coverage");
  stop (tour, tour->window, "coverage");

  explore_page (tour, "events");
  explore_behind_button (tour, "Raise Finding…", "raise");
  explore_behind_button (tour, "Export…", "export");
  tg_session_add_filter (tg_window_get_session (tour->window), TG_COLUMN_TYPE,
                         "ITEM_VALUE_MODIFIED", FALSE);
  stop (tour, tour->window, "filtered");
  explore_behind_button (tour, "Save as Check…", "save-check");
  driver_click (tour->window, "Clear All");
  explore_page (tour, "decisions");
}

static void
tour_charts (Tour *tour)
{
  explore_page (tour, "overview");
  explore_page (tour, "scorecards");
  g_signal_emit_by_name (driver_find (tour->window, "TgChartArea"), "mark-activated",
                         tg_score_matrix_get_id (0, TG_MATRIX_RISK));
  explore (tour, tour->window, "score");
  explore_page (tour, "patterns");
  explore_page (tour, "timeline");
  explore_profile (tour, TG_COLUMN_SITE, "204");
  explore_profile (tour, TG_COLUMN_SUBJECT, "204-005");
  explore_profile (tour, TG_COLUMN_USER, "pi.204");
}

/* With a case of its own, as the sample's blinding forbids mapping. */
static void
tour_opening (Tour *tour)
{
  g_autofree char *unknown = tg_test_write ("unknown.csv",
                                            "kiedy;kto;pole;czyn;bylo;jest\n"
                                            "21.02.2024 10:00;ab;HR;Dodano;;70\n"
                                            "22.02.2024 10:00;ab;HR;Zmieniono;70;72\n",
                                            -1);

  explore (tour, tour->window, "welcome");
  driver_open (tour->window, "/nonexistent.trailglass");
  explore_dialog (tour, "message");
  driver_open (tour->window, unknown);
  explore_dialog (tour, "mapping");
}

static void
tour_sources (Tour *tour)
{
  driver_go (tour->window, "sources");
  explore_behind_button (tour, "Read Again…", "read-again");
  explore_page (tour, "sources");
}

static gboolean
work_until_cancelled (gpointer job, const TgProgress *progress, GError **error)
{
  while (!g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    g_usleep (G_USEC_PER_SEC / 50);
  return FALSE;
}

static void
assert_cancelled (gpointer owner, gpointer job, const GError *error)
{
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
tour_progress (Tour *tour)
{
  static const TgWork work = { work_until_cancelled, assert_cancelled, NULL, g_free };
  GListModel *windows = gtk_window_get_toplevels ();

  tg_progress_dialog_run (&work, GTK_WIDGET (tour->window), NULL, "Verifying the Case");

  g_autoptr (GtkWindow) dialog =
      g_list_model_get_item (windows, g_list_model_get_n_items (windows) - 1);

  while (!gtk_widget_get_mapped (GTK_WIDGET (dialog)))
    g_main_context_iteration (NULL, TRUE);
  driver_overlook_work (TRUE);
  stop (tour, dialog, "progress");
  driver_click (dialog, "Cancel");
  driver_overlook_work (FALSE);
  driver_settle ();
}

static void
tour_waiting (Tour *tour)
{
  g_autofree char *folder =
      g_strdup (tg_case_get_folder (tg_session_get_case (tg_window_get_session (tour->window))));

  driver_activate (tour->window, "win.close-case");
  stop (tour, tour->window, "recent");
  driver_open_unchecked (tour->window, folder);
  explore_page (tour, "overview");
}

static void
tour_plan (Tour *tour)
{
  driver_go (tour->window, "plan");
  explore_behind_button (tour, "Draft Plan…", "draft");
  explore_page (tour, "plan");
}

void
tour_run (TourVisit visit, const char *prefix)
{
  static const char *const dialogs[] = {
    "access.new-identity",   "access.accounts", "app.preferences", "app.help",
    "win.show-help-overlay", "app.selftest",
  };
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  Tour tour = { driver_new_window (), visit, prefix, seen, 0, g_getenv ("TG_PICTURES") };

  /* This moves the pointer off the popovers: GTK 4.8 keeps the timer of a closed one's tooltip. */
  driver_press (tour.window, "Shift_L");
  tour_opening (&tour);
  driver_activate (tour.window, "win.open-sample");
  tour_charts (&tour);
  tour_review (&tour);
  explore_page (&tour, "compare");
  explore_page (&tour, "reports");
  tour_plan (&tour);
  for (gsize i = 0; i < G_N_ELEMENTS (dialogs); i++)
    explore_behind_action (&tour, dialogs[i]);
  tour_sources (&tour);
  tour_progress (&tour);
  tour_waiting (&tour);
  driver_activate (tour.window, "access.sign-in");
  explore (&tour, tour.window, "sign-in");
  g_test_message ("%u stops", tour.n_stops);
  driver_close_window (tour.window);
}

static void
visit_folded_panes (Tour *tour, const char *page)
{
  g_autoptr (GPtrArray) widgets = driver_list (tour->window);

  for (guint i = 0; i < widgets->len; i++)
    if (TG_IS_SPLIT_VIEW (widgets->pdata[i]))
      {
        g_autoptr (GtkWidget) list = NULL;
        g_autofree char *name = g_strconcat (page, "-detail", NULL);

        g_object_get (widgets->pdata[i], "list", &list, NULL);
        if (!tg_split_view_hides_detail_of (widgets->pdata[i], list)
            || !g_hash_table_add (tour->seen, widgets->pdata[i]))
          continue;
        tg_split_view_show_detail (widgets->pdata[i]);
        stop (tour, tour->window, name);
        for (GtkWidget *tab; (tab = find_unseen_tab (tour, widgets->pdata[i])) != NULL;)
          {
            gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (tab), TRUE);
            stop (tour, tour->window, name);
          }
        tg_split_view_show_list (widgets->pdata[i]);
      }
}

/* "compare-casebook" */
static char *
name_tab (const char *page, GtkWidget *tab)
{
  g_autofree char *words = g_ascii_strdown (tab != NULL ? driver_read (tab) : "", -1);
  char *name = g_strjoin ("-", page, tab != NULL ? g_strstrip (words) : NULL, NULL);

  return g_strcanon (name, G_CSET_a_2_z G_CSET_DIGITS, '-');
}

/* A page that is longer than the window is seen a screen at a time. Lists and tables are not. */
static void
visit_below (Tour *tour, const char *page)
{
  g_autoptr (GPtrArray) widgets = driver_list (tour->window);
  g_autofree char *name = g_strconcat (page, "-below", NULL);

  for (guint i = 0; i < widgets->len; i++)
    if (GTK_IS_VIEWPORT (widgets->pdata[i]))
      {
        GtkAdjustment *down = gtk_scrollable_get_vadjustment (widgets->pdata[i]);
        const double screen = gtk_adjustment_get_page_size (down);

        for (guint n = 1; n <= MOST_SCREENS_BELOW
                          && gtk_adjustment_get_upper (down) > (n + LEAST_SHARE_BELOW) * screen;
             n++)
          {
            gtk_adjustment_set_value (down, n * screen);
            stop (tour, tour->window, name);
          }
        gtk_adjustment_set_value (down, 0);
      }
}

static void
visit_tabs (Tour *tour, const char *page)
{
  GtkWidget *tab = NULL;

  do
    {
      g_autofree char *name = name_tab (page, tab);

      if (tab != NULL)
        gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (tab), TRUE);
      stop (tour, tour->window, name);
      if (tour->pictures != NULL)
        visit_below (tour, name);
      visit_folded_panes (tour, name);
    }
  while ((tab = find_unseen_tab (tour, tour->window)) != NULL);
}

/* It may be folded away, where the driver does not look. */
static GtkListBox *
find_sidebar (GtkWidget *widget)
{
  GtkListBox *found =
      GTK_IS_LIST_BOX (widget)
              && g_strcmp0 (gtk_buildable_get_buildable_id (GTK_BUILDABLE (widget)), "sidebar") == 0
          ? GTK_LIST_BOX (widget)
          : NULL;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_sidebar (child);
  return found;
}

static void
visit_score (Tour *tour)
{
  TgChartArea *matrix = driver_find (tour->window, "TgChartArea");
  const guint first = tg_score_matrix_get_id (0, TG_MATRIX_RISK);

  if (tg_chart_area_get_chart (matrix) == NULL
      || tg_chart_find_mark (tg_chart_area_get_chart (matrix), first) == NULL)
    return;
  g_signal_emit_by_name (matrix, "mark-activated", first);
  visit_tabs (tour, "score");
}

static void
visit_episode_and_coverage (Tour *tour)
{
  g_autoptr (GPtrArray) widgets = driver_list (tour->window);

  for (guint i = 0; i < widgets->len; i++)
    if (g_str_equal (G_OBJECT_TYPE_NAME (widgets->pdata[i]), "TgQueuePane"))
      {
        g_hash_table_remove_all (tour->seen);
        gtk_widget_activate_action (widgets->pdata[i], "queue.open", "s", "");
        visit_tabs (tour, "episode");
      }
  driver_click (tour->window, "Coverage");
  visit_tabs (tour, "coverage");
}

/* Of the site, subject and user of the latest event that names each; else of the first subject. */
static void
visit_profiles (Tour *tour)
{
  static const TgColumn columns[] = { TG_COLUMN_SITE, TG_COLUMN_SUBJECT, TG_COLUMN_USER };
  TgSession *session = tg_window_get_session (tour->window);
  const TgTrail *trail = tg_session_get_trail (session);
  const TgStudy *study = tg_snapshot_get_study (tg_session_get_snapshot (session));

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    {
      const char *key = NULL;

      for (TgRow row = tg_trail_get_n_rows (trail); key == NULL && row-- > 0;)
        key = tg_trail_get_text (trail, row, columns[i]);
      if (key == NULL && columns[i] != TG_COLUMN_USER && study->subjects->len > 0)
        key = columns[i] == TG_COLUMN_SUBJECT ? tg_study_get_subject (study, 0)->key
                                              : tg_study_get_subject (study, 0)->site_key;
      if (key == NULL)
        continue;
      g_hash_table_remove_all (tour->seen);
      tg_session_show_profile (session, columns[i], key);
      visit_tabs (tour, tg_column_get_name (columns[i]));
    }
}

void
tour_run_pages (TgWindow *window, TourVisit visit, const char *pictures, const char *prefix)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  Tour tour = { window, visit, prefix, seen, 0, pictures };
  GtkListBox *sidebar = find_sidebar (GTK_WIDGET (window));
  GtkListBoxRow *row;

  driver_dismiss_toasts (window);
  for (int i = 0; (row = gtk_list_box_get_row_at_index (sidebar, i)) != NULL; i++)
    if (gtk_widget_get_visible (GTK_WIDGET (row)))
      {
        g_autofree char *page = NULL;

        gtk_list_box_select_row (sidebar, row);
        page = g_strdup (tg_session_get_page (tg_window_get_session (window)));
        visit_tabs (&tour, page);
        if (g_str_equal (page, "scorecards"))
          visit_score (&tour);
        else if (g_str_equal (page, "findings"))
          visit_episode_and_coverage (&tour);
      }
  visit_profiles (&tour);
}
