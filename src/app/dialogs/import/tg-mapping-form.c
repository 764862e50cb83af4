#include "app/dialogs/import/tg-mapping-form.h"

#include "app/dialogs/import/tg-action-words.h"
#include "app/dialogs/import/tg-reading-rows.h"
#include "core/tg-i18n.h"

#define MOST_EXAMPLES 3

enum
{
  EVENTS = 1 << 0,
  USERS = 1 << 1,
  TRAINING = 1 << 2,
  SITES = 1 << 3,
};

/* In the order of those bits. */
static const struct
{
  const char *name;
  const char *title;
} kinds[] = {
  { "events", N_ ("Audit trail") },
  { "users", N_ ("Staff or delegation log") },
  { "training", N_ ("Training log") },
  { "sites", N_ ("List of sites") },
};

/* In the order in which a reader asks: when, who, about what, and what happened. */
static const struct
{
  const char *name;
  const char *title; /* NULL for the column's own. */
  guint kinds;
} targets[] = {
  { "timestamp", N_ ("Date and time"), EVENTS },
  { "user", NULL, EVENTS | USERS | TRAINING },
  { "subject", NULL, EVENTS },
  { "item", NULL, EVENTS },
  { "old_value", NULL, EVENTS },
  { "new_value", NULL, EVENTS },
  { "type", N_ ("Action"), EVENTS },
  { "reason", NULL, EVENTS },
  { "site", NULL, EVENTS | USERS | SITES },
  { "visit", NULL, EVENTS },
  { "form", NULL, EVENTS },
  { "record_key", N_ ("Record ID"), EVENTS },
  { "change_log", N_ ("List of changes"), EVENTS },
  { "role", NULL, EVENTS | USERS },
  { "date", N_ ("Date, if separate"), EVENTS },
  { "time", N_ ("Time, if separate"), EVENTS },
  { "visit_repeat", NULL, EVENTS },
  { "form_repeat", NULL, EVENTS },
  { "group", NULL, EVENTS },
  { "group_repeat", NULL, EVENTS },
  { "study", NULL, EVENTS },
  { "system", NULL, EVENTS },
  { "device", NULL, EVENTS },
  { "outcome", NULL, EVENTS },
  { "authorized_from", N_ ("Authorised from"), USERS },
  { "authorized_to", N_ ("Authorised until"), USERS },
  { "course", N_ ("Course"), TRAINING },
  { "completed", N_ ("Completed on"), TRAINING },
  { "name", N_ ("Name"), SITES },
  { "country", N_ ("Country"), SITES },
  { "timezone", N_ ("Time zone"), SITES },
};

enum
{
  ROW_IS_CHANGE,
  ROW_IS_VERSION,
  ROW_IS_LAST_VALUE,
};

G_DECLARE_FINAL_TYPE (TgMappingForm, tg_mapping_form, TG, MAPPING_FORM, AdwBin)

struct _TgMappingForm
{
  AdwBin parent_instance;

  AdwPreferencesGroup *table;
  AdwPreferencesGroup *columns;
  AdwPreferencesGroup *times;
  GtkWidget *actions;
  AdwPreferencesGroup *action_column;
  AdwBin *words;

  TgMappingProposal *proposal;
  GtkDropDown *choices[G_N_ELEMENTS (targets)];
  GtkDropDown *kind;
  GtkDropDown *shape;
  GtkDropDown *zone;
  GtkDropDown *order;
  const GPtrArray *listed_words;
  gboolean is_showing;
};

G_DEFINE_FINAL_TYPE (TgMappingForm, tg_mapping_form, ADW_TYPE_BIN)

static guint changed_signal;

static void
on_word_changed (TgMappingForm *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static void
show_words (TgMappingForm *self)
{
  const GPtrArray *words = tg_mapping_proposal_get_words (self->proposal);
  GtkWidget *group;

  if (words == self->listed_words)
    return;
  self->listed_words = words;
  group = words != NULL ? tg_action_words_new (self->proposal) : NULL;
  adw_bin_set_child (self->words, group);
  if (group != NULL)
    g_signal_connect_object (group, "changed", G_CALLBACK (on_word_changed), self,
                             G_CONNECT_SWAPPED);
}

void
tg_mapping_form_show_readings (GtkWidget *form, const TgTrail *preview)
{
  GtkWidget *words = adw_bin_get_child (TG_MAPPING_FORM (form)->words);

  if (words != NULL)
    tg_action_words_show_readings (words, preview);
}

static char *
dup_examples (const TgMappingProposal *proposal, guint column)
{
  const gboolean is_guess =
      proposal->survey->grounds[column] > TG_GROUND_KNOWN
      && g_strcmp0 (proposal->survey->names[column], proposal->names[column]) == 0;
  g_autoptr (GString) text = g_string_new (is_guess ? _ ("Guessed: ") : NULL);
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint row = 0; row < tg_dataset_get_n_rows (proposal->sample->rows)
                      && g_hash_table_size (seen) < MOST_EXAMPLES;
       row++)
    {
      const char *cell = tg_dataset_get_cell (proposal->sample->rows, row, (int) column);

      if (cell != NULL && *cell != '\0' && g_hash_table_add (seen, (gpointer) cell))
        tg_text_append_printable (g_string_append (text, g_hash_table_size (seen) > 1 ? " · " : ""),
                                  cell);
    }
  return g_markup_escape_text (text->str, -1);
}

