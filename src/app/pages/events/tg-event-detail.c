#include "app/pages/events/tg-event-detail.h"

#include "app/models/tg-saved-views-model.h"
#include "app/models/tg-work.h"
#include "app/widgets/tg-event-line.h"
#include "app/widgets/tg-marked-text.h"
#include "app/widgets/tg-profile-link.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-event-tables.h"
#include "store/tg-labels.h"

#define NEIGHBOURS_EACH_SIDE 5

G_DECLARE_FINAL_TYPE (TgEventDetail, tg_event_detail, TG, EVENT_DETAIL, GtkBox)

struct _TgEventDetail
{
  GtkBox parent_instance;
  GtkBox *summary, *facts, *history, *around, *origin;
  GtkTextView *original;
  GtkStack *tabs;
  GtkWidget *bookmark; /* NULL while no event is shown. */
  TgSession *session;
  GCancellable *looking, *quoting;
  TgRow row;
};

G_DEFINE_FINAL_TYPE (TgEventDetail, tg_event_detail, GTK_TYPE_BOX)

typedef struct
{
  TgCase *opened;
  TgSnapshot *snapshot;
  TgRow row;
  GArray *history, *by_user, *by_subject;
  char *original;
} Context;

static gboolean
find_context (gpointer job, const TgProgress *progress, GError **error)
{
  Context *context = job;
  const TgTrail *trail = tg_snapshot_get_trail (context->snapshot);

  context->history = tg_trail_get_history (trail, context->row);
  context->by_user =
      tg_trail_get_neighbours (trail, context->row, TG_COLUMN_USER, NEIGHBOURS_EACH_SIDE);
  context->by_subject =
      tg_trail_get_neighbours (trail, context->row, TG_COLUMN_SUBJECT, NEIGHBOURS_EACH_SIDE);
  return TRUE;
}

