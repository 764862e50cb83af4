#include "app/pages/plan/tg-draft-dialog.h"

#include "app/models/tg-work.h"
#include "app/pages/plan/tg-name-list.h"
#include "app/pages/plan/tg-plan-layout.h"
#include "app/pages/plan/tg-plan-review.h"
#include "app/pages/plan/tg-question-row.h"
#include "app/widgets/tg-dialog-draft.h"
#include "app/widgets/tg-widgets.h"
#include "app/widgets/tg-wrap-box.h"
#include "case/review/tg-case-draft.h"
#include "core/tg-i18n.h"

#define TG_TYPE_DRAFT_DIALOG (tg_draft_dialog_get_type ())
G_DECLARE_FINAL_TYPE (TgDraftDialog, tg_draft_dialog, TG, DRAFT_DIALOG, AdwWindow)

typedef struct
{
  TgDraftDialog *dialog;
  TgProposal *proposal;
  GtkBox *texts;
  GtkLabel *value;
  GtkWidget *edit;
  GtkEditable *entry; /* With @fault, NULL until it is edited. */
  GtkLabel *fault;
  GtkToggleButton *accept;
  GtkToggleButton *reject;
  gboolean is_faulty;
} Row;

struct _TgDraftDialog
{
  AdwWindow parent_instance;

  AdwWindowTitle *heading;
  GtkStack *stack;
  GtkBox *column;
  GtkButton *cancel;
  GtkWidget *accept_rest, *review;

  GtkWidget *page; /* It has the plan's actions, and outlives a dialog that can be clicked. */
  TgPlanEditor *editor;
  TgDraft *draft;
  Row *rows;
  guint n_rows;
};

G_DEFINE_FINAL_TYPE (TgDraftDialog, tg_draft_dialog, ADW_TYPE_WINDOW)

static void
show_tally (TgDraftDialog *self)
{
  guint n_accepted = 0;
  guint n_rejected = 0;
  gboolean is_faulty = FALSE;
  g_autofree char *tally = NULL;

  for (const Row *row = self->rows; row < self->rows + self->n_rows; row++)
    {
      n_accepted += gtk_toggle_button_get_active (row->accept);
      n_rejected += gtk_toggle_button_get_active (row->reject);
      is_faulty |= row->is_faulty && gtk_toggle_button_get_active (row->accept);
    }
  tally = g_strdup_printf (_ ("%u accepted, %u rejected, %u undecided"), n_accepted, n_rejected,
                           self->n_rows - n_accepted - n_rejected);
  adw_window_title_set_subtitle (self->heading, self->n_rows > 0 ? tally : "");
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "draft.review", n_accepted > 0 && !is_faulty);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "draft.accept-rest",
                                 n_accepted + n_rejected < self->n_rows);
}

static void
show_row (const Row *row)
{
  const TgProposal *proposal = row->proposal;
  g_autofree char *words = tg_plan_editor_dup_words (row->dialog->editor, proposal->section,
                                                     proposal->key, proposal->value);
  const gboolean is_rejected = gtk_toggle_button_get_active (row->reject);

  gtk_label_set_text (row->value, words);
  gtk_widget_set_css_classes (
      GTK_WIDGET (row->value),
      (const char *[]){ "heading", is_rejected ? "plan-rejected" : NULL, NULL });
}

static void
on_decided (Row *row)
{
  show_row (row);
  show_tally (row->dialog);
}

static void
on_edited (GtkEditable *entry, Row *row)
{
  g_autoptr (GError) error = NULL;

  tg_proposal_edit (row->proposal, gtk_editable_get_text (entry));
  row->is_faulty =
      !tg_plan_key_validate (tg_plan_find_key (row->proposal->section, row->proposal->key),
                             row->proposal->value, &error)
      || *row->proposal->value == '\0';
  g_object_set (row->fault, "label",
                error != NULL ? error->message : _ ("Give a value, or reject the proposal."),
                "visible", row->is_faulty, NULL);
  gtk_toggle_button_set_active (row->accept, TRUE);
  on_decided (row);
}

