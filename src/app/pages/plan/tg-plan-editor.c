#include "app/pages/plan/tg-plan-editor.h"

#include "app/models/tg-work.h"
#include "core/tg-i18n.h"

#define MOST_ENTRIES_IN_WORDS 12

struct _TgPlanEditor
{
  GObject parent_instance;

  TgSession *session;
  TgTrail *trail; /* That of the latest refresh. */
  TgCatalog *catalog;
  GCancellable *cataloguing;
  char *base; /* The case's plan. */
  TgPlanText *text;
  GPtrArray *proposals;
};

G_DEFINE_FINAL_TYPE (TgPlanEditor, tg_plan_editor, G_TYPE_OBJECT)

TgPlanEditor *
tg_plan_editor_new (TgSession *session)
{
  TgPlanEditor *self = g_object_new (TG_TYPE_PLAN_EDITOR, NULL);

  self->session = g_object_ref (session);
  return self;
}

TgSession *
tg_plan_editor_get_session (TgPlanEditor *self)
{
  return self->session;
}

typedef struct
{
  TgTrail *trail;
  TgCatalog *catalog;
} CatalogJob;

static gboolean
make_catalog (gpointer data, const TgProgress *progress, GError **error)
{
  CatalogJob *job = data;

  job->catalog = tg_catalog_new (job->trail);
  return TRUE;
}

static void
take_catalog (gpointer owner, gpointer job, const GError *error)
{
  TgPlanEditor *self = owner;

  g_clear_pointer (&self->catalog, tg_catalog_unref);
  self->catalog = tg_catalog_ref (((CatalogJob *) job)->catalog);
  g_signal_emit_by_name (self, "replaced");
}

static void
free_catalog_job (gpointer data)
{
  CatalogJob *job = data;

  tg_trail_unref (job->trail);
  tg_catalog_unref (job->catalog);
  g_free (job);
}

/* Makes the text anew from @base and the edits. So a value that was wiped and retyped is back in
 * its place, under its comment. */
static void
replay_edits (TgPlanEditor *self, const char *base)
{
  g_autoptr (GPtrArray) changes = tg_plan_editor_dup_changes (self);
  char *copy = g_strdup (base);

  g_free (self->base);
  self->base = copy;
  tg_plan_text_free (self->text);
  self->text = tg_plan_text_new (copy);
  for (guint i = 0; i < changes->len; i++)
    {
      const TgPlanChange *change = g_ptr_array_index (changes, i);

      tg_plan_text_set (self->text, change->section, change->key, change->new_value);
    }
  g_signal_emit_by_name (self, "edited");
}

void
tg_plan_editor_use_catalog (TgPlanEditor *self, TgCatalog *catalog)
{
  if (self->catalog == NULL)
    self->catalog = tg_catalog_ref (catalog);
}

void
tg_plan_editor_refresh (TgPlanEditor *self)
{
  static const TgWork work = { make_catalog, take_catalog, NULL, free_catalog_job };
  const TgSnapshot *snapshot = tg_session_get_snapshot (self->session);
  CatalogJob *job;

  if (tg_snapshot_get_trail (snapshot) == self->trail
      && g_strcmp0 (tg_snapshot_get_plan_text (snapshot), self->base) == 0)
    return;
  g_clear_pointer (&self->trail, tg_trail_unref);
  self->trail = tg_trail_ref (tg_snapshot_get_trail (snapshot));

  job = g_new0 (CatalogJob, 1);
  job->trail = tg_trail_ref (tg_snapshot_get_trail (snapshot));
  tg_work_start (&work, self, job, &self->cataloguing);
  replay_edits (self, tg_snapshot_get_plan_text (snapshot));
}

TgCatalog *
tg_plan_editor_get_catalog (TgPlanEditor *self)
{
  return self->catalog;
}

const TgPlanText *
tg_plan_editor_get_text (TgPlanEditor *self)
{
  return self->text;
}

const char *
tg_plan_editor_get (TgPlanEditor *self, const char *section, const char *key)
{
  return tg_plan_text_get (self->text, section, key);
}

void
tg_plan_editor_set (TgPlanEditor *self, const char *section, const char *key, const char *value)
{
  tg_plan_text_set (self->text, section, key, value);
  replay_edits (self, self->base);
}

void
tg_plan_editor_set_listed (TgPlanEditor *self, const char *section, const char *key,
                           const char *entry, gboolean is_listed)
{
  (is_listed ? tg_plan_text_add : tg_plan_text_remove) (self->text, section, key, entry);
  replay_edits (self, self->base);
}

void
tg_plan_editor_accept (TgPlanEditor *self, const GPtrArray *proposals)
{
  for (guint i = 0; i < proposals->len; i++)
    tg_proposal_apply (tg_proposals_add (self->proposals, proposals->pdata[i]), self->text);
  g_signal_emit_by_name (self, "replaced");
}

void
tg_plan_editor_discard (TgPlanEditor *self)
{
  g_free (self->base);
  self->base = g_strdup (tg_snapshot_get_plan_text (tg_session_get_snapshot (self->session)));
  tg_plan_text_free (self->text);
  self->text = tg_plan_text_new (self->base);
  g_ptr_array_set_size (self->proposals, 0);
  g_signal_emit_by_name (self, "replaced");
}

GPtrArray *
tg_plan_editor_dup_changes (TgPlanEditor *self)
{
  g_autofree char *text = tg_plan_text_to_string (self->text);

  return tg_plan_diff (self->base, text);
}

