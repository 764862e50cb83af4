#include "import/table/tg-mapping-proposal.h"

#include "core/tg-i18n.h"
#include "import/mapping/tg-actions.h"
#include "import/mapping/tg-layouts.h"

/* Words by which the columns of a staff list, a delegation log, a training log or a list of sites
 * are guessed, in the order in which they are given out. */
static const struct
{
  const char *kinds, *name, *pattern;
} hints[] = {
  { "users", "authorized_from", "from|start|begin|\\bvon\\b|d[ée]but|desde|inicio" },
  { "users", "authorized_to", "\\b(to|end|until|stop|bis|ende|fin|hasta)\\b" },
  { "users", "role", "rol|function|funktion|fonction|funci[oó]n|position" },
  { "training", "completed", "complet|date|datum|fecha" },
  { "training", "course", "course|training|module|topic|schulung|kurs|formati|formaci|curso" },
  { "users sites", "site", "site|cent(er|re|ro)|zentrum" },
  { "users training", "user", "user|login|account|benutzer|utilisateur|usuario" },
  { "users training", "user", "name|staff|person|trainee|mitarbeiter|\\bnom(bre)?\\b" },
  { "sites", "country", "country|land|pays|pa[ií]s" },
  { "sites", "name", "name|\\bnom(bre)?\\b|hospital|institution" },
};

const char *
tg_mapping_proposal_get_kind (const TgMappingProposal *self)
{
  return tg_table_rule_get (self->rule, TG_RULE_KIND);
}

static void
guess_column (TgMappingProposal *self, const char *name, const char *pattern)
{
  guint found = G_MAXUINT;

  for (guint i = self->sample->n_columns; i-- > 0;)
    {
      g_autofree char *header = g_strdelimit (g_strdup (self->sample->headers[i]), "_", ' ');

      if (g_strcmp0 (self->names[i], name) == 0)
        return;
      if (self->names[i] == NULL && g_regex_match_simple (pattern, header, G_REGEX_CASELESS, 0))
        found = i;
    }
  if (found != G_MAXUINT)
    self->names[found] = name;
}

/* The hint's own copy of @name, if a table of that kind has such a column. */
static const char *
find_hinted (const char *kind, const char *name)
{
  for (gsize i = 0; i < G_N_ELEMENTS (hints); i++)
    if (strstr (hints[i].kinds, kind) != NULL && g_strcmp0 (hints[i].name, name) == 0)
      return hints[i].name;
  return g_str_equal (kind, "sites") && g_strcmp0 (name, "timezone") == 0 ? "timezone" : NULL;
}

void
tg_mapping_proposal_set_kind (TgMappingProposal *self, const char *kind)
{
  const gboolean is_events = g_str_equal (kind, TG_KIND_EVENTS);

  tg_table_rule_set (self->rule, TG_RULE_KIND, kind);
  if (!is_events)
    {
      tg_table_rule_set (self->rule, TG_RULE_SHAPE, NULL);
      tg_table_rule_set (self->rule, TG_RULE_IGNORE, NULL);
    }
  for (guint i = 0; i < self->sample->n_columns; i++)
    self->names[i] =
        is_events ? self->survey->names[i] : find_hinted (kind, self->layout->names[i]);
  for (gsize i = 0; i < G_N_ELEMENTS (hints); i++)
    if (strstr (hints[i].kinds, kind) != NULL)
      guess_column (self, hints[i].name, hints[i].pattern);
}