static void
on_edit_clicked (GtkWidget *button, Row *row)
{
  const TgPlanType type = tg_plan_find_key (row->proposal->section, row->proposal->key)->type;
  GtkWidget *entry =
      g_object_new (GTK_TYPE_ENTRY, "text", row->proposal->value, "margin-top", 4, NULL);

  tg_widget_set_accessible_name (entry, _ ("Value"));
  row->entry = GTK_EDITABLE (entry);
  gtk_box_append (row->texts, entry);
  if (type == TG_PLAN_WINDOW || row->proposal->is_entry)
    tg_box_add_label (
        row->texts,
        type == TG_PLAN_WINDOW ? _ (
            "Type the day, a semicolon, and the days allowed either side. “28;5” is day 28 ± 5.")
                               : _ ("Separate several with semicolons."),
        "caption dim-label");
  row->fault = GTK_LABEL (tg_box_add_label (row->texts, NULL, "caption error"));
  gtk_widget_set_visible (GTK_WIDGET (row->fault), FALSE);
  g_signal_connect (entry, "changed", G_CALLBACK (on_edited), row);
  gtk_widget_grab_focus (entry);
  gtk_widget_set_sensitive (button, FALSE);
}

static GtkToggleButton *
add_decision (Row *row, GtkBox *buttons, const char *label, const char *style)
{
  GtkWidget *button = gtk_toggle_button_new_with_label (label);

  gtk_widget_add_css_class (button, style);
  g_signal_connect_swapped (button, "toggled", G_CALLBACK (on_decided), row);
  gtk_box_append (buttons, button);
  return GTK_TOGGLE_BUTTON (button);
}

static void
add_row (Row *row, GtkListBox *list, const char *heading)
{
  const TgProposal *proposal = row->proposal;
  g_autofree char *title =
      tg_plan_editor_dup_title (row->dialog->editor, proposal->section, proposal->key);
  const TgQuestion *question = tg_draft_find_question (row->dialog->draft, proposal);
  g_autofree char *grounds =
      g_strdup_printf (_ ("%s Source: %s."), tg_proposal_get_reason (proposal),
                       tg_proposal_source_get_label (proposal->source));
  GtkWidget *edit = g_object_new (GTK_TYPE_BUTTON, "label", _ ("Edit"), "valign", GTK_ALIGN_CENTER,
                                  "has-frame", FALSE, NULL);
  GtkBox *buttons =
      g_object_new (GTK_TYPE_BOX, "css-classes", (const char *[]){ "linked", NULL }, NULL);
  g_autofree char *prefix = g_strdup_printf (_ ("%s: %s"), heading, "");

  row->edit = edit;
  row->texts =
      tg_plan_add_text_row (list, title + (g_str_has_prefix (title, prefix) ? strlen (prefix) : 0));
  row->value = GTK_LABEL (tg_box_add_label (row->texts, NULL, NULL));
  tg_box_add_label (row->texts, grounds, "caption dim-label");
  if (question->proposals->pdata[0] == proposal)
    tg_box_add_gain (row->texts, question->gains, question->turns_off);
  g_signal_connect (edit, "clicked", G_CALLBACK (on_edit_clicked), row);
  tg_plan_row_append (row->texts, edit);
  tg_plan_row_append (row->texts, GTK_WIDGET (buttons));
  g_autofree char *spoken = g_strjoin (", ", title, proposal->value, NULL);

  tg_widget_set_accessible_name (buttons, spoken);
  row->accept = add_decision (row, buttons, _ ("Accept"), "plan-accept");
  row->reject = add_decision (row, buttons, _ ("Reject"), "plan-reject");
  gtk_toggle_button_set_group (row->reject, row->accept);
  show_row (row);
}

static void
add_proposals (TgDraftDialog *self)
{
  const GPtrArray *proposals = self->draft->proposals;

  self->rows = g_new0 (Row, proposals->len);
  for (guint i = 0; i < tg_plan_sections_get_count (); i++)
    {
      const TgPlanSection *section = tg_plan_sections_get (i);
      GtkListBox *list = NULL;

      for (guint j = 0; j < proposals->len; j++)
        if (g_str_equal (((TgProposal *) proposals->pdata[j])->section, section->name))
          {
            list = list != NULL ? list : tg_plan_add_group (self->column, _ (section->label), NULL);
            self->rows[self->n_rows] = (Row){ self, .proposal = proposals->pdata[j] };
            add_row (&self->rows[self->n_rows++], list, _ (section->label));
          }
    }
}

