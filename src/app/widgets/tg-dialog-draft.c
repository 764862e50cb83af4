#include "app/widgets/tg-dialog-draft.h"

#include "app/models/tg-session.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define KEEPER_KEY "tg-draft-keeper"

typedef struct
{
  TgSession *session; /* Weak. */
  char *matter;       /* The case, the dialog and its subject. */
  char *key;          /* The reader, then the matter. */
  gboolean has_reader;
  const TgDraftForm *how;
  gpointer form;
  GVariant *first; /* What the dialog opened with. */
  GtkWidget *bar;
} Keeper;

/* By key, the values that a dialog opened with and those that it was left with. */
static GHashTable *
get_drafts (void)
{
  static GHashTable *drafts;

  if (drafts == NULL)
    drafts =
        g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_variant_unref);
  return drafts;
}

GVariant *
tg_draft_dup_value (GVariant *values, gsize index)
{
  GVariant *value;

  g_variant_get_child (values, index, "v", &value);
  return value;
}

static const char *
get_input_property (GtkWidget *widget)
{
  if (GTK_IS_EDITABLE (widget))
    return "text";
  if (GTK_IS_DROP_DOWN (widget))
    return "selected";
  return GTK_IS_CHECK_BUTTON (widget) || GTK_IS_SWITCH (widget) ? "active" : NULL;
}

static void
list_inputs (GtkWidget *widget, GPtrArray *inputs)
{
  if (ADW_IS_PASSWORD_ENTRY_ROW (widget) || GTK_IS_PASSWORD_ENTRY (widget))
    return;
  if (get_input_property (widget) != NULL)
    g_ptr_array_add (inputs, widget);
  else
    for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
         child = gtk_widget_get_next_sibling (child))
      list_inputs (child, inputs);
}

static void
save_inputs (gpointer form, GVariantBuilder *values)
{
  g_autoptr (GPtrArray) inputs = g_ptr_array_new ();

  list_inputs (form, inputs);
  for (guint i = 0; i < inputs->len; i++)
    {
      GtkWidget *input = inputs->pdata[i];
      gboolean is_active = FALSE;
      GVariant *value;

      if (gtk_widget_has_css_class (input, "no-draft"))
        value = g_variant_new ("()");
      else if (GTK_IS_EDITABLE (input))
        value = g_variant_new_string (gtk_editable_get_text (GTK_EDITABLE (input)));
      else if (GTK_IS_DROP_DOWN (input))
        value = g_variant_new_uint32 (gtk_drop_down_get_selected (GTK_DROP_DOWN (input)));
      else
        {
          g_object_get (input, "active", &is_active, NULL);
          value = g_variant_new_boolean (is_active);
        }
      g_variant_builder_add (values, "v", value);
    }
}

static void
load_inputs (gpointer form, GVariant *values)
{
  g_autoptr (GPtrArray) inputs = g_ptr_array_new ();

  list_inputs (form, inputs);
  for (guint i = 0; i < inputs->len; i++)
    {
      g_autoptr (GVariant) value = tg_draft_dup_value (values, i);
      g_auto (GValue) converted = G_VALUE_INIT;

      if (gtk_widget_has_css_class (inputs->pdata[i], "no-draft"))
        continue;
      g_dbus_gvariant_to_gvalue (value, &converted);
      g_object_set_property (inputs->pdata[i], get_input_property (inputs->pdata[i]), &converted);
    }
}

static GVariant *
save (const Keeper *self)
{
  GVariantBuilder values = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("av"));

  self->how->save (self->form, &values);
  return g_variant_ref_sink (g_variant_builder_end (&values));
}

/* Only what the reader had changed comes back, since the rest may have moved on meanwhile. */
static GVariant *
recall (const Keeper *self)
{
  GVariant *draft = g_hash_table_lookup (get_drafts (), self->key);
  GVariantBuilder values = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("av"));
  g_autoptr (GVariant) then = draft != NULL ? g_variant_get_child_value (draft, 0) : NULL;
  g_autoptr (GVariant) left = draft != NULL ? g_variant_get_child_value (draft, 1) : NULL;
  const gsize n_values = g_variant_n_children (self->first);

  if (draft == NULL || g_variant_n_children (then) != n_values
      || g_variant_n_children (left) != n_values)
    return g_variant_ref (self->first);
  for (gsize i = 0; i < n_values; i++)
    {
      g_autoptr (GVariant) before = tg_draft_dup_value (then, i);
      g_autoptr (GVariant) typed = tg_draft_dup_value (left, i);
      g_autoptr (GVariant) now = tg_draft_dup_value (self->first, i);
      const gboolean is_changed = !g_variant_equal (before, typed)
                                  && g_variant_is_of_type (typed, g_variant_get_type (now));

      g_variant_builder_add (&values, "v", is_changed ? typed : now);
    }
  return g_variant_ref_sink (g_variant_builder_end (&values));
}

/* Signing also signs in, so a dialog can gain a reader. It never passes from one to another. */
static void
notice_reader (Keeper *self)
{
  const char *id = self->session != NULL
                       ? tg_snapshot_get_viewer (tg_session_get_snapshot (self->session))->id
                       : NULL;

  if (self->has_reader)
    return;
  self->has_reader = id != NULL;
  if (self->has_reader && self->key != NULL)
    g_hash_table_remove (get_drafts (), self->key);
  g_free (self->key);
  self->key = g_strjoin ("\n", id != NULL ? id : "", self->matter, NULL);
}

/* By the time that the dialog closes, its reader may have been signed out. */
static void
on_snapshot (GtkWindow *dialog)
{
  notice_reader (g_object_get_data (G_OBJECT (dialog), KEEPER_KEY));
}

