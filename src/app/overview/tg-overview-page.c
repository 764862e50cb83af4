/* Counts on a worker, and only while it is on screen. */
#include "app/overview/tg-overview-page.h"

#include "app/overview/tg-drill.h"
#include "app/tg-work.h"
#include "app/widgets/tg-chart-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define MOST_IN_CARD 6
#define MOST_IN_POPOVER 200

G_DECLARE_FINAL_TYPE (TgOverviewPage, tg_overview_page, TG, OVERVIEW_PAGE, AdwBin)

struct _TgOverviewPage
{
  AdwBin parent_instance;

  GtkBox *cautions;
  GtkBox *tiles;
  TgChartView *activity;
  GtkBox *checks;
  GtkBox *types;
  GtkBox *users;

  TgSession *session;
  GCancellable *counting;
  gboolean is_stale;
};

G_DEFINE_FINAL_TYPE (TgOverviewPage, tg_overview_page, ADW_TYPE_BIN)

static GtkWidget *
add_tile (TgOverviewPage *self, GType button_type, const char *title, guint count)
{
  GtkBox *content = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  GtkWidget *tile = g_object_new (button_type, "child", content, NULL);
  g_autofree char *number = tg_text_format_count (count);

  g_object_set (tg_box_add_label (content, number, "title-2 numeric"), "wrap", FALSE, "hexpand",
                TRUE, NULL);
  tg_box_add_label (content, title, "dim-label");
  /* A menu button would centre it. */
  gtk_widget_set_halign (gtk_widget_get_parent (GTK_WIDGET (content)), GTK_ALIGN_FILL);
  gtk_widget_add_css_class (tile, "tile");
  gtk_box_append (self->tiles, tile);
  return tile;
}

/* Counts the events of one or two types. */
static void
add_type_tile (TgOverviewPage *self, const TgSummary *summary, const char *title, TgEventType type,
               TgEventType other)
{
  const guint count = summary->by_type[type] + (other != type ? summary->by_type[other] : 0);
  GtkWidget *tile = add_tile (self, GTK_TYPE_BUTTON, title, count);
  const TgEventType first = summary->by_type[type] > 0 ? type : other;
  TgFilter *filter =
      tg_drill_narrow (self->session, TG_COLUMN_TYPE, tg_event_type_get_name (first));

  /* A type that the scope leaves out must stay out. */
  if (first != other && summary->by_type[other] > 0)
    tg_filter_add (filter, TG_COLUMN_TYPE, tg_event_type_get_name (other), FALSE);
  tg_drill_attach (tile, self->session, "events", filter);
  gtk_widget_set_sensitive (tile, count > 0);
}

static void
add_group_tile (TgOverviewPage *self, const TgTally *tally, const char *title, guint count,
                TgTallyGroup group)
{
  GtkWidget *tile = add_tile (self, GTK_TYPE_MENU_BUTTON, title, count);
  GtkWidget *list = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *scroller = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy",
                                      GTK_POLICY_NEVER, "propagate-natural-height", TRUE,
                                      "max-content-height", 380, "width-request", 360, NULL);

  tg_drill_add_ranking (GTK_BOX (list), self->session, tally, group, MOST_IN_POPOVER);
  gtk_menu_button_set_popover (GTK_MENU_BUTTON (tile),
                               g_object_new (GTK_TYPE_POPOVER, "child", scroller, NULL));
  gtk_widget_set_sensitive (tile, count > 0);
}

static void
show_tiles (TgOverviewPage *self, const TgTally *tally)
{
  const TgSummary *summary = &tally->summary;

  tg_box_clear (self->tiles);
  tg_drill_attach (add_tile (self, GTK_TYPE_BUTTON, _ ("Events"), summary->events), self->session,
                   "events", NULL);
  add_type_tile (self, summary, _ ("Corrections"), TG_EVENT_ITEM_VALUE_MODIFIED,
                 TG_EVENT_ITEM_VALUE_MODIFIED);
  add_type_tile (self, summary, _ ("Deletions"), TG_EVENT_ITEM_VALUE_DELETED,
                 TG_EVENT_RECORD_DELETED);
  add_group_tile (self, tally, _ ("Subjects"), summary->subjects, TG_TALLY_SUBJECTS);
  add_group_tile (self, tally, _ ("Sites"), summary->sites, TG_TALLY_SITES);
  add_group_tile (self, tally, _ ("Users"), summary->users, TG_TALLY_USERS);
}