static void
save_answers (gpointer form, GVariantBuilder *values)
{
  const TgDraftDialog *self = form;

  for (const Row *row = self->rows; row < self->rows + self->n_rows; row++)
    g_variant_builder_add (values, "v",
                           g_variant_new ("(bbs)", gtk_toggle_button_get_active (row->accept),
                                          gtk_toggle_button_get_active (row->reject),
                                          row->proposal->value));
}

static void
load_answers (gpointer form, GVariant *values)
{
  const TgDraftDialog *self = form;

  for (guint i = 0; i < self->n_rows; i++)
    {
      g_autoptr (GVariant) answer = tg_draft_dup_value (values, i);
      Row *row = &self->rows[i];
      gboolean is_accepted, is_rejected;
      const char *value;

      g_variant_get (answer, "(bb&s)", &is_accepted, &is_rejected, &value);
      if (row->entry == NULL && !g_str_equal (value, row->proposal->value))
        on_edit_clicked (row->edit, row);
      if (row->entry != NULL)
        gtk_editable_set_text (row->entry, value);
      gtk_toggle_button_set_active (row->accept, is_accepted);
      gtk_toggle_button_set_active (row->reject, is_rejected);
    }
}

/* Answers are known by their place, so they are kept only for the very same proposals. */
static void
keep_answers (TgDraftDialog *self)
{
  static const TgDraftForm answers = { save_answers, load_answers };
  g_autoptr (GString) subject = g_string_new (NULL);

  for (const Row *row = self->rows; row < self->rows + self->n_rows; row++)
    g_string_append_printf (subject, "%s.%s=%s\n", row->proposal->section, row->proposal->key,
                            row->proposal->value);
  tg_dialog_keep_draft (GTK_WINDOW (self), subject->str, &answers, self);
}

enum
{
  BY_HAND,
  BY_SET_UP,
};

static void
go_on (TgDraftDialog *self, GtkButton *button)
{
  const char *action = tg_button_get_number (button) == BY_HAND ? "plan.begin" : "plan.set-up";
  GtkWidget *page = self->page;

  gtk_window_destroy (GTK_WINDOW (self));
  gtk_widget_activate_action (page, action, NULL);
}

/* What it could not propose is left to the reader, so each way of doing that is offered. */
static void
add_notes (TgDraftDialog *self)
{
  GtkBox *notes = tg_box_add_box (self->column, GTK_ORIENTATION_VERTICAL, 6, "source-note");
  GtkBox *buttons = g_object_new (TG_TYPE_WRAP_BOX, "spacing", 6, "margin-top", 6, NULL);

  tg_box_add_label (notes,
                    self->n_rows > 0 ? _ ("Left for you to set")
                                     : _ ("The files suggest nothing more for the plan"),
                    "heading");
  for (guint i = 0; i < self->draft->notes->len; i++)
    tg_box_add_label (notes, tg_messages_get_text (self->draft->notes, i), NULL);
  gtk_box_append (notes, GTK_WIDGET (buttons));
  tg_box_add_button (buttons, _ ("Edit the Plan by _Hand"),
                     self->n_rows == 0 ? "suggested-action" : NULL, G_CALLBACK (go_on), self,
                     BY_HAND);
  if (self->draft->zone.gains->len > 0)
    tg_box_add_button (buttons, _ ("Choose the Time _Zone…"), NULL, G_CALLBACK (go_on), self,
                       BY_SET_UP);
}

typedef struct
{
  TgSnapshot *snapshot;
  char *text;
  TgDraft *draft;
} Job;

static gboolean
make_draft (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  job->draft = tg_snapshot_draft_plan (job->snapshot, job->text, error);
  return job->draft != NULL;
}

