/* GtkCalendar reports a new day when it merely turns to another month, and nothing when its present
 * day is clicked. So the click or key that chooses is watched here. Keys also turn the months, as
 * Shift+Tab cannot reach the arrows. */
#include "app/widgets/tg-date-picker.h"

#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "core/tg-time-parse.h"

static GtkEditable *
get_entry (GtkCalendar *calendar)
{
  return g_object_get_data (G_OBJECT (calendar), "entry");
}

static void
choose (GtkCalendar *calendar)
{
  g_autoptr (GDateTime) day = gtk_calendar_get_date (calendar);
  g_autofree char *text = g_date_time_format (day, "%F");

  gtk_editable_set_text (get_entry (calendar), text);
  gtk_popover_popdown (
      GTK_POPOVER (gtk_widget_get_ancestor (GTK_WIDGET (calendar), GTK_TYPE_POPOVER)));
}

static void
on_released (GtkCalendar *calendar, int n_presses, double x, double y)
{
  GtkWidget *picked = gtk_widget_pick (GTK_WIDGET (calendar), x, y, GTK_PICK_DEFAULT);

  if (picked != NULL && gtk_widget_has_css_class (picked, "day-number"))
    choose (calendar);
}

static void
step (GtkCalendar *calendar, int n_days, int n_months)
{
  g_autoptr (GDateTime) day = gtk_calendar_get_date (calendar);
  g_autoptr (GDateTime) next = g_date_time_add_full (day, 0, n_months, n_days, 0, 0, 0);

  if (next != NULL)
    gtk_calendar_select_day (calendar, next);
}

static gboolean
on_key_pressed (GtkCalendar *calendar, guint key)
{
  static const struct
  {
    guint key;
    int n_days, n_months;
  } moves[] = { { GDK_KEY_Left, -1, 0 }, { GDK_KEY_Right, 1, 0 },    { GDK_KEY_Up, -7, 0 },
                { GDK_KEY_Down, 7, 0 },  { GDK_KEY_Page_Up, 0, -1 }, { GDK_KEY_Page_Down, 0, 1 } };

  for (gsize i = 0; i < G_N_ELEMENTS (moves); i++)
    if (moves[i].key == key)
      {
        step (calendar, moves[i].n_days, moves[i].n_months);
        return TRUE;
      }
  if (!gtk_widget_is_focus (GTK_WIDGET (calendar))
      || (key != GDK_KEY_Return && key != GDK_KEY_KP_Enter && key != GDK_KEY_space))
    return FALSE;
  choose (calendar);
  return TRUE;
}

static void
on_shown (GtkCalendar *calendar)
{
  TgTime time = TG_TIME_NONE;
  g_autoptr (GDateTime) day =
      tg_time_parse_bound (gtk_editable_get_text (get_entry (calendar)), FALSE, &time, NULL)
          ? g_date_time_new_from_unix_utc (time / G_USEC_PER_SEC)
          : g_date_time_new_now_local ();

  if (day != NULL)
    gtk_calendar_select_day (calendar, day);
  gtk_widget_grab_focus (GTK_WIDGET (calendar));
}

static void
watch (GtkWidget *calendar, gpointer controller, const char *signal, GCallback callback)
{
  gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (controller, signal, callback, calendar);
  gtk_widget_add_controller (calendar, controller);
}

GtkWidget *
tg_date_picker_new (GtkEditable *entry)
{
  static const char *const arrows[] = { N_ ("Previous Month"), N_ ("Next Month"),
                                        N_ ("Previous Year"), N_ ("Next Year") };
  GtkWidget *calendar = gtk_calendar_new ();
  GtkWidget *popover = g_object_new (GTK_TYPE_POPOVER, "child", calendar, NULL);
  gsize n_named = 0;

  g_object_set_data (G_OBJECT (calendar), "entry", entry);
  tg_widget_set_accessible_name (calendar, _ ("Calendar"));
  for (GtkWidget *part = gtk_widget_get_first_child (gtk_widget_get_first_child (calendar));
       part != NULL && n_named < G_N_ELEMENTS (arrows); part = gtk_widget_get_next_sibling (part))
    if (GTK_IS_BUTTON (part))
      g_object_set (part, "tooltip-text", _ (arrows[n_named++]), "focusable", FALSE, NULL);
  watch (calendar, gtk_gesture_click_new (), "released", G_CALLBACK (on_released));
  watch (calendar, gtk_event_controller_key_new (), "key-pressed", G_CALLBACK (on_key_pressed));
  g_signal_connect_data (popover, "show", G_CALLBACK (on_shown), calendar, NULL,
                         G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  return g_object_new (GTK_TYPE_MENU_BUTTON, "icon-name", "x-office-calendar-symbolic", "popover",
                       popover, "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, "tooltip-text",
                       _ ("Pick a Date"), NULL);
}

void
tg_entry_row_add_date_picker (AdwEntryRow *row)
{
  adw_entry_row_add_suffix (row, tg_date_picker_new (GTK_EDITABLE (row)));
}