static void
show_columns (TgMappingForm *self)
{
  const guint kind = 1u << gtk_drop_down_get_selected (self->kind);

  gtk_widget_set_visible (GTK_WIDGET (self->times), kind == EVENTS);
  gtk_widget_set_visible (self->actions, kind == EVENTS);
  gtk_widget_set_visible (gtk_widget_get_ancestor (GTK_WIDGET (self->shape), ADW_TYPE_ACTION_ROW),
                          kind == EVENTS);
  self->is_showing = TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (targets); i++)
    {
      GtkWidget *row = gtk_widget_get_ancestor (GTK_WIDGET (self->choices[i]), ADW_TYPE_ACTION_ROW);
      g_autofree char *examples = NULL;
      guint position = 0;

      for (guint column = 0; column < self->proposal->sample->n_columns; column++)
        if (g_strcmp0 (self->proposal->names[column], targets[i].name) == 0)
          position = column + 1;
      examples = position > 0 ? dup_examples (self->proposal, position - 1) : g_strdup ("");
      gtk_drop_down_set_selected (self->choices[i], position);
      g_object_set (row, "subtitle", examples, "subtitle-lines", 1, "visible",
                    (targets[i].kinds & kind) != 0, NULL);
    }
  self->is_showing = FALSE;
  show_words (self);
}

static void
on_column_chosen (GtkDropDown *choice, GParamSpec *spec, TgMappingForm *self)
{
  const char *name = gtk_widget_get_name (GTK_WIDGET (choice));
  const guint position = gtk_drop_down_get_selected (choice);

  if (self->is_showing || position == GTK_INVALID_LIST_POSITION)
    return;
  for (guint column = 0; column < self->proposal->sample->n_columns; column++)
    if (column + 1 == position || g_strcmp0 (self->proposal->names[column], name) == 0)
      tg_mapping_proposal_set_name (self->proposal, column,
                                    column + 1 == position ? g_intern_string (name) : NULL);
  show_columns (self);
  g_signal_emit (self, changed_signal, 0);
}

static void
on_shape_chosen (GtkDropDown *choice, GParamSpec *spec, TgMappingForm *self)
{
  const guint position = gtk_drop_down_get_selected (choice);

  tg_table_rule_set (self->proposal->rule, TG_RULE_SHAPE,
                     position == ROW_IS_VERSION ? TG_SHAPE_VERSIONS : TG_SHAPE_CHANGES);
  tg_table_rule_set (self->proposal->rule, TG_RULE_HISTORY,
                     position == ROW_IS_LAST_VALUE ? TG_HISTORY_LAST_VALUES : NULL);
  g_signal_emit (self, changed_signal, 0);
}

static void
add_shapes (TgMappingForm *self)
{
  const TgTableRule *rule = self->proposal->rule;
  g_autoptr (GtkStringList) shapes =
      gtk_string_list_new ((const char *const[]){ [ROW_IS_CHANGE] = _ ("A change"),
                                                  [ROW_IS_VERSION] = _ ("A version of a record"),
                                                  [ROW_IS_LAST_VALUE] = _ ("A field’s last value"),
                                                  NULL });
  GtkDropDown *choice =
      tg_group_add_choice (self->columns, _ ("Each row is"), NULL, G_LIST_MODEL (shapes));

  self->shape = choice;
  gtk_widget_set_name (GTK_WIDGET (choice), "shape");
  if (g_strcmp0 (tg_table_rule_get (rule, TG_RULE_SHAPE), TG_SHAPE_VERSIONS) == 0)
    gtk_drop_down_set_selected (choice, ROW_IS_VERSION);
  else if (g_strcmp0 (tg_table_rule_get (rule, TG_RULE_HISTORY), TG_HISTORY_LAST_VALUES) == 0)
    gtk_drop_down_set_selected (choice, ROW_IS_LAST_VALUE);
  g_signal_connect_object (choice, "notify::selected", G_CALLBACK (on_shape_chosen), self,
                           G_CONNECT_DEFAULT);
}