static void
show_draft (gpointer owner, gpointer job, const GError *error)
{
  TgDraftDialog *self = owner;

  if (self->editor == NULL)
    return;
  gtk_stack_set_visible_child_name (self->stack, "proposals");
  if (error != NULL)
    tg_box_add_label (self->column, error->message, "source-note");
  else
    {
      self->draft = g_steal_pointer (&((Job *) job)->draft);
      add_proposals (self);
      add_notes (self);
      keep_answers (self);
    }
  gtk_widget_set_visible (self->accept_rest, self->n_rows > 0);
  gtk_widget_set_visible (self->review, self->n_rows > 0);
  if (self->n_rows == 0)
    gtk_button_set_label (self->cancel, _ ("_Close"));
  show_tally (self);
}

static void
free_job (gpointer data)
{
  Job *job = data;

  tg_snapshot_unref (job->snapshot);
  g_clear_pointer (&job->draft, tg_draft_free);
  g_free (job->text);
  g_free (job);
}

void
tg_draft_dialog_show (GtkWidget *parent, TgPlanEditor *editor)
{
  static const TgWork work = { make_draft, show_draft, NULL, free_job };
  TgDraftDialog *self =
      g_object_new (TG_TYPE_DRAFT_DIALOG, "transient-for", gtk_widget_get_root (parent), NULL);
  const Job job = { tg_snapshot_ref (tg_session_get_snapshot (tg_plan_editor_get_session (editor))),
                    .text = tg_plan_text_to_string (tg_plan_editor_get_text (editor)) };

  self->page = parent;
  self->editor = g_object_ref (editor);
  show_tally (self);
  tg_work_start (&work, self, g_memdup2 (&job, sizeof job), NULL);
  gtk_window_present (GTK_WINDOW (self));
}

static void
accept_rest (GtkWidget *widget, const char *action, GVariant *target)
{
  const TgDraftDialog *self = TG_DRAFT_DIALOG (widget);

  for (const Row *row = self->rows; row < self->rows + self->n_rows; row++)
    if (!gtk_toggle_button_get_active (row->reject))
      gtk_toggle_button_set_active (row->accept, TRUE);
}

static void
review (GtkWidget *widget, const char *action, GVariant *target)
{
  const TgDraftDialog *self = TG_DRAFT_DIALOG (widget);
  g_autoptr (GPtrArray) accepted = g_ptr_array_new ();

  for (const Row *row = self->rows; row < self->rows + self->n_rows; row++)
    if (gtk_toggle_button_get_active (row->accept))
      g_ptr_array_add (accepted, row->proposal);
  tg_dialog_drop_draft (GTK_WINDOW (widget));
  tg_plan_editor_accept (self->editor, accepted);
  tg_plan_review_show_edits (GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (widget))),
                             self->editor);
  gtk_window_destroy (GTK_WINDOW (widget));
}

static void
tg_draft_dialog_dispose (GObject *object)
{
  g_autoptr (TgPlanEditor) editor = g_steal_pointer (&TG_DRAFT_DIALOG (object)->editor);

  G_OBJECT_CLASS (tg_draft_dialog_parent_class)->dispose (object);
}

static void
tg_draft_dialog_finalize (GObject *object)
{
  g_clear_pointer (&TG_DRAFT_DIALOG (object)->draft, tg_draft_free);
  g_free (TG_DRAFT_DIALOG (object)->rows);
  G_OBJECT_CLASS (tg_draft_dialog_parent_class)->finalize (object);
}

static void
tg_draft_dialog_class_init (TgDraftDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tg_draft_dialog_dispose;
  G_OBJECT_CLASS (klass)->finalize = tg_draft_dialog_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/trailglass/Trailglass/ui/pages/plan/draft.ui");
  gtk_widget_class_bind_template_child (widget_class, TgDraftDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, TgDraftDialog, stack);
  gtk_widget_class_bind_template_child (widget_class, TgDraftDialog, column);
  gtk_widget_class_bind_template_child (widget_class, TgDraftDialog, cancel);
  gtk_widget_class_bind_template_child (widget_class, TgDraftDialog, accept_rest);
  gtk_widget_class_bind_template_child (widget_class, TgDraftDialog, review);
  gtk_widget_class_install_action (widget_class, "draft.accept-rest", NULL, accept_rest);
  gtk_widget_class_install_action (widget_class, "draft.review", NULL, review);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
tg_draft_dialog_init (TgDraftDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
