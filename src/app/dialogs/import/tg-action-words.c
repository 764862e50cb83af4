#include "app/dialogs/import/tg-action-words.h"

#include "app/dialogs/import/tg-reading-rows.h"
#include "core/tg-i18n.h"

#define MOST_WORDS_SHOWN 40

/* What most rows of most trails are. The other types follow in their own order. */
static const TgEventType common_types[] = {
  TG_EVENT_ITEM_VALUE_ENTERED, TG_EVENT_ITEM_VALUE_MODIFIED, TG_EVENT_ITEM_VALUE_DELETED,
  TG_EVENT_QUERY_CREATED,      TG_EVENT_QUERY_RESPONDED,     TG_EVENT_QUERY_CLOSED,
  TG_EVENT_DATA_VERIFIED,      TG_EVENT_DATA_SIGNED,         TG_EVENT_DATA_FROZEN,
  TG_EVENT_DATA_LOCKED,        TG_EVENT_DATA_UNLOCKED,       TG_EVENT_FORM_SAVED,
  TG_EVENT_RECORD_DELETED,     TG_EVENT_USER_LOGIN,          TG_EVENT_USER_LOGOUT,
};

G_DECLARE_FINAL_TYPE (TgActionWords, tg_action_words, TG, ACTION_WORDS, AdwBin)

struct _TgActionWords
{
  AdwBin parent_instance;
  TgMappingProposal *proposal;

  /* The lists offer "no meaning", then these. */
  TgEventType types[TG_N_EVENT_TYPES];
  guint positions[TG_N_EVENT_TYPES];

  GtkDropDown *choices[MOST_WORDS_SHOWN];
  guint n_choices;
};

G_DEFINE_FINAL_TYPE (TgActionWords, tg_action_words, ADW_TYPE_BIN)

static const char *
get_word (GtkDropDown *choice)
{
  return g_object_get_data (G_OBJECT (choice), "word");
}

static void
on_chosen (GtkDropDown *choice, GParamSpec *spec, TgActionWords *self)
{
  const guint position = gtk_drop_down_get_selected (choice);

  if (position == GTK_INVALID_LIST_POSITION)
    return;
  tg_table_rule_set_action (self->proposal->rule, get_word (choice),
                            position > 0 ? self->types[position - 1] : TG_EVENT_OTHER, NULL);
  g_signal_emit_by_name (self, "changed");
}

static GListModel *
list_types (TgActionWords *self)
{
  GtkStringList *labels = gtk_string_list_new ((const char *const[]){ _ ("Choose…"), NULL });
  guint count = 0;

  for (guint i = 0; i < G_N_ELEMENTS (common_types) + TG_N_EVENT_TYPES; i++)
    {
      const TgEventType type = i < G_N_ELEMENTS (common_types)
                                   ? common_types[i]
                                   : (TgEventType) (i - G_N_ELEMENTS (common_types));

      if (self->positions[type] != 0)
        continue;
      self->types[count] = type;
      self->positions[type] = ++count;
      gtk_string_list_append (labels, tg_event_type_get_label (type));
    }
  return G_LIST_MODEL (labels);
}

static void
add_word (TgActionWords *self, AdwPreferencesGroup *group, GListModel *labels, const char *word)
{
  TgEventType type = TG_EVENT_OTHER;
  const gboolean is_known = tg_mapping_proposal_find_type (self->proposal, word, &type);
  GtkDropDown *choice = tg_group_add_choice (group, word, NULL, labels);

  self->choices[self->n_choices++] = choice;
  gtk_widget_set_name (GTK_WIDGET (choice), word);
  g_object_set_data (G_OBJECT (choice), "word", (gpointer) word);
  gtk_drop_down_set_selected (choice, is_known ? self->positions[type] : 0);
  g_signal_connect_object (choice, "notify::selected", G_CALLBACK (on_chosen), self,
                           G_CONNECT_DEFAULT);
}

static char *
dup_reading (const TgTrail *preview, const char *word)
{
  g_autoptr (GString) labels = g_string_new (NULL);
  gboolean is_met[TG_N_EVENT_TYPES] = { [TG_EVENT_OTHER] = TRUE };

  for (TgRow row = 0; preview != NULL && row < tg_trail_get_n_rows (preview); row++)
    {
      const TgEventType type = tg_events_get_type (tg_trail_get_events (preview), row);

      if (is_met[type]
          || g_strcmp0 (tg_trail_get_text (preview, row, TG_COLUMN_SOURCE_TYPE), word) != 0)
        continue;
      is_met[type] = TRUE;
      g_string_append_printf (labels, "%s%s", labels->len > 0 ? ", " : "",
                              tg_event_type_get_label (type));
    }
  return labels->len > 0 ? g_strdup_printf (_ ("Read from its values as: %s"), labels->str)
                         : g_strdup (_ ("No meaning is chosen yet"));
}

void
tg_action_words_show_readings (GtkWidget *words, const TgTrail *preview)
{
  const TgActionWords *self = TG_ACTION_WORDS (words);

  for (guint i = 0; i < self->n_choices; i++)
    {
      GtkDropDown *choice = self->choices[i];
      g_autofree char *reading = gtk_drop_down_get_selected (choice) == 0
                                     ? dup_reading (preview, get_word (choice))
                                     : g_strdup ("");
      g_autofree char *markup = g_markup_escape_text (reading, -1);

      g_object_set (gtk_widget_get_ancestor (GTK_WIDGET (choice), ADW_TYPE_ACTION_ROW), "subtitle",
                    markup, NULL);
    }
}

/* Those without a meaning come first. */
GtkWidget *
tg_action_words_new (TgMappingProposal *proposal)
{
  TgActionWords *self = g_object_new (tg_action_words_get_type (), NULL);
  const GPtrArray *words = tg_mapping_proposal_get_words (proposal);
  g_autoptr (GListModel) labels = list_types (self);
  AdwPreferencesGroup *group =
      g_object_new (ADW_TYPE_PREFERENCES_GROUP, "description",
                    _ ("Say what each of its words means. “Entered” also serves for a word that "
                       "covers both first entries and changes."),
                    NULL);

  self->proposal = proposal;
  for (int wants_known = FALSE; wants_known <= TRUE; wants_known++)
    for (guint i = 0; i < words->len && self->n_choices < MOST_WORDS_SHOWN; i++)
      if (tg_mapping_proposal_find_type (proposal, words->pdata[i], &(TgEventType){ 0 })
          == wants_known)
        add_word (self, group, labels, words->pdata[i]);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (group));
  return GTK_WIDGET (self);
}

static void
tg_action_words_class_init (TgActionWordsClass *klass)
{
  g_signal_new ("changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
tg_action_words_init (TgActionWords *self)
{
}