/* Apart from the rest, because it first checks the hash of a file that may be huge. */
static gboolean
find_original (gpointer job, const TgProgress *progress, GError **error)
{
  Context *context = job;

  if (!g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    context->original = tg_case_quote_row (
        context->opened, tg_snapshot_get_trail (context->snapshot), context->row, error);
  return context->original != NULL;
}

static void
add_neighbours (TgEventDetail *self, const char *heading, TgColumn column, const GArray *rows,
                TgRow row)
{
  if (tg_trail_get_text (tg_session_get_trail (self->session), row, column) == NULL)
    return;
  tg_box_add_label (self->around, heading, "heading section");
  tg_box_add_event_lines (self->around, self->session, rows, row);
}

static void
show_original (TgEventDetail *self, const char *text)
{
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (self->original);
  GtkTextIter end;

  gtk_text_buffer_set_text (buffer, "", 0);
  gtk_text_buffer_get_end_iter (buffer, &end);
  gtk_text_buffer_insert_with_tags_by_name (buffer, &end, text, -1, "verbatim", NULL);
}

static void
show_context (gpointer owner, gpointer job, const GError *error)
{
  TgEventDetail *self = owner;
  const Context *context = job;
  const TgTrail *trail = tg_snapshot_get_trail (context->snapshot);

  if (trail != tg_session_get_trail (self->session))
    return;
  if (tg_events_get_level (tg_trail_get_events (trail), context->row) == TG_LEVEL_STUDY)
    tg_box_add_label (self->history, _ ("This event concerns no field, so it has no history."),
                      "dim-label");
  else
    tg_box_add_event_lines (self->history, self->session, context->history, context->row);
  add_neighbours (self, _ ("The same user"), TG_COLUMN_USER, context->by_user, context->row);
  add_neighbours (self, _ ("The same subject"), TG_COLUMN_SUBJECT, context->by_subject,
                  context->row);
}

static void
show_quotation (gpointer owner, gpointer job, const GError *error)
{
  show_original (owner, error != NULL ? error->message : ((const Context *) job)->original);
}

static void
free_context (gpointer job)
{
  Context *context = job;

  tg_case_unref (context->opened);
  tg_snapshot_unref (context->snapshot);
  g_clear_pointer (&context->history, g_array_unref);
  g_clear_pointer (&context->by_user, g_array_unref);
  g_clear_pointer (&context->by_subject, g_array_unref);
  g_free (context->original);
  g_free (context);
}

static const TgWork of_context = { find_context, show_context, NULL, free_context };
static const TgWork of_original = { find_original, show_quotation, NULL, free_context };

static void
look_up (TgEventDetail *self, const TgWork *work, TgRow row, GCancellable **latest)
{
  Context *context = g_new (Context, 1);

  *context = (Context){ .opened = tg_case_ref (tg_session_get_case (self->session)),
                        .snapshot = tg_snapshot_ref (tg_session_get_snapshot (self->session)),
                        .row = row };
  tg_work_start (work, self, context, latest);
}

static void
quote_if_shown (TgEventDetail *self)
{
  if (self->row != TG_ROW_NONE
      && g_strcmp0 (gtk_stack_get_visible_child_name (self->tabs), "original") == 0)
    look_up (self, &of_original, self->row, &self->quoting);
}

/* The label, with the source's own key where that differs. */
static char *
dup_with_key (TgEventDetail *self, TgRow row, TgColumn column)
{
  const TgTrail *trail = tg_session_get_trail (self->session);
  g_autofree char *label = tg_trail_dup_cell (trail, row, tg_column_get_label (column));
  g_autofree char *key = tg_trail_dup_cell (trail, row, column);
  GString *text;

  if (key == NULL)
    return NULL;
  text = g_string_new (label);
  if (g_strcmp0 (key, label) != 0)
    g_string_append_printf (text, " (%s)", key);
  tg_trail_append_unit (trail, row, column, text);
  return g_string_free (text, FALSE);
}

static void
add_fact (TgEventDetail *self, GtkBox *box, TgRow row, TgColumn column, const char *name)
{
  g_autofree char *value = dup_with_key (self, row, column);

  if (column == TG_COLUMN_SITE || column == TG_COLUMN_SUBJECT || column == TG_COLUMN_USER)
    tg_box_add_profile_fact (box, name, column,
                             tg_trail_get_text (tg_session_get_trail (self->session), row, column),
                             value);
  else
    tg_box_add_fact (box, name, value, NULL);
}

static void
add_value (TgEventDetail *self, GtkBox *pair, TgRow row, TgColumn column, const char *heading,
           const char *style)
{
  GtkBox *card = tg_box_add_box (pair, GTK_ORIENTATION_VERTICAL, 2, style);
  g_autofree char *value = dup_with_key (self, row, column);
  g_autofree char *other = dup_with_key (
      self, row, column == TG_COLUMN_OLD_VALUE ? TG_COLUMN_NEW_VALUE : TG_COLUMN_OLD_VALUE);
  const TgValueDiff diff = tg_value_diff_of_event (tg_session_get_trail (self->session), row);
  GtkWidget *label;
  const gboolean has_text = value != NULL && *value != '\0';
  const char *absence = value != NULL                   ? _ ("empty")
                        : column == TG_COLUMN_OLD_VALUE ? _ ("none on record")
                                                        : _ ("no value");

  tg_box_add_label (card, heading, "caption dim-label");
  label = tg_box_add_label (card, has_text ? value : absence, has_text ? "heading" : "dim-label");
  g_object_set (label, "lines", 6, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  if (column == TG_COLUMN_OLD_VALUE)
    tg_label_mark_difference (label, &diff, value, 0, other, -1);
  else
    tg_label_mark_difference (label, &diff, other, -1, value, 0);
}

static char *
describe_time (const TgTrail *trail, TgRow row)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgEventFlags flags = tg_events_get_flags (events, row);
  const TgZone *zone =
      tg_trail_get_site_zone (trail, tg_events_get_code (events, row, TG_COLUMN_SITE));
  GString *text;

  if (events->times[row] == TG_TIME_NONE)
    return g_strdup (_ ("No readable time"));
  text = g_string_new (NULL);
  if ((flags & TG_FLAG_DATE_ONLY) != 0)
    {
      tg_event_append_label (trail, row, TG_COLUMN_TIMESTAMP, FALSE, text);
      g_string_append_printf (text, "\n%s", _ ("The source gives only the day."));
      return g_string_free (text, FALSE);
    }
  tg_time_append_display (text, events->times[row], NULL);
  g_string_append_printf (text, " %s",
                          (flags & TG_FLAG_ZONE_ASSUMED) != 0 ? _ ("UTC (assumed)") : "UTC");
  if (zone != NULL)
    {
      tg_time_append_display (g_string_append_c (text, '\n'), events->times[row], zone);
      g_string_append_printf (text, " %s", _ ("at the site"));
    }
  if ((flags & (TG_FLAG_HOUR_REPEATED | TG_FLAG_HOUR_SKIPPED)) != 0)
    g_string_append_printf (text, "\n%s", _ ("Daylight saving makes this hour uncertain."));
  return g_string_free (text, FALSE);
}

static void
show_bookmark (TgEventDetail *self)
{
  const gboolean is_set = tg_saved_views_model_has_bookmark (self->session, self->row);

  if (self->bookmark != NULL)
    g_object_set (self->bookmark, "icon-name", is_set ? "starred-symbolic" : "non-starred-symbolic",
                  "tooltip-text", is_set ? _ ("Remove Bookmark") : _ ("Bookmark This Event"), NULL);
}

static void
toggle_bookmark (TgEventDetail *self)
{
  tg_saved_views_model_toggle_bookmark (self->session, self->row);
}

static void
add_heading (TgEventDetail *self, const char *title)
{
  GtkBox *line = tg_box_add_box (self->summary, GTK_ORIENTATION_HORIZONTAL, 6, NULL);

  gtk_widget_set_hexpand (GTK_WIDGET (line), FALSE);
  gtk_widget_set_hexpand (tg_box_add_label (line, title, "title-3"), TRUE);
  self->bookmark =
      tg_box_add_button (line, NULL, "flat line", G_CALLBACK (toggle_bookmark), self, 0);
  gtk_widget_set_name (self->bookmark, "bookmark");
  show_bookmark (self);
}

static void
show_summary (TgEventDetail *self, TgRow row)
{
  const TgTrail *trail = tg_session_get_trail (self->session);
  const TgEvents *events = tg_trail_get_events (trail);
  const TgEventType type = tg_events_get_type (events, row);
  const gboolean has_old = tg_events_get_code (events, row, TG_COLUMN_OLD_VALUE) != TG_CODE_NULL;
  const gboolean is_derived =
      has_old && (tg_events_get_flags (events, row) & TG_FLAG_DERIVE_OLD_VALUE) != 0;
  const char *reason = tg_trail_get_text (trail, row, TG_COLUMN_REASON);
  g_autofree char *when = describe_time (trail, row);
  g_autofree char *item = tg_session_dup_cell (self->session, row, TG_COLUMN_ITEM);
  g_autofree char *action = tg_session_dup_cell (self->session, row, TG_COLUMN_TYPE);

  add_heading (self, action);
  if (item != NULL && *item != '\0')
    g_object_set (tg_box_add_label (self->summary, item, "dim-label"), "lines", 2, "ellipsize",
                  PANGO_ELLIPSIZE_END, NULL);
  if (tg_event_type_is_value (type) || has_old
      || tg_events_get_code (events, row, TG_COLUMN_NEW_VALUE) != TG_CODE_NULL)
    {
      const TgValueDiff diff = tg_value_diff_of_event (trail, row);
      GtkBox *pair = tg_box_add_box (self->summary, GTK_ORIENTATION_HORIZONTAL, 6, NULL);

      gtk_box_set_homogeneous (pair, TRUE);
      add_value (self, pair, row, TG_COLUMN_OLD_VALUE,
                 is_derived ? _ ("Before (from its history)") : _ ("Before"), "value-card");
      add_value (self, pair, row, TG_COLUMN_NEW_VALUE, _ ("After"), "value-card after");
      tg_box_add_difference (self->summary, &diff);
    }
  if (tg_code_is_blank (tg_events_get_code (events, row, TG_COLUMN_USER)))
    tg_box_add_fact (self->summary, _ ("Who"), _ ("Not recorded"), NULL);
  add_fact (self, self->summary, row, TG_COLUMN_USER, _ ("Who"));
  tg_box_add_fact (self->summary, _ ("When"), when, NULL);
  tg_box_add_fact (self->summary, _ ("Why"),
                   reason == NULL && tg_event_type_is_change (type) ? _ ("No reason recorded")
                                                                    : reason,
                   reason == NULL ? "warning" : NULL);
}

void
tg_event_detail_set_row (GtkWidget *detail, TgRow row)
{
  static const TgColumn facts[] = {
    TG_COLUMN_STUDY,        TG_COLUMN_SITE,    TG_COLUMN_SUBJECT,     TG_COLUMN_VISIT,
    TG_COLUMN_VISIT_REPEAT, TG_COLUMN_FORM,    TG_COLUMN_FORM_REPEAT, TG_COLUMN_GROUP,
    TG_COLUMN_GROUP_REPEAT, TG_COLUMN_ITEM,    TG_COLUMN_ROLE,        TG_COLUMN_SYSTEM,
    TG_COLUMN_DEVICE,       TG_COLUMN_OUTCOME, TG_COLUMN_SOURCE_TYPE, TG_COLUMN_REFERENCE,
    TG_COLUMN_DETAILS,      TG_COLUMN_ID,
  };
  TgEventDetail *self = TG_EVENT_DETAIL (detail);
  GtkBox *const boxes[] = { self->summary, self->facts, self->history, self->around, self->origin };
  const TgTrail *trail = tg_session_get_trail (self->session);
  g_autofree char *location = NULL;
  g_autofree char *origin = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (boxes); i++)
    tg_box_clear (boxes[i]);
  self->bookmark = NULL;
  show_original (self, "");
  gtk_widget_set_visible (detail, row != TG_ROW_NONE);

  /* What is still being looked up for another row must not be shown. */
  g_clear_object (&self->looking);
  g_clear_object (&self->quoting);
  self->row = row;
  if (row == TG_ROW_NONE)
    return;

  show_summary (self, row);
  for (gsize i = 0; i < G_N_ELEMENTS (facts); i++)
    add_fact (self, self->facts, row, facts[i], tg_column_get_title (facts[i]));
  location = tg_trail_dup_cell (trail, row, TG_COLUMN_SOURCE_LOCATION);
  origin = g_strdup_printf ("%s, %s", tg_trail_get_row_source (trail, row)->path, location);
  tg_box_add_label (self->origin, origin, "caption dim-label");

  look_up (self, &of_context, row, &self->looking);
  quote_if_shown (self);
}