GPtrArray *
tg_plan_editor_dup_proposals (TgPlanEditor *self)
{
  GPtrArray *proposals = tg_proposals_new ();

  for (guint i = 0; i < self->proposals->len; i++)
    if (tg_proposal_is_applied (self->proposals->pdata[i], self->text))
      tg_proposals_add (proposals, self->proposals->pdata[i]);
  return proposals;
}

char *
tg_plan_editor_dup_label (TgPlanEditor *self, const TgPlanKey *key, const char *name)
{
  TgCatalogKind kind;

  return self->catalog != NULL && tg_catalog_kind_for_key (key, &kind)
             ? tg_catalog_dup_label (self->catalog, kind, name)
             : NULL;
}

char *
tg_plan_editor_dup_title (TgPlanEditor *self, const char *section, const char *key)
{
  const TgPlanKey *known = tg_plan_find_key (section, key);
  const TgCheck *check = tg_checks_find (section);
  const char *owner = check != NULL ? _ (check->title) : section;
  g_autofree char *label = NULL;

  for (guint i = 0; i < tg_plan_sections_get_count (); i++)
    if (g_str_equal (tg_plan_sections_get (i)->name, section))
      owner = _ (tg_plan_sections_get (i)->label);
  if (known != NULL && (g_str_equal (section, "items") || g_str_equal (section, "study")))
    return g_strdup (_ (known->label));
  if (g_str_equal (section, "zones") && g_str_equal (key, "*"))
    key = _ ("Every site without a zone");
  else if (known != NULL && g_str_equal (known->key, TG_PLAN_ANY_KEY))
    label = tg_plan_editor_dup_label (self, known, key);
  else if (known != NULL)
    key = _ (known->label);
  return g_strdup_printf (_ ("%s: %s"), owner, label != NULL ? label : key);
}

char *
tg_plan_editor_dup_names (TgPlanEditor *self, const TgPlanKey *key, const char *const *entries,
                          guint most)
{
  const guint count = g_strv_length ((GStrv) entries);
  g_autoptr (GPtrArray) labels = g_ptr_array_new_with_free_func (g_free);
  GString *words = g_string_new (NULL);

  for (guint i = 0; i < MIN (count, most); i++)
    g_ptr_array_add (labels, tg_plan_editor_dup_label (self, key, entries[i]));
  for (guint i = 0; i < labels->len; i++)
    {
      const char *label = labels->pdata[i];
      gboolean needs_code = FALSE;

      for (guint j = 0; label != NULL && j < labels->len; j++)
        needs_code |= j != i && g_strcmp0 (label, labels->pdata[j]) == 0;
      g_string_append_printf (words, "%s%s", i > 0 ? ", " : "", label != NULL ? label : entries[i]);
      if (needs_code)
        g_string_append_printf (words, " (%s)", entries[i]);
    }
  if (count > most)
    g_string_append_printf (words, _ (" and %u more"), count - most);
  return g_string_free (words, FALSE);
}

static char *
dup_list_words (TgPlanEditor *self, const TgPlanKey *key, const char *value)
{
  g_auto (GStrv) entries = tg_plan_split_list (value);

  return tg_plan_editor_dup_names (self, key, (const char *const *) entries, MOST_ENTRIES_IN_WORDS);
}

char *
tg_plan_editor_dup_words (TgPlanEditor *self, const char *section, const char *key,
                          const char *value)
{
  const TgPlanKey *known = tg_plan_find_key (section, key);
  double first, second;
  int day, window;

  if (known == NULL)
    return g_strdup (value);
  if (tg_plan_key_is_list (known))
    return dup_list_words (self, known, value);
  if (known->type == TG_PLAN_WINDOW && tg_plan_split_window (value, &day, &window))
    return window == TG_WINDOW_UNKNOWN
               ? g_strdup_printf (_ ("Day %d, window not known"), day)
               : g_strdup_printf (_ ("Day %g ± %g"), (double) day, (double) window);
  if (known->type == TG_PLAN_RANGE && tg_plan_split_pair (value, &first, &second))
    return g_strdup_printf (_ ("%g to %g %s"), first, second,
                            known->unit != NULL ? _ (known->unit) : "");
  if (known->type == TG_PLAN_CHOICE && g_str_equal (key, "date_order"))
    return g_strdup (g_str_equal (value, "dmy")   ? _ ("Day first")
                     : g_str_equal (value, "mdy") ? _ ("Month first")
                                                  : _ ("Year first"));
  if (known->type == TG_PLAN_CHOICE && (g_str_equal (value, "yes") || g_str_equal (value, "no")))
    return g_strdup (*value == 'y' ? _ ("Yes") : _ ("No"));
  return known->unit != NULL ? g_strjoin (" ", value, _ (known->unit), NULL) : g_strdup (value);
}

static void
tg_plan_editor_finalize (GObject *object)
{
  TgPlanEditor *self = TG_PLAN_EDITOR (object);

  g_clear_object (&self->session);
  g_clear_object (&self->cataloguing);
  g_clear_pointer (&self->catalog, tg_catalog_unref);
  g_clear_pointer (&self->trail, tg_trail_unref);
  g_ptr_array_unref (self->proposals);
  tg_plan_text_free (self->text);
  g_free (self->base);
  G_OBJECT_CLASS (tg_plan_editor_parent_class)->finalize (object);
}

static void
tg_plan_editor_class_init (TgPlanEditorClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tg_plan_editor_finalize;
  g_signal_new ("edited", TG_TYPE_PLAN_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("replaced", TG_TYPE_PLAN_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
tg_plan_editor_init (TgPlanEditor *self)
{
  self->text = tg_plan_text_new (NULL);
  self->proposals = tg_proposals_new ();
}