TgMappingProposal *
tg_mapping_proposal_new (const TgTableSample *sample, const TgImportOptions *options)
{
  TgMappingProposal *self = g_new0 (TgMappingProposal, 1);

  self->sample = sample;
  self->earlier = options->mapping != NULL ? tg_mapping_ref (options->mapping) : NULL;
  self->layout = tg_table_sample_new_layout (sample, self->earlier);
  self->survey = tg_column_survey_new (sample, self->layout);
  self->names = g_memdup2 (self->survey->names, (sample->n_columns + 1) * sizeof (char *));
  self->rule =
      self->layout->own != NULL ? tg_table_rule_copy (self->layout->own) : tg_table_rule_new ("");

  g_free (self->rule->name);
  self->rule->name =
      g_strdelimit (g_strdup (sample->name != NULL ? sample->name : ""), "\r\n", ' ');
  g_ptr_array_set_size (self->rule->column_names, 0);
  g_hash_table_remove_all (self->rule->headers);
  tg_table_rule_set (self->rule, TG_RULE_KIND, TG_KIND_EVENTS);
  tg_table_rule_set (self->rule, TG_RULE_REQUIRES, NULL);
  tg_table_rule_set (self->rule, TG_RULE_HEADER, sample->lacks_header ? "none" : NULL);
  if (tg_table_rule_get (self->rule, TG_RULE_TIMEZONE) == NULL)
    tg_table_rule_set (self->rule, TG_RULE_TIMEZONE, options->timezone);
  if (tg_table_rule_get (self->rule, TG_RULE_DATE_ORDER) == NULL)
    tg_table_rule_set (self->rule, TG_RULE_DATE_ORDER,
                       tg_date_order_get_name (options->date_order));
  if (self->survey->has_versions || tg_layout_has_versions (self->layout))
    tg_table_rule_set (self->rule, TG_RULE_SHAPE, TG_SHAPE_VERSIONS);
  if (self->survey->has_versions && self->survey->ignored[0] != NULL
      && self->rule->settings[TG_RULE_IGNORE] == NULL)
    self->rule->settings[TG_RULE_IGNORE] = g_strdupv (self->survey->ignored);
  if (self->layout->kind != NULL && self->layout->vendor == NULL
      && g_strv_contains ((const char *const[]){ "users", "training", "sites", NULL },
                          self->layout->kind))
    tg_mapping_proposal_set_kind (self, self->layout->kind);
  return self;
}

void
tg_mapping_proposal_free (TgMappingProposal *self)
{
  tg_table_rule_unref (self->rule);
  g_free (self->names);
  tg_column_survey_free (self->survey);
  tg_layout_free (self->layout);
  g_clear_pointer (&self->earlier, tg_mapping_unref);
  g_free (self);
}

void
tg_mapping_proposal_set_name (TgMappingProposal *self, guint column, const char *name)
{
  for (guint i = 0; name != NULL && i < self->sample->n_columns; i++)
    if (g_strcmp0 (self->names[i], name) == 0)
      self->names[i] = NULL;
  self->names[column] = name;
}

/* A vendor's dialect finds its words inside longer text. */
const GPtrArray *
tg_mapping_proposal_get_words (const TgMappingProposal *self)
{
  const int column = tg_strings_find (self->names, self->sample->n_columns, "type");

  if (g_strcmp0 (tg_table_rule_get (self->layout->vendor, TG_RULE_DIALECT), "redcap") == 0)
    return NULL;
  return column >= 0 ? self->sample->words[column] : NULL;
}

gboolean
tg_mapping_proposal_find_type (const TgMappingProposal *self, const char *word, TgEventType *type)
{
  const TgLayout layout = { .own = self->rule, .vendor = self->layout->vendor };
  g_autoptr (TgActions) actions = tg_actions_new (&layout);
  const TgAction action = tg_actions_work_out (actions, word);

  *type = action.type;
  return action.is_known;
}

/* By position, where an earlier header reads the same. */
static char *
dup_spelling (const TgTableSample *sample, guint column)
{
  g_autofree char *own = tg_text_fold_name (sample->headers[column]);
  gboolean is_unclear = *own == '\0';

  for (guint i = 0; i < column; i++)
    {
      g_autofree char *other = tg_text_fold_name (sample->headers[i]);

      is_unclear |= g_str_equal (own, other);
    }
  return is_unclear ? g_strdup_printf ("column %u", column + 1)
                    : g_strdup (sample->headers[column]);
}

