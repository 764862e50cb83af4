/* The tabs of a profile that are a table or a timeline. Enter on a row opens what it is about. */
#include "app/pages/profile/tg-profile-tabs.h"
#include "app/pages/timeline/tg-timeline-view.h"
#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-event-tables.h"

typedef struct
{
  TgSession *session;
  const TgProfileContent *content;
  const TgTable *table;
  const GArray *rows; /* Of a table of events. */
} Listing;

void
tg_drill_attach_report (GtkWidget *button, TgSession *session, const TgProfile *profile,
                        const char *kind)
{
  tg_drill_attach_scoped_action (button, session, "reports", tg_filter_copy (profile->scope),
                                 "reports.show-kind", g_variant_new_string (kind));
}

static TgTable *
dup_export (gpointer listing, const TgTable *shown)
{
  return tg_table_ref (((const Listing *) listing)->table);
}

/* As on paper. */
static void
hide_blank_columns (TgTableView *view, const TgTable *table)
{
  g_autoptr (GString) label = g_string_new (NULL);

  for (guint i = 0, n_titled = 0; i < tg_table_get_n_columns (table); i++)
    {
      const TgTableColumn *column = tg_table_get_column (table, i);

      n_titled += column->title != NULL;
      if (column->title == NULL || (column->flags & TG_TABLE_OPTIONAL) == 0)
        continue;
      g_string_truncate (label, 0);
      for (guint row = 0; label->len == 0 && row < tg_table_get_n_rows (table); row++)
        tg_table_read_label (table, row, i, label);
      gtk_column_view_column_set_visible (tg_table_view_get_column (view, n_titled - 1),
                                          label->len > 0);
    }
}

static GtkWidget *
new_table_view (Listing listing, const TgTableDelegate *delegate, const char *why_empty)
{
  TgTableView *view = g_object_new (TG_TYPE_TABLE_VIEW, "vexpand", TRUE, NULL);
  Listing *owner = g_memdup2 (&listing, sizeof listing);

  g_object_set_data_full (G_OBJECT (view), "listing", owner, g_free);
  tg_table_view_set_delegate (view, delegate, owner);
  tg_table_view_allow_many (view);
  tg_table_view_set_table (view, listing.table, why_empty);
  hide_blank_columns (view, listing.table);
  return GTK_WIDGET (view);
}

static void
open_name (gpointer owner, guint position)
{
  const Listing *listing = owner;
  g_autoptr (GString) key = g_string_new (NULL);

  tg_table_read_value (listing->table, position, 0, key);
  tg_session_show_profile (
      listing->session,
      listing->table == listing->content->staff ? TG_COLUMN_USER : TG_COLUMN_SUBJECT, key->str);
}

static const TgTableDelegate of_names = { .activated = open_name, .dup_export = dup_export };

/* A visit, an adverse event or a role opens the event that gives it. */
static gboolean
on_mark_activated (TgTimelineView *view, guint id, TgSession *session)
{
  const TgSpot *spot = tg_timeline_chart_get_spot (tg_timeline_view_get_chart (view), id);

  if (spot == NULL || spot->type != TG_SPOT_FACT || spot->row == TG_ROW_NONE)
    return FALSE;
  tg_session_show_row (session, spot->row);
  return TRUE;
}

GtkWidget *
tg_timeline_tab_new (TgSession *session, const TgProfileContent *content)
{
  TgTimelineView *view = g_object_new (TG_TYPE_TIMELINE_VIEW, "vexpand", TRUE, NULL);

  tg_timeline_view_attach (view, session, GTK_WIDGET (view));
  tg_timeline_view_set_chart (view, (TgTimelineChart *) content->timeline);
  g_signal_connect (view, "mark-activated", G_CALLBACK (on_mark_activated), session);
  return GTK_WIDGET (view);
}

GtkWidget *
tg_staff_tab_new (TgSession *session, const TgProfileContent *content)
{
  GtkWidget *table = new_table_view ((Listing){ session, content, content->staff, NULL }, &of_names,
                                     _ ("No event or list of users names anyone at this site."));

  if (content->profile->rows->len == 0)
    return table;
  g_object_set (table, "vexpand", FALSE, "height-request", 200, NULL);
  return g_object_new (GTK_TYPE_PANED, "orientation", GTK_ORIENTATION_VERTICAL, "start-child",
                       tg_timeline_tab_new (session, content), "end-child", table,
                       "resize-end-child", FALSE, "shrink-start-child", FALSE, "shrink-end-child",
                       FALSE, NULL);
}