static void
show_period (TgOverviewPage *self, const TgSummary *summary)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (summary->first != TG_TIME_NONE)
    {
      tg_day_append (text, tg_time_get_day (summary->first));
      g_string_append (text, " – ");
      tg_day_append (text, tg_time_get_day (summary->last));
    }
  else if (tg_trail_get_n_rows (tg_session_get_trail (self->session)) == 0)
    g_string_append (
        text, _ ("No file of this case holds audit events. Sources says how each was read."));
  else if (summary->events == 0)
    g_string_append (text, _ ("No event matches the search and filters."));

  if (summary->undated > 0)
    {
      g_autofree char *number = tg_text_format_count (summary->undated);

      g_string_append (text, text->len > 0 ? " · " : "");
      g_string_append_printf (text,
                              ngettext ("%s undated event is not drawn",
                                        "%s undated events are not drawn", summary->undated),
                              number);
    }
  tg_chart_view_set_note (self->activity, text->str);
}

static void
show_tally (gpointer owner, gpointer job, const GError *error)
{
  TgOverviewPage *self = owner;
  TgTally *tally = job;

  if (error != NULL || tally->rows != tg_session_get_rows (self->session))
    return;
  show_tiles (self, tally);
  show_period (self, &tally->summary);
  tg_chart_view_set_chart (self->activity, tally->chart);
  tg_box_clear (self->types);
  tg_drill_add_ranking (self->types, self->session, tally, TG_TALLY_TYPES, MOST_IN_CARD);
  tg_box_clear (self->users);
  tg_drill_add_ranking (self->users, self->session, tally, TG_TALLY_USERS, MOST_IN_CARD);
}

