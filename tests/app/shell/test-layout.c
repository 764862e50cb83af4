/* Visits every page and tab, and reports what is wider than the window, scrolls sideways outside a
 * table, or is cut short with its whole text out of reach. As a test it opens the sample study;
 * scripts/screenshots gives it the options below. */
#include "app/manual-pictures.h"
#include "app/widgets/tg-chart-area.h"
#include "app/widgets/tg-split-view.h"
#include "app/window-tour.h"
#include "support/tg-test.h"

#define LEAST_CHART_HEIGHT 40

static char *package, *pictures, *widths, *schemes;
static gboolean is_for_manual;

static const GOptionEntry options[] = {
  { "package", 0, 0, G_OPTION_ARG_FILENAME, &package, "Open this package or case", "PATH" },
  { "pictures", 0, 0, G_OPTION_ARG_FILENAME, &pictures, "Save a PNG of each stop here", "FOLDER" },
  { "widths", 0, 0, G_OPTION_ARG_STRING, &widths, "The window's widths", "683,1366" },
  { "schemes", 0, 0, G_OPTION_ARG_STRING, &schemes, "The colour schemes", "light,dark" },
  { "manual", 0, 0, G_OPTION_ARG_NONE, &is_for_manual, "Take the manual's pictures instead", NULL },
  { 0 },
};

static GString *faults;
static const char *round_name;
static int wanted_width;
static guint n_stops;
static gboolean has_faults;

static void
add_fault (const char *stop, GtkWidget *widget, const char *fault, const char *text)
{
  GtkWidget *owner = widget;

  while (!g_str_has_prefix (G_OBJECT_TYPE_NAME (owner), "Tg")
         || g_str_equal (G_OBJECT_TYPE_NAME (owner), "TgWrapBox"))
    owner = gtk_widget_get_parent (owner);
  g_string_append_printf (faults, "%s, %s: %s in %s %s %s\n", round_name, stop,
                          G_OBJECT_TYPE_NAME (widget), G_OBJECT_TYPE_NAME (owner), fault, text);
}

/* The scorecard is a table that is drawn as a chart. */
static gboolean
is_in_table (GtkWidget *widget)
{
  for (; widget != NULL; widget = gtk_widget_get_parent (widget))
    if (GTK_IS_COLUMN_VIEW (widget) || gtk_widget_has_css_class (widget, "matrix"))
      return TRUE;
  return FALSE;
}

static gboolean
scrolls_sideways (GtkWidget *widget)
{
  GtkAdjustment *across =
      GTK_IS_SCROLLABLE (widget) ? gtk_scrollable_get_hadjustment (GTK_SCROLLABLE (widget)) : NULL;

  return across != NULL
         && gtk_adjustment_get_upper (across) > gtk_adjustment_get_page_size (across) + 1;
}

static gboolean
leaves_window (GtkWidget *widget, GtkWidget *window)
{
  /* The theme gives scroll bars a negative margin. On bare X11 the window's border takes it up. */
  const int overhang = gtk_widget_has_css_class (window, "solid-csd") ? 0 : 4;
  graphene_rect_t bounds;

  return gtk_widget_get_native (widget) == GTK_NATIVE (window)
         && gtk_widget_compute_bounds (widget, window, &bounds)
         && bounds.origin.x + bounds.size.width > (float) (wanted_width + overhang);
}

static gboolean
is_cut_inscription (GtkInscription *inscription)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (
      GTK_WIDGET (inscription), gtk_inscription_get_text (inscription));
  int width, height;

  pango_layout_set_width (layout, gtk_widget_get_width (GTK_WIDGET (inscription)) * PANGO_SCALE);
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_get_pixel_size (layout, &width, &height);
  return height > gtk_widget_get_height (GTK_WIDGET (inscription)) + 2;
}

/* NULL unless @widget shows only a part of its text. */
static const char *
get_cut_text (GtkWidget *widget)
{
  if (GTK_IS_LABEL (widget)
      && pango_layout_is_ellipsized (gtk_label_get_layout (GTK_LABEL (widget))))
    return gtk_label_get_text (GTK_LABEL (widget));
  if (GTK_IS_INSCRIPTION (widget) && is_cut_inscription (GTK_INSCRIPTION (widget)))
    return gtk_inscription_get_text (GTK_INSCRIPTION (widget));
  return NULL;
}

/* In the nearest tooltip, or in the detail of the list that it is a row of. A tooltip without a
 * fixed text is made for the widget when asked. */
static gboolean
is_within_reach (GtkWidget *widget, const char *text)
{
  if (gtk_widget_get_has_tooltip (widget) && gtk_widget_get_tooltip_text (widget) == NULL)
    return TRUE;
  for (; widget != NULL; widget = gtk_widget_get_parent (widget))
    if (GTK_IS_LIST_VIEW (widget) && gtk_widget_get_ancestor (widget, TG_TYPE_SPLIT_VIEW) != NULL)
      return TRUE;
    else if (gtk_widget_get_tooltip_text (widget) != NULL)
      return strstr (gtk_widget_get_tooltip_text (widget), text) != NULL;
  return FALSE;
}