static void
on_unmapped (GtkWindow *dialog, Keeper *self)
{
  g_autoptr (GVariant) left = save (self);

  g_hash_table_remove (get_drafts (), self->key);
  notice_reader (self);
  if (!g_variant_equal (left, self->first))
    g_hash_table_insert (get_drafts (), g_strdup (self->key),
                         g_variant_ref_sink (g_variant_new ("(@av@av)", self->first, left)));
}

static void
on_discard (GtkWindow *dialog)
{
  const Keeper *self = g_object_get_data (G_OBJECT (dialog), KEEPER_KEY);

  self->how->load (self->form, self->first);
  gtk_widget_set_visible (self->bar, FALSE);
}

static void
add_bar (Keeper *self, GtkWindow *dialog)
{
  const gboolean is_message = ADW_IS_MESSAGE_DIALOG (dialog);
  GtkWidget *column = is_message ? adw_message_dialog_get_extra_child (ADW_MESSAGE_DIALOG (dialog))
                                 : adw_window_get_content (ADW_WINDOW (dialog));
  GtkWidget *header = is_message ? NULL : gtk_widget_get_first_child (column);
  GtkBox *bar = tg_box_add_box (GTK_BOX (column), GTK_ORIENTATION_HORIZONTAL, 12, "draft-bar");

  self->bar = GTK_WIDGET (bar);
  g_object_set (tg_box_add_label (bar, _ ("This is the draft that you left unfinished."), NULL),
                "hexpand", TRUE, "max-width-chars", 30, NULL);
  tg_box_add_button (bar, _ ("Discard Draft"), "flat", G_CALLBACK (on_discard), dialog, 0);
  gtk_box_reorder_child_after (GTK_BOX (column), self->bar, header);
}

static void
free_keeper (gpointer data)
{
  Keeper *self = data;

  g_clear_weak_pointer (&self->session);
  g_free (self->matter);
  g_free (self->key);
  g_variant_unref (self->first);
  g_free (self);
}

void
tg_dialog_keep_draft (GtkWindow *dialog, const char *subject, const TgDraftForm *how, gpointer form)
{
  static const TgDraftForm inputs = { save_inputs, load_inputs };
  TgSession *session = tg_session_find (GTK_WIDGET (dialog));
  Keeper *self = g_new0 (Keeper, 1);
  g_autoptr (GVariant) recalled = NULL;

  *self = (Keeper){ .how = how != NULL ? how : &inputs, .form = form };
  g_set_weak_pointer (&self->session, session);
  self->matter =
      g_strjoin ("\n", session != NULL ? tg_case_get_folder (tg_session_get_case (session)) : "",
                 G_OBJECT_TYPE_NAME (dialog), subject, NULL);
  notice_reader (self);
  self->first = save (self);
  g_object_set_data_full (G_OBJECT (dialog), KEEPER_KEY, self, free_keeper);
  g_signal_connect (dialog, "unmap", G_CALLBACK (on_unmapped), self);
  if (session != NULL)
    tg_session_watch (session, "snapshot", G_CALLBACK (on_snapshot), dialog);
  recalled = recall (self);
  if (g_variant_equal (recalled, self->first))
    return;
  self->how->load (form, recalled);
  add_bar (self, dialog);
}

void
tg_dialog_drop_draft (GtkWindow *dialog)
{
  Keeper *self = g_object_get_data (G_OBJECT (dialog), KEEPER_KEY);

  if (self == NULL)
    return;
  g_signal_handlers_disconnect_by_data (dialog, self);
  g_hash_table_remove (get_drafts (), self->key);
}

/* A tick or a choice is quickly made again. */
static gboolean
has_typed_text (gpointer key, gpointer draft, gpointer unused)
{
  g_autoptr (GVariant) first = g_variant_get_child_value (draft, 0);
  g_autoptr (GVariant) left = g_variant_get_child_value (draft, 1);

  for (gsize i = 0; i < MIN (g_variant_n_children (first), g_variant_n_children (left)); i++)
    {
      g_autoptr (GVariant) before = tg_draft_dup_value (first, i);
      g_autoptr (GVariant) typed = tg_draft_dup_value (left, i);

      if (g_variant_is_of_type (typed, G_VARIANT_TYPE_STRING)
          && *g_variant_get_string (typed, NULL) != '\0' && !g_variant_equal (before, typed))
        return TRUE;
    }
  return FALSE;
}

static void
discard_and_close (GtkWindow *dialog, const char *response, GtkWindow *window)
{
  /* The dialog outlives its response, and GTK would still use its freed parent. */
  gtk_window_set_transient_for (dialog, NULL);
  g_hash_table_remove_all (get_drafts ());
  gtk_window_close (window);
}

gboolean
tg_drafts_allow_quitting (GtkWindow *window)
{
  GtkWidget *dialog;

  if (g_hash_table_find (get_drafts (), has_typed_text, NULL) == NULL)
    return TRUE;
  dialog = adw_message_dialog_new (
      window, _ ("Discard What Was Typed?"),
      _ ("A comment or other text was typed, but never signed or saved. It comes back when its "
         "dialog is opened again, and is lost if Trailglass closes."));
  adw_message_dialog_add_responses (ADW_MESSAGE_DIALOG (dialog), "close", _ ("Keep Editing"),
                                    "discard", _ ("Discard"), NULL);
  adw_message_dialog_set_response_appearance (ADW_MESSAGE_DIALOG (dialog), "discard",
                                              ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object (dialog, "response::discard", G_CALLBACK (discard_and_close), window,
                           G_CONNECT_DEFAULT);
  gtk_window_present (GTK_WINDOW (dialog));
  return FALSE;
}