static void
add_columns (TgMappingForm *self)
{
  g_autoptr (GtkStringList) headers =
      gtk_string_list_new ((const char *const *) self->proposal->sample->headers);

  gtk_string_list_splice (headers, 0, 0, (const char *const[]){ _ ("No column"), NULL });
  for (gsize i = 0; i < G_N_ELEMENTS (targets); i++)
    {
      AdwPreferencesGroup *group = g_str_equal (targets[i].name, "type") ? self->action_column
                                   : g_str_equal (targets[i].name, "timestamp") ? self->times
                                                                                : self->columns;
      TgColumn column = TG_N_COLUMNS;

      tg_column_parse (targets[i].name, &column);
      self->choices[i] = tg_group_add_choice (
          group, targets[i].title != NULL ? _ (targets[i].title) : tg_column_get_title (column),
          NULL, G_LIST_MODEL (headers));
      gtk_widget_set_name (GTK_WIDGET (self->choices[i]), targets[i].name);
      g_signal_connect_object (self->choices[i], "notify::selected", G_CALLBACK (on_column_chosen),
                               self, G_CONNECT_DEFAULT);
    }
  show_columns (self);
}

static void
on_kind_chosen (TgMappingForm *self)
{
  const guint position = gtk_drop_down_get_selected (self->kind);

  if (position == GTK_INVALID_LIST_POSITION)
    return;
  gtk_drop_down_set_selected (self->shape, ROW_IS_CHANGE);
  tg_mapping_proposal_set_kind (self->proposal, kinds[position].name);
  show_columns (self);
  g_signal_emit (self, changed_signal, 0);
}

static void
add_kinds (TgMappingForm *self)
{
  g_autoptr (GtkStringList) titles = gtk_string_list_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    gtk_string_list_append (titles, _ (kinds[i].title));
  self->kind = tg_group_add_choice (self->table, _ ("Kind of table"), NULL, G_LIST_MODEL (titles));
  gtk_widget_set_name (GTK_WIDGET (self->kind), "kind");
  for (guint i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (g_str_equal (kinds[i].name, tg_mapping_proposal_get_kind (self->proposal)))
      gtk_drop_down_set_selected (self->kind, i);
  g_signal_connect_object (self->kind, "notify::selected", G_CALLBACK (on_kind_chosen), self,
                           G_CONNECT_SWAPPED);
}

static void
on_times_chosen (TgMappingForm *self)
{
  tg_table_rule_set (self->proposal->rule, TG_RULE_TIMEZONE, tg_zones_get_chosen (self->zone));
  tg_table_rule_set (self->proposal->rule, TG_RULE_DATE_ORDER,
                     tg_date_order_get_name (gtk_drop_down_get_selected (self->order)));
  g_signal_emit (self, changed_signal, 0);
}

GtkWidget *
tg_mapping_form_new (TgMappingProposal *proposal)
{
  TgMappingForm *self = g_object_new (tg_mapping_form_get_type (), NULL);

  self->proposal = proposal;
  add_shapes (self);
  add_kinds (self);
  add_columns (self);
  self->zone =
      tg_group_add_zones (self->times, tg_table_rule_get (proposal->rule, TG_RULE_TIMEZONE));
  self->order = tg_group_add_date_orders (
      self->times, tg_date_order_parse (tg_table_rule_get (proposal->rule, TG_RULE_DATE_ORDER)));
  gtk_widget_set_name (GTK_WIDGET (self->order), "order");
  g_signal_connect_object (self->zone, "notify::selected", G_CALLBACK (on_times_chosen), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->order, "notify::selected", G_CALLBACK (on_times_chosen), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

static void
tg_mapping_form_class_init (TgMappingFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  changed_signal = g_signal_new ("changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/dialogs/import/mapping-form.ui");
  gtk_widget_class_bind_template_child (widget_class, TgMappingForm, table);
  gtk_widget_class_bind_template_child (widget_class, TgMappingForm, columns);
  gtk_widget_class_bind_template_child (widget_class, TgMappingForm, times);
  gtk_widget_class_bind_template_child (widget_class, TgMappingForm, actions);
  gtk_widget_class_bind_template_child (widget_class, TgMappingForm, action_column);
  gtk_widget_class_bind_template_child (widget_class, TgMappingForm, words);
}

static void
tg_mapping_form_init (TgMappingForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