static void
count_if_stale (TgOverviewPage *self)
{
  static const TgWork work = { tg_tally_run, show_tally, NULL, tg_tally_free };
  GArray *rows = tg_session_get_rows (self->session);

  if (!self->is_stale || rows == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  self->is_stale = FALSE;
  tg_work_start (&work, self, tg_tally_new (tg_session_get_snapshot (self->session)->trail, rows),
                 &self->counting);
}

static void
on_rows_changed (TgOverviewPage *self)
{
  self->is_stale = TRUE;
  count_if_stale (self);
}

static void
add_check (TgOverviewPage *self, const TgCheckResult *result, guint index)
{
  static const struct
  {
    const char *icon, *style;
  } looks[] = {
    [TG_CHECK_FINDINGS] = { "dialog-warning-symbolic", "warning" },
    [TG_CHECK_CLEAR] = { "object-select-symbolic", "success" },
    [TG_CHECK_NOT_ASSESSABLE] = { "dialog-question-symbolic", "dim-label" },
    [TG_CHECK_OFF] = { "action-unavailable-symbolic", "dim-label" },
  };
  GtkBox *line = tg_drill_add_line (self->checks);
  GtkActionable *button = GTK_ACTIONABLE (gtk_widget_get_parent (GTK_WIDGET (line)));
  GtkWidget *icon = gtk_image_new_from_icon_name (looks[result->status].icon);
  g_autofree char *number = tg_text_format_count (result->n_findings);
  g_autofree char *found =
      g_strdup_printf (ngettext ("%s finding", "%s findings", result->n_findings), number);

  gtk_actionable_set_action_target (button, "u", index);
  gtk_actionable_set_action_name (button, "case.show-check");
  gtk_widget_add_css_class (icon, looks[result->status].style);
  gtk_widget_set_valign (icon, GTK_ALIGN_START);
  gtk_widget_set_valign (GTK_WIDGET (line), GTK_ALIGN_CENTER);
  gtk_box_append (line, icon);

  GtkBox *text = tg_box_add_box (line, GTK_ORIENTATION_VERTICAL, 0, NULL);
  GtkBox *heading = tg_box_add_box (text, GTK_ORIENTATION_HORIZONTAL, 8, NULL);
  gtk_widget_set_hexpand (tg_box_add_label (heading, _ (result->check->title), NULL), TRUE);
  g_object_set (
      tg_box_add_label (heading,
                        result->n_findings > 0 ? found : tg_check_status_get_label (result->status),
                        looks[result->status].style),
      "wrap", FALSE, "yalign", 0.0, NULL);
  if (result->why != NULL)
    tg_box_add_label (text, result->why, "dim-label caption");
}

/* @sentence has one %s, for @count. */
static void
add_caution (TgOverviewPage *self, const char *sentence, guint64 count)
{
  g_autofree char *number = tg_text_format_count (count);
  g_autoptr (GString) text = g_string_new (sentence);

  if (count == 0)
    return;

  GtkBox *line = tg_drill_add_line (self->cautions);
  tg_drill_attach (gtk_widget_get_parent (GTK_WIDGET (line)), self->session, "sources", NULL);
  g_string_replace (text, "%s", number, 1);
  gtk_box_append (line, gtk_image_new_from_icon_name ("dialog-information-symbolic"));
  gtk_widget_set_hexpand (tg_box_add_label (line, text->str, NULL), TRUE);
  gtk_box_append (line, gtk_image_new_from_icon_name ("go-next-symbolic"));
}

/* What the counts below leave out. */
static void
show_cautions (TgOverviewPage *self, const TgTrail *trail)
{
  guint64 n_rejected = 0;
  guint n_unread = 0;
  guint n_noted = 0;
  GStrv warnings = tg_session_get_snapshot (self->session)->warnings;

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);
      const gboolean is_unread = g_str_equal (source->format, "attachment");

      n_rejected += source->rejected;
      n_unread += is_unread;
      n_noted += !is_unread && source->notes->len > 0;
    }
  tg_box_clear (self->cautions);
  for (GStrv warning = warnings; *warning != NULL; warning++)
    tg_box_add_label (self->cautions, *warning, "padded");
  add_caution (self, ngettext ("%s record was rejected", "%s records were rejected", n_rejected),
               n_rejected);
  add_caution (self,
               ngettext ("%s file is kept but was not read", "%s files are kept but were not read",
                         n_unread),
               n_unread);
  add_caution (self,
               ngettext ("%s file has notes on how it was read",
                         "%s files have notes on how they were read", n_noted),
               n_noted);
  gtk_widget_set_visible (GTK_WIDGET (self->cautions),
                          n_rejected + n_unread + n_noted > 0 || warnings[0] != NULL);
}

static void
show_case (TgOverviewPage *self)
{
  const TgSnapshot *snapshot = tg_session_get_snapshot (self->session);

  show_cautions (self, snapshot->trail);
  tg_box_clear (self->checks);
  for (guint i = 0; i < tg_checks_get_count (); i++)
    add_check (self, &snapshot->results->checks[i], i);
}

GtkWidget *
tg_overview_page_new (TgSession *session)
{
  TgOverviewPage *self = g_object_new (tg_overview_page_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_chart_view_set_session (self->activity, session);
  tg_session_watch (session, "rows-changed", G_CALLBACK (on_rows_changed), self);
  tg_session_watch (session, "case-changed", G_CALLBACK (show_case), self);
  show_case (self);
  on_rows_changed (self);
  return GTK_WIDGET (self);
}

static void
tg_overview_page_finalize (GObject *object)
{
  TgOverviewPage *self = TG_OVERVIEW_PAGE (object);

  g_cancellable_cancel (self->counting);
  g_clear_object (&self->counting);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tg_overview_page_parent_class)->finalize (object);
}

static void
tg_overview_page_class_init (TgOverviewPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_overview_page_finalize;
  g_type_ensure (TG_TYPE_CHART_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/trailglass/Trailglass/ui/overview-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, cautions);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, tiles);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, activity);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, checks);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, types);
  gtk_widget_class_bind_template_child (widget_class, TgOverviewPage, users);
  gtk_widget_class_bind_template_callback (widget_class, count_if_stale);
}

static void
tg_overview_page_init (TgOverviewPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
