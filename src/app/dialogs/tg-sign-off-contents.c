#include "app/dialogs/tg-sign-off-contents.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-widgets.h"
#include "case/review/tg-sign-off-preview.h"
#include "core/tg-i18n.h"
#include "core/tg-time-parse.h"

/* The open items are cut short, so that all four parts begin in view. More come on request. */
#define FIRST_LINES 2
#define FURTHER_LINES 100

struct _TgSignOffContents
{
  AdwBin parent_instance;
  GtkBox *column;
  GtkBox *lists[TG_N_PREVIEW_PARTS];
  guint n_shown[TG_N_PREVIEW_PARTS];
  TgSignOffPreview *preview;
  GCancellable *working;
};

G_DEFINE_FINAL_TYPE (TgSignOffContents, tg_sign_off_contents, ADW_TYPE_BIN)

typedef struct
{
  TgSnapshot *snapshot;
  TgTime from, to;
  TgSignOffPreview *preview;
} Job;

static void
add_text (GtkBox *box, const char *text, const char *style)
{
  g_object_set (tg_box_add_label (box, text, style), "lines", 2, "ellipsize", PANGO_ELLIPSIZE_END,
                "max-width-chars", 30, "tooltip-text", text, NULL);
}

static void
add_lines (TgSignOffContents *self, TgPreviewPart part, guint count, GtkButton *more)
{
  const GArray *lines = self->preview->lines[part];
  g_autofree char *label = NULL;

  for (; count > 0 && self->n_shown[part] < lines->len; count--)
    {
      const TgPreviewLine *line = &g_array_index (lines, TgPreviewLine, self->n_shown[part]++);
      GtkBox *box = tg_box_add_box (self->lists[part], GTK_ORIENTATION_VERTICAL, 0, NULL);

      add_text (box, line->title, NULL);
      if (line->detail != NULL)
        add_text (box, line->detail, line->is_overdue ? "caption error" : "caption dim-label");
    }
  count = lines->len - self->n_shown[part];
  label = g_strdup_printf (ngettext ("Show %u More", "Show %u More", MIN (count, FURTHER_LINES)),
                           MIN (count, FURTHER_LINES));
  g_object_set (more, "label", label, "visible", count > 0, NULL);
}

static void
on_more (TgSignOffContents *self, GtkButton *button)
{
  add_lines (self, tg_button_get_number (button), FURTHER_LINES, button);
}

static void
show_preview (gpointer owner, gpointer data, const GError *error)
{
  TgSignOffContents *self = owner;
  Job *job = data;
  g_autofree char *limits = tg_viewer_describe_limits (tg_snapshot_get_viewer (job->snapshot));

  g_clear_pointer (&self->preview, tg_sign_off_preview_free);
  self->preview = g_steal_pointer (&job->preview);
  tg_box_clear (self->column);
  tg_box_add_label (self->column, _ ("What you are signing"), "title-4");
  for (TgPreviewPart part = 0; part < TG_N_PREVIEW_PARTS; part++)
    {
      GtkBox *section = tg_box_add_box (self->column, GTK_ORIENTATION_VERTICAL, 3, NULL);
      GtkWidget *more;

      tg_box_add_label (section, self->preview->headings[part], "heading");
      self->lists[part] = tg_box_add_box (section, GTK_ORIENTATION_VERTICAL, 5, NULL);
      self->n_shown[part] = 0;
      more = tg_box_add_button (section, "", "flat line accent", G_CALLBACK (on_more), self, part);
      gtk_widget_set_halign (more, GTK_ALIGN_START);
      add_lines (self, part, part >= TG_PREVIEW_CHANGES ? FURTHER_LINES : FIRST_LINES,
                 GTK_BUTTON (more));
    }
  if (limits != NULL)
    tg_box_add_label (self->column, _ ("The sign-off also covers what is kept from you."),
                      "caption dim-label");
}

static gboolean
make_preview (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  job->preview = tg_sign_off_preview_new (job->snapshot, job->from, job->to);
  return TRUE;
}

static void
free_job (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->preview, tg_sign_off_preview_free);
  tg_snapshot_unref (job->snapshot);
  g_free (job);
}

static gboolean
read_bound (const char *typed, gboolean is_end, TgTime *time, GError **error)
{
  g_autofree char *text = g_strstrip (g_strdup (typed));

  return *text == '\0' || tg_time_parse_bound (text, is_end, time, error);
}

void
tg_sign_off_contents_show (TgSignOffContents *self, TgSnapshot *snapshot, const char *from,
                           const char *to)
{
  static const TgWork work = { make_preview, show_preview, NULL, free_job };
  Job job = { snapshot, TG_TIME_NONE, TG_TIME_NONE, NULL };
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (self->working);
  tg_box_clear (self->column);
  if (!read_bound (from, FALSE, &job.from, &error) || !read_bound (to, TRUE, &job.to, &error))
    tg_box_add_label (self->column, error->message, "dim-label");
  else if (job.from != TG_TIME_NONE && job.from > job.to)
    tg_box_add_label (self->column, _ ("The period ends before it begins."), "dim-label");
  else
    {
      tg_box_add_label (self->column, _ ("Gathering what is open…"), "dim-label");
      tg_snapshot_ref (snapshot);
      tg_work_start (&work, self, g_memdup2 (&job, sizeof job), &self->working);
    }
}

static void
tg_sign_off_contents_dispose (GObject *object)
{
  TgSignOffContents *self = TG_SIGN_OFF_CONTENTS (object);

  tg_work_cancel (&self->working);
  g_clear_pointer (&self->preview, tg_sign_off_preview_free);
  G_OBJECT_CLASS (tg_sign_off_contents_parent_class)->dispose (object);
}

static void
tg_sign_off_contents_class_init (TgSignOffContentsClass *class)
{
  G_OBJECT_CLASS (class)->dispose = tg_sign_off_contents_dispose;
}

static void
tg_sign_off_contents_init (TgSignOffContents *self)
{
  GtkWidget *scroller;

  self->column = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 12));
  gtk_widget_add_css_class (GTK_WIDGET (self->column), "padded");
  scroller =
      g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                    "overlay-scrolling", FALSE, "child",
                    g_object_new (GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "vscroll-policy",
                                  GTK_SCROLL_NATURAL, "child", self->column, NULL),
                    NULL);
  tg_widget_set_accessible_name (scroller, _ ("What you are signing"));
  gtk_widget_add_css_class (GTK_WIDGET (self), "signed-contents");
  adw_bin_set_child (ADW_BIN (self), scroller);
}