/* Rules out each name that a column left unnamed would still be given. */
static void
rule_out_others (const TgMappingProposal *self, const TgMapping *mapping, TgTableRule *rule)
{
  for (guint n_names = G_MAXUINT; n_names != rule->column_names->len;)
    {
      g_autoptr (TgLayout) result = tg_table_sample_new_layout (self->sample, mapping);

      n_names = rule->column_names->len;
      for (guint i = 0; i < self->sample->n_columns; i++)
        if (self->names[i] == NULL && result->names[i] != NULL
            && tg_layouts_know_column (result->names[i]))
          tg_table_rule_set_column (rule, result->names[i], NULL);
    }
}

static TgMapping *
dup_own_mapping (const TgMappingProposal *self)
{
  TgTableRule *rule = tg_table_rule_copy (self->rule);
  TgMapping *mapping = tg_mapping_new ();

  g_ptr_array_add (mapping->rules, rule);
  for (guint i = 0; i < self->sample->n_columns; i++)
    if (self->names[i] != NULL && tg_layouts_know_column (self->names[i]))
      {
        g_autofree char *spelling = dup_spelling (self->sample, i);

        tg_table_rule_set_column (rule, self->names[i], spelling);
      }
  rule_out_others (self, mapping, rule);
  return mapping;
}

TgMapping *
tg_mapping_proposal_dup_mapping (const TgMappingProposal *self)
{
  TgMapping *mapping = dup_own_mapping (self);

  for (guint i = 0;
       self->sample->name != NULL && self->earlier != NULL && i < self->earlier->rules->len; i++)
    {
      TgTableRule *other = self->earlier->rules->pdata[i];

      if (other != self->layout->own && !g_str_equal (other->name, self->rule->name))
        g_ptr_array_add (mapping->rules, tg_table_rule_ref (other));
    }
  return mapping;
}

static void
append_comment (GString *out, const char *format, const char *text)
{
  g_autoptr (GString) printable = g_string_new (NULL);

  tg_text_append_printable (printable, text);
  g_string_append_printf (out, "# %s: %s\n", format, printable->str);
}

static void
append_doubts (const TgMappingProposal *self, GString *out)
{
  const GPtrArray *words = tg_mapping_proposal_get_words (self);
  const TgLayout layout = { .own = self->rule,
                            .vendor = self->layout->vendor,
                            .headers = self->sample->headers };
  TgEventType type;

  for (guint i = 0; i < self->sample->n_columns; i++)
    if (self->survey->grounds[i] != TG_GROUND_KNOWN)
      append_comment (out,
                      self->names[i] != NULL ? "Guessed, so check it"
                      : tg_layout_has_versions (&layout) && !tg_layout_ignores (&layout, i)
                          ? "Compared as an item"
                          : "Kept as a detail",
                      self->sample->headers[i]);
  for (guint i = 0; words != NULL && i < words->len; i++)
    if (!tg_mapping_proposal_find_type (self, words->pdata[i], &type))
      append_comment (out, "Action word to add under [actions]", words->pdata[i]);
}

char *
tg_mapping_proposals_dup_text (const GPtrArray *samples, const TgImportOptions *options)
{
  g_autoptr (GPtrArray) drafts =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tg_mapping_proposal_free);
  g_autoptr (TgMapping) whole = tg_mapping_new ();
  g_autofree char *text = NULL;
  GString *out = g_string_new (NULL);
  gboolean has_trail = FALSE;

  for (guint i = 0; i < samples->len; i++)
    {
      g_ptr_array_add (drafts, tg_mapping_proposal_new (samples->pdata[i], options));
      has_trail |= ((TgMappingProposal *) drafts->pdata[i])->survey->is_trail;
    }
  for (guint i = 0; i < drafts->len; i++)
    {
      const TgMappingProposal *draft = drafts->pdata[i];
      g_autoptr (TgMapping) mapping = dup_own_mapping (draft);

      if (has_trail && !draft->survey->is_trail)
        continue;
      append_doubts (draft, out);
      g_ptr_array_add (whole->rules, tg_table_rule_ref (mapping->rules->pdata[0]));
    }
  text = tg_mapping_dup_text (whole);
  g_string_append (out, out->len > 0 ? "\n" : "");
  g_string_append (out, text);
  return g_string_free (out, FALSE);
}