GtkWidget *
tg_subjects_tab_new (TgSession *session, const TgProfileContent *content)
{
  return new_table_view ((Listing){ session, content, content->subjects, NULL }, &of_names,
                         _ ("No event or dataset places a subject at this site."));
}

static void
open_visit_line (gpointer owner, guint position)
{
  const Listing *listing = owner;
  const TgVisitLine *line = &g_array_index (listing->content->visit->lines, TgVisitLine, position);

  if (line->row != TG_ROW_NONE)
    tg_session_show_row (listing->session, line->row);
  else
    tg_session_show_profile (listing->session, TG_COLUMN_SUBJECT, line->subject.key);
}

GtkWidget *
tg_visit_tab_new (TgSession *session, const TgProfileContent *content)
{
  static const TgTableDelegate delegate = { .activated = open_visit_line,
                                            .dup_export = dup_export };
  GtkBox *page = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  GtkBox *header = tg_box_add_box (page, GTK_ORIENTATION_HORIZONTAL, 12, "profile-bar");
  GtkWidget *print = gtk_button_new_with_label (_ ("Printable List…"));
  g_autoptr (TgTable) table = tg_visit_table_new (content->visit, content->site_time);
  g_autofree char *summary = tg_visit_list_summarize (content->visit);

  gtk_widget_set_hexpand (tg_box_add_label (header, summary, NULL), TRUE);
  gtk_widget_add_css_class (print, "suggested-action");
  gtk_widget_set_valign (print, GTK_ALIGN_CENTER);
  tg_drill_attach_report (print, session, content->profile, "visit");
  gtk_box_append (header, print);
  gtk_box_append (page, new_table_view ((Listing){ session, content, table, NULL }, &delegate,
                                        _ ("There is nothing to check against the source.")));
  return GTK_WIDGET (page);
}

static void
open_event (gpointer owner, guint position)
{
  const Listing *listing = owner;

  tg_session_show_row (listing->session, g_array_index (listing->rows, TgRow, position));
}

/* @shown ends with TG_N_COLUMNS. */
static GtkWidget *
new_events_tab (TgSession *session, const TgProfileContent *content, GArray *rows,
                const TgColumn *shown, const char *why_empty)
{
  static const TgTableDelegate delegate = { .activated = open_event, .dup_export = dup_export };
  TgTableColumn columns[TG_N_COLUMNS + 1] = { 0 };
  g_autoptr (TgTable) table = NULL;

  for (guint i = 0; shown[i] != TG_N_COLUMNS; i++)
    columns[i] = tg_event_table_column (
        shown[i], 0, shown[i] == TG_COLUMN_REASON ? TG_TABLE_EXPANDS : TG_TABLE_OPTIONAL);
  table = tg_events_table_new_with (tg_snapshot_get_trail (content->snapshot), rows, columns,
                                    content->site_time);
  return new_table_view ((Listing){ session, content, table, rows }, &delegate, why_empty);
}

GtkWidget *
tg_changes_tab_new (TgSession *session, const TgProfileContent *content)
{
  static const TgColumn shown[] = { TG_COLUMN_TIMESTAMP, TG_COLUMN_TYPE,      TG_COLUMN_SUBJECT,
                                    TG_COLUMN_VISIT,     TG_COLUMN_FORM,      TG_COLUMN_ITEM,
                                    TG_COLUMN_OLD_VALUE, TG_COLUMN_NEW_VALUE, TG_COLUMN_REASON,
                                    TG_N_COLUMNS };

  return new_events_tab (session, content, content->changes, shown,
                         _ ("The trail records no change or deletion by this user."));
}

GtkWidget *
tg_signatures_tab_new (TgSession *session, const TgProfileContent *content)
{
  static const TgColumn shown[] = { TG_COLUMN_TIMESTAMP, TG_COLUMN_SITE, TG_COLUMN_SUBJECT,
                                    TG_COLUMN_VISIT,     TG_COLUMN_FORM, TG_COLUMN_ITEM,
                                    TG_COLUMN_REASON,    TG_N_COLUMNS };

  return new_events_tab (session, content, content->signatures, shown,
                         tg_study_has (content->profile->study, TG_EVENT_DATA_SIGNED)
                             ? _ ("The trail records no signature by this user.")
                             : _ ("The trail records no signatures at all."));
}