/* Within what is too wide already, nothing more is said. */
static void
check_widget (GtkWidget *widget, GtkWidget *window, const char *stop)
{
  const char *cut = get_cut_text (widget);

  if (TG_IS_CHART_AREA (widget) && gtk_widget_get_height (widget) < LEAST_CHART_HEIGHT)
    add_fault (stop, widget, "has no room to draw in", "");
  if (cut != NULL && !is_within_reach (widget, cut))
    add_fault (stop, widget, "is cut short:", cut);
  if (!is_in_table (widget) && (scrolls_sideways (widget) || leaves_window (widget, window)))
    add_fault (stop, widget,
               scrolls_sideways (widget) ? "scrolls sideways" : "is wider than the window", "");
  else
    for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
         child = gtk_widget_get_next_sibling (child))
      if (gtk_widget_get_mapped (child))
        check_widget (child, window, stop);
}

static void
check_stop (GtkWidget *window, const char *stop)
{
  n_stops++;
  check_widget (window, window, stop);
}

static void
resize (TgWindow *window, int width)
{
  wanted_width = width;
  driver_resize (window, width, width > 1366 ? 1080 : 768);
}

/* In a new window, where no page remembers its tab. */
static void
run_round (const char *width, const char *scheme)
{
  g_autofree char *name = g_strdup_printf ("%s-%s", width, scheme);
  TgWindow *window = driver_new_window ();

  round_name = name;
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (),
                                      g_str_equal (scheme, "dark") ? ADW_COLOR_SCHEME_FORCE_DARK
                                                                   : ADW_COLOR_SCHEME_FORCE_LIGHT);
  resize (window, (int) g_ascii_strtoll (width, NULL, 10));
  if (package != NULL)
    driver_open (window, package);
  else
    driver_activate (window, "win.open-sample");
  if (tg_window_get_session (window) == NULL)
    g_error ("The package did not open:%s", driver_read (driver_get_dialog (window)));
  tour_run_pages (window, check_stop, pictures, name);
  driver_close_window (window);
}

static void
test_every_page (void)
{
  g_autoptr (GString) found = faults = g_string_new (NULL);
  g_auto (GStrv) all_widths = g_strsplit (widths != NULL ? widths : "683,1366", ",", -1);
  g_auto (GStrv) all_schemes = g_strsplit (schemes != NULL ? schemes : "light", ",", -1);

  for (GStrv width = all_widths; *width != NULL; width++)
    for (GStrv scheme = all_schemes; *scheme != NULL; scheme++)
      run_round (*width, *scheme);
  g_test_message ("%u stops", n_stops);
  g_printerr ("%s", found->str);
  has_faults = found->len > 0;
  if (has_faults && package == NULL)
    g_test_fail ();
}

static void
test_faults_are_seen (void)
{
  g_autoptr (GString) found = faults = g_string_new (NULL);
  g_autofree char *text = g_strnfill (300, 'x');
  TgWindow *window = driver_new_window ();
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  GtkWidget *reachable =
      g_object_new (GTK_TYPE_LABEL, "label", text, "ellipsize", PANGO_ELLIPSIZE_END, NULL);

  round_name = "planted";
  resize (window, 683);
  adw_bin_set_child (driver_find (window, "TgWelcome"), GTK_WIDGET (box));
  gtk_box_append (box, reachable);
  driver_read (window);
  g_assert_nonnull (get_cut_text (reachable));
  check_stop (GTK_WIDGET (window), "whole");
  g_assert_cmpstr (found->str, ==, "");

  gtk_widget_set_tooltip_text (reachable, "Something else");
  gtk_box_append (box,
                  g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", gtk_label_new (text), NULL));
  driver_read (window);
  check_stop (GTK_WIDGET (window), "cut");
  tg_assert_contains (found->str, "GtkLabel in TgWelcome is cut short");
  tg_assert_contains (found->str, "GtkViewport in TgWelcome scrolls sideways");

  gtk_widget_set_size_request (reachable, 700, -1);
  for (guint i = 0; i < MOST_FRAMES_TO_RESIZE && gtk_widget_get_width (reachable) < 700; i++)
    driver_read (window);
  check_stop (GTK_WIDGET (window), "wide");
  tg_assert_contains (found->str, "is wider than the window");
  driver_close_window (window);
}

static void
take_manual_pictures (void)
{
  manual_take_pictures (pictures);
}

TG_TEST_SUITE (argc, argv)
{
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;

  g_option_context_add_main_entries (context, options, NULL);
  g_option_context_set_ignore_unknown_options (context, TRUE);
  if (!g_option_context_parse (context, &argc, &argv, &error))
    {
      g_printerr ("%s\n", error->message);
      return 2;
    }
  driver_init (&argc, &argv);
  if (is_for_manual)
    {
      g_test_add_func ("/layout/manual", take_manual_pictures);
      return g_test_run ();
    }
  g_test_add_func ("/layout/every-page", test_every_page);
  if (package == NULL)
    g_test_add_func ("/layout/faults-are-seen", test_faults_are_seen);
  else /* GTK's warnings are printed, but must not cost the pictures of the other pages. */
    g_log_set_always_fatal (G_LOG_LEVEL_ERROR);
  return g_test_run () != 0 || has_faults;
}