static void
tg_event_detail_finalize (GObject *object)
{
  g_clear_object (&TG_EVENT_DETAIL (object)->session);
  g_clear_object (&TG_EVENT_DETAIL (object)->looking);
  g_clear_object (&TG_EVENT_DETAIL (object)->quoting);
  G_OBJECT_CLASS (tg_event_detail_parent_class)->finalize (object);
}

static void
tg_event_detail_class_init (TgEventDetailClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_event_detail_finalize;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/events/event-detail.ui");
  gtk_widget_class_bind_template_child (widget_class, TgEventDetail, summary);
  gtk_widget_class_bind_template_child (widget_class, TgEventDetail, facts);
  gtk_widget_class_bind_template_child (widget_class, TgEventDetail, history);
  gtk_widget_class_bind_template_child (widget_class, TgEventDetail, around);
  gtk_widget_class_bind_template_child (widget_class, TgEventDetail, origin);
  gtk_widget_class_bind_template_child (widget_class, TgEventDetail, original);
  gtk_widget_class_bind_template_child (widget_class, TgEventDetail, tabs);
}

static void
tg_event_detail_init (TgEventDetail *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->row = TG_ROW_NONE;
  g_signal_connect_object (self->tabs, "notify::visible-child-name", G_CALLBACK (quote_if_shown),
                           self, G_CONNECT_SWAPPED);
  gtk_text_buffer_create_tag (gtk_text_view_get_buffer (self->original), "verbatim",
                              "insert-hyphens", FALSE, NULL);
}

GtkWidget *
tg_event_detail_new (TgSession *session)
{
  TgEventDetail *self = g_object_new (tg_event_detail_get_type (), "visible", FALSE, NULL);

  self->session = g_object_ref (session);
  tg_saved_views_model_watch (session, G_CALLBACK (show_bookmark), self);
  return GTK_WIDGET (self);
}
